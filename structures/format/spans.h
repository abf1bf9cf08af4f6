/* Names the fields of a whole, well-formed block. The model calls these for a block that was
 * described at once. They report what labelled writes would have: no field of length 0. */
#pragma once

#include "structures/heap/event.h"

void ziplist_spans(Bytes block, SpanSink sink, void *user);
void listpack_spans(Bytes block, SpanSink sink, void *user);
void intset_spans(Bytes block, SpanSink sink, void *user);
