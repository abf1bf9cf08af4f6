/* Display lists as the JSON that assets/player/recording.js reads. */
#pragma once

#include "scenes/picture/picture.h"

/* The items of the last picture written. All zeros before the first. */
typedef struct {
    uint64_t *hashes;
    size_t count;
} WrittenItems;

/* Adds an array. An item that the last picture had too is only its index there. */
void items_add_json(Buffer *out, const Picture *picture, WrittenItems *last);
void written_items_free(WrittenItems *last);

/* Adds [x,y,w,h]. */
void rect_add_json(Buffer *out, Rect rect);
