/* The list of keys. A short one is sorted by name. A long one is in bucket order, and only the
 * buckets on show are read, so that a million keys cost no more than a few. */
#pragma once

#include "lab/ui/state.h"
#include "scenes/model/keys.h"

enum { MAX_KEY_ROWS = 64, KEY_ROW_HEIGHT = 66 };

typedef struct {
    uint8_t db;
    uint64_t key_count;
    KeyEntry rows[MAX_KEY_ROWS]; /* those on show */
    size_t count;
    Ref selected;   /* the entry of the key on show, or REF_NULL */
    uint64_t first; /* where the list is scrolled to, */
    uint64_t last;  /* and how far it can be */
} KeyList;

void key_list_read(const Ui *ui, KeyList *list);
void key_list_scroll(Ui *ui, int64_t rows);
void key_list_scroll_to(Ui *ui, float fraction);
/* Shows the key whose name is at `name`. */
void key_list_pick(Ui *ui, Ref name);
void key_list_pick_next(Ui *ui, int64_t direction);
