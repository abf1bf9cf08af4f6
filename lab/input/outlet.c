#include "lab/input/outlet.h"

#include "lab/words/scan.h"
#include "scenes/text/text.h"

#include <stdarg.h>
#include <stdio.h>

void outlet_send(Outlet *outlet, Part part) {
    outlet->commands += part.kind == PART_COMMAND;
    if (!outlet->stopped && !outlet->sink.take(outlet->sink.user, &part))
        outlet->stopped = true;
    part_free(&part);
}

/* How much of the text fits one caption: whole sentences if possible, or else whole words. */
static size_t fitting_length(Bytes text) {
    size_t width = 0, sentence_end = 0, word_end = 0;
    for (size_t at = 0; at < text.length;) {
        const size_t before = at;
        const uint32_t character = utf8_next((const char *)text.data, text.length, &at);
        width += is_wide_character(character) ? 2 : 1;
        if (width > NARRATION_WIDTH)
            return sentence_end > before / 4 ? sentence_end : word_end > 0 ? word_end : before;
        const Bytes so_far = {text.data, at};
        if (scan_ends_in_any(so_far, ANY_OF(". ", "? ", "! ", "。", "？", "！", "；")))
            sentence_end = at;
        else if (scan_ends_in_any(so_far, ANY_OF(" ", "，")))
            word_end = at;
    }
    return text.length;
}

void outlet_narrate(Outlet *outlet, uint32_t line, Bytes text) {
    for (text = scan_trim(text); text.length > 0;) {
        const Bytes piece = {text.data, fitting_length(text)};
        outlet_send(outlet, (Part){PART_NARRATION, line, .text = scan_copy(scan_trim(piece))});
        text = scan_trim(scan_after(text, piece.length));
    }
}

void outlet_guess(Outlet *outlet, uint32_t line, unsigned guesses) {
    if (outlet->guesses == 0)
        outlet->first_guess_line = line;
    outlet->guesses |= guesses;
}

void outlet_fail(Outlet *outlet, uint32_t line, const char *format, ...) {
    if (outlet->stopped)
        return;
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    buffer_printf(outlet->error, "%s:%u: %s", outlet->head->name, line, message);
    outlet->stopped = outlet->failed = true;
}
