#include "lab/input/written.h"

#include "lab/input/player.h"
#include "lab/input/typography.h"
#include "lab/words/scan.h"
#include "structures/support/checked.h"

/* One line of a reply, in the form in which replies are compared. */
static void add_canonical_line(Bytes line, Buffer *out) {
    const bool is_empty =
        scan_take_end(&line, "(empty list or set)") || scan_take_end(&line, "(empty array)");
    bool in_quotes = false;
    for (size_t i = 0; i < line.length; i++) {
        const uint8_t byte = line.data[i];
        if (byte >= 0x80) {
            buffer_printf(out, "\\x%02x", byte);
        } else if (byte == '\\' && i + 1 < line.length && line.data[i + 1] < 0x80) {
            buffer_add(out, &line.data[i++], 2);
        } else if (in_quotes || !scan_is_space(byte)) {
            in_quotes ^= byte == '"';
            buffer_add_char(out, (char)byte);
        } else if (i > 0 && !scan_is_space(line.data[i - 1]) && line.data[i - 1] != ')') {
            buffer_add_char(out, ' ');
        }
    }
    if (is_empty)
        buffer_add_text(out, "(empty array)");
}

/* A transcript cannot hold a reply's comment lines, nor what follows a blank line in it. */
static void add_canonical(Bytes reply, Buffer *out) {
    Buffer typed = {0};
    while (reply.length > 0) {
        const Bytes line = scan_trim(scan_line(&reply));
        if (line.length == 0)
            break;
        buffer_cut(&typed, 0);
        if (!scan_starts(line, "#"))
            add_as_typed(line, false, &typed);
        if (typed.length > 0) {
            add_canonical_line(buffer_bytes(&typed), out);
            buffer_add_char(out, '\n');
        }
    }
    buffer_free(&typed);
}

bool written_reply_holds(const char *command, const char *written, Bytes actual) {
    Bytes words = bytes_of(command);
    if (!written || bytes_equal(bytes_of(written), actual) ||
        bytes_is_word(scan_word(&words), "INFO"))
        return true;
    Buffer ours = {0}, theirs = {0};
    add_canonical(actual, &ours);
    add_canonical(bytes_of(written), &theirs);
    const bool is_equal = bytes_equal(buffer_bytes(&ours), buffer_bytes(&theirs));
    buffer_free(&ours);
    buffer_free(&theirs);
    return is_equal;
}

/* One version's run through the parts. */
typedef struct {
    Player player;
    uint8_t *holds;
    size_t index, count;
} Trial;

static bool try_part(void *user, Part *part) {
    Trial *trial = user;
    if (part->kind == PART_COMMAND &&
        written_reply_holds(part->text, part->written, player_run(&trial->player, part->text)))
        trial->holds[trial->index] |= (uint8_t)(1U << player_traits(&trial->player)->release);
    return ++trial->index < trial->count;
}

/* The parts come from the source if there is one, and otherwise from the reader. */
static uint8_t *try_versions(const Source *source, SourceReader *reader, size_t count,
                             PlayerOptions options) {
    uint8_t *holds = checked_calloc(count + 1, 1);
    Buffer ignored = {0};
    for (Release release = 0; release < RELEASE_COUNT && count > 0; release++) {
        Trial trial = {.holds = holds, .count = count};
        options.traits = traits_of(release);
        if (!player_open(&trial.player, options, &ignored, &ignored))
            continue;
        if (!source)
            reader_play(reader, (PartSink){try_part, &trial}, &ignored, &ignored);
        while (source && try_part(&trial, &source->parts[trial.index]))
            continue;
        player_close(&trial.player);
    }
    buffer_free(&ignored);
    return holds;
}

uint8_t *written_reply_versions(const Source *source, const char *rdb_path, uint64_t max_memory) {
    return try_versions(source, NULL, source->count,
                        (PlayerOptions){NULL, true, max_memory, rdb_path});
}

uint8_t *written_reply_versions_of(SourceReader *reader, size_t count, const char *rdb_path,
                                   uint64_t max_memory) {
    return try_versions(NULL, reader, count, (PlayerOptions){NULL, true, max_memory, rdb_path});
}

void add_release_names(Buffer *out, uint8_t releases) {
    const char *joint = "";
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        if (releases & 1U << release) {
            buffer_printf(out, "%s%s", joint, traits_of(release)->name);
            joint = ", ";
        }
    }
}
