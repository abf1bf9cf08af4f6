/* What one key costs: its allocations added up by what they are for. */
#pragma once

#include "scenes/model/allocations.h"

/* Bytes. They are whole numbers unless they come from a sample, or are a share of something. */
typedef struct {
    double payload, metadata, slack;
} Split;

static inline double split_total(Split split) {
    return split.payload + split.metadata + split.slack;
}

static inline void split_add(Split *sum, Split split, double weight) {
    sum->payload += split.payload * weight;
    sum->metadata += split.metadata * weight;
    sum->slack += split.slack * weight;
}

static inline uint64_t whole(double amount) {
    return amount <= 0 ? 0 : (uint64_t)(amount + 0.5);
}

Split split_of(const Allocation *allocation);

typedef enum {
    EXCESS_NONE,    /* it is compact, or far from it */
    EXCESS_ENTRIES, /* it has `actual` elements, up to twice the limit */
    EXCESS_LENGTH,  /* its longest element has `actual` bytes, up to twice the limit */
    EXCESS_PAST     /* it is within the limits again, but Redis never converts back */
} ExcessKind;

/* Why a value is not compact, and what its key would cost if it were. */
typedef struct {
    ExcessKind kind;
    uint64_t actual, limit;
    Encoding encoding;
    uint64_t compact;
} Excess;

typedef struct {
    ObjectType type;
    Encoding encoding;
    uint64_t records; /* 1 for a string, otherwise its elements */
    bool estimated;
    Split uses[USE_COUNT], total;
    Excess excess;
} Bill;

enum { ITEMISED = 48 };

/* The single allocations behind one line of a bill. */
typedef struct {
    double count;
    uint64_t smallest, largest; /* size class */
    size_t listed;
    Allocation first[ITEMISED];
} Items;

/* Where a key is, and how closely to look. */
typedef struct {
    Moment moment;
    const Host *host;
    uint8_t db;
    uint64_t sample; /* as in Survey */
} Inquiry;

/* `name` is the key's bytes. `items` is NULL, or USE_COUNT of them, zeroed. */
void bill_key(const Inquiry *inquiry, KeyEntry key, Bytes name, Bill *bill, Items *items);
/* For a bill whose other members are filled in. */
Excess excess_of(Moment moment, const Host *host, Ref object, const Bill *bill);
