/* A lesson's plot: one counter against the size of the data, with a line for each version. */
#include "lab/show/panels.h"
#include "scenes/text/text.h"

#include <math.h>

typedef struct {
    Picture *picture;
    const Look *look;
    const Plot *plot;
    Rect field;
    uint64_t top, right; /* the values at the field's edges */
    Buffer text;
} Chart;

/* 1, 2 or 5 times a power of ten, of which at most five reach `largest`. */
static uint64_t tick_step(uint64_t largest) {
    for (uint64_t power = 1;; power *= 10)
        for (uint64_t factor = 1; factor <= 5; factor = factor * 2 + factor / 2)
            if (factor * power * 5 >= largest)
                return factor * power;
}

static Point place(const Chart *chart, uint64_t x, uint64_t y) {
    return (Point){chart->field.x + chart->field.w * (float)x / (float)chart->right,
                   rect_bottom(chart->field) - chart->field.h * (float)y / (float)chart->top};
}

static const char *number(Chart *chart, uint64_t value) {
    buffer_cut(&chart->text, 0);
    text_add_number(&chart->text, (int64_t)value);
    return buffer_text(&chart->text);
}

static void draw_axes(Chart *chart) {
    const Theme *theme = chart->look->theme;
    const float unit = chart->look->unit;
    TextStyle style = {FONT_SANS, 25 * unit, theme->muted, ALIGN_RIGHT};
    for (uint64_t y = 0; y <= chart->top; y += tick_step(chart->top)) {
        const Point left = place(chart, 0, y);
        picture_line(
            chart->picture, NO_ID, left, place(chart, chart->right, y),
            (LineStyle){.color = y == 0 ? theme->faint : theme->line, .width = 1.5F * unit});
        picture_text_cut(chart->picture, NO_ID,
                         (Rect){left.x - 176 * unit, left.y - 16 * unit, 160 * unit, 32 * unit},
                         style, number(chart, y));
    }
    style.align = ALIGN_CENTER;
    const float room = chart->field.w / 5.2F;
    for (uint64_t x = tick_step(chart->right); x <= chart->right; x += tick_step(chart->right)) {
        const Point foot = place(chart, x, 0);
        picture_text_cut(chart->picture, NO_ID,
                         (Rect){foot.x - room / 2, foot.y + 14 * unit, room, 32 * unit}, style,
                         number(chart, x));
    }
}

static void draw_series(const Chart *chart, const uint64_t *values, size_t lane, Color color) {
    const float unit = chart->look->unit;
    for (size_t i = 0; i < chart->plot->size_count; i++) {
        const Point at = place(chart, chart->plot->sizes[i], values[i]);
        if (i > 0)
            picture_line(chart->picture, NO_ID,
                         place(chart, chart->plot->sizes[i - 1], values[i - 1]), at,
                         (LineStyle){.color = color, .width = 4 * unit, .dashed = lane == 1});
        /* Marks differ in size and shape, so that lines that coincide can all be seen. */
        const float half = (lane == 1 ? 10.0F : 6.0F) * unit;
        picture_fill(chart->picture, NO_ID, (Rect){at.x - half, at.y - half, 2 * half, 2 * half},
                     color, lane == 2 ? 0 : half);
    }
}

/* Names a line at its end, above `*floor` so that labels stay apart. */
static void draw_label(Chart *chart, const char *version, uint64_t value, Color color,
                       float *floor) {
    const float unit = chart->look->unit, height = 70 * unit;
    const Point end = place(chart, chart->right, value);
    Rect box = {end.x + 28 * unit, fminf(end.y + height / 2, *floor) - height, 200 * unit, height};
    *floor = box.y;
    buffer_cut(&chart->text, 0);
    buffer_printf(&chart->text, "Redis %s", version);
    picture_text_cut(chart->picture, NO_ID, rect_cut_top(&box, height / 2),
                     (TextStyle){FONT_SANS_BOLD, 27 * unit, color, ALIGN_LEFT},
                     buffer_text(&chart->text));
    picture_text_cut(chart->picture, NO_ID, box,
                     (TextStyle){FONT_MONO, 24 * unit, chart->look->theme->text, ALIGN_LEFT},
                     number(chart, value));
}

void draw_plot(Picture *picture, Rect area, const Look *look, const Show *show, size_t beat) {
    static const Role ROLES[MAX_LANES] = {ROLE_LINK, ROLE_ENCODING, ROLE_DATA};
    const Plot *plot = beat_part(show, beat, look->messages)->plot;
    if (plot->size_count == 0)
        return;
    const size_t lanes = show_lane_count(show), last = plot->size_count - 1;
    const uint64_t *values[MAX_LANES] = {0};
    Chart chart = {.picture = picture, .look = look, .plot = plot, .top = 1, .right = 1};
    for (size_t lane = 0; lane < lanes; lane++) {
        values[lane] = show_plot(show, show_beat(show, beat)->part, lane);
        for (size_t i = 0; i <= last; i++) {
            chart.top = values[lane][i] > chart.top ? values[lane][i] : chart.top;
            chart.right = plot->sizes[i] > chart.right ? plot->sizes[i] : chart.right;
        }
    }
    const uint64_t step = tick_step(chart.top);
    chart.top = (chart.top + step - 1) / step * step;

    const float unit = look->unit;
    TextStyle title = {FONT_SANS_BOLD, 30 * unit, look->theme->text, ALIGN_LEFT};
    picture_text_cut(picture, NO_ID, rect_cut_top(&area, 44 * unit), title,
                     messages_get(look->messages, counter_message(plot->counter)));
    rect_cut_top(&area, 40 * unit);
    rect_cut_left(&area, 180 * unit);
    rect_cut_right(&area, 230 * unit);
    title.align = ALIGN_CENTER;
    picture_text_cut(picture, NO_ID, rect_cut_bottom(&area, 40 * unit), title,
                     plot->x_label != NULL ? plot->x_label : "");
    rect_cut_bottom(&area, 50 * unit);
    chart.field = area;
    draw_axes(&chart);

    float floor = rect_bottom(area) + 12 * unit;
    for (size_t lane = 0; lane < lanes; lane++)
        draw_series(&chart, values[lane], lane, look->theme->roles[ROLES[lane]].ink);
    for (unsigned left = (1U << lanes) - 1; left != 0;) { /* labels, from the lowest line up */
        size_t lowest = (size_t)__builtin_ctz(left);
        for (size_t lane = lowest; lane < lanes; lane++)
            if (left >> lane & 1 && values[lane][last] <= values[lowest][last])
                lowest = lane;
        left &= ~(1U << lowest);
        draw_label(&chart, show_step(show, beat, lowest)->host.traits->name, values[lowest][last],
                   look->theme->roles[ROLES[lowest]].ink, &floor);
    }
    buffer_free(&chart.text);
}
