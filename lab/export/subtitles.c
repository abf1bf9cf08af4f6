#include "lab/export/subtitles.h"

#include "lab/export/clip.h"
#include "lab/export/format.h"
#include "lab/export/markup.h"

#include <ctype.h>
#include <string.h>

void subtitles_add_path(const RecordOptions *options, Buffer *path) {
    if (format_is_subtitles(format_named(options->subtitles)))
        buffer_add(path, options->path, (size_t)(strrchr(options->path, '.') + 1 - options->path));
    buffer_add_text(path, options->subtitles);
}

static void add_time(Buffer *out, uint64_t milliseconds, Format format) {
    unsigned seconds = (unsigned)(milliseconds / 1000);
    buffer_printf(out, "%02u:%02u:%02u%c%03u", seconds / 3600, seconds / 60 % 60, seconds % 60,
                  format == FORMAT_SRT ? ',' : '.', (unsigned)(milliseconds % 1000));
}

/* Whether players would read a tag, an override, an entity, a line break or a time from here. */
static bool starts_srt_markup(const char *text) {
    bool letter_follows = isalpha((unsigned char)text[1]);
    switch (text[0]) {
    case '<':
        return text[1] != ' ' || strchr(text, '>');
    case '{':
        return text[1] == '\\' || (letter_follows && text[2] == ':');
    case '&':
        return letter_follows || text[1] == '#';
    case '\\':
        return text[1] == 'n' || text[1] == 'N' || text[1] == 'h';
    default:
        return strncmp(text, "-->", 3) == 0;
    }
}

/* SRT has no escapes. A word joiner, which shows nothing, breaks up what looks like markup. */
static void add_srt_text(Buffer *out, const char *text) {
    for (; *text; text++) {
        buffer_add(out, (unsigned char)*text < ' ' ? " " : text, 1);
        if (starts_srt_markup(text))
            buffer_add_text(out, "\u2060");
    }
}

static void add_line(Buffer *out, const Buffer *line, Format format) {
    const char *text = buffer_text(line);
    if (text[strspn(text, " \t\r\n")] == '\0')
        return; /* a blank line would end the cue */
    if (format == FORMAT_SRT)
        add_srt_text(out, text);
    else
        markup_add_text(out, text);
    buffer_add_char(out, '\n');
}

bool subtitles_write(const Take *take, Output *output) {
    Format format = format_of(output->name);
    Buffer text = {0};
    Buffer what = {0};
    Buffer why = {0};
    if (format == FORMAT_VTT)
        buffer_add_text(&text, "WEBVTT\n\n");
    uint64_t frame = 0;
    size_t cues = 0;
    for (size_t beat = take->first; beat < take->end; beat++) {
        uint64_t start = frame + clip_beat_frames(take, beat).typing;
        frame += clip_beat_length(take, beat);
        buffer_cut(&what, 0);
        buffer_cut(&why, 0);
        compose_words(take->show, beat, take->look.messages, &what, &why);
        if (what.length + why.length == 0)
            continue;
        buffer_printf(&text, "%zu\n", ++cues);
        add_time(&text, clip_milliseconds(take, start), format);
        buffer_add_text(&text, " --> ");
        add_time(&text, clip_milliseconds(take, frame), format);
        buffer_add_char(&text, '\n');
        add_line(&text, &what, format);
        add_line(&text, &why, format);
        buffer_add_char(&text, '\n');
    }
    bool written = output_drain(output, &text, take->error);
    buffer_free(&text);
    buffer_free(&what);
    buffer_free(&why);
    return written;
}
