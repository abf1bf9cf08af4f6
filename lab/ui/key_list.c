#include "lab/ui/key_list.h"

#include "lab/ui/beats.h"
#include "lab/ui/viewport.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SORTED = 300, SORTED_BYTES = 40 };

typedef struct {
    KeyEntry entry;
    char name[SORTED_BYTES + 1];
} Named;

typedef struct {
    const Step *step;
    Named keys[MOST_SORTED];
    size_t count, wanted;
    Buffer name;
} Gathering;

static bool gather(void *user, KeyEntry entry) {
    Gathering *all = user;
    buffer_cut(&all->name, 0);
    moment_string(all->step->after, all->step->host.traits, entry.key, SORTED_BYTES, &all->name);
    Named *named = &all->keys[all->count++];
    named->entry = entry;
    memcpy(named->name, buffer_text(&all->name), all->name.length + 1);
    return all->count < all->wanted;
}

static size_t digits_at(const char *text) {
    return strspn(text, "0123456789");
}

/* As people count: k2 comes before k10. */
static int compare_names(const void *left, const void *right) {
    const Named *one = left, *other = right;
    const char *a = one->name, *b = other->name;
    for (; *a || *b; a++, b++) {
        if (isdigit((unsigned char)*a) && isdigit((unsigned char)*b) &&
            digits_at(a) != digits_at(b))
            return digits_at(a) < digits_at(b) ? -1 : 1;
        if (*a != *b)
            return (unsigned char)*a < (unsigned char)*b ? -1 : 1;
    }
    return one->entry.entry < other->entry.entry ? -1 : 1;
}

static uint8_t database_on_show(const Ui *ui, Focus focus) {
    if (ui->key_scroll.has_database)
        return ui->key_scroll.database;
    const Command *command = command_at(ui_show(ui), ui_place(ui)->beat);
    return focus.has_key || !command ? focus.db : command->db;
}

static size_t rows_that_fit(const Ui *ui) {
    return (size_t)clamp(ui->layout.key_list.h / (KEY_ROW_HEIGHT * ui->layout.unit), 1,
                         MAX_KEY_ROWS);
}

static void read_sorted(const Ui *ui, KeyList *list, Gathering *all) {
    size_t rows = rows_that_fit(ui);
    all->wanted = MOST_SORTED;
    keys_each(all->step->after, list->db, 0, gather, all);
    qsort(all->keys, all->count, sizeof(Named), compare_names);
    list->last = all->count > rows ? all->count - rows : 0;
    for (size_t i = rows; i < all->count && !ui->key_scroll.scrolled; i++)
        if (all->keys[i].entry.entry == list->selected)
            list->first = i - rows / 2;
    if (list->first > list->last)
        list->first = list->last;
    for (size_t i = list->first; i < all->count && list->count < rows; i++)
        list->rows[list->count++] = all->keys[i].entry;
}

/* Until the list is scrolled, the key on show stands first. */
static void read_buckets(const Ui *ui, KeyList *list, Gathering *all, KeyEntry selected) {
    const Step *step = all->step;
    size_t rows = rows_that_fit(ui);
    uint64_t buckets = keys_bucket_count(step->after, list->db);
    uint64_t page = buckets * rows / list->key_count / 2;
    list->last = buckets > page ? buckets - page : 0;
    if (list->first > list->last)
        list->first = list->last;
    bool pinned = !ui->key_scroll.scrolled && selected.entry != REF_NULL;
    if (pinned)
        list->rows[list->count++] = selected;
    all->wanted = rows;
    keys_each(step->after, list->db, list->first, gather, all);
    for (size_t i = 0; i < all->count && list->count < rows; i++)
        if (!pinned || all->keys[i].entry.entry != selected.entry)
            list->rows[list->count++] = all->keys[i].entry;
}

void key_list_read(const Ui *ui, KeyList *list) {
    const Step *step = ui_step(ui);
    Focus focus = viewport_focus(ui);
    *list = (KeyList){.db = database_on_show(ui, focus), .first = ui->key_scroll.first};
    list->key_count = keys_count(step->after, list->db);
    KeyEntry selected = {0};
    if (focus.has_key && focus.db == list->db)
        selected = keys_find(step->after, &step->host, list->db, focus.key);
    list->selected = selected.entry;
    Gathering all = {.step = step};
    if (list->key_count <= MOST_SORTED)
        read_sorted(ui, list, &all);
    else
        read_buckets(ui, list, &all, selected);
    buffer_free(&all.name);
}

static void scroll_to(Ui *ui, uint64_t first) {
    ui->key_scroll.scrolled = true;
    ui->key_scroll.first = first;
    ui_touch(ui);
}

void key_list_scroll(Ui *ui, int64_t rows) {
    KeyList list;
    key_list_read(ui, &list);
    int64_t buckets_a_row =
        list.key_count > MOST_SORTED ? (int64_t)(list.last / list.key_count) : 1;
    int64_t first = (int64_t)list.first + rows * (buckets_a_row > 1 ? buckets_a_row : 1);
    scroll_to(ui, first < 0 ? 0 : (uint64_t)first);
}

void key_list_scroll_to(Ui *ui, float fraction) {
    KeyList list;
    key_list_read(ui, &list);
    scroll_to(ui, (uint64_t)((double)list.last * clamp(fraction, 0, 1) + 0.5));
}

void key_list_pick(Ui *ui, Ref name) {
    KeyList list;
    key_list_read(ui, &list);
    const Step *step = ui_step(ui);
    Buffer key = {0};
    moment_string(step->after, step->host.traits, name, SIZE_MAX, &key);
    viewport_pick_key(ui, list.db, buffer_bytes(&key));
    scroll_to(ui, list.first);
    ui->player.playing = false;
    buffer_free(&key);
}

/* The row after the selected one, or before it; REF_NULL if that is not on show. */
static Ref neighbour(const Ui *ui, int64_t direction) {
    KeyList list;
    key_list_read(ui, &list);
    int64_t row = direction > 0 ? 0 : (int64_t)list.count - 1;
    for (size_t i = 0; i < list.count; i++)
        if (list.rows[i].entry == list.selected)
            row = (int64_t)i + direction;
    return row >= 0 && row < (int64_t)list.count ? list.rows[row].key : REF_NULL;
}

void key_list_pick_next(Ui *ui, int64_t direction) {
    if (neighbour(ui, direction) == REF_NULL)
        key_list_scroll(ui, direction);
    Ref name = neighbour(ui, direction);
    if (name != REF_NULL)
        key_list_pick(ui, name);
}
