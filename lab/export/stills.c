#include "lab/export/stills.h"

#include "lab/export/format.h"
#include "lab/export/png.h"
#include "lab/export/svg.h"
#include "scenes/picture/tween.h"

static bool draw_png(Fonts *fonts, const Picture *picture, Output *output, Buffer *error) {
    Canvas *canvas =
        canvas_new(fonts, nearest_pixel(picture->width), nearest_pixel(picture->height));
    canvas_draw(canvas, picture);
    bool written = write_png(canvas, output, error);
    canvas_free(canvas);
    return written;
}

static bool draw_svg(const Picture *picture, Output *output, Buffer *error) {
    Buffer text = {0};
    svg_add_picture(&text, picture);
    bool written = output_drain(output, &text, error);
    buffer_free(&text);
    return written;
}

bool still_write(Fonts *fonts, const Picture *picture, const char *path, Buffer *error) {
    Output output;
    bool whole = output_open(&output, path, error) &&
                 (format_of(path) == FORMAT_PNG ? draw_png(fonts, picture, &output, error)
                                                : draw_svg(picture, &output, error));
    return output_close(&output, whole, error);
}

/* Turns the beat's picture into the one on the way there. */
static void turn_back(const Take *take, size_t beat, Picture *picture) {
    Picture before = {0};
    Picture after = *picture;
    *picture = (Picture){0};
    take_paint(take, &before, beat - 1, 1);
    tween(&before, &after, (float)take->options->at, picture);
    picture_free(&before);
    picture_free(&after);
}

bool stills_write(const Take *take) {
    size_t first = path_has_pattern(take->options->path) ? take->first : take->end - 1;
    Picture picture = {0};
    Buffer path = {0};
    bool written = true;
    for (size_t beat = first; written && beat < take->end; beat++) {
        take_paint(take, &picture, beat, 1);
        if (take->options->at < 1 && beat > show_first_beat(take->show))
            turn_back(take, beat, &picture);
        buffer_cut(&path, 0);
        path_fill_pattern(take->options->path, beat + 1, &path);
        written = meter_report(take->meter, beat - first, take->end - first) &&
                  still_write(take->fonts, &picture, buffer_text(&path), take->error);
    }
    buffer_free(&path);
    picture_free(&picture);
    return written;
}
