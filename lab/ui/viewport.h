/* What the stage looks at: the view, the key, the part of a large structure, zoom and pan. */
#pragma once

#include "lab/ui/state.h"

typedef struct {
    ViewKind kind;
    const char *label, *about; /* messages */
} ViewTab;

enum { VIEW_TAB_COUNT = 7 };
extern const ViewTab VIEW_TABS[VIEW_TAB_COUNT];

/* The index of the tab that is on show. */
size_t viewport_tab(const Ui *ui);
/* The lesson's view at that beat, or the user's, with the user's scroll, zoom and pan. */
View viewport_view(const Ui *ui, size_t beat);
/* Whether the user has changed nothing. */
bool viewport_is_plain(const Ui *ui);
/* The key on show. */
Focus viewport_focus(const Ui *ui);

void viewport_choose(Ui *ui, ViewKind kind);
void viewport_choose_next(Ui *ui, int64_t direction);
void viewport_pick_key(Ui *ui, uint8_t db, Bytes key);
void viewport_open(Ui *ui, Ref block, uint8_t lane);
void viewport_scroll_to(Ui *ui, int64_t first);
/* Keeps what is at `about` in its place. */
void viewport_zoom(Ui *ui, float factor, Point about);
void viewport_pan(Ui *ui, Point by);
void viewport_fit(Ui *ui);
/* Back to following the action. */
void viewport_reset(Ui *ui);
/* When the timeline moves: lets go of whatever would hide the step. */
void viewport_follow(Ui *ui);
