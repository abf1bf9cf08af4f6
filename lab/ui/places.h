/* The shows that are open, and going from one to another. */
#pragma once

#include "lab/ui/state.h"

/* The options that the program was started with, but for the RDB file; long work can be cancelled.
 */
ShowOptions place_options(Ui *ui);
/* Tells how far a run of many commands has come. False if the user cancels the rest. */
bool place_keeps_working(const Ui *ui, uint64_t done, uint64_t total);
/* Makes `show` a new place of that kind, at its first beat. The old one is closed. */
void place_set(Ui *ui, PlaceKind kind, Show *show);
void place_close(Place *place);
void place_enter(Ui *ui, PlaceKind kind);

/* Opens a lesson or a file of commands. */
bool place_open_source(Ui *ui, const char *name, const ShowOptions *options, Buffer *warnings,
                       Buffer *error);
/* These two tell the user how it went. The file may be an RDB file. */
void place_open_file(Ui *ui, const char *path);
bool place_open_lesson(Ui *ui, size_t index);
/* Reads the open file again if it has been saved. */
void place_watch(Ui *ui, float seconds);

/* Before a command is run: breaks off from a lesson into a branch. False if that is cancelled. */
bool place_make_own(Ui *ui);
/* From the branch back to the lesson. */
void place_return(Ui *ui);
/* Closes the lesson, and shows the user's own lab. */
void place_close_source(Ui *ui);

/* Replays all on that version alone. */
void place_switch_version(Ui *ui, Release release);
/* Replays all with that version added to the stage, or taken off it. */
void place_compare_version(Ui *ui, Release release);

#define WATCH_SECONDS 0.3F
