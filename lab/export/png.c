#include "lab/export/png.h"

#include "structures/support/checked.h"

#include <png.h>
#include <stdlib.h>

typedef struct {
    Output *output;
    Buffer *error;
} Destination;

static void on_data(png_structp png, png_bytep data, size_t length) {
    Destination *destination = png_get_io_ptr(png);
    if (!output_write(destination->output, data, length, destination->error))
        png_longjmp(png, 1);
}

static void on_flush(png_structp png) {
    (void)png;
}

static void on_error(png_structp png, png_const_charp message) {
    Destination *destination = png_get_error_ptr(png);
    buffer_printf(destination->error, "cannot write %s: %s", destination->output->name, message);
    png_longjmp(png, 1);
}

static bool is_opaque(const Canvas *canvas) {
    const uint32_t *pixels = canvas_pixels(canvas);
    size_t count = (size_t)canvas_width(canvas) * (size_t)canvas_height(canvas);
    uint32_t all = UINT32_MAX;
    for (size_t i = 0; i < count; i++)
        all &= pixels[i];
    return all >> 24 == 255;
}

/* PNG's alpha is straight. */
static uint8_t straight(uint32_t channel, uint32_t alpha) {
    if (alpha == 255 || alpha == 0)
        return (uint8_t)channel;
    return channel >= alpha ? 255 : (uint8_t)((channel * 255 + alpha / 2) / alpha);
}

static void convert_row(const uint32_t *pixels, size_t width, bool with_alpha, uint8_t *row) {
    for (size_t x = 0; x < width; x++) {
        uint32_t alpha = pixels[x] >> 24;
        *row++ = straight(pixels[x] >> 16 & 255, alpha);
        *row++ = straight(pixels[x] >> 8 & 255, alpha);
        *row++ = straight(pixels[x] & 255, alpha);
        if (with_alpha)
            *row++ = (uint8_t)alpha;
    }
}

static void encode(png_structp png, png_infop info, const Canvas *canvas, uint8_t *row) {
    uint32_t width = (uint32_t)canvas_width(canvas);
    uint32_t height = (uint32_t)canvas_height(canvas);
    bool with_alpha = !is_opaque(canvas);
    png_set_IHDR(png, info, width, height, 8, with_alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    /* Flat colours and repeated glyphs compress best, and fastest, with no filter. */
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_write_info(png, info);
    for (size_t y = 0; y < height; y++) {
        convert_row(canvas_pixels(canvas) + y * width, width, with_alpha, row);
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
}

static bool try_to_encode(png_structp png, png_infop info, const Canvas *canvas, uint8_t *row) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    encode(png, info, canvas, row);
    return true;
}

bool write_png(const Canvas *canvas, Output *output, Buffer *error) {
    Destination destination = {output, error};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &destination, on_error, NULL);
    png_infop info = png_create_info_struct(png);
    uint8_t *row = checked_calloc((size_t)canvas_width(canvas), 4);
    if (info)
        png_set_write_fn(png, &destination, on_data, on_flush);
    else
        buffer_add_text(error, "libpng could not start");
    bool written = info && try_to_encode(png, info, canvas, row);
    png_destroy_write_struct(&png, &info);
    free(row);
    return written;
}
