#include "lab/export/yuv.h"

#include <string.h>

enum { RUN = 8 }; /* most of a picture is flat, and is converted this many pixels at a time */

/* BT.709's weights times 2^16, scaled to 219 levels of Y and 224 of Cb and Cr. */
static inline uint8_t luma(uint32_t pixel) {
    uint32_t sum = 11966 * (pixel >> 16 & 255) + 40254 * (pixel >> 8 & 255) + 4064 * (pixel & 255);
    return (uint8_t)(16 + ((sum + (1 << 15)) >> 16));
}

typedef struct {
    uint8_t cb, cr;
} Chroma;

/* Of the mean of four pixels. */
static inline Chroma chroma(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    uint32_t red_blue = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
    int32_t red = (int32_t)(red_blue >> 16);
    int32_t blue = (int32_t)(red_blue & 0xffff);
    int32_t green = (int32_t)(((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 8);
    int32_t middle = (128 << 18) + (1 << 17);
    return (Chroma){(uint8_t)((middle - 6596 * red - 22188 * green + 28784 * blue) >> 18),
                    (uint8_t)((middle + 28784 * red - 26145 * green - 2639 * blue) >> 18)};
}

static inline bool is_flat(const uint32_t *upper, const uint32_t *lower) {
    uint32_t differences = 0;
    for (size_t i = 0; i < RUN; i++)
        differences |= (upper[i] ^ upper[0]) | (lower[i] ^ upper[0]);
    return differences == 0;
}

/* Two rows of pixels, which share a row of chroma. */
static void convert_rows(const uint32_t *upper, size_t width, size_t count, uint8_t *y, uint8_t *cb,
                         uint8_t *cr) {
    const uint32_t *lower = upper + width;
    for (size_t x = 0; x < count;) {
        Chroma color = chroma(upper[x], upper[x + 1], lower[x], lower[x + 1]);
        if (x + RUN <= count && is_flat(upper + x, lower + x)) {
            uint8_t light = luma(upper[x]);
            memset(y + x, light, RUN);
            memset(y + width + x, light, RUN);
            memset(cb + x / 2, color.cb, RUN / 2);
            memset(cr + x / 2, color.cr, RUN / 2);
            x += RUN;
            continue;
        }
        cb[x / 2] = color.cb;
        cr[x / 2] = color.cr;
        for (size_t end = x + 2; x < end; x++) {
            y[x] = luma(upper[x]);
            y[width + x] = luma(lower[x]);
        }
    }
}

size_t yuv_size(const Canvas *canvas) {
    return (size_t)canvas_width(canvas) * (size_t)canvas_height(canvas) * 3 / 2;
}

void yuv_update(uint8_t *planes, const Canvas *canvas, Damage damage) {
    size_t width = (size_t)canvas_width(canvas);
    size_t area = width * (size_t)canvas_height(canvas);
    for (size_t i = 0; i < damage.count; i++) {
        PixelRect rect = damage.rects[i];
        for (int32_t row = rect.y; row < rect.y + rect.h; row += 2) {
            size_t at = (size_t)row * width + (size_t)rect.x;
            uint8_t *cb = planes + area + (size_t)row / 2 * (width / 2) + (size_t)rect.x / 2;
            convert_rows(canvas_pixels(canvas) + at, width, (size_t)rect.w, planes + at, cb,
                         cb + area / 4);
        }
    }
}
