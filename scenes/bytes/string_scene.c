/* A redisObject, the sds that it points to, and the last of their allocations to scale. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "scenes/bytes/callout.h"
#include "scenes/bytes/strings.h"
#include "scenes/bytes/strip.h"
#include "scenes/model/keys.h"
#include "scenes/stage/scenes.h"
#include "structures/format/object.h"

#define STRIP_HEIGHT 44.0F
#define STRIP_GAP 8.0F
#define BLOCK_GAP 130.0F /* between two allocations in one row */
#define ROW_PITCH (ROW_HEIGHT + LANE_HEIGHT)
#define SMALLEST_SCALE 0.85F
#define LARGEST_SCALE 1.7F
/* Before the scale is chosen, a short content is given the width to show all its bytes, and a long
 * one that of a few. */
#define SHORT_CONTENT 16.0F
#define FEW_BYTES 10.0F
/* The least width at which an object and its sds can stand in one row. */
#define ABREAST_WIDTH 1300.0F

enum { OBJECT, HEADER, CONTENT, SPARE, GROUP_COUNT };

typedef struct {
    Scene scene; /* with the unit that it is drawn at */
    Ref object;  /* either may be missing */
    SdsAt sds;
    bool two_rows;
    float after_object; /* the room between it and an sds of its own in the same row */
    Group groups[GROUP_COUNT];
} Board;

static void find_parts(Board *board) {
    const Scene *scene = &board->scene;
    bool is_sds = moment_block(scene->now, scene->subject).kind == BLOCK_SDS;
    Ref object = is_sds ? scene->focus.object : ref_start(scene->subject);
    RedisObject fields = moment_object(scene->now, object);
    bool has_sds = robj_type(&fields) == TYPE_STRING && robj_encoding(&fields) != ENCODING_INT &&
                   moment_block(scene->now, fields.ptr).kind != BLOCK_NONE;
    bool belongs = has_sds && ref_start(fields.ptr) == ref_start(scene->subject);
    board->object = !is_sds || belongs ? object : REF_NULL;
    if (is_sds || has_sds)
        board->sds = sds_on_show(scene, is_sds && !belongs ? scene->subject : fields.ptr);
}

/* An embstr is one block, and so one row if it can be. A raw string takes two if it can. Failing
 * both, the sds stands alone. */
static void choose_rows(Board *board) {
    const Scene *scene = &board->scene;
    if (board->object == REF_NULL || board->sds.buf == REF_NULL)
        return;
    bool embedded = ref_start(board->sds.buf) == board->object;
    bool wide = scene->area.w >= ABREAST_WIDTH * scene->unit;
    bool tall = scene->area.h >= (2 * ROW_PITCH + STRIP_HEIGHT) * SMALLEST_SCALE * scene->unit;
    board->two_rows = tall && !(embedded && wide);
    if (!board->two_rows && !(wide && ref_start(scene->subject) == board->object))
        board->object = REF_NULL;
    else if (!board->two_rows && !embedded)
        board->after_object = BLOCK_GAP;
}

static float row_width(const Board *board, size_t first, size_t end) {
    float width = first == OBJECT ? board->after_object : 0;
    for (size_t i = first; i < end; i++)
        width += board->groups[i].count > 0 ? board->groups[i].width + GROUP_GAP : 0;
    return width;
}

static void lay_out(Board *board) {
    const Scene *scene = &board->scene;
    Group *groups = board->groups;
    bool has_sds = board->sds.buf != REF_NULL;
    if (board->object != REF_NULL)
        groups[OBJECT] = object_group(scene, board->object);
    if (has_sds) {
        groups[HEADER] = sds_header_group(scene, board->sds);
        groups[SPARE] = sds_spare_group(scene, board->sds);
    }

    size_t last_row = board->two_rows ? HEADER : OBJECT;

    float width = scene->area.w / scene->unit;
    float height = scene->area.h / scene->unit;
    float fixed = row_width(board, last_row, GROUP_COUNT) + GROUP_GAP;
    float length = (float)board->sds.header.length;
    float content = ((length <= SHORT_CONTENT ? length : FEW_BYTES) + 2) * BYTE_WIDTH;
    float tall = (board->two_rows ? 2.0F : 1.0F) * ROW_PITCH + STRIP_GAP + STRIP_HEIGHT + 4;
    float scale =
        clamp(fminf(width / (fixed + content), height / tall), SMALLEST_SCALE, LARGEST_SCALE);
    if (has_sds)
        groups[CONTENT] = sds_content_group(scene, board->sds, width / scale - fixed);
    float widest = fmaxf(row_width(board, OBJECT, HEADER), row_width(board, last_row, GROUP_COUNT));
    scale = fminf(scale, fminf(width / fmaxf(widest, 1), height / (ROW_HEIGHT + 3)));
    board->scene = scene_scaled(scene, scale);

    float unit = scene->unit;
    float top = clamp((height / scale - tall) * 0.35F, 3, 300);
    Point corner = {scene->area.x, scene->area.y + top * unit};
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        if (i == HEADER && board->two_rows)
            corner = (Point){scene->area.x, corner.y + ROW_PITCH * unit};
        group_place(&groups[i], corner, unit);
        corner.x += row_width(board, i, i + 1) * unit;
    }
}

static Rect lane_under(const Board *board, const Group *group) {
    float unit = board->scene.unit;
    return (Rect){board->scene.area.x, rect_bottom(group->rect) + LABELS_HEIGHT * unit,
                  board->scene.area.w, LANE_HEIGHT * unit};
}

static bool has_room(const Board *board, Rect rect) {
    return rect_bottom(rect) <= rect_bottom(board->scene.area) + 0.5F &&
           rect_right(rect) <= rect_right(board->scene.area) + 0.5F;
}

static LineStyle pointer_style(const Scene *scene) {
    return (LineStyle){scene->theme->roles[ROLE_LINK].ink, 2.6F * scene->unit, false, true};
}

/* `ptr` names the first byte of the content, past the header. */
static void draw_pointer(const Board *board, const Cell *ptr) {
    const Scene *scene = &board->scene;
    float unit = scene->unit;
    Rect lane = lane_under(board, &board->groups[OBJECT]);
    Rect content = board->groups[CONTENT].rect;
    Point from = {rect_center(ptr->rect).x, lane.y + 2 * unit};
    Point to = {content.x + BYTE_WIDTH / 2 * unit, board->two_rows ? content.y - 3 * unit : from.y};
    float low = lane.y + (board->two_rows ? 40.0F : 60.0F) * unit;
    const Point points[4] = {
        from, {from.x, low}, {to.x, board->two_rows ? low - 10 * unit : low}, to};
    if (has_room(board, lane))
        picture_curve(scene->picture, item_id("ptr", board->object, 0), points,
                      pointer_style(scene));
}

/* The structure of a list, hash, set or sorted set, as a box that opens it. */
static void draw_target(const Board *board, const Cell *ptr) {
    const Scene *scene = &board->scene;
    float unit = scene->unit;
    Rect box = {rect_right(ptr->rect) + 70 * unit, ptr->rect.y, 220 * unit, ptr->rect.h};
    if (!has_room(board, box) || moment_block(scene->now, ptr->opens).kind == BLOCK_NONE)
        return;
    ItemId id = item_id("target", board->object, 0);
    float y = rect_center(box).y;
    picture_line(scene->picture, item_part(id, 1), (Point){rect_right(ptr->rect) + 3 * unit, y},
                 (Point){box.x - 3 * unit, y}, pointer_style(scene));
    picture_box(scene->picture, id, box, scene_box_style(scene, ROLE_HEADER, false));
    picture_text_cut(scene->picture, item_part(id, 2), box,
                     scene_text_style(scene, FONT_MONO, 24, scene->theme->text, ALIGN_CENTER),
                     value_info(scene->now, board->object).encoding);
    scene_explain(scene, box, board->object, ptr->at.offset, ptr->at.length, ptr->at.field,
                  ptr->opens);
}

/* A lit number or single byte; or else the byte that says what kind of thing is new. */
static const Cell *cell_to_call_out(const Board *board, size_t first) {
    const Cell *best = NULL;
    for (size_t i = first; i < SPARE; i++) {
        for (size_t c = 0; c < board->groups[i].count; c++) {
            const Cell *cell = &board->groups[i].cells[c];
            Field field = cell->at.field;
            if (cell->state == CELL_LIT && (field != FIELD_SDS_BUF || cell->at.length == 1))
                return cell;
            if ((field == FIELD_SDS_FLAGS || field == FIELD_OBJECT_TYPE) &&
                step_touch(board->scene.step, EVENT_ALLOC, cell->at.block) != NULL)
                best = cell;
        }
    }
    return best;
}

static void paint_part(const Strip *strip, uint64_t *at, uint64_t length, Role role,
                       const char *key) {
    const Scene *scene = strip->scene;
    Buffer label = {0};
    strip_paint(strip, item_id(key, strip->block, 0), *at, length, scene->theme->roles[role].strong,
                scene_say(scene, &label, key, ARGS(ARG_INT("size", length))));
    buffer_free(&label);
    *at += length;
}

/* The allocation that a string's strip shows: that of its text. */
static uint64_t text_allocation(Moment now, Ref string) {
    RedisObject fields = moment_object(now, string);
    bool is_raw =
        moment_block(now, string).kind == BLOCK_OBJECT && robj_encoding(&fields) == ENCODING_RAW;
    return moment_block(now, is_raw ? fields.ptr : string).allocated;
}

/* A string and the one that it replaces are drawn to one scale. */
static float share_of_strip(const Scene *scene, Ref block) {
    const Step *step = scene->step;
    if (moment_block(scene->now, step->companion).kind == BLOCK_NONE)
        return 1;
    float own = (float)moment_block(scene->now, block).allocated;
    float widest = fmaxf((float)text_allocation(scene->now, step->companion),
                         (float)text_allocation(scene->now, step->subject));
    return clamp(own / fmaxf(widest, 1), 0.01F, 1);
}

static void draw_strip(const Board *board, Rect rect) {
    const Scene *scene = &board->scene;
    SdsHeader header = board->sds.header;
    bool has_sds = board->sds.buf != REF_NULL;
    Ref block = has_sds ? ref_start(board->sds.buf) : board->object;
    uint64_t used = has_sds ? ref_offset(board->sds.buf) + header.capacity + 1 : OBJECT_SIZE;
    strip_say_sizes(scene, block, &rect, used);
    rect.w *= share_of_strip(scene, block);
    Strip strip = strip_begin(scene, block, rect, used);
    uint64_t at = 0;
    if (moment_block(scene->now, block).kind != BLOCK_SDS)
        paint_part(&strip, &at, OBJECT_SIZE, ROLE_ENCODING, "bytes.part.object");
    if (!has_sds)
        return;
    paint_part(&strip, &at, sds_header_size(header.type), ROLE_HEADER, "bytes.part.header");
    paint_part(&strip, &at, header.length, ROLE_DATA, "bytes.part.content");
    paint_part(&strip, &at, 1, ROLE_HEADER, "bytes.part.end");
    paint_part(&strip, &at, header.capacity - header.length, ROLE_SPARE, "bytes.part.spare");
}

/* Says which is which, of a string and the one that it replaces. */
static void draw_age(const Board *board) {
    const Scene *scene = &board->scene;
    Ref companion = ref_start(scene->step->companion);
    if (moment_block(scene->now, companion).kind == BLOCK_NONE)
        return;
    bool is_old = companion == ref_start(scene->subject);
    const Group *header = &board->groups[HEADER];
    float left = rect_right(header->rect) + GROUP_GAP * scene->unit;
    Rect line = {left, header->rect.y - (TITLE_HEIGHT + 2) * scene->unit,
                 rect_right(scene->area) - left, 36 * scene->unit};
    picture_text_cut(scene->picture, item_id("age", is_old, 0), line,
                     scene_text_style(scene, FONT_SANS_BOLD, 28,
                                      is_old ? scene->theme->muted : scene->theme->text,
                                      ALIGN_RIGHT),
                     messages_get(scene->messages, is_old ? "bytes.old" : "bytes.new"));
}

static void draw_board(const Board *board) {
    const Scene *scene = &board->scene;
    for (size_t i = 0; i < GROUP_COUNT; i++)
        if (board->groups[i].count > 0)
            group_draw(scene, &board->groups[i]);

    const Cell *ptr = group_cell(&board->groups[OBJECT], FIELD_OBJECT_PTR);
    bool points_at_sds = ptr != NULL && board->sds.buf != REF_NULL;
    if (points_at_sds)
        draw_pointer(board, ptr);
    else if (ptr != NULL)
        draw_target(board, ptr);

    Rect lane = lane_under(board, &board->groups[SPARE]);
    bool lane_is_free = board->two_rows || !points_at_sds;
    const Cell *called = cell_to_call_out(board, board->two_rows ? HEADER : OBJECT);
    if (called != NULL && lane_is_free && has_room(board, lane))
        callout_draw(scene, called, lane);
    Rect strip = {lane.x, rect_bottom(lane) + STRIP_GAP * scene->unit, lane.w,
                  STRIP_HEIGHT * scene->unit};
    if (has_room(board, strip))
        draw_strip(board, strip);
}

/* ---- Shared integers, which have no block ---- */

static void draw_shared(const Scene *whole) {
    enum { SHOWN = 5, OBJECT_WIDTH = 180 };
    float width = SHOWN * (OBJECT_WIDTH + 6.0F);
    Scene scene = scene_scaled(
        whole, fminf(LARGEST_SCALE, fminf(whole->area.w / whole->unit / width,
                                          whole->area.h / whole->unit / (ROW_PITCH + 3))));
    int64_t value = ref_offset(whole->subject);
    int64_t first = (int64_t)clamp((float)value - 2, 0, SHARED_INTEGER_COUNT - SHOWN);
    Group group = {.id = item_id("shared", 0, 0), .title = "shared.integers"};
    label_say(&scene, group.detail, sizeof group.detail, "bytes.shared", NO_ARGS);
    char names[SHOWN][16];
    for (int64_t i = 0; i < SHOWN; i++) {
        char digits[INT64_DIGITS];
        snprintf(digits, sizeof digits, "%" PRId64, first + i);
        snprintf(names[i], sizeof names[i], "[%d]", (int)(first + i));
        Cell cell = cell_empty(item_id("shared", 1, (uint64_t)(first + i)), OBJECT_WIDTH, digits);
        cell.role = ROLE_ENCODING;
        cell.state = first + i == value ? CELL_LIT : CELL_DIM;
        cell.name = names[i];
        cell.note = messages_get(scene.messages, "bytes.shared.about");
        group_add(&scene, &group, cell);
    }
    float top = clamp((scene.area.h / scene.unit - ROW_PITCH) * 0.35F, 3, 90);
    group_place(&group,
                (Point){rect_center(scene.area).x - group.width / 2 * scene.unit,
                        scene.area.y + top * scene.unit},
                scene.unit);
    group_draw(&scene, &group);

    Rect lit = group.cells[value - first].rect;
    Point tip = {rect_center(lit).x, rect_bottom(lit) + 34 * scene.unit};
    Point tail = {tip.x, tip.y + 44 * scene.unit};
    picture_line(scene.picture, item_part(group.id, 50), tail, tip, pointer_style(&scene));
    const char *label = messages_get(scene.messages, "bytes.shared.pointer");
    TextStyle style = scene_text_style(&scene, FONT_SANS, 21, scene.theme->text, ALIGN_LEFT);
    float length = fminf(picture_text_width(scene.picture, style, label), scene.area.w);
    picture_text_cut(
        scene.picture, item_part(group.id, 51),
        (Rect){clamp(tip.x - length / 2, scene.area.x, rect_right(scene.area) - length),
               tail.y + 6 * scene.unit, length, 28 * scene.unit},
        style, label);
}

Extent string_scene(const Scene *scene) {
    if (ref_is_shared(scene->subject)) {
        draw_shared(scene);
        return (Extent){0};
    }
    Board board = {.scene = *scene};
    find_parts(&board);
    choose_rows(&board);
    lay_out(&board);
    draw_board(&board);
    draw_age(&board);
    return (Extent){0};
}
