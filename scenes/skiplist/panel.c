#include "scenes/skiplist/towers.h"

#include <math.h>

enum { MOST_TERMS = 8 };

/* One coin for each toss: those that won a level, and the one that ended the run. */
static void draw_coins(const Towers *towers, Rect area) {
    const Pen *pen = &towers->pen;
    const Scene *scene = pen->scene;
    const int64_t tosses = step_int(scene->step, "height", 1);
    const float size = fminf(area.h * 0.9F, area.w * 0.7F / (float)tosses / 1.12F);
    scene->picture->enters = true;
    for (int64_t toss = tosses; toss-- > 0;) {
        const bool won = toss + 1 < tosses;
        Rect coin = rect_cut_right(&area, size * 1.12F);
        coin = rect_inset(coin, (coin.w - size) / 2, (coin.h - size) / 2);
        BoxStyle style = scene_box_style(scene, won ? ROLE_LINK : ROLE_SPARE, won);
        style.radius = size / 2;
        const ItemId id = item_id("skiplist.coin", towers->list.action.loose, (uint64_t)toss);
        scene->picture->enter_by = (Point){0, -size * 0.4F * (float)(toss % 3 + 1)};
        picture_box(scene->picture, id, coin, style);
        pen_write(pen, item_part(id, 1), rect_inset(coin, size * 0.1F, 0),
                  (Ink){0.8F, FONT_SANS_BOLD, scene->theme->text}, ALIGN_CENTER,
                  pen_say(pen, won ? "skiplist.coin_up" : "skiplist.coin_stop", NO_ARGS));
    }
    scene_stop_entering(scene);

    rect_cut_right(&area, 0.5F * pen->em);
    const Ink ink = {0.8F, FONT_SANS, scene->theme->muted};
    const char *text = pen_say(pen, "skiplist.coins", NO_ARGS);
    if (pen_width(pen, ink, text) * pen->em <= area.w)
        pen_write(pen, NO_ID, area, ink, ALIGN_RIGHT, text);
}

/* "4 + 2 + 1 = 7": a term for each pointer followed, or with `by_level` one for each level. */
static size_t write_sum(const Towers *towers, bool by_level, Buffer *sum) {
    const SkipModel *list = &towers->list;
    Ranked at = {list->fields.header, 0};
    size_t terms = 0;
    buffer_cut(sum, 0);
    for (uint32_t level = list->fields.level; level-- >= list->action.path;)
        while (at.node != REF_NULL && at.rank < towers->turns[level].rank) {
            const Ranked next = by_level ? towers->turns[level] : skip_follow(list, at, level);
            buffer_printf(sum, "%s%lld", terms++ > 0 ? " + " : "",
                          (long long)(next.rank - at.rank));
            at = next;
        }
    if (terms != 1)
        buffer_printf(sum, "%s%lld", terms > 0 ? " = " : "", (long long)at.rank);
    return terms;
}

static void draw_sum(const Towers *towers, Rect area) {
    const Pen *pen = &towers->pen;
    const Step *step = pen->scene->step;
    const Ink ink = {0.95F, FONT_MONO_BOLD, pen_role(pen, ROLE_LINK).ink};
    const Rect heading = rect_cut_top(&area, 1.1F * pen->em);
    const Arg *by = step_arg(step, "by"), *sought = step_arg(step, "sought");
    pen_write(pen, item_id("skiplist.seeking", 0, 0), heading,
              (Ink){0.78F, FONT_SANS, pen->scene->theme->muted}, ALIGN_RIGHT,
              by != NULL && sought != NULL ? pen_say(pen, "skiplist.seeking", ARGS(*by, *sought))
                                           : pen_say(pen, "skiplist.sum", NO_ARGS));

    Buffer sum = {0};
    if (write_sum(towers, false, &sum) > MOST_TERMS)
        write_sum(towers, true, &sum);
    const char *text = buffer_text(&sum);
    if (0.8F * pen_width(pen, ink, text) * pen->em > 0.95F * area.w)
        text = pen_number(pen, towers->turns[towers->list.action.path - 1].rank);
    pen_write(pen, item_id("skiplist.sum", 0, 0), area, ink, ALIGN_RIGHT, text);
    buffer_free(&sum);
}

void draw_search_panel(const Towers *towers, Rect area) {
    if (towers->list.action.path == 0 || rect_is_empty(area))
        return;
    if (towers->list.action.loose != REF_NULL)
        draw_coins(towers, area);
    else
        draw_sum(towers, area);
}
