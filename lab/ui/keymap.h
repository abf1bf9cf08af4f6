/* Which key asks for what. */
#pragma once

#include "lab/ui/action.h"

typedef struct {
    uint32_t key;
    uint8_t held;
    bool on_empty_line; /* otherwise the key edits the line */
    Request request;
    const char *name;  /* as on the keyboard; NULL if another key is the one to tell of */
    const char *label; /* a message that says what it does */
} Shortcut;

/* Each is NULL if there is none. */
const Shortcut *shortcut_of_key(uint32_t key, uint8_t held, bool line_is_empty);
const Shortcut *shortcut_of_request(Request request);
