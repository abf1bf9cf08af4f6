#include "scenes/bytes/cells.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "scenes/text/text.h"

#define CELL_GAP 5.0F
#define HEX_SIZE 25.0F
#define NAME_SIZE 19.0F
#define VALUE_SIZE 21.0F
#define LONE_VALUE_SIZE 26.0F
#define TITLE_SIZE 21.0F
#define OFFSET_SIZE 18.0F
#define FOLD_SIZE 21.0F
#define LETTER_WIDTH (0.6F * VALUE_SIZE)

/* Longer payloads are not read through to see whether all their bytes are the same. */
enum { LONGEST_RUN_CHECKED = 4096 };

enum { PART_FOLD = 1, PART_NAME, PART_VALUE, PART_BRACKET, PART_BYTES = 8, PART_LINES = 64 };

Scene scene_scaled(const Scene *scene, float scale) {
    Scene scaled = *scene;
    scaled.unit *= scale;
    return scaled;
}

static void label_set(char *label, size_t size, const Buffer *text) {
    size_t length = text->length < size ? text->length : utf8_previous(text->data, size);
    snprintf(label, size, "%.*s", (int)length, buffer_text(text));
}

void label_say(const Scene *scene, char *label, size_t size, const char *key, Args args) {
    Buffer text = {0};
    messages_format(scene->messages, key, args, &text);
    label_set(label, size, &text);
    buffer_free(&text);
}

/* In units. It is measured at 1080p, so that a layout is the same at every size. */
static float width_of(const Scene *scene, Font font, float size, const char *text) {
    return picture_text_width(scene->picture, (TextStyle){.font = font, .size = size}, text);
}

static bool is_one_byte_repeated(const Scene *scene, FieldAt at) {
    uint8_t bytes[LONGEST_RUN_CHECKED];
    if (at.length > sizeof bytes)
        return false;
    moment_read(scene->now, at.block, at.offset, bytes, at.length);
    return memcmp(bytes, bytes + 1, at.length - 1) == 0;
}

static void fold(const Scene *scene, Cell *cell, size_t most) {
    uint32_t length = cell->at.length;
    if (is_one_byte_repeated(scene, cell->at)) {
        cell->shown = 1;
        snprintf(cell->fold, sizeof cell->fold, "… ×%u", length);
    } else {
        cell->shown = most > 5 ? most - 4 : 1;
        snprintf(cell->fold, sizeof cell->fold, "… +%zu", length - cell->shown);
    }
    cell->fold_width = width_of(scene, FONT_MONO, FOLD_SIZE, cell->fold) + 16;
}

Cell cell_of(const Scene *scene, ItemId id, FieldAt at, size_t most) {
    Cell cell = {.id = id, .at = at, .role = field_role(at.field), .shown = at.length};
    cell.name = field_message(scene, at.field, "");
    most = most < CELL_BYTES ? most : CELL_BYTES;
    FieldForm form = field_form(scene, at);
    if (form == FORM_POINTER) {
        /* Blocks have numbers here, not addresses, so these bytes are not Redis's. */
        cell.shown = 0;
        cell.fold_width = 4 * BYTE_WIDTH;
        label_say(scene, cell.fold, sizeof cell.fold, "bytes.address", NO_ARGS);
    } else if (form == FORM_TEXT && at.length > most && at.length > 3) {
        fold(scene, &cell, most);
    }
    cell.shown = cell.shown < CELL_BYTES ? cell.shown : CELL_BYTES;
    moment_read(scene->now, at.block, at.offset, cell.bytes, cell.shown);
    cell.width = (float)cell.shown * BYTE_WIDTH + cell.fold_width;

    /* Escapes and Chinese are wider than letters, so it may take a few tries to fit. */
    Buffer value = {0};
    for (size_t letters = (size_t)(cell.width / LETTER_WIDTH);; letters = letters * 2 / 3) {
        buffer_cut(&value, 0);
        field_add_value(scene, at, letters > 5 ? letters - 4 : 2, &value);
        if (form != FORM_TEXT || letters <= 5 ||
            width_of(scene, FONT_MONO, VALUE_SIZE, buffer_text(&value)) <= cell.width)
            break;
    }
    label_set(cell.value, sizeof cell.value, &value);
    buffer_free(&value);
    return cell;
}

Cell cell_empty(ItemId id, float width, const char *text) {
    Cell cell = {.id = id, .role = ROLE_SPARE, .state = CELL_EMPTY, .name = "", .width = width};
    snprintf(cell.fold, sizeof cell.fold, "%s", text);
    return cell;
}

/* A value with no name above it has the room of both lines. */
static float value_size(const Cell *cell) {
    return cell->name[0] != '\0' ? VALUE_SIZE : LONE_VALUE_SIZE;
}

void group_add(const Scene *scene, Group *group, Cell cell) {
    if (group->count == GROUP_CELLS)
        return;
    float name = width_of(scene, FONT_SANS, NAME_SIZE, cell.name);
    float value = width_of(scene, FONT_MONO, value_size(&cell), cell.value);
    float inside = cell.shown == 0 ? width_of(scene, FONT_MONO, FOLD_SIZE, cell.fold) + 16 : 0;
    cell.width = fmaxf(cell.width, fmaxf(inside, fmaxf(name, value)) + 6);
    if (cell.shown == 0)
        cell.fold_width = cell.width;
    if (group->count == 0)
        group->offset = cell.at.offset;
    group->size += cell.at.length;
    group->width += cell.width + (group->count > 0 ? CELL_GAP : 0);
    group->cells[group->count++] = cell;
}

const Cell *group_cell(const Group *group, Field field) {
    for (size_t i = 0; i < group->count; i++)
        if (group->cells[i].at.field == field)
            return &group->cells[i];
    return NULL;
}

void group_place(Group *group, Point corner, float unit) {
    group->rect =
        (Rect){corner.x, corner.y + TITLE_HEIGHT * unit, group->width * unit, CELL_HEIGHT * unit};
    Rect rest = group->rect;
    for (size_t i = 0; i < group->count; i++) {
        group->cells[i].rect = rect_cut_left(&rest, group->cells[i].width * unit);
        rest.x += CELL_GAP * unit;
    }
}

/* ---- Drawing ---- */

static Role role_of(const Cell *cell) {
    if (cell->state == CELL_DOOMED)
        return ROLE_WRONG;
    return cell->state == CELL_DIM ? ROLE_SPARE : cell->role;
}

static BoxStyle box_style(const Scene *scene, const Cell *cell) {
    if (cell->state == CELL_EMPTY)
        return scene_outline_style(scene, cell->role);
    BoxStyle style = scene_box_style(scene, cell->state == CELL_STALE ? ROLE_WRONG : role_of(cell),
                                     cell->state == CELL_LIT);
    if (cell->state == CELL_STALE)
        style.fill = scene->theme->roles[cell->role].fill;
    if (cell->state == CELL_DIM)
        style.stroke = scene->theme->faint;
    return style;
}

static void draw_bytes(const Scene *scene, const Cell *cell) {
    const Theme *theme = scene->theme;
    float unit = scene->unit;
    Color ink = cell->state == CELL_DIM ? theme->muted : theme->text;
    Color line = color_fade(theme->roles[role_of(cell)].ink, 0.35F);
    Rect rest = cell->rect;
    Rect folded = rect_cut_right(&rest, cell->fold_width * unit);
    for (size_t i = 0; i < cell->shown; i++) {
        Rect box = rect_cut_left(&rest, rest.w / (float)(cell->shown - i));
        char hex[3];
        snprintf(hex, sizeof hex, "%02x", cell->bytes[i]);
        picture_text(scene->picture, item_part(cell->id, PART_BYTES + i), box,
                     scene_text_style(scene, FONT_MONO, HEX_SIZE, ink, ALIGN_CENTER), hex);
        if (i + 1 < cell->shown || cell->fold[0] != '\0')
            picture_fill(scene->picture, item_part(cell->id, PART_LINES + i),
                         (Rect){roundf(rect_right(box) - 0.5F), box.y + 12 * unit,
                                fmaxf(1, floorf(unit)), box.h - 24 * unit},
                         line, 0);
    }
    if (cell->fold[0] != '\0')
        picture_text_cut(scene->picture, item_part(cell->id, PART_FOLD), folded,
                         scene_text_style(scene, FONT_MONO, FOLD_SIZE,
                                          cell->state == CELL_LIT ? ink : theme->muted,
                                          ALIGN_CENTER),
                         cell->fold);
}

static void draw_labels(const Scene *scene, const Cell *cell) {
    const Theme *theme = scene->theme;
    bool quiet = cell->state == CELL_DIM || cell->state == CELL_EMPTY;
    Color ink = quiet ? theme->muted : theme->roles[role_of(cell)].ink;
    Color value = cell->state == CELL_STALE              ? theme->roles[ROLE_WRONG].ink
                  : quiet || cell->state == CELL_CHANGED ? ink
                                                         : theme->text;
    bool bold = cell->state == CELL_CHANGED || cell->state == CELL_LIT || cell->state == CELL_STALE;
    Rect box = {cell->rect.x - 2 * scene->unit, rect_bottom(cell->rect) + 4 * scene->unit,
                cell->rect.w + 4 * scene->unit, 26 * scene->unit};
    picture_text_cut(scene->picture, item_part(cell->id, PART_NAME), box,
                     scene_text_style(scene, FONT_SANS, NAME_SIZE, ink, ALIGN_CENTER), cell->name);
    if (cell->name[0] != '\0')
        box.y += box.h;
    else
        box.h *= 2;
    picture_text_cut(scene->picture, item_part(cell->id, PART_VALUE), box,
                     scene_text_style(scene, bold ? FONT_MONO_BOLD : FONT_MONO, value_size(cell),
                                      value, ALIGN_CENTER),
                     cell->value);
}

static void draw_cell(const Scene *scene, const Cell *cell) {
    picture_box(scene->picture, cell->id, cell->rect, box_style(scene, cell));
    draw_bytes(scene, cell);
    draw_labels(scene, cell);
    Rect reach = cell->rect;
    reach.h += LABELS_HEIGHT * scene->unit;
    FieldAt at = cell->at;
    if (cell->note != NULL)
        picture_note(scene->picture, reach, cell->note);
    else if (at.field != FIELD_NONE)
        scene_explain(scene, reach, at.block, at.offset, at.length, at.field, cell->opens);
}

static void draw_bracket(const Scene *scene, const Group *group) {
    float unit = scene->unit;
    float thickness = fmaxf(1, roundf(1.5F * unit));
    Rect line = {group->rect.x, roundf(group->rect.y - 13 * unit), group->rect.w, thickness};
    ItemId id = item_part(group->id, PART_BRACKET);
    Color color = scene->theme->faint;
    if (group->reads_backwards) {
        color = color_mix(scene->theme->background, scene->theme->roles[ROLE_LINK].ink, 0.7F);
        float y = line.y + thickness / 2;
        picture_triangle(scene->picture, item_part(id, 1), (Point){line.x, y},
                         (Point){line.x + 11 * unit, y - 5 * unit},
                         (Point){line.x + 11 * unit, y + 5 * unit}, color);
        line.x += 10 * unit;
        line.w = roundf(rect_center(group->cells[group->count - 1].rect).x) - line.x;
    } else {
        picture_fill(scene->picture, item_part(id, 1), (Rect){line.x, line.y, thickness, 8 * unit},
                     color, 0);
    }
    picture_fill(scene->picture, id, line, color, 0);
    picture_fill(scene->picture, item_part(id, 2),
                 (Rect){rect_right(line) - thickness, line.y, thickness,
                        (group->reads_backwards ? 13.0F : 8.0F) * unit},
                 color, 0);
}

/* Shows as much as fits: the title, then its detail, then the offset. */
static void draw_title(const Scene *scene, const Group *group) {
    Picture *picture = scene->picture;
    const Theme *theme = scene->theme;
    float space = 9 * scene->unit;
    Rect box = {group->rect.x, group->rect.y - (TITLE_HEIGHT + 2) * scene->unit, group->rect.w,
                27 * scene->unit};
    bool quiet = group->count == 1 && group->cells[0].state == CELL_DIM;
    TextStyle style = scene_text_style(scene, FONT_SANS_BOLD, TITLE_SIZE,
                                       quiet ? theme->muted : theme->text, ALIGN_LEFT);
    TextStyle plain = scene_text_style(scene, FONT_SANS, TITLE_SIZE - 1, style.color, ALIGN_LEFT);
    float detail = group->detail[0] ? picture_text_width(picture, plain, group->detail) + space : 0;
    bool brief =
        group->brief[0] && picture_text_width(picture, style, group->title) + detail > box.w;
    Rect title =
        picture_text_cut(picture, group->id, box, style, brief ? group->brief : group->title);
    rect_cut_left(&box, title.w);
    if (detail > 0 && detail <= box.w) {
        picture_text(picture, item_part(group->id, PART_VALUE),
                     (Rect){box.x + space, box.y, box.w - space, box.h}, plain, group->detail);
        rect_cut_left(&box, detail);
    }

    char offset[16];
    snprintf(offset, sizeof offset, "@%u", group->offset);
    style = scene_text_style(scene, FONT_MONO, OFFSET_SIZE, theme->muted, ALIGN_RIGHT);

    if (group->has_offset && picture_text_width(picture, style, offset) + space <= box.w)
        picture_text(picture, item_part(group->id, PART_NAME), box, style, offset);
}

void group_draw(const Scene *scene, const Group *group) {
    Picture *picture = scene->picture;
    picture->enters = group->enter_by != 0;
    picture->enter_by = (Point){group->enter_by * scene->unit, 0};
    picture->arc = group->arc * scene->unit;
    if (group->title[0] != '\0') {
        draw_bracket(scene, group);
        draw_title(scene, group);
    }
    for (size_t i = 0; i < group->count; i++)
        draw_cell(scene, &group->cells[i]);
    picture->arc = 0;
    scene_stop_entering(scene);
}
