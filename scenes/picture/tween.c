#include "scenes/picture/tween.h"

#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define UNPAIRED UINT32_MAX

/* The parts of the time in which things fade. Words that change give way early, so that the
 * caption can be read while things move. */
#define FADE_OUT_END 0.3F
#define FADE_IN_START 0.35F
#define FADE_IN_END 0.75F
/* While things travel far, new ones wait this much longer, so as not to appear under them. */
#define FADE_IN_DELAY 0.25F
/* Far, in sizes of the text that travels. */
#define FAR_ACROSS 10.0F
#define FAR_DOWN 2.0F
#define SWAP_START 0.0F
#define SWAP_MIDDLE 0.12F
#define SWAP_END 0.3F

/* What flies is drawn above what rests, and what floats above both. */
typedef enum { PASS_RESTING, PASS_FLYING, PASS_FLOATING, PASS_COUNT } Pass;

typedef struct {
    const Picture *from, *to;
    Picture *out;
    float t, eased, delay;
    uint32_t *source; /* for each item of `to`, its partner in `from` */
    bool *stays;      /* for each item of `from`, whether it has a partner */
} Tween;

static uint64_t key_of(const Picture *picture, const Item *item) {
    const uint64_t key =
        item->id != NO_ID ? item->id : item_fingerprint(item, picture_text_of(picture, item));
    return key + 2 * (uint64_t)item->type;
}

static void pair_items(const Tween *tween) {
    size_t size = 16;
    while (size < 2 * tween->from->count)
        size *= 2;
    struct {
        uint64_t key;
        uint32_t item; /* plus one; 0 in an empty slot */
    } *slots = checked_calloc(size, sizeof *slots);

    for (uint32_t i = 0; i < tween->from->count; i++) {
        const uint64_t key = key_of(tween->from, &tween->from->items[i]);
        size_t at = key >> 8 & (size - 1);
        while (slots[at].item != 0)
            at = (at + 1) & (size - 1);
        slots[at].key = key;
        slots[at].item = i + 1;
    }
    for (size_t i = 0; i < tween->to->count; i++) {
        const uint64_t key = key_of(tween->to, &tween->to->items[i]);
        size_t at = key >> 8 & (size - 1);
        while (slots[at].item != 0 && (slots[at].key != key || tween->stays[slots[at].item - 1]))
            at = (at + 1) & (size - 1);
        tween->source[i] = slots[at].item != 0 ? slots[at].item - 1 : UNPAIRED;
        if (slots[at].item != 0)
            tween->stays[slots[at].item - 1] = true;
    }
    free(slots);
}

static float ramp(float t, float start, float end) {
    return clamp((t - start) / (end - start), 0, 1);
}

static Rect lerp_rect(Rect a, Rect b, float t) {
    return (Rect){lerp(a.x, b.x, t), lerp(a.y, b.y, t), lerp(a.w, b.w, t), lerp(a.h, b.h, t)};
}

static Item shifted(Item item, float dx, float dy) {
    item.rect.x += dx;
    item.rect.y += dy;
    for (size_t i = 0; i < COUNT_OF(item.points); i++)
        item.points[i] = (Point){item.points[i].x + dx, item.points[i].y + dy};
    return item;
}

static void add_faded(const Tween *tween, Item item, const char *text, float opacity) {
    if (opacity <= 0)
        return;
    item.fill = color_fade(item.fill, opacity);
    item.stroke = color_fade(item.stroke, opacity);
    picture_add(tween->out, &item, text);
}

static bool flies(const Item *old, const Item *item) {
    return item->arc != 0 &&
           (old->rect.x != item->rect.x || old->rect.y != item->rect.y ||
            old->points[0].x != item->points[0].x || old->points[0].y != item->points[0].y);
}

/* Text tells, since its size gives a measure that holds at every size of picture. */
static bool anything_travels_far(const Tween *tween) {
    for (size_t i = 0; i < tween->to->count; i++) {
        const Item *item = &tween->to->items[i];
        if (item->type != ITEM_TEXT || item->arc != 0 || tween->source[i] == UNPAIRED)
            continue;
        const Item *old = &tween->from->items[tween->source[i]];
        if (strcmp(picture_text_of(tween->from, old), picture_text_of(tween->to, item)) == 0 &&
            (fabsf(item->rect.x - old->rect.x) > FAR_ACROSS * item->size ||
             fabsf(item->rect.y - old->rect.y) > FAR_DOWN * item->size))
            return true;
    }
    return false;
}

static Item blend(const Item *old, const Item *item, float t) {
    Item between = t < 0.5F ? *old : *item;
    between.rect = lerp_rect(old->rect, item->rect, t);
    between.clip = lerp_rect(old->clip, item->clip, t);
    for (size_t i = 0; i < COUNT_OF(between.points); i++)
        between.points[i] = (Point){lerp(old->points[i].x, item->points[i].x, t),
                                    lerp(old->points[i].y, item->points[i].y, t)};
    between.fill = color_mix(old->fill, item->fill, t);
    between.stroke = color_mix(old->stroke, item->stroke, t);
    between.radius = lerp(old->radius, item->radius, t);
    between.width = lerp(old->width, item->width, t);
    between.size = roundf(lerp(old->size, item->size, t));
    return flies(old, item) ? shifted(between, 0, -item->arc * 4 * t * (1 - t)) : between;
}

/* One text gives way to another. Each keeps its own size, and travels with its box. */
static void add_swapped(const Tween *tween, const Item *old, const Item *item) {
    const Point start = rect_center(old->bounds), end = rect_center(item->bounds);
    const bool anchored = old->rect.x == item->rect.x;
    const float dx = anchored ? 0 : end.x - start.x, dy = end.y - start.y, t = tween->eased;
    if (tween->t < SWAP_MIDDLE)
        add_faded(tween, shifted(*old, dx * t, dy * t), picture_text_of(tween->from, old),
                  1 - ramp(tween->t, SWAP_START, SWAP_MIDDLE));
    else
        add_faded(tween, shifted(*item, dx * (t - 1), dy * (t - 1)),
                  picture_text_of(tween->to, item), ramp(tween->t, SWAP_MIDDLE, SWAP_END));
}

static void add_arriving(const Tween *tween, const Item *old, const Item *item) {
    const char *text = picture_text_of(tween->to, item);
    const float left = 1 - tween->eased;
    if (old == NULL && item->enters)
        add_faded(tween, shifted(*item, item->enter_by.x * left, item->enter_by.y * left), text,
                  ramp(tween->t, 0, FADE_OUT_END));
    else if (old == NULL)
        add_faded(tween, *item, text, ramp(tween->t - tween->delay, FADE_IN_START, FADE_IN_END));
    else if (strcmp(text, picture_text_of(tween->from, old)) != 0)
        add_swapped(tween, old, item);
    else
        add_faded(tween, blend(old, item, tween->eased), text, 1);
}

/* Adds the items that go, from `first` up to the next one that stays. */
static void add_leaving(const Tween *tween, size_t first) {
    for (size_t i = first; i < tween->from->count && !tween->stays[i]; i++) {
        const Item *item = &tween->from->items[i];
        add_faded(tween, *item, picture_text_of(tween->from, item),
                  1 - ramp(tween->t, 0, FADE_OUT_END));
    }
}

static void add_pass(const Tween *tween, Pass pass) {
    for (size_t i = 0; i < tween->to->count; i++) {
        const Item *item = &tween->to->items[i];
        const uint32_t source = tween->source[i];
        const Item *old = source != UNPAIRED ? &tween->from->items[source] : NULL;
        const Pass own = item->layer > 0                   ? PASS_FLOATING
                         : old != NULL && flies(old, item) ? PASS_FLYING
                                                           : PASS_RESTING;
        if (own != pass)
            continue;
        add_arriving(tween, old, item);
        if (old != NULL)
            add_leaving(tween, source + 1);
    }
}

void tween(const Picture *from, const Picture *to, float t, Picture *out) {
    picture_reset(out, to->width, to->height, to->measure);
    if (t <= 0 || t >= 1) {
        picture_append(out, t <= 0 ? from : to);
        return;
    }
    Tween state = {.from = from,
                   .to = to,
                   .out = out,
                   .t = t,
                   .eased = t * t * (3 - 2 * t),
                   .source = checked_calloc(to->count, sizeof *state.source),
                   .stays = checked_calloc(from->count, sizeof *state.stays)};
    pair_items(&state);
    state.delay = anything_travels_far(&state) ? FADE_IN_DELAY : 0;
    add_leaving(&state, 0);
    for (Pass pass = PASS_RESTING; pass < PASS_COUNT; pass++)
        add_pass(&state, pass);
    free(state.source);
    free(state.stays);
}
