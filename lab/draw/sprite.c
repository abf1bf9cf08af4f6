#include "lab/draw/sprite.h"

#include "scenes/picture/geometry.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 16 }; /* a trimmed sprite's stride is a multiple, so that loops over it vectorize */

static uint8_t *row_of(Mask mask, int32_t y) {
    return mask.coverage + (ptrdiff_t)y * mask.stride;
}

static PixelRect ink_of(Mask mask) {
    int32_t left = mask.width, right = 0, top = mask.height, bottom = 0;
    for (int32_t y = 0; y < mask.height; y++) {
        const uint8_t *row = row_of(mask, y);
        int32_t start = 0, end = mask.width;
        while (start < end && row[start] == 0)
            start++;
        while (end > start && row[end - 1] == 0)
            end--;
        if (start == end)
            continue;
        left = smaller(left, start);
        right = larger(right, end);
        top = smaller(top, y);
        bottom = y + 1;
    }
    return (PixelRect){left, top, right - left, bottom - top};
}

/* Spreads the ink by one pixel, right and down. */
static void smear(Mask mask) {
    for (int32_t y = mask.height - 1; y >= 0; y--) {
        uint8_t *row = row_of(mask, y);
        const uint8_t *above = row_of(mask, larger(y - 1, 0));
        for (int32_t x = mask.width - 1; x >= 0; x--) {
            int32_t before = larger(x - 1, 0);
            row[x] = (uint8_t)larger(larger(row[x], row[before]), larger(above[x], above[before]));
        }
    }
}

Sprite sprite_trim(Sprite sprite, int32_t growth) {
    PixelRect ink = ink_of(sprite.mask);
    if (pixel_rect_is_empty(ink))
        return (Sprite){0};
    Mask mask = mask_new((ink.w + 2 * growth + CHUNK - 1) / CHUNK * CHUNK, ink.h + 2 * growth);
    mask.width = ink.w + 2 * growth;
    for (int32_t y = 0; y < ink.h; y++)
        memcpy(row_of(mask, y), row_of(sprite.mask, ink.y + y) + ink.x, (size_t)ink.w);
    for (int32_t i = 0; i < 2 * growth; i++)
        smear(mask);
    return (Sprite){mask, sprite.left + ink.x - growth, sprite.top + ink.y - growth};
}

static void add_row(uint16_t *restrict sums, const uint8_t *restrict row, int32_t stride,
                    uint16_t weight) {
    for (int32_t chunk = 0; chunk < stride; chunk += CHUNK, sums += CHUNK, row += CHUNK)
        for (size_t i = 0; i < CHUNK; i++)
            sums[i] = (uint16_t)(sums[i] + row[i] * weight);
}

/* The mean of the rows from `start` on for `step`, times 256. */
static void merge_rows(Mask mask, float start, float step, uint16_t *sums) {
    memset(sums, 0, (size_t)mask.stride * sizeof *sums);
    int32_t y = larger(nearest_pixel(start - 0.5F), 0);
    float per_row = 256 / step;
    int32_t given = nearest_pixel(clamp(((float)y - start) * per_row, 0, 256));
    for (; y < mask.height && given < 256; y++) {
        int32_t due = nearest_pixel(clamp(((float)y + 1 - start) * per_row, 0, 256));
        add_row(sums, row_of(mask, y), mask.stride, (uint16_t)(due - given));
        given = due;
    }
}

static void merge_columns(const uint16_t *sums, int32_t count, float start, float step,
                          uint8_t *out, int32_t width) {
    int32_t whole = 0;
    uint32_t total = 0; /* of the columns before `whole` */
    float before = 0;
    for (int32_t x = 0; x < width; x++) {
        float edge = clamp(start + (float)(x + 1) * step, 0, (float)count - 0.001F);
        for (int32_t end = (int32_t)edge; whole < end; whole++)
            total += sums[whole];
        float after = (float)total + (edge - (float)whole) * (float)sums[whole];
        out[x] = (uint8_t)clamp((after - before) / (256 * step) + 0.5F, 0, 255);
        before = after;
    }
}

Sprite sprite_shrink(Sprite large, float scale, float shift) {
    if (!large.mask.coverage)
        return (Sprite){0};
    int32_t left = (int32_t)floorf((float)large.left * scale + shift);
    int32_t top = (int32_t)floorf((float)large.top * scale);
    int32_t right = (int32_t)ceilf((float)(large.left + large.mask.width) * scale + shift);
    int32_t bottom = (int32_t)ceilf((float)(large.top + large.mask.height) * scale);
    Mask mask = mask_new(right - left, bottom - top);
    uint16_t *sums = checked_calloc((size_t)large.mask.stride, sizeof *sums);
    for (int32_t y = 0; y < mask.height; y++) {
        merge_rows(large.mask, (float)(top + y) / scale - (float)large.top, 1 / scale, sums);
        merge_columns(sums, large.mask.width, ((float)left - shift) / scale - (float)large.left,
                      1 / scale, row_of(mask, y), mask.width);
    }
    free(sums);
    return (Sprite){mask, left, top};
}
