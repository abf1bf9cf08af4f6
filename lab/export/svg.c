#include "lab/export/svg.h"

#include "lab/draw/strokes.h"
#include "lab/export/markup.h"

#include <math.h>
#include <string.h>

#define CHINESE_FAMILIES "'WenQuanYi Micro Hei','PingFang SC','Microsoft YaHei'"

static const char sans_families[] = "Inter,'Helvetica Neue',Arial," CHINESE_FAMILIES ",sans-serif";
static const char mono_families[] =
    "'JetBrains Mono',Menlo,Consolas," CHINESE_FAMILIES ",monospace";

static void add_attribute(Buffer *out, const char *name, float value) {
    buffer_printf(out, " %s=\"", name);
    markup_add_number(out, value);
    buffer_add_char(out, '"');
}

static void add_paint(Buffer *out, const char *name, Color color) {
    if (color.a == 0) {
        buffer_printf(out, " %s=\"none\"", name);
        return;
    }
    buffer_printf(out, " %s=\"#%02x%02x%02x\"", name, color.r, color.g, color.b);
    if (color.a < 255)
        buffer_printf(out, " %s-opacity=\".%03d\"", name, color.a * 1000 / 255);
}

static void add_stroke(Buffer *out, const Item *item) {
    add_paint(out, "stroke", item->stroke);
    add_attribute(out, "stroke-width", item->width);
    if (!item->dashed)
        return;
    buffer_add_text(out, " stroke-dasharray=\"");
    markup_add_number(out, DASH_LENGTH * item->width);
    buffer_add_char(out, ' ');
    markup_add_number(out, (DASH_PERIOD - DASH_LENGTH) * item->width);
    buffer_add_char(out, '"');
}

static void add_rect(Buffer *out, Rect rect) {
    buffer_add_text(out, "<rect");
    add_attribute(out, "x", rect.x);
    add_attribute(out, "y", rect.y);
    add_attribute(out, "width", fmaxf(rect.w, 0));
    add_attribute(out, "height", fmaxf(rect.h, 0));
}

/* SVG centres an outline on the edge, where a box has it inside. */
static void add_box(Buffer *out, const Item *item) {
    bool outlined = item->stroke.a > 0 && item->width > 0;
    float inset = outlined ? fminf(item->width / 2, fminf(item->rect.w, item->rect.h) / 4) : 0;
    Rect rect = rect_inset(item->rect, inset, inset);
    add_rect(out, rect);
    float radius = fminf(item->radius - inset, fminf(rect.w, rect.h) / 2);
    if (radius > 0)
        add_attribute(out, "rx", radius);
    add_paint(out, "fill", item->fill);
    if (outlined)
        add_stroke(out, item);
    buffer_add_text(out, "/>\n");
}

/* `textLength` keeps the text in its box where the viewer has other fonts. */
static void add_text(Buffer *out, const Item *item, const char *text) {
    buffer_add_text(out, "<text");
    add_attribute(out, "x", item->rect.x);
    add_attribute(out, "y", item->rect.y + item->size * TEXT_BASELINE);
    add_attribute(out, "font-size", item->size);
    if (item->font == FONT_MONO || item->font == FONT_MONO_BOLD)
        buffer_printf(out, " font-family=\"%s\"", mono_families);
    if (item->font == FONT_SANS_BOLD || item->font == FONT_MONO_BOLD)
        add_attribute(out, "font-weight", item->font == FONT_SANS_BOLD ? 600 : 700);
    add_paint(out, "fill", item->fill);
    add_attribute(out, "textLength", item->rect.w);
    buffer_add_text(out, " lengthAdjust=\"spacingAndGlyphs\">");
    markup_add_text(out, text);
    buffer_add_text(out, "</text>\n");
}

/* `commands` has the letter that goes before each point. */
static void add_path(Buffer *out, const char *commands, const Point *points) {
    buffer_add_text(out, "<path d=\"");
    for (size_t i = 0; commands[i]; i++) {
        buffer_add_char(out, commands[i]);
        markup_add_number(out, points[i].x);
        buffer_add_char(out, ',');
        markup_add_number(out, points[i].y);
    }
    buffer_add_char(out, '"');
}

static void add_triangle(Buffer *out, const Point corners[3], Color color) {
    add_path(out, "MLL", corners);
    add_paint(out, "fill", color);
    buffer_add_text(out, "/>\n");
}

static void add_curve(Buffer *out, const Item *item) {
    Point shaft[4];
    memcpy(shaft, item->points, sizeof shaft);
    if (item->arrow) {
        Point head[3];
        item_arrow_head(item, head, shaft);
        add_triangle(out, head, item->stroke);
    }
    add_path(out, "MC  ", shaft);
    buffer_add_text(out, " fill=\"none\"");
    add_stroke(out, item);
    buffer_add_text(out, "/>\n");
}

static void add_item(Buffer *out, const Picture *picture, const Item *item) {
    switch (item->type) {
    case ITEM_BOX:
        add_box(out, item);
        break;
    case ITEM_TEXT:
        add_text(out, item, picture_text_of(picture, item));
        break;
    case ITEM_CURVE:
        add_curve(out, item);
        break;
    case ITEM_TRIANGLE:
        add_triangle(out, item->points, item->fill);
        break;
    }
}

static bool is_same_rect(Rect a, Rect b) {
    return a.x == b.x && a.y == b.y && a.w == b.w && a.h == b.h;
}

/* Adds the run of items from `first` that share a clip, and returns its end. */
static size_t add_run(Buffer *out, const Picture *picture, size_t first) {
    Rect whole = {0, 0, picture->width, picture->height};
    Rect clip = picture->items[first].clip;
    bool is_clipped = !is_same_rect(rect_intersect(clip, whole), whole);
    if (is_clipped) {
        buffer_printf(out, "<clipPath id=\"clip%zu\">", first);
        add_rect(out, clip);
        buffer_printf(out, "/></clipPath>\n<g clip-path=\"url(#clip%zu)\">\n", first);
    }
    size_t at = first;
    for (; at < picture->count && (at == first || is_same_rect(picture->items[at].clip, clip));
         at++)
        if (!rect_is_empty(item_extent(&picture->items[at])))
            add_item(out, picture, &picture->items[at]);
    if (is_clipped)
        buffer_add_text(out, "</g>\n");
    return at;
}

void svg_add_picture(Buffer *out, const Picture *picture) {
    int width = nearest_pixel(picture->width);
    int height = nearest_pixel(picture->height);
    buffer_printf(out,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"0 0 %d %d\" xml:space=\"preserve\" font-family=\"%s\" "
                  "stroke-linecap=\"round\" text-rendering=\"geometricPrecision\" "
                  "style=\"font-kerning:none;font-variant-ligatures:none\">\n",
                  width, height, width, height, sans_families);
    for (size_t at = 0; at < picture->count;)
        at = add_run(out, picture, at);
    buffer_add_text(out, "</svg>\n");
}
