/* What the menus offer. */
#pragma once

#include "lab/ui/state.h"

enum { MAX_MENU_ROWS = 20 };

typedef struct {
    size_t label;     /* in `labels` */
    const char *keys; /* its shortcut, or NULL */
    Request request;
    bool ticked;
    bool starts_group;
} MenuRow;

typedef struct {
    MenuRow rows[MAX_MENU_ROWS];
    size_t count;
    Buffer labels;
} Menu;

/* The rows of the menu that is open. The caller frees `labels`. */
Menu menu_read(const Ui *ui);
