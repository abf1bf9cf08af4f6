/* Reads a source part by part, as often as wanted. A plain file is never in memory whole. */
#pragma once

#include "lab/input/outlet.h"

typedef struct SourceReader SourceReader;

/* As source_open and source_parse. The text must outlive its reader. */
SourceReader *reader_open(const char *name, Language language, const char *encoding, Buffer *error);
SourceReader *reader_of(const char *name, Bytes text, const char *encoding, Buffer *error);
void reader_close(SourceReader *reader);

/* The source without its parts. The title and the summary are final once it has been read. */
const Source *reader_head(const SourceReader *reader);

/* Sends all parts to the sink, or those until it asks to stop. False, with the cause in `error`,
 * for a faulty lesson or a source with no command. The first reading reports its guesses. */
bool reader_play(SourceReader *reader, PartSink sink, Buffer *warnings, Buffer *error);
/* Reads all parts into a source of their own. NULL on failure. */
Source *reader_collect(SourceReader *reader, Buffer *warnings, Buffer *error);
