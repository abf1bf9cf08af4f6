/* The numbers of the RDB format. A file is "REDIS", four digits of version, and then records that
 * each start with an opcode or a value's type. A DUMP payload is one type and value, two bytes of
 * version, and a checksum. */
#pragma once

#include "structures/support/bytes.h"

enum {
    RDB_NEWEST_FORMAT = 10,
    RDB_FIRST_WITH_CHECKSUM = 5,
    RDB_FIRST_WITH_BINARY_SCORES = 8,
    RDB_CHECKSUM_SIZE = 8
};

typedef enum {
    RDB_STRING = 0,
    RDB_LIST = 1,
    RDB_SET = 2,
    RDB_ZSET_TEXT_SCORES = 3,
    RDB_HASH = 4,
    RDB_ZSET = 5,
    RDB_OLD_MODULE = 6,
    RDB_MODULE = 7,
    RDB_HASH_ZIPMAP = 9,
    RDB_LIST_ZIPLIST = 10,
    RDB_SET_INTSET = 11,
    RDB_ZSET_ZIPLIST = 12,
    RDB_HASH_ZIPLIST = 13,
    RDB_QUICKLIST_OF_ZIPLISTS = 14,
    RDB_STREAM = 15,
    RDB_HASH_LISTPACK = 16,
    RDB_ZSET_LISTPACK = 17,
    RDB_QUICKLIST_OF_LISTPACKS = 18,
    RDB_STREAM_2 = 19,
    RDB_SET_LISTPACK = 20,
    RDB_STREAM_3 = 21,

    RDB_FUNCTIONS = 245,
    RDB_MODULE_DATA = 247,
    RDB_IDLE_TIME = 248,
    RDB_FREQUENCY = 249,
    RDB_PROPERTY = 250,
    RDB_TABLE_SIZES = 251,
    RDB_EXPIRY_MS = 252,
    RDB_EXPIRY_SECONDS = 253,
    RDB_SELECT = 254,
    RDB_END = 255
} RdbCode;

/* The first byte of a length. Its top bits 00 mean that it holds the length itself, and 01 that one
 * more byte follows. With 11 it starts a string that is stored in a special way. */
enum {
    RDB_LENGTH_14 = 0x40,
    RDB_LENGTH_32 = 0x80,
    RDB_LENGTH_64 = 0x81,
    RDB_INT_8 = 0xc0, /* and 0xc1 and 0xc2, for 16 and 32 bits */
    RDB_INT_32 = 0xc2,
    RDB_COMPRESSED = 0xc3
};

/* In place of the length of a score that is stored as text. */
enum { RDB_SCORE_NAN = 253, RDB_SCORE_INFINITY = 254, RDB_SCORE_MINUS_INFINITY = 255 };

/* What a node of a quicklist of listpacks holds. */
enum { RDB_NODE_PLAIN = 1, RDB_NODE_PACKED = 2 };

/* CRC-64 with Jones's polynomial. */
uint64_t rdb_checksum(Bytes bytes);
