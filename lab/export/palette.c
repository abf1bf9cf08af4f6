#include "lab/export/palette.h"

#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>

enum { SLOT_BITS = 17, SLOT_COUNT = 1 << SLOT_BITS, MOST_SAMPLED = SLOT_COUNT / 2 };

/* Every pixel here has its alpha set, so 0 marks a free slot. */
#define OPAQUE 0xff000000U

typedef struct {
    uint32_t pixel;
    float weight;     /* how many pixels had it; while choosing, the root of that */
    int32_t distance; /* while choosing: from the nearest colour so far */
} Sample;

typedef struct {
    uint32_t pixel;
    uint8_t index;
} Match;

struct Palette {
    Sample samples[SLOT_COUNT];
    size_t sample_count;
    uint32_t colors[PALETTE_SIZE];
    size_t count;
    Match recent[SLOT_COUNT];
};

Palette *palette_new(void) {
    return checked_calloc(1, sizeof(Palette));
}

void palette_free(Palette *palette) {
    free(palette);
}

static size_t slot_of(uint32_t pixel) {
    return pixel * 0x9e3779b1U >> (32 - SLOT_BITS);
}

static void count_color(Palette *palette, uint32_t pixel, int32_t times) {
    size_t at = slot_of(pixel);
    while (palette->samples[at].pixel && palette->samples[at].pixel != pixel)
        at = (at + 1) % SLOT_COUNT;
    if (!palette->samples[at].pixel) {
        /* As the table fills, only colours of flat areas still get in. */
        size_t limit = times > 8 ? MOST_SAMPLED * 3 / 2 : MOST_SAMPLED;
        if (palette->sample_count >= limit)
            return;
        palette->sample_count++;
    }
    palette->samples[at].pixel = pixel;
    palette->samples[at].weight += (float)times;
}

void palette_sample(Palette *palette, const Canvas *canvas, Damage damage) {
    for (size_t i = 0; i < damage.count; i++) {
        PixelRect rect = damage.rects[i];
        for (int32_t y = rect.y; y < rect.y + rect.h; y++) {
            const uint32_t *row =
                canvas_pixels(canvas) + (ptrdiff_t)y * canvas_width(canvas) + rect.x;
            for (int32_t x = 0, end = 0; x < rect.w; x = end) {
                while (end < rect.w && row[end] == row[x])
                    end++;
                count_color(palette, row[x] | OPAQUE, end - x);
            }
        }
    }
}

/* Squared, and weighted roughly as the eye does. */
static int32_t distance_between(uint32_t a, uint32_t b) {
    int32_t red = (int32_t)(a >> 16 & 255) - (int32_t)(b >> 16 & 255);
    int32_t green = (int32_t)(a >> 8 & 255) - (int32_t)(b >> 8 & 255);
    int32_t blue = (int32_t)(a & 255) - (int32_t)(b & 255);
    return 3 * red * red + 4 * green * green + 2 * blue * blue;
}

/* Moves the samples to the front of the table. */
static void gather(Palette *palette) {
    size_t count = 0;
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        Sample sample = palette->samples[i];
        if (sample.pixel)
            palette->samples[count++] = (Sample){sample.pixel, sqrtf(sample.weight), 1 << 20};
    }
}

/* The colour that is missed most: a common one, far from all that are chosen. 0 if none is. */
static uint32_t most_missed(Palette *palette) {
    uint32_t best = 0;
    float most = 0;
    for (size_t i = 0; i < palette->sample_count; i++) {
        Sample *sample = &palette->samples[i];
        if (palette->count > 0)
            sample->distance =
                smaller(sample->distance,
                        distance_between(sample->pixel, palette->colors[palette->count - 1]));
        float missed = sample->weight * (float)sample->distance;
        if (missed > most) {
            most = missed;
            best = sample->pixel;
        }
    }
    return best;
}

size_t palette_choose(Palette *palette, uint8_t rgb[3 * PALETTE_SIZE]) {
    gather(palette);
    while (palette->count < PALETTE_SIZE) {
        uint32_t color = most_missed(palette);
        if (!color)
            break;
        for (size_t channel = 0; channel < 3; channel++)
            rgb[3 * palette->count + channel] = (uint8_t)(color >> (16 - 8 * channel));
        palette->colors[palette->count++] = color;
    }
    return palette->count;
}

static uint8_t nearest(const Palette *palette, uint32_t pixel) {
    size_t best = 0;
    int32_t least = INT32_MAX;
    for (size_t i = 0; i < palette->count; i++) {
        int32_t distance = distance_between(pixel, palette->colors[i]);
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return (uint8_t)best;
}

static inline uint8_t index_of(Palette *palette, uint32_t pixel) {
    Match *match = &palette->recent[slot_of(pixel)];
    if (match->pixel != pixel)
        *match = (Match){pixel, nearest(palette, pixel)};
    return match->index;
}

void palette_update(Palette *palette, uint8_t *indexes, const Canvas *canvas, Damage damage) {
    const uint32_t *pixels = canvas_pixels(canvas);
    size_t width = (size_t)canvas_width(canvas);
    for (size_t i = 0; i < damage.count; i++) {
        PixelRect rect = damage.rects[i];
        for (int32_t y = rect.y; y < rect.y + rect.h; y++) {
            size_t start = (size_t)y * width + (size_t)rect.x;
            for (size_t at = start; at < start + (size_t)rect.w; at++)
                indexes[at] = index_of(palette, pixels[at] | OPAQUE);
        }
    }
}
