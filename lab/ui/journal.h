/* What was typed, as a transcript: on demand, and in a journal that is kept as it is typed. */
#pragma once

#include "lab/ui/state.h"

/* The version that a LAB VERSION line names; NULL for any other line. */
const Traits *version_set_by(const char *line);
/* Adds a transcript that brings an empty lab to where the show ends. */
void transcript_of(const Show *show, Buffer *out);

/* Adds what has been run since the last call to the journal of the present place. */
void journal_update(Ui *ui);
/* After commands were taken back, or have got other replies. */
void journal_rewrite(Ui *ui);
/* The path of the latest journal, for the caller to free; or NULL. Deletes the oldest of many. */
char *journal_latest(const char *state_folder);
/* Runs the latest journal of an earlier run in the user's own lab. */
void journal_recover(Ui *ui);
