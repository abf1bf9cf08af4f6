/* One entry opened up: its three fields, and the blocks that the key and the value lead to. */
#include "scenes/dict/view.h"
#include "scenes/model/keys.h"
#include "scenes/text/text.h"

#include <math.h>
#include <stdio.h>

/* A box with a small heading over its content. */
typedef struct {
    char heading[96], content[128];
    Role role;
} Card;

/* What one field leads to. */
typedef struct {
    Card cards[2];
    size_t count;
    bool is_inline; /* the field holds it, and points nowhere */
    Ref opens;
} Trail;

static Card *add_card(Trail *trail, Role role, const char *content) {
    Card *card = &trail->cards[trail->count++];
    card->role = role;
    snprintf(card->content, sizeof card->content, "%s", content);
    return card;
}

static void head_card(const DictView *view, Card *card, const char *key, Ref block) {
    uint64_t bytes = ref_is_shared(block) ? 0 : moment_block(view->scene->now, block).allocated;
    snprintf(card->heading, sizeof card->heading, "%s",
             view_say(view, key, ARGS(ARG_INT("bytes", bytes))));
}

/* `ref` is an sds, or an object of any type. */
static Trail follow(const DictView *view, Ref ref) {
    Trail trail = {.opens = ref};
    if (ref == REF_NULL)
        return trail;
    if (ref_is_sds(ref)) {
        head_card(view, add_card(&trail, ROLE_DATA, string_label(view, ref)), "dict.card.sds", ref);
        return trail;
    }
    RedisObject object = moment_object(view->scene->now, ref);
    Encoding encoding = robj_encoding(&object);
    if (encoding == ENCODING_INT || encoding == ENCODING_EMBSTR) {
        head_card(view, add_card(&trail, ROLE_ENCODING, string_label(view, ref)),
                  ref_is_shared(ref)         ? "dict.card.shared"
                  : encoding == ENCODING_INT ? "dict.card.int"
                                             : "dict.card.embstr",
                  ref);
        return trail;
    }
    head_card(view, add_card(&trail, ROLE_ENCODING, type_name(robj_type(&object))),
              "dict.card.object", ref);
    if (object.ptr == REF_NULL)
        return trail;
    bool is_one_block =
        encoding == ENCODING_INTSET || encoding == packed_encoding(view->scene->traits);
    if (encoding == ENCODING_RAW)
        head_card(view, add_card(&trail, ROLE_DATA, string_label(view, ref)), "dict.card.sds",
                  object.ptr);
    else
        head_card(view, add_card(&trail, ROLE_DATA, encoding_name(encoding)),
                  is_one_block ? "dict.card.value" : "dict.card.struct", object.ptr);
    return trail;
}

static Trail key_trail(const DictView *view, Ref key) {
    Trail trail = follow(view, key);
    if (trail.count == 1 && view->header.role == DICT_EXPIRES)
        head_card(view, &trail.cards[0], "dict.card.keyspace_key", key);
    if (trail.count == 1 && view->header.role == DICT_ZSET)
        head_card(view, &trail.cards[0], "dict.card.skiplist_member", key);
    return trail;
}

static Trail value_trail(const DictView *view, uint64_t value) {
    Trail trail = {0};
    if (view->header.role == DICT_EXPIRES) {
        Card *card = add_card(&trail, value_role(view, value), value_label(view, value));
        snprintf(card->heading, sizeof card->heading, "%s",
                 view_say(view, "dict.card.time", ARGS(ARG_INT("time", value))));
        trail.is_inline = true;
    } else if (view->header.role == DICT_ZSET && value != REF_NULL) {
        head_card(view, add_card(&trail, ROLE_DATA, value_label(view, value)), "dict.card.score",
                  value);
    } else {
        trail = follow(view, value);
    }
    return trail;
}

static TextStyle heading_style(const DictView *view, Role role) {
    return view_style(view, FONT_SANS, 0.76F, view_role(view, role).ink, ALIGN_LEFT);
}

static TextStyle content_style(const DictView *view) {
    return view_style(view, FONT_MONO, 0.95F, view->scene->theme->text, ALIGN_LEFT);
}

static void draw_trail_cards(const DictView *view, ItemId id, const Trail *trail, Point from,
                             Rect row) {
    Picture *picture = view->scene->picture;
    float pad = view->em * 0.5F;
    for (size_t i = 0; i < trail->count; i++) {
        const Card *card = &trail->cards[i];
        ItemId card_id = item_part(id, 10 + i);
        rect_cut_left(&row, trail->is_inline ? 0 : view->em * 1.3F);
        float text =
            fmaxf(picture_text_width(picture, heading_style(view, card->role), card->heading),
                  picture_text_width(picture, content_style(view), card->content));
        Rect box = rect_cut_left(&row, fminf(text + 2 * pad + 2, row.w));
        picture_box(picture, card_id, box, scene_box_style(view->scene, card->role, false));
        if (!trail->is_inline)
            picture_line(picture, item_part(card_id, 1), from, (Point){box.x - 1, from.y},
                         view_arrow(view, view->scene->theme->muted));
        from.x = rect_right(box);
        box = rect_inset(box, pad, view->em * 0.2F);
        picture_text_cut(picture, item_part(card_id, 2), rect_cut_top(&box, view->em * 1.05F),
                         heading_style(view, card->role), card->heading);
        picture_text_cut(picture, item_part(card_id, 3), box, content_style(view), card->content);
    }
}

static void draw_field(const DictView *view, Ref entry, Field field, size_t offset,
                       const Trail *trail, Rect row) {
    const Scene *scene = view->scene;
    static const char *const names[] = {"key", "val", "next"};
    ItemId id = item_id("dict.anatomy", scene->subject, offset);
    Rect whole = row;
    Rect cell = rect_cut_left(&row, view->em * 4.5F);
    picture_box(scene->picture, id, cell, scene_box_style(scene, ROLE_HEADER, false));
    Rect pointer = rect_cut_right(&cell, view->em * 1.5F);
    rect_cut_left(&cell, view->em * 0.5F);
    picture_text_cut(scene->picture, item_part(id, 3), cell, content_style(view),
                     trail->is_inline ? "s64" : names[offset / sizeof(Ref)]);
    Ref target = moment_ref(scene->now, entry, offset);
    if (!trail->is_inline)
        scene_pointer(scene, item_part(id, 1), pointer, target, view->em, scene->theme->muted);
    draw_trail_cards(view, id, trail, rect_center(pointer), row);
    scene_explain(scene, whole, entry, offset, sizeof(Ref), field, trail->opens);
    if (trail->count > 0)
        return;

    rect_cut_left(&row, view->em * 0.6F);
    const char *note = field != FIELD_ENTRY_NEXT ? "dict.anatomy.no_value"
                       : target == REF_NULL      ? "dict.anatomy.last"
                                                 : "dict.anatomy.next";
    picture_text_cut(scene->picture, item_part(id, 4), row,
                     view_style(view, FONT_SANS, 0.8F, scene->theme->muted, ALIGN_LEFT),
                     view_say(view, note, NO_ARGS));
}

void draw_anatomy(const DictView *view, Rect area, Ref entry) {
    const Scene *scene = view->scene;
    float em = view->em;
    DictEntry fields = moment_entry(scene->now, entry);
    picture_text_cut(scene->picture, item_id("dict.anatomy", scene->subject, sizeof fields),
                     rect_cut_top(&area, em * 1.7F),
                     view_style(view, FONT_SANS_BOLD, 0.86F, scene->theme->text, ALIGN_LEFT),
                     view_say(view, "dict.anatomy.title",
                              ARGS(ARG_INT("bytes", moment_block(scene->now, entry).allocated))));

    Trail key = key_trail(view, fields.key);
    Trail value = value_trail(view, fields.value);
    draw_field(view, entry, FIELD_ENTRY_KEY, offsetof(DictEntry, key), &key,
               rect_cut_top(&area, em * 2.8F));
    rect_cut_top(&area, em * 0.25F);
    draw_field(view, entry, value.is_inline ? FIELD_ENTRY_INT : FIELD_ENTRY_VALUE,
               offsetof(DictEntry, value), &value, rect_cut_top(&area, em * 2.8F));
    rect_cut_top(&area, em * 0.25F);
    draw_field(view, entry, FIELD_ENTRY_NEXT, offsetof(DictEntry, next), &(Trail){0},
               rect_cut_top(&area, em * 2.0F));
}
