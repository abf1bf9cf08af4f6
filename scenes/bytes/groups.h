/* Turns the labelled fields of a ziplist, listpack or intset into groups of cells. It goes by the
 * labels and never parses the block, so it works in mid-change: what has no label is a gap. */
#pragma once

#include "scenes/bytes/cells.h"
#include "scenes/bytes/spans.h"

/* The block on show, and what the step is doing to it. */
typedef struct {
    const Scene *scene;
    Ref ref;
    BlockKind kind;
    uint32_t size;
    Spans spans;
    size_t entries;
    bool is_subject; /* of the step, whose arguments then speak of this block */
    bool has_action;
    size_t action; /* the entry to keep in view, even if this step does nothing to it */
} PackedBlock;

PackedBlock block_on_show(const Scene *scene);
bool block_is_companion(const PackedBlock *block);
uint32_t block_header_size(const PackedBlock *block);
/* The step's argument of that name, if the step is about this block. */
int64_t block_arg(const PackedBlock *block, const char *name, int64_t otherwise);

Group header_group(const PackedBlock *block);
Group entry_group(const PackedBlock *block, size_t entry);
/* Each of these has no cells if there is no such thing. Before entry `entries` is the end. */
Group gap_group(const PackedBlock *block, size_t before_entry);
Group end_group(const PackedBlock *block);
/* Stands for the entries from `first` up to `end`, which are not shown. */
Group elided_group(const PackedBlock *block, size_t first, size_t end);
