/* Transcripts, pictures and recordings. The last two are made in the background. */
#pragma once

#include "lab/ui/state.h"

void save_transcript(Ui *ui);
void save_picture(Ui *ui);
/* Records all up to the beat on show; or, if a recording is under way, cancels that. */
void save_recording(Ui *ui);

/* Tells of the jobs that have ended. */
void jobs_poll(Ui *ui);
void jobs_free(Ui *ui);
