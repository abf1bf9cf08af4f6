#include "lab/input/transcript.h"

#include "lab/input/markup.h"
#include "lab/input/typography.h"
#include "lab/words/scan.h"
#include "lab/words/split.h"
#include "scenes/text/text.h"

static bool reads_back(Bytes command) {
    Buffer read = {0};
    add_as_typed(command, all_spaces_are_typographic(command), &read);
    bool is_same = bytes_equal(buffer_bytes(&read), command) && utf8_is_valid(command) &&
                   !has_entity_delimiters(command);
    for (size_t i = 0; i < command.length; i++)
        is_same = is_same && (command.data[i] >= ' ' || command.data[i] == '\t');
    buffer_free(&read);
    return is_same;
}

void transcript_add(Buffer *out, Bytes command, Bytes reply) {
    Words words = {0};
    Buffer error = {0};
    buffer_add_text(out, "redis> ");
    if (!reads_back(command) && split_line(command, &words, &error))
        join_words(words.items, words.count, out);
    else
        buffer_add(out, command.data, command.length);
    buffer_add_char(out, '\n');
    if (reply.length > 0) {
        buffer_add(out, reply.data, reply.length);
        buffer_add_char(out, '\n');
    }
    words_free(&words);
    buffer_free(&error);
}
