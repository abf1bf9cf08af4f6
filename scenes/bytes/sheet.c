#include "scenes/bytes/sheet.h"

#include <math.h>
#include <stdlib.h>

#include "structures/support/checked.h"

#define ROW_PITCH (ROW_HEIGHT + LANE_HEIGHT)
/* At this scale bytes are 20 pixels high in a 1080p frame. */
#define SMALLEST_SCALE 0.85F
#define NARROWEST_ENTRY (2 * BYTE_WIDTH + GROUP_GAP)

enum { FARTHEST = 80 }; /* from the action, in entries, however large the area */

/* What may be shown, made once and then tried in several arrangements. */
typedef struct {
    const PackedBlock *block;
    Rect area;
    size_t first, end; /* the entries in `entries` */
    Group *entries;
    Group *gaps; /* before each of them, and after the last */
    Group header, end_mark;
    float elided_width;
} Stock;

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
} Window;

/* Sets `window.end` as far on as there is room. */
static Window fill(const Stock *stock, Window window) {
    size_t total = stock->block->entries;
    Flow flow = flow_at(stock, window.scale);
    flow_take(&flow, window.header ? stock->header.width : 0);
    flow_take(&flow, window.first > 0 ? stock->elided_width : 0);
    window.end = window.first;
    for (size_t entry = window.first; entry < stock->end && flow.row < flow.rows; entry++) {
        flow_take(&flow, stock->gaps[entry - stock->first].width);
        flow_take(&flow, stock->entries[entry - stock->first].width);
        Flow closed = flow;
        flow_take(&closed, entry + 1 < total ? stock->elided_width
                                             : stock->gaps[total - stock->first].width);
        flow_take(&closed, stock->end_mark.width);
        if (closed.row < closed.rows)
            window.end = entry + 1;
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

/* Starts at a round number if it can, so that the view holds still while the action crosses it. */
static Window follow(const Stock *stock, Window window) {
    size_t total = stock->block->entries;
    size_t centre = centre_of(stock->block);
    bool follows = !stock->block->scene->scrolled;
    for (size_t round = 64; follows && round > 0; round /= 2) {
        window.first = back_from(centre, 1) / round * round;
        if (window.first >= stock->first &&
            (window = fill(stock, window)).end >= smaller(centre + 2, total))
            return window;
    }
    window.first = follows ? back_from(centre, 1) : centre;
    if (follows && (window = fill(stock, window)).end > centre)
        return window;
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
    for (size_t i = 0; i < stock->end - stock->first; i++)
        width = fmaxf(width, stock->entries[i].width);
    return width;
}

static Window choose_window(const Stock *stock) {
    static const float scales[] = {1.5F, 1.3F, 1.15F, 1.05F, 0.95F, SMALLEST_SCALE};
    size_t total = stock->block->entries;
    float unit = stock->block->scene->unit;
    float most = fminf(stock->area.w / unit / widest(stock), stock->area.h / unit / ROW_HEIGHT);
    for (size_t i = 0; i < COUNT_OF(scales) && stock->first == 0; i++) {
        Window whole = {.header = true, .scale = scales[i]};
        bool has_lane = scales[i] * ROW_PITCH * unit <= stock->area.h || i + 1 == COUNT_OF(scales);
        if (scales[i] <= most && has_lane && (whole = fill(stock, whole)).end == total)
            return whole;
    }
    Window window = follow(stock, (Window){.header = true, .scale = fminf(SMALLEST_SCALE, most)});
    if (window.end - window.first < smaller(total, 2)) {
        window.header = false;
        window = follow(stock, window);
    }
    window = pull_back(stock, window);
    window.end = smaller(total, window.end > window.first ? window.end : window.first + 1);
    return window;
}

static Stock take_stock(const PackedBlock *block, Rect area) {
    Stock stock = {.block = block, .area = area};
    Flow flow = flow_at(&stock, SMALLEST_SCALE);
    float narrowest = NARROWEST_ENTRY + (block->kind == BLOCK_INTSET ? 0 : BYTE_WIDTH);
    size_t reach = smaller(FARTHEST, (size_t)((float)flow.rows * flow.width / narrowest) + 1);
    size_t centre = centre_of(block);
    stock.first = back_from(centre, reach);
    stock.end = smaller(block->entries, centre + reach);
    size_t count = stock.end - stock.first;
    stock.entries = checked_calloc(2 * count + 1, sizeof(Group));
    stock.gaps = stock.entries + count;
    for (size_t i = 0; i <= count; i++) {
        if (i < count)
            stock.entries[i] = entry_group(block, stock.first + i);
        stock.gaps[i] = gap_group(block, stock.first + i);
    }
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
    for (size_t i = window.first - stock.first; i < window.end - stock.first; i++) {
        add_group(&sheet, &flow, stock.gaps[i]);
        add_group(&sheet, &flow, stock.entries[i]);
    }
    add_group(&sheet, &flow,
              window.end < block->entries ? elided_group(block, window.end, block->entries)
                                          : stock.gaps[window.end - stock.first]);
    add_group(&sheet, &flow, stock.end_mark);
    place_rows(&sheet);
    free(stock.entries);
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
