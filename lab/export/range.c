#include "lab/export/range.h"

#include <string.h>
#include <strings.h>

static bool contains(const char *text, const char *part) {
    for (size_t length = strlen(part); *text; text++)
        if (strncasecmp(text, part, length) == 0)
            return true;
    return false;
}

static size_t end_of_chapter(const Show *show, size_t beat) {
    uint32_t chapter = show_beat(show, beat)->chapter;
    while (beat < show_end_beat(show) && show_beat(show, beat)->chapter == chapter)
        beat++;
    return beat;
}

static bool choose_chapter(const Show *show, const RecordOptions *options, size_t *first,
                           size_t *end, Buffer *error) {
    int64_t wanted = 0;
    bool by_number = bytes_to_int64(bytes_of(options->chapter), &wanted);
    Buffer list = {0};
    int number = 0;
    for (*first = show_first_beat(show); *first < show_end_beat(show); *first = *end) {
        *end = end_of_chapter(show, *first);
        const Part *heading = show_part(show, show_beat(show, *first)->chapter, options->language);
        if (!heading)
            continue;
        buffer_printf(&list, "\n  %d  %s", ++number, heading->text);
        if (by_number ? number == wanted : contains(heading->text, options->chapter))
            break;
    }
    bool found = *first < show_end_beat(show);
    if (!found)
        buffer_printf(error, "there is no chapter \"%s\"; %s%s", options->chapter,
                      number > 0 ? "the chapters are:" : "this source has no headings",
                      buffer_text(&list));
    buffer_free(&list);
    return found;
}

/* Leaves `*step` alone if none is named. */
static bool choose_step(const Show *show, size_t named, size_t *step, Buffer *error) {
    if (named == 0)
        return true;
    *step = named == RECORD_LAST_STEP ? show_end_beat(show) : named;
    if (*step > show_first_beat(show) && *step <= show_end_beat(show))
        return true;
    buffer_printf(error, "there is no step %zu; the steps run from %zu to %zu", named,
                  show_first_beat(show) + 1, show_end_beat(show));
    return false;
}

bool range_choose(const Show *show, const RecordOptions *options, size_t *first, size_t *end,
                  Buffer *error) {
    if (options->chapter)
        return choose_chapter(show, options, first, end, error);
    size_t from = show_first_beat(show) + 1;
    size_t to = show_end_beat(show);
    if (!choose_step(show, options->step ? options->step : options->first_step, &from, error) ||
        !choose_step(show, options->step ? options->step : options->last_step, &to, error))
        return false;
    if (from > to) {
        buffer_printf(error, "the range of steps runs backwards, from %zu to %zu", from, to);
        return false;
    }
    *first = from - 1;
    *end = to;
    return true;
}
