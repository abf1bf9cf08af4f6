/* The two hash functions of Redis's dict. SipHash is keyed, so that a client who does not know the
 * seed cannot choose keys that all land in one chain. MurmurHash2, which it replaced, has such
 * collisions whatever its seed. */
#include "structures/format/dict.h"

/* Written out so that the compiler makes one load of each. */
static uint32_t load_32(const uint8_t *b) {
    return (uint32_t)b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

static uint64_t load_64(const uint8_t *b) {
    return load_32(b) | (uint64_t)load_32(b + 4) << 32;
}

/* The bytes from `at` to the end, which are fewer than eight. */
static uint64_t load_tail(Bytes data, size_t at) {
    uint64_t tail = 0;
    for (size_t i = data.length; i > at; i--)
        tail = tail << 8 | data.data[i - 1];
    return tail;
}

static uint64_t rotate(uint64_t word, unsigned by) {
    return word << by | word >> (64 - by);
}

static inline void sip_round(uint64_t v[4]) {
    v[0] += v[1];
    v[2] += v[3];
    v[1] = rotate(v[1], 13) ^ v[0];
    v[3] = rotate(v[3], 16) ^ v[2];
    v[0] = rotate(v[0], 32) + v[3];
    v[2] += v[1];
    v[1] = rotate(v[1], 17) ^ v[2];
    v[3] = rotate(v[3], 21) ^ v[0];
    v[2] = rotate(v[2], 32);
}

static inline void sip_absorb(uint64_t v[4], uint64_t word) {
    v[3] ^= word;
    sip_round(v);
    v[0] ^= word;
}

/* "1-2": one round for each word, and two at the end. */
uint64_t siphash_1_2(const uint8_t seed[16], Bytes data) {
    uint64_t low = load_64(seed);
    uint64_t high = load_64(seed + 8);
    /* The constants spell "somepseudorandomlygeneratedbytes". */
    uint64_t v[4] = {low ^ 0x736f6d6570736575, high ^ 0x646f72616e646f6d, low ^ 0x6c7967656e657261,
                     high ^ 0x7465646279746573};
    size_t at = 0;
    for (; at + 8 <= data.length; at += 8)
        sip_absorb(v, load_64(data.data + at));
    sip_absorb(v, load_tail(data, at) | (uint64_t)data.length << 56);
    v[2] ^= 0xff;
    sip_round(v);
    sip_round(v);
    return v[0] ^ v[1] ^ v[2] ^ v[3];
}

uint32_t murmur_hash_2(uint32_t seed, Bytes data) {
    const uint32_t multiplier = 0x5bd1e995;
    uint32_t hash = seed ^ (uint32_t)data.length;
    size_t at = 0;
    for (; at + 4 <= data.length; at += 4) {
        uint32_t word = load_32(data.data + at) * multiplier;
        hash = hash * multiplier ^ (word ^ word >> 24) * multiplier;
    }
    if (at < data.length)
        hash = (hash ^ (uint32_t)load_tail(data, at)) * multiplier;
    hash = (hash ^ hash >> 13) * multiplier;
    return hash ^ hash >> 15;
}

uint64_t dict_hash(const Host *host, Bytes key) {
    if (host->traits->hash_function == HASH_MURMUR2)
        return murmur_hash_2(load_32(host->seed), key);
    return siphash_1_2(host->seed, key);
}
