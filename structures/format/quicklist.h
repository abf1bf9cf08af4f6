/* The layouts of a quicklist and its nodes, and what its `fill` setting means. */
#pragma once

#include "structures/format/list.h"

/* BLOCK_QUICKLIST. It takes 40 bytes in every version: the bookmark count fits in the padding. */
typedef struct {
    Ends ends;
    uint64_t count; /* of entries, in all nodes */
    uint64_t len;   /* of nodes */
    int16_t fill;
    uint16_t compress;
} Quicklist;

/* How a BLOCK_QUICKLIST_NODE starts. The rest depends on the version: see QuickNodeLayout. */
typedef struct {
    Links links;
    Ref packed; /* a ziplist or a listpack */
} QuickNode;

/* Where a node keeps the bytes of its ziplist, then a 16-bit count of entries, then its flags. */
typedef struct {
    size_t size_at, size_width, count_at, flags_at;
    size_t node_size;
} QuickNodeLayout;

static inline QuickNodeLayout quick_node_layout(const Traits *traits) {
    return traits->quicklist_plain_nodes ? (QuickNodeLayout){24, 8, 32, 34, 40}
                                         : (QuickNodeLayout){24, 4, 28, 30, 32};
}

/* A node's flags: encoding 1 (not compressed) in bits 0 and 1, container 2 (packed) in 2 and 3. */
enum { QUICK_NODE_FLAGS = 1 | 2 << 2 };

/* A fill of -1 to -5 limits a node to 4 to 64 KiB. Any other limits its entries. */
static inline bool quicklist_limits_bytes(int fill) {
    return fill < 0 && fill >= -5;
}

/* The most bytes of a node. Where entries are limited, 8 KiB is a safety limit on top. */
static inline uint32_t quicklist_byte_limit(int fill) {
    return quicklist_limits_bytes(fill) ? 2048U << -fill : 8192;
}
