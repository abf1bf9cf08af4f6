#include "lab/ui/viewport.h"

#include "lab/ui/motion.h"

#include <math.h>

#define CHANGE_SECONDS 0.35F
#define SCROLL_SECONDS 0.12F
#define MIN_ZOOM 0.5F
#define MAX_ZOOM 6.0F

const ViewTab VIEW_TABS[VIEW_TAB_COUNT] = {
    {VIEW_ACTION, "ui.view.action", "ui.view.action.about"},
    {VIEW_VALUE, "ui.view.value", "ui.view.value.about"},
    {VIEW_OBJECT, "ui.view.object", "ui.view.object.about"},
    {VIEW_KEYSPACE, "ui.view.keyspace", "ui.view.keyspace.about"},
    {VIEW_EXPIRES, "ui.view.expires", "ui.view.expires.about"},
    {VIEW_KEY_MEMORY, "ui.view.key_memory", "ui.view.key_memory.about"},
    {VIEW_ALL_MEMORY, "ui.view.all_memory", "ui.view.all_memory.about"},
};

View viewport_view(const Ui *ui, size_t beat) {
    const Viewport *viewport = &ui->viewport;
    const Part *part = show_part(ui_show(ui), show_beat(ui_show(ui), beat)->view, ui_language(ui));
    View own = viewport->view;
    own.key = buffer_bytes(&viewport->key);
    if (viewport->chosen || !part || !part->view)
        return own;
    View view = *part->view;
    if (own.scrolled) {
        view.scrolled = true;
        view.scroll = own.scroll;
    }
    view.zoom = own.zoom;
    view.pan = own.pan;
    return view;
}

bool viewport_is_plain(const Ui *ui) {
    const View *view = &ui->viewport.view;
    return !ui->viewport.chosen && !view->scrolled && view->zoom == 0 && view->pan.x == 0 &&
           view->pan.y == 0;
}

Focus viewport_focus(const Ui *ui) {
    View view = viewport_view(ui, ui_place(ui)->beat);
    return view.has_key ? (Focus){true, view.db, view.key, REF_NULL} : ui_step(ui)->focus;
}

/* Starts a view of the user's own, on the key of `focus`. */
static void look_at(Ui *ui, ViewKind kind, Focus focus) {
    Buffer key = {0};
    if (focus.has_key)
        buffer_add(&key, focus.key.data, focus.key.length);
    buffer_free(&ui->viewport.key);
    ui->viewport =
        (Viewport){true, {.kind = kind, .has_key = focus.has_key, .db = focus.db}, key, 0};
    motion_start(ui, CHANGE_SECONDS, false);
}

static Focus picked_key(const Ui *ui) {
    View view = viewport_view(ui, ui_place(ui)->beat);
    return (Focus){view.has_key, view.db, view.key, REF_NULL};
}

void viewport_choose(Ui *ui, ViewKind kind) {
    look_at(ui, kind, kind == VIEW_ACTION ? (Focus){0} : picked_key(ui));
}

size_t viewport_tab(const Ui *ui) {
    View view = viewport_view(ui, ui_place(ui)->beat);
    ViewKind kind = view.block == REF_NULL ? view.kind
                                           : opened_view_kind(ui_show(ui), ui_place(ui)->beat,
                                                              ui->viewport.lane, &view);
    for (size_t i = 0; i < VIEW_TAB_COUNT; i++)
        if (VIEW_TABS[i].kind == (kind == VIEW_BLOCK ? VIEW_VALUE : kind))
            return i;
    return 0;
}

void viewport_choose_next(Ui *ui, int64_t direction) {
    size_t step = direction > 0 ? 1 : VIEW_TAB_COUNT - 1;
    viewport_choose(ui, VIEW_TABS[(viewport_tab(ui) + step) % VIEW_TAB_COUNT].kind);
}

void viewport_pick_key(Ui *ui, uint8_t db, Bytes key) {
    ViewKind kind = viewport_view(ui, ui_place(ui)->beat).kind;
    bool about_one_key = kind == VIEW_OBJECT || kind == VIEW_KEY_MEMORY;
    look_at(ui, about_one_key ? kind : VIEW_VALUE, (Focus){true, db, key, REF_NULL});
}

void viewport_open(Ui *ui, Ref block, uint8_t lane) {
    look_at(ui, VIEW_BLOCK, picked_key(ui));
    ui->viewport.lane = lane;
    ui->viewport.view.block = block;
}

void viewport_scroll_to(Ui *ui, int64_t first) {
    Extent *extent = &ui->motion.extent;
    if (extent->total > 0 && first > extent->total - extent->shown)
        first = extent->total - extent->shown;
    ui->viewport.view.scrolled = true;
    ui->viewport.view.scroll = extent->first = first < 0 ? 0 : first;
    motion_start(ui, SCROLL_SECONDS, false);
}

void viewport_pan(Ui *ui, Point by) {
    View *view = &ui->viewport.view;
    float reach = fmaxf(view->zoom, 1) / 2; /* some of the scene always stays in sight */
    Rect stage = ui->layout.stage;
    view->pan.x = clamp(view->pan.x + by.x, -stage.w * reach, stage.w * reach);
    view->pan.y = clamp(view->pan.y + by.y, -stage.h * reach, stage.h * reach);
    motion_restyle(ui);
}

void viewport_zoom(Ui *ui, float factor, Point about) {
    View *view = &ui->viewport.view;
    float old = view->zoom > 0 ? view->zoom : 1;
    view->zoom = clamp(old * factor, MIN_ZOOM, MAX_ZOOM);
    float shrink = 1 - view->zoom / old;
    Point middle = rect_center(ui->layout.stage);
    viewport_pan(ui, (Point){(about.x - middle.x - view->pan.x) * shrink,
                             (about.y - middle.y - view->pan.y) * shrink});
}

void viewport_fit(Ui *ui) {
    ui->viewport.view.zoom = 0;
    ui->viewport.view.pan = (Point){0};
    motion_start(ui, CHANGE_SECONDS, false);
}

void viewport_reset(Ui *ui) {
    ui->viewport.chosen = false;
    ui->viewport.view = (View){0};
    ui->key_scroll = (KeyScroll){0};
    motion_start(ui, CHANGE_SECONDS, false);
}

void viewport_follow(Ui *ui) {
    View *view = &ui->viewport.view;
    if (view->kind == VIEW_BLOCK || (view->kind == VIEW_VALUE && view->has_key))
        view->kind = VIEW_ACTION;
    if (view->kind == VIEW_ACTION)
        ui->viewport.chosen = false;
    view->block = REF_NULL;
    view->has_key = view->scrolled = false;
    ui->key_scroll = (KeyScroll){0};
}
