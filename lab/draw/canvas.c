/* The canvas is a grid of cells, each with a hash of the items that touch it. A cell whose hash is
 * that of the last picture already has the right pixels. The others are redrawn a row of cells (a
 * band) at a time, which stays in the processor's cache while it is painted over. */
#include "lab/draw/canvas.h"

#include "lab/draw/boxes.h"
#include "lab/draw/strokes.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { CELL_WIDTH = 32, CELL_HEIGHT = 32 };

typedef struct {
    const Item *item;
    PixelRect extent; /* all that it may paint */
} Placed;

typedef struct {
    Placed *items;
    size_t count, capacity;
} Band;

struct Canvas {
    Fonts *fonts;
    Corners *corners;
    Pen *pen;
    int32_t width, height, columns, rows;
    uint32_t *pixels;
    uint64_t *hashes, *old_hashes;
    Band *bands;
    PixelRect *damage;
    size_t damage_count;
};

static size_t cell_count(const Canvas *canvas) {
    return (size_t)canvas->columns * (size_t)canvas->rows;
}

Canvas *canvas_new(Fonts *fonts, int32_t width, int32_t height) {
    Canvas *canvas = checked_calloc(1, sizeof *canvas);
    canvas->fonts = fonts;
    canvas->width = larger(width, 1);
    canvas->height = larger(height, 1);
    canvas->columns = (canvas->width + CELL_WIDTH - 1) / CELL_WIDTH;
    canvas->rows = (canvas->height + CELL_HEIGHT - 1) / CELL_HEIGHT;
    canvas->corners = corners_new();
    canvas->pen = pen_new(canvas->width, CELL_HEIGHT);
    canvas->pixels = checked_calloc((size_t)canvas->width * (size_t)canvas->height + PIXEL_GROUP,
                                    sizeof *canvas->pixels);
    canvas->hashes = checked_calloc(cell_count(canvas), sizeof *canvas->hashes);
    canvas->old_hashes = checked_calloc(cell_count(canvas), sizeof *canvas->hashes);
    canvas->bands = checked_calloc((size_t)canvas->rows, sizeof *canvas->bands);
    canvas->damage = checked_calloc(cell_count(canvas), sizeof *canvas->damage);
    return canvas;
}

void canvas_free(Canvas *canvas) {
    if (!canvas)
        return;
    for (int32_t row = 0; row < canvas->rows; row++)
        free(canvas->bands[row].items);
    corners_free(canvas->corners);
    pen_free(canvas->pen);
    free(canvas->pixels);
    free(canvas->hashes);
    free(canvas->old_hashes);
    free(canvas->bands);
    free(canvas->damage);
    free(canvas);
}

static const char *text_of(const Picture *picture, const Item *item) {
    return item->type == ITEM_TEXT ? picture_text_of(picture, item) : "";
}

static void place(Canvas *canvas, const Picture *picture, const Item *item) {
    Rect extent = item_extent(item);
    if (rect_is_empty(extent) || (item->fill.a == 0 && item->stroke.a == 0))
        return;
    PixelRect area =
        snap_rect((Rect){extent.x - 0.5F, extent.y - 0.5F, extent.w + 1, extent.h + 1});
    area = pixel_rect_intersect(area, snap_rect(item->clip));
    area = pixel_rect_intersect(area, (PixelRect){0, 0, canvas->width, canvas->height});
    if (pixel_rect_is_empty(area))
        return;
    uint64_t fingerprint = item_fingerprint(item, text_of(picture, item));
    int32_t last_column = (area.x + area.w - 1) / CELL_WIDTH;
    for (int32_t row = area.y / CELL_HEIGHT; row * CELL_HEIGHT < area.y + area.h; row++) {
        uint64_t *hashes = canvas->hashes + (ptrdiff_t)row * canvas->columns;
        for (int32_t column = area.x / CELL_WIDTH; column <= last_column; column++)
            hashes[column] =
                (hashes[column] ^ hashes[column] >> 29) * 0x9e3779b97f4a7c15U + fingerprint;
        Band *band = &canvas->bands[row];
        if (band->count == band->capacity)
            band->items =
                checked_grow(band->items, &band->capacity, band->count + 1, sizeof *band->items);
        band->items[band->count++] = (Placed){item, area};
    }
}

static void paint(Canvas *canvas, const Surface *surface, const Picture *picture,
                  const Item *item) {
    switch (item->type) {
    case ITEM_BOX:
        box_paint(canvas->corners, surface, item);
        if (item->dashed)
            pen_paint_dashed_outline(canvas->pen, surface, item);
        break;
    case ITEM_TEXT:
        fonts_paint(canvas->fonts, surface, item, text_of(picture, item));
        break;
    case ITEM_CURVE:
        pen_paint_curve(canvas->pen, surface, item);
        break;
    case ITEM_TRIANGLE:
        pen_paint_triangle(canvas->pen, surface, item);
        break;
    }
}

static bool hides(const Placed *placed, PixelRect area) {
    PixelRect shared = pixel_rect_intersect(placed->extent, area);
    return shared.w == area.w && shared.h == area.h && placed->item->type == ITEM_BOX &&
           box_hides(placed->item, area);
}

static void redraw(Canvas *canvas, const Picture *picture, const Band *band, PixelRect area) {
    Surface surface = {canvas->pixels, canvas->width, area};
    size_t first = band->count;
    while (first > 0 && !hides(&band->items[first - 1], area))
        first--;
    if (first == 0)
        surface_clear(&surface);
    else
        first--;
    for (size_t i = first; i < band->count; i++) {
        surface.clip = pixel_rect_intersect(band->items[i].extent, area);
        if (!pixel_rect_is_empty(surface.clip))
            paint(canvas, &surface, picture, band->items[i].item);
    }
    canvas->damage[canvas->damage_count++] = area;
}

static void redraw_row(Canvas *canvas, const Picture *picture, int32_t row) {
    const uint64_t *now = canvas->hashes + (ptrdiff_t)row * canvas->columns;
    const uint64_t *old = canvas->old_hashes + (ptrdiff_t)row * canvas->columns;
    for (int32_t column = 0; column < canvas->columns; column++) {
        int32_t first = column;
        while (column < canvas->columns && now[column] != old[column])
            column++;
        PixelRect run = {first * CELL_WIDTH, row * CELL_HEIGHT, (column - first) * CELL_WIDTH,
                         CELL_HEIGHT};
        if (column > first)
            redraw(canvas, picture, &canvas->bands[row],
                   pixel_rect_intersect(run, (PixelRect){0, 0, canvas->width, canvas->height}));
    }
}

Damage canvas_draw(Canvas *canvas, const Picture *picture) {
    uint64_t *reused = canvas->old_hashes;
    canvas->old_hashes = canvas->hashes;
    canvas->hashes = reused;
    /* Not zeros, which a new canvas starts with: its first picture is all damage. */
    memset(canvas->hashes, 1, cell_count(canvas) * sizeof *canvas->hashes);
    for (int32_t row = 0; row < canvas->rows; row++)
        canvas->bands[row].count = 0;
    for (size_t i = 0; i < picture->count; i++)
        place(canvas, picture, &picture->items[i]);
    canvas->damage_count = 0;
    for (int32_t row = 0; row < canvas->rows; row++)
        redraw_row(canvas, picture, row);
    return (Damage){canvas->damage, canvas->damage_count};
}

const uint32_t *canvas_pixels(const Canvas *canvas) {
    return canvas->pixels;
}

int32_t canvas_width(const Canvas *canvas) {
    return canvas->width;
}

int32_t canvas_height(const Canvas *canvas) {
    return canvas->height;
}
