#include "lab/ui/menu.h"

#include "lab/ui/beats.h"
#include "lab/ui/keymap.h"
#include "lab/ui/player.h"
#include "lab/ui/viewport.h"
#include "scenes/model/keys.h"

static MenuRow *add(Menu *menu, const Ui *ui, Request request, const char *key, Args args) {
    MenuRow *row = &menu->rows[menu->count++];
    *row = (MenuRow){.label = menu->labels.length, .request = request};
    messages_format(ui->messages, key, args, &menu->labels);
    buffer_add_char(&menu->labels, '\0');
    return row;
}

static MenuRow *add_shortcut(Menu *menu, const Ui *ui, Action action, int64_t value) {
    const Shortcut *shortcut = shortcut_of_request((Request){action, value});
    MenuRow *row = add(menu, ui, shortcut->request, shortcut->label, NO_ARGS);
    row->keys = shortcut->name;
    return row;
}

static void add_main(Menu *menu, const Ui *ui) {
    add_shortcut(menu, ui, ACT_HOME, 0);
    if (ui->at != PLACE_LAB)
        add_shortcut(menu, ui, ACT_CLOSE, 0);
    add_shortcut(menu, ui, ACT_UNDO, 0)->starts_group = true;
    add_shortcut(menu, ui, ACT_COPY, 0);
    add_shortcut(menu, ui, ACT_PASTE, 0);
    add_shortcut(menu, ui, ACT_SAVE_TRANSCRIPT, 0)->starts_group = true;
    add_shortcut(menu, ui, ACT_SAVE_PICTURE, 0);
    add_shortcut(menu, ui, ACT_RECORD, 0)->ticked = ui->recording_job != NULL;
    add_shortcut(menu, ui, ACT_PRESENT, 0)->starts_group = true;
    add_shortcut(menu, ui, ACT_FULL_SCREEN, 0)->ticked = ui->full_screen;
    add_shortcut(menu, ui, ACT_TALL_CONSOLE, 0)->ticked = ui->console_tall;
    add_shortcut(menu, ui, ACT_UI_ZOOM, 1);
    add_shortcut(menu, ui, ACT_UI_ZOOM, -1);
    add_shortcut(menu, ui, ACT_HELP, 0)->starts_group = true;
    add_shortcut(menu, ui, ACT_QUIT, 0);
}

static bool is_on_stage(const Ui *ui, const Traits *traits) {
    for (size_t lane = 0; lane < show_lane_count(ui_show(ui)); lane++)
        if (show_step(ui_show(ui), last_beat(ui_show(ui)), lane)->host.traits == traits)
            return true;
    return false;
}

static void add_versions(Menu *menu, const Ui *ui) {
    bool single = show_lane_count(ui_show(ui)) == 1;
    for (int release = 0; release < RELEASE_COUNT; release++) {
        const Traits *traits = traits_of((Release)release);
        add(menu, ui, (Request){ACT_VERSION, release}, "ui.version",
            ARGS(ARG_TEXT("version", traits->name)))
            ->ticked = single && is_on_stage(ui, traits);
    }
    for (int release = 0; release < RELEASE_COUNT; release++) {
        const Traits *traits = traits_of((Release)release);
        if (single && is_on_stage(ui, traits))
            continue;
        MenuRow *row = add(menu, ui, (Request){ACT_COMPARE, release}, "ui.compare",
                           ARGS(ARG_TEXT("version", traits->name)));
        row->ticked = is_on_stage(ui, traits);
        row->starts_group = menu->count == RELEASE_COUNT + 1;
    }
}

static void add_views(Menu *menu, const Ui *ui) {
    for (size_t i = 0; i < VIEW_TAB_COUNT; i++)
        add(menu, ui, (Request){ACT_VIEW, VIEW_TABS[i].kind}, VIEW_TABS[i].label, NO_ARGS)->ticked =
            i == viewport_tab(ui);
}

static void add_speeds(Menu *menu, const Ui *ui) {
    for (int i = SPEED_COUNT - 1; i >= 0; i--) {
        Buffer text = {0};
        buffer_printf(&text, "%g×", SPEEDS[i]);
        add(menu, ui, (Request){ACT_SPEED, i}, "ui.verbatim", ARGS(ARG_TEXT("text", text.data)))
            ->ticked = SPEEDS[i] == ui->player.speed;
        buffer_free(&text);
    }
}

/* Of very many, those around the present one. */
static void add_chapters(Menu *menu, const Ui *ui) {
    const Show *show = ui_show(ui);
    size_t now = ui_place(ui)->beat, beat = beat_run(show, now, BY_CHAPTER).first;
    for (size_t back = 0; back < MAX_MENU_ROWS * 2 / 3 && beat > show_first_beat(show); back++)
        beat = beat_run(show, beat - 1, BY_CHAPTER).first;
    while (beat < show_end_beat(show) && menu->count < MAX_MENU_ROWS) {
        size_t end = beat_run(show, beat, BY_CHAPTER).end;
        const char *heading = chapter_at(show, beat, ui_language(ui));
        add(menu, ui, (Request){ACT_GO, (int64_t)beat}, heading ? "ui.verbatim" : "ui.opening",
            ARGS(ARG_TEXT("text", heading ? heading : "")))
            ->ticked = beat <= now && now < end;
        beat = end;
    }
}

static void add_databases(Menu *menu, const Ui *ui) {
    const Step *step = ui_step(ui);
    for (uint8_t db = 0; db < (uint8_t)DATABASE_COUNT; db++) {
        uint64_t keys = keys_count(step->after, db);
        if (keys > 0 || db == 0)
            add(menu, ui, (Request){ACT_DATABASE, db}, "ui.database_keys",
                ARGS(ARG_INT("db", db), ARG_INT("keys", keys)));
    }
}

Menu menu_read(const Ui *ui) {
    static void (*const FILLERS[])(Menu *, const Ui *) = {
        [MENU_MAIN] = add_main,    [MENU_VERSION] = add_versions, [MENU_VIEW] = add_views,
        [MENU_SPEED] = add_speeds, [MENU_CHAPTER] = add_chapters, [MENU_DATABASE] = add_databases};
    Menu menu = {0};
    if (ui->menu != MENU_NONE)
        FILLERS[ui->menu](&menu, ui);
    return menu;
}
