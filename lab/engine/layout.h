/* The text of LAB LAYOUT. Each line ends in a newline. */
#pragma once

#include "structures/heap/heap.h"
#include "structures/support/buffer.h"

void layout_of_value(const Heap *heap, Ref object, Buffer *out);
/* REF_NULL is a dict that was never used. */
void layout_of_dict(const Heap *heap, Ref dict, Buffer *out);
