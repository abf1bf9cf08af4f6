#include "lab/rdb/codes.h"

/* 0xad93d23594c935a9 with its bits reversed, since bytes go in lowest bit first. */
#define POLYNOMIAL 0x95ac9329ac4bc9b5U

uint64_t rdb_checksum(Bytes bytes) {
    uint64_t table[256];
    for (uint64_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? POLYNOMIAL : 0);
    }
    uint64_t sum = 0;
    for (size_t i = 0; i < bytes.length; i++)
        sum = sum >> 8 ^ table[(sum ^ bytes.data[i]) & 0xff];
    return sum;
}
