/* Writes transcripts that read back as the same commands. */
#pragma once

#include "structures/support/buffer.h"

/* Adds "redis> ", the command, and the reply on the lines after it. A typed command that a file
 * would read differently (SET tag #, or typographic quotes meant as data) is quoted. */
void transcript_add(Buffer *out, Bytes command, Bytes reply);
