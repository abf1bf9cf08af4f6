#include "scenes/bytes/sheet.h"

#include <math.h>
#include <stdlib.h>

#include "structures/support/checked.h"

#define ROW_PITCH (ROW_HEIGHT + LANE_HEIGHT)
/* At this scale bytes are 20 pixels high in a 1080p frame. */
#define SMALLEST_SCALE 0.85F
/* A part of a block is not enlarged so far that its rows are narrower than this. */
#define PART_WIDTH 1500.0F

enum { FARTHEST = 80 }; /* from the action, in entries, however large the area */

typedef struct {
    Group gap, entry;
} Slot;

/* What may be shown, made once and then tried in several arrangements. */
typedef struct {
    const PackedBlock *block;
    Rect area;
    Slot *slots; /* for the entries from `base` on */
    size_t base;
    size_t first, end; /* the entries that have been made; `end` has only its gap */
    Group header, end_mark;
    float elided_width;
} Stock;

static Slot *slot_of(const Stock *stock, size_t entry) {
    return &stock->slots[entry - stock->base];
}

/* Rows being filled, in units. */
typedef struct {
    float width, x;
    int row, rows;
} Flow;

static Flow flow_at(const Stock *stock, float scale) {
    float unit = stock->block->scene->unit * scale;
    int rows = (int)(stock->area.h / unit / ROW_PITCH + 0.01F);
    return (Flow){.width = stock->area.w / unit, .rows = rows > 0 ? rows : 1};
}

/* Takes room for something, and returns where it starts. */
static float flow_take(Flow *flow, float width) {
    if (width == 0)
        return flow->x;
    if (flow->x > 0 && flow->x + width > flow->width + 0.01F) {
        flow->row++;
        flow->x = 0;
    }
    float x = flow->x;
    flow->x += width + GROUP_GAP;
    return x;
}

/* Which entries are shown, and whether the header is. */
typedef struct {
    size_t first, end;
    bool header;
    float scale;
    Flow flow; /* once all of it is set */
} Window;

/* Sets `window.end` as far on as there is room. */
static Window fill(const Stock *stock, Window window) {
    size_t total = stock->block->entries;
    Flow flow = flow_at(stock, window.scale);
    flow_take(&flow, window.header ? stock->header.width : 0);
    flow_take(&flow, window.first > 0 ? stock->elided_width : 0);
    window.end = window.first;
    for (size_t entry = window.first; entry < stock->end && flow.row < flow.rows; entry++) {
        flow_take(&flow, slot_of(stock, entry)->gap.width);
        flow_take(&flow, slot_of(stock, entry)->entry.width);
        Flow closed = flow;
        flow_take(&closed,
                  entry + 1 < total ? stock->elided_width : slot_of(stock, total)->gap.width);
        flow_take(&closed, stock->end_mark.width);
        if (closed.row < closed.rows) {
            window.end = entry + 1;
            window.flow = closed;
        }
    }
    return window;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t back_from(size_t entry, size_t distance) {
    return entry - smaller(entry, distance);
}

/* The entry that the window is built around. */
static size_t centre_of(const PackedBlock *block) {
    const Scene *scene = block->scene;
    size_t wanted =
        scene->scrolled ? (size_t)(scene->scroll > 0 ? scene->scroll : 0) : block->action;
    return smaller(wanted, back_from(block->entries, 1));
}

/* Whether it shows the centre and the entry after it, which a cascade reaches next. */
static bool covers(const Stock *stock, Window window) {
    return window.end >= smaller(centre_of(stock->block) + 2, stock->block->entries);
}

/* Starts at a round number if it can, so that the view holds still while the action crosses it. */
static Window follow(const Stock *stock, Window window) {
    size_t centre = centre_of(stock->block);
    for (size_t round = 64; !stock->block->scene->scrolled && round > 0; round /= 2) {
        window.first = back_from(centre, 1) / round * round;
        if (window.first >= stock->first && covers(stock, fill(stock, window)))
            return fill(stock, window);
    }
    window.first = centre;
    return fill(stock, window);
}

/* A window that reaches the end takes in as many earlier entries as fit. */
static Window pull_back(const Stock *stock, Window window) {
    while (window.end == stock->block->entries && window.first > stock->first) {
        Window wider = window;
        wider.first--;
        wider = fill(stock, wider);
        if (wider.end < window.end)
            break;
        window = wider;
    }
    return window;
}

static float widest(const Stock *stock) {
    float width = stock->header.width;
    for (size_t entry = stock->first; entry < stock->end; entry++)
        width = fmaxf(width, slot_of(stock, entry)->entry.width);
    return width;
}

/* Whether to give up the larger of two arrangements for one with fewer rows: to keep the block in
 * one line, as it is in memory, or to save a last row that is nearly empty. */
static bool reads_better(const Stock *stock, Window smaller_one, Window larger) {
    if (smaller_one.flow.row >= larger.flow.row)
        return false;
    /* An intset's upgrade is easiest to follow along one line. */
    float least = stock->block->kind == BLOCK_INTSET ? 1.0F : 1.25F;
    return (smaller_one.flow.row == 0 && smaller_one.scale >= least) ||
           (larger.flow.x <= larger.flow.width / 6 && smaller_one.scale > 0.8F * larger.scale);
}

/* The whole block at the best scale that fits, or with a scale of 0 if none does. */
static Window fit_whole(const Stock *stock, float most) {
    static const float scales[] = {1.9F,  1.7F,  1.5F,  1.4F,          1.28F,
                                   1.15F, 1.05F, 0.95F, SMALLEST_SCALE};
    float height = stock->area.h / stock->block->scene->unit;
    /* A companion is only read, and has no marks to leave a lane for. */
    float pitch = block_is_companion(stock->block) ? ROW_HEIGHT : ROW_PITCH;
    Window best = {0};
    for (size_t i = 0; i < COUNT_OF(scales) && stock->first == 0; i++) {
        Window whole = fill(stock, (Window){.header = true, .scale = scales[i]});
        bool has_lane = scales[i] * pitch <= height || i + 1 == COUNT_OF(scales);
        if (scales[i] > most || !has_lane || whole.end < stock->block->entries)
            continue;
        if (best.scale == 0 || reads_better(stock, whole, best))
            best = whole;
        if (best.flow.row == 0)
            break;
    }
    return best;
}

/* For a part of a large block: as many rows as can be read, as large as those rows can be. */
static float scale_for_part(const Stock *stock) {
    float unit = stock->block->scene->unit;
    float rows = (float)flow_at(stock, SMALLEST_SCALE).rows;
    return clamp(
        fminf(stock->area.h / unit / (rows * ROW_PITCH), stock->area.w / unit / PART_WIDTH),
        SMALLEST_SCALE, 1.1F);
}

static Window choose_window(const Stock *stock) {
    size_t total = stock->block->entries;
    float unit = stock->block->scene->unit;
    float most = fminf(stock->area.w / unit / widest(stock), stock->area.h / unit / ROW_HEIGHT);
    Window whole = fit_whole(stock, most);
    if (whole.scale > 0)
        return whole;
    Window window =
        follow(stock, (Window){.header = true, .scale = fminf(scale_for_part(stock), most)});
    if (!covers(stock, window)) {
        window.header = false;
        window = follow(stock, window);
    }
    window = pull_back(stock, window);
    window.end = smaller(total, window.end > window.first ? window.end : window.first + 1);
    return window;
}

/* Returns the width that it takes. */
static float stock_entry(const Stock *stock, size_t entry) {
    Slot *slot = slot_of(stock, entry);
    *slot = (Slot){gap_group(stock->block, entry), entry_group(stock->block, entry)};
    return slot->entry.width + GROUP_GAP;
}

/* Makes the entries on each side of the centre, until they alone would fill the area. */
static Stock take_stock(const PackedBlock *block, Rect area) {
    Stock stock = {.block = block, .area = area};
    Flow flow = flow_at(&stock, SMALLEST_SCALE);
    size_t centre = centre_of(block);
    stock.base = back_from(centre, FARTHEST);
    stock.first = stock.end = centre;
    size_t limit = smaller(block->entries, centre + FARTHEST);
    stock.slots = checked_malloc((limit - stock.base + 1) * sizeof(Slot));

    float room = (float)flow.rows * flow.width;
    while (room > 0 && stock.first > stock.base)
        room -= stock_entry(&stock, --stock.first);
    room = (float)flow.rows * flow.width;
    while (room > 0 && stock.end < limit)
        room -= stock_entry(&stock, stock.end++);
    slot_of(&stock, stock.end)->gap = gap_group(block, stock.end);

    stock.header = header_group(block);
    stock.end_mark = end_group(block);
    stock.elided_width = elided_group(block, 0, block->entries).width;
    return stock;
}

/* Gives a group its row, and for now its distance from the left in units. */
static void add_group(Sheet *sheet, Flow *flow, Group group) {
    group.rect.x = flow_take(flow, group.width);
    group.row = flow->row;
    if (group.count > 0 && flow->row < flow->rows)
        sheet->groups[sheet->count++] = group;
}

/* A group that changes rows would cross its neighbours on the way. With an id for each row it
 * leaves the one instead, and slides into the other from the side that the move comes from. */
static void tie_to_row(Group *group, const Touch *move) {
    group->id = item_part(group->id, 1000U + (unsigned)group->row);
    for (size_t i = 0; i < group->count; i++)
        group->cells[i].id = item_part(group->cells[i].id, 1000U + (unsigned)group->row);
    if (move != NULL && group->offset >= move->offset && group->cells[0].state != CELL_EMPTY)
        group->enter_by = (move->offset > move->from ? -1.0F : 1.0F) * (group->width + GROUP_GAP);
}

/* Height that is left over goes between the rows, and above them. */
static void place_rows(Sheet *sheet) {
    float unit = sheet->scene.unit;
    Rect area = sheet->scene.area;
    float rows = sheet->count > 0 ? (float)sheet->groups[sheet->count - 1].row + 1 : 1;
    float spare = fmaxf(0, area.h / unit - rows * ROW_PITCH);
    float between = fminf(spare / (rows + 1), 30);
    float top = fminf((spare - between * (rows - 1)) * 0.4F, 70);
    for (size_t i = 0; i < sheet->count; i++) {
        Group *group = &sheet->groups[i];
        float y = top + (float)group->row * (ROW_PITCH + between);
        group_place(group, (Point){area.x + group->rect.x * unit, area.y + y * unit}, unit);
    }
}

Sheet sheet_lay_out(const PackedBlock *block, Rect area) {
    Stock stock = take_stock(block, area);
    Window window = choose_window(&stock);
    size_t shown = window.end - window.first;
    Sheet sheet = {.scene = scene_scaled(block->scene, window.scale),
                   .groups = checked_calloc(2 * shown + 5, sizeof(Group)),
                   .extent = {(int64_t)window.first, (int64_t)shown, (int64_t)block->entries}};
    sheet.scene.area = area;
    sheet.has_lanes = area.h >= ROW_PITCH * sheet.scene.unit * 0.99F;

    Flow flow = flow_at(&stock, window.scale);
    if (window.header)
        add_group(&sheet, &flow, stock.header);
    /* In the narrowest areas there is room for the one entry alone. */
    if (window.header || fill(&stock, window).end > window.first)
        add_group(&sheet, &flow, elided_group(block, 0, window.first));
    for (size_t entry = window.first; entry < window.end; entry++) {
        add_group(&sheet, &flow, slot_of(&stock, entry)->gap);
        add_group(&sheet, &flow, slot_of(&stock, entry)->entry);
    }
    add_group(&sheet, &flow,
              window.end < block->entries ? elided_group(block, window.end, block->entries)
                                          : slot_of(&stock, window.end)->gap);
    add_group(&sheet, &flow, stock.end_mark);
    place_rows(&sheet);
    /* An intset's elements are small, and in an upgrade they are meant to fly. */
    for (size_t i = 0; i < sheet.count && block->kind != BLOCK_INTSET; i++)
        tie_to_row(&sheet.groups[i], step_touch(block->scene->step, EVENT_MOVE, block->ref));
    free(stock.slots);
    return sheet;
}

void sheet_free(Sheet *sheet) {
    free(sheet->groups);
}

const Group *sheet_entry(const Sheet *sheet, int64_t entry) {
    for (size_t i = 0; i < sheet->count && entry >= 0; i++)
        if (sheet->groups[i].entry == entry)
            return &sheet->groups[i];
    return NULL;
}

Rect sheet_lane(const Sheet *sheet, const Group *group) {
    float unit = sheet->scene.unit;
    return (Rect){sheet->scene.area.x, rect_bottom(group->rect) + LABELS_HEIGHT * unit,
                  sheet->scene.area.w, LANE_HEIGHT * unit};
}
