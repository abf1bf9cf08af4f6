#include "lab/export/gif.h"

#include "lab/export/clip.h"
#include "lab/export/palette.h"
#include "scenes/picture/tween.h"
#include "structures/support/checked.h"

#include <cgif.h>
#include <stdlib.h>

enum { MOST_SAMPLED_BEATS = 200 };

typedef struct {
    const Take *take;
    Output *output;
    Canvas *canvas;
    Palette *palette;
    CGIF *encoder;
    uint8_t *indexes; /* the frame that waits to learn how long it stands */
    uint64_t written; /* hundredths of a second */
} Gif;

/* Shows the palette beats from all over the take, at rest and on the way there. */
static bool sample(const Take *take, Palette *palette) {
    static const float times[] = {0.2F, 0.5F, 0.8F, 1};
    Canvas *canvas = canvas_new(take->fonts, take->options->width, take->options->height);
    Picture before = {0};
    Picture after = {0};
    Picture between = {0};
    size_t stride = (take->end - take->first) / MOST_SAMPLED_BEATS + 1;
    for (size_t beat = take->first; beat < take->end && meter_go_on(take->meter); beat += stride) {
        take_paint(take, &before, beat > take->first ? beat - 1 : beat, beat > take->first ? 1 : 0);
        take_paint(take, &after, beat, 1);
        for (size_t i = 0; i < COUNT_OF(times); i++) {
            tween(&before, &after, times[i], &between);
            palette_sample(palette, canvas, canvas_draw(canvas, &between));
        }
    }
    picture_free(&before);
    picture_free(&after);
    picture_free(&between);
    canvas_free(canvas);
    return !take->meter->stopped;
}

static int on_data(void *user, const uint8_t *data, const size_t length) {
    Gif *gif = user;
    /* cgif leaks if a write fails, so the failure is only kept, in the output. */
    output_write(gif->output, data, length, gif->take->error);
    return 0;
}

static bool complain(Gif *gif) {
    if (gif->output->failure == 0)
        buffer_printf(gif->take->error, "cannot write %s: the GIF encoder failed",
                      gif->output->name);
    return false;
}

/* Writes the waiting frame, to stand until `frame`. Delays are counted from the start, so that
 * their rounding does not add up. */
static bool write_until(Gif *gif, uint64_t frame) {
    uint64_t end = (clip_milliseconds(gif->take, frame) + 5) / 10;
    while (gif->written < end) {
        uint64_t left = end - gif->written;
        CGIF_FrameConfig config = {.pImageData = gif->indexes,
                                   .delay = (uint16_t)(left > UINT16_MAX ? INT16_MAX : left),
                                   .genFlags = CGIF_FRAME_GEN_USE_TRANSPARENCY |
                                               CGIF_FRAME_GEN_USE_DIFF_WINDOW};
        if (cgif_addframe(gif->encoder, &config) != CGIF_OK)
            return complain(gif);
        gif->written += config.delay;
    }
    return gif->output->failure == 0;
}

static bool take_picture(void *user, const Picture *picture, uint64_t frame) {
    Gif *gif = user;
    Damage damage = canvas_draw(gif->canvas, picture);
    if (damage.count > 0 && !write_until(gif, frame))
        return false;
    palette_update(gif->palette, gif->indexes, gif->canvas, damage);
    return true;
}

static bool encode(Gif *gif) {
    const Take *take = gif->take;
    uint8_t colors[3 * PALETTE_SIZE];
    CGIF_Config config = {.pGlobalPalette = colors,
                          .numGlobalPaletteEntries = (uint16_t)palette_choose(gif->palette, colors),
                          .attrFlags = CGIF_ATTR_IS_ANIMATED,
                          .width = (uint16_t)take->options->width,
                          .height = (uint16_t)take->options->height,
                          .numLoops = CGIF_INFINITE_LOOP,
                          .pWriteFn = on_data,
                          .pContext = gif};
    gif->encoder = cgif_newgif(&config);
    if (!gif->encoder)
        return complain(gif);
    bool played = clip_play(take, take_picture, gif) && write_until(gif, clip_length(take));
    bool closed = cgif_close(gif->encoder) == CGIF_OK;
    return played && (closed || complain(gif));
}

bool gif_write(const Take *take, Output *output) {
    const RecordOptions *options = take->options;
    Gif gif = {.take = take, .output = output, .palette = palette_new()};
    bool written = sample(take, gif.palette);
    gif.canvas = canvas_new(take->fonts, options->width, options->height);
    gif.indexes = checked_calloc((size_t)options->width, (size_t)options->height);
    written = written && encode(&gif);
    free(gif.indexes);
    canvas_free(gif.canvas);
    palette_free(gif.palette);
    return written;
}
