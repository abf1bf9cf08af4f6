/* The vector types are those of GCC and Clang, and become SSE2 or NEON.
 *
 * Blending moves each channel towards an opaque colour by weight/256. On premultiplied pixels that
 * is exactly the "over" operator, for alpha too. A pixel's four channels are worked on as two
 * pairs, the even bytes and the odd, so that each product has 16 bits. */
#include "lab/draw/surface.h"

#include "structures/support/checked.h"

#include <string.h>

typedef uint32_t Pixels __attribute__((vector_size(16)));
typedef int32_t Lanes __attribute__((vector_size(16)));
typedef uint16_t Pairs __attribute__((vector_size(16)));
typedef uint8_t Octets __attribute__((vector_size(16)));

typedef struct {
    Pixels opaque;
    Pairs even, odd;
    uint16_t weight; /* from 0 to 256 */
} Paint;

static inline Paint paint_of(Color color) {
    uint32_t pixel = 0xff000000U | (uint32_t)color.r << 16 | (uint32_t)color.g << 8 | color.b;
    Pixels opaque = {pixel, pixel, pixel, pixel};
    return (Paint){opaque, (Pairs)opaque & 0xff, (Pairs)opaque >> 8,
                   (uint16_t)(color.a + (color.a >> 7))};
}

static inline void blend_group(uint32_t *at, const Paint *paint, Pairs weight) {
    Pairs old;
    memcpy(&old, at, sizeof old);
    Pairs rest = 256 - weight;
    Pairs even = (old & 0xff) * rest + paint->even * weight + 128;
    Pairs odd = (old >> 8) * rest + paint->odd * weight + 128;
    Pairs mixed = even >> 8 | (odd & 0xff00);
    memcpy(at, &mixed, sizeof mixed);
}

/* All ones for the first `count` pixels of a group. */
static inline Pairs first_pixels(int32_t count) {
    return (Pairs)((Lanes){0, 1, 2, 3} < count);
}

/* Four coverages, each for both pairs of its pixel, as weights from 0 to 256. */
static inline Pairs spread(uint32_t coverages) {
    Octets bytes = (Octets)(Pixels){coverages, 0, 0, 0};
    Pairs twice = (Pairs)__builtin_shufflevector(bytes, bytes, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5,
                                                 21, 6, 22, 7, 23);
    Pairs wide = __builtin_shufflevector(twice, twice, 0, 8, 1, 9, 2, 10, 3, 11) >> 8;
    return wide + (wide >> 7);
}

static uint32_t *pixel_at(const Surface *surface, int32_t x, int32_t y) {
    return surface->pixels + (ptrdiff_t)y * surface->stride + x;
}

Mask mask_new(int32_t width, int32_t height) {
    uint8_t *coverage = checked_calloc((size_t)width * (size_t)height + PIXEL_GROUP, 1);
    return (Mask){coverage, width, height, width};
}

Mask mask_part(Mask mask, PixelRect part) {
    return (Mask){mask.coverage + (ptrdiff_t)part.y * mask.stride + part.x, part.w, part.h,
                  mask.stride};
}

void surface_clear(const Surface *surface) {
    PixelRect rect = surface->clip;
    for (int32_t y = rect.y; y < rect.y + rect.h; y++)
        memset(pixel_at(surface, rect.x, y), 0, (size_t)rect.w * sizeof(uint32_t));
}

/* Copying the first row lets the C library use the widest stores that the processor has. */
static void fill_opaque(const Surface *surface, PixelRect rect, Pixels opaque) {
    uint32_t *first = pixel_at(surface, rect.x, rect.y);
    for (int32_t x = 0; x + PIXEL_GROUP < rect.w; x += PIXEL_GROUP)
        memcpy(first + x, &opaque, sizeof opaque);
    memcpy(first + rect.w - PIXEL_GROUP, &opaque, sizeof opaque);
    for (int32_t y = 1; y < rect.h; y++)
        memcpy(pixel_at(surface, rect.x, rect.y + y), first, (size_t)rect.w * sizeof *first);
}

void surface_fill(const Surface *surface, PixelRect rect, Color color) {
    rect = pixel_rect_intersect(rect, surface->clip);
    if (pixel_rect_is_empty(rect) || color.a == 0)
        return;
    Paint paint = paint_of(color);
    if (color.a == 255 && rect.w > PIXEL_GROUP) {
        fill_opaque(surface, rect, paint.opaque);
        return;
    }
    int32_t last = (rect.w - 1) / PIXEL_GROUP * PIXEL_GROUP;
    Pairs weight = (Pairs){0} + paint.weight;
    Pairs last_weight = weight & first_pixels(rect.w - last);
    uint32_t *row = pixel_at(surface, rect.x, rect.y);
    for (int32_t y = 0, stride = surface->stride; y < rect.h; y++) {
        for (int32_t x = 0; x < last; x += PIXEL_GROUP)
            blend_group(row + (ptrdiff_t)y * stride + x, &paint, weight);
        blend_group(row + (ptrdiff_t)y * stride + last, &paint, last_weight);
    }
}

static inline Pairs weights_at(const uint8_t *coverage, uint16_t weight) {
    uint32_t four;
    memcpy(&four, coverage, sizeof four);
    return weight == 256 ? spread(four) : (spread(four) * weight + 128) >> 8;
}

void surface_blend(const Surface *surface, Mask mask, int32_t x, int32_t y, Color color) {
    PixelRect rect =
        pixel_rect_intersect((PixelRect){x, y, mask.width, mask.height}, surface->clip);
    if (pixel_rect_is_empty(rect) || color.a == 0)
        return;
    Paint paint = paint_of(color);
    int32_t last = (rect.w - 1) / PIXEL_GROUP * PIXEL_GROUP;
    Pairs kept = first_pixels(rect.w - last);
    const uint8_t *top = mask_part(mask, (PixelRect){rect.x - x, rect.y - y, 0, 0}).coverage;
    uint32_t *corner = pixel_at(surface, rect.x, rect.y);
    for (int32_t line = 0, stride = surface->stride; line < rect.h; line++) {
        const uint8_t *coverage = top + (ptrdiff_t)line * mask.stride;
        uint32_t *row = corner + (ptrdiff_t)line * stride;
        for (int32_t at = 0; at < last; at += PIXEL_GROUP)
            blend_group(row + at, &paint, weights_at(coverage + at, paint.weight));
        blend_group(row + last, &paint, weights_at(coverage + last, paint.weight) & kept);
    }
}
