/* The fields of one block, as writes name them and moves carry them. */
#pragma once

#include "scenes/model/model.h"

/* Versions of a block share their labels until one changes them. */
typedef struct {
    uint32_t users;
    uint32_t count, capacity;
    bool numbered; /* each span's `entry` is up to date */
    Span items[];
} Labels;

/* Whether blocks of this kind have fields at varying places, and so need labels. */
bool labels_are_kept(BlockKind kind);
/* The labels of a whole, well-formed block. Each takes its id from `*next_id`. */
Labels *labels_decode(BlockKind kind, Bytes block, uint32_t *next_id);
void labels_release(Labels *labels);
size_t labels_bytes(const Labels *labels);
/* The spans, with their entries numbered. */
Spans labels_spans(Labels *labels);

/* Each of these gives up one use of `labels`, which may be NULL, and returns the result. A field
 * that is partly overwritten or cut off loses its label. */

/* A field written over itself, at the same offset, keeps its id. */
Labels *labels_write(Labels *labels, Span span, uint32_t *next_id);
Labels *labels_move(Labels *labels, uint32_t from, uint32_t to, uint32_t length, uint32_t lead);
Labels *labels_cut(Labels *labels, uint32_t size);
