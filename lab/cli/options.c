#include "lab/cli/options.h"

#include "lab/ui/still.h"
#include "lab/words/scan.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name; /* NULL for the window, which has none */
    size_t fewest_sources, most_sources;
} actions[ACTION_COUNT] = {
    [ACTION_WINDOW] = {NULL, 0, 1},          [ACTION_RUN] = {"run", 1, 1},
    [ACTION_CHECK] = {"check", 1, SIZE_MAX}, [ACTION_TRACE] = {"trace", 1, 1},
    [ACTION_RECORD] = {"record", 1, 1},      [ACTION_SERVE] = {"serve", 0, 0},
    [ACTION_LESSONS] = {"lessons", 0, 0},    [ACTION_HELP] = {"help", 0, SIZE_MAX},
    [ACTION_VERSION] = {NULL, 0, SIZE_MAX},
};

enum { LONGEST_SIDE = 100000, FASTEST = 100 };

/* ---- Values ---- */

static bool take_number(Bytes *text, uint64_t least, uint64_t most, uint64_t *number) {
    const size_t digits = scan_digits(*text);
    *number = scan_number(*text);
    *text = scan_after(*text, digits);
    return digits > 0 && *number >= least && *number <= most;
}

static bool read_whole(const char *value, uint64_t least, uint64_t most, uint64_t *number) {
    Bytes text = bytes_of(value);
    return take_number(&text, least, most, number) && text.length == 0;
}

static bool read_real(const char *value, double least, double most, double *number) {
    char *end;
    *number = strtod(value, &end);
    return end > value && (*end == '\0' || strcmp(end, "x") == 0) && *number >= least &&
           *number <= most;
}

static bool take_step(Bytes *text, size_t *step) {
    uint64_t number = RECORD_LAST_STEP;
    const bool is_step = scan_take(text, "last") || take_number(text, 1, UINT32_MAX, &number);
    *step = (size_t)number;
    return is_step;
}

/* ---- One function for each option ---- */

static bool set_redis(Options *o, const char *value) {
    o->show.version_count = parse_versions(bytes_of(value), o->show.versions);
    o->show.pinned = false;
    return o->show.version_count == 1;
}

static bool set_compare(Options *o, const char *value) {
    o->show.version_count = parse_versions(bytes_of(value), o->show.versions);
    o->show.pinned = true;
    return o->show.version_count > 1;
}

static bool set_language(Options *o, const char *value) {
    o->language_given = true;
    return language_from_code(value, &o->record.language);
}

static bool set_theme(Options *o, const char *value) {
    o->theme_given = true;
    o->record.theme = theme_named(value);
    return o->record.theme != NULL;
}

static bool set_size(Options *o, const char *value) {
    Bytes text = bytes_of(value);
    uint64_t width, height;
    if (!take_number(&text, 1, LONGEST_SIDE, &width) ||
        !scan_take_any(&text, ANY_OF("x", "X", "×")) ||
        !take_number(&text, 1, LONGEST_SIDE, &height) || text.length > 0)
        return false;
    o->record.width = (int32_t)width;
    o->record.height = (int32_t)height;
    o->size_given = true;
    return true;
}

static bool set_fps(Options *o, const char *value) {
    uint64_t fps;
    const bool is_valid = read_whole(value, 1, INT32_MAX, &fps);
    o->record.fps = (int32_t)fps;
    return is_valid;
}

static bool set_speed(Options *o, const char *value) {
    o->speed_given = true;
    return read_real(value, 1.0 / FASTEST, FASTEST, &o->record.speed);
}

static bool set_max_memory(Options *o, const char *value) {
    static const char *const units[][4] = {
        {"", "b"}, {"k", "kb", "kib"}, {"m", "mb", "mib"}, {"g", "gb", "gib"}};
    Bytes text = bytes_of(value);
    uint64_t number;
    if (!take_number(&text, 1, UINT64_MAX - 1, &number))
        return false;
    for (unsigned power = 0; power < COUNT_OF(units); power++)
        if (scan_is_one_of(text, units[power]) && number <= (uint64_t)INT64_MAX >> 10 * power) {
            o->show.max_memory = number << 10 * power;
            return true;
        }
    return false;
}

static bool set_port(Options *o, const char *value) {
    uint64_t port;
    o->serving = read_whole(value, 0, UINT16_MAX, &port);
    o->port = (uint16_t)port;
    return o->serving;
}

static bool set_step(Options *o, const char *value) {
    Bytes text = bytes_of(value);
    return take_step(&text, &o->record.step) && text.length == 0;
}

static bool set_steps(Options *o, const char *value) {
    Bytes text = bytes_of(value);
    o->record.first_step = 1;
    o->record.last_step = RECORD_LAST_STEP;
    return (scan_starts(text, "-") || take_step(&text, &o->record.first_step)) &&
           scan_take_any(&text, ANY_OF("-", "..")) &&
           (text.length == 0 || take_step(&text, &o->record.last_step)) && text.length == 0;
}

static bool set_at(Options *o, const char *value) {
    return read_real(value, 0, 1, &o->record.at);
}

static void present(Options *o) {
    o->presenting = true;
}

static void drop_captions(Options *o) {
    o->record.captions = false;
}

static void drop_background(Options *o) {
    o->record.transparent = true;
}

static void show_window(Options *o) {
    o->record.painter = ui_paint_window;
}

static void ask_help(Options *o) {
    o->action = ACTION_HELP;
}

static void ask_version(Options *o) {
    o->action = ACTION_VERSION;
}

/* An option is a switch (`turn_on`), a value that is read (`set`), or else one kept as text. */
typedef struct {
    const char *name, *short_name;
    const char *takes; /* for the error message; NULL for a switch */
    unsigned only_for; /* a bit for each action; 0 for all */
    void (*turn_on)(Options *options);
    bool (*set)(Options *options, const char *value);
    size_t text_at; /* the offset in Options */
} Option;

enum { WINDOW = 1 << ACTION_WINDOW, RECORD = 1 << ACTION_RECORD, SERVE = 1 << ACTION_SERVE };

static const Option all_options[] = {
    {"--redis", .takes = "3.0, 5.0, 6.2 or 7.0", .set = set_redis},
    {"--compare", .takes = "two or three of 3.0, 5.0, 6.2 and 7.0, as in 5.0,7.0",
     .only_for = WINDOW | RECORD | 1 << ACTION_RUN | 1 << ACTION_CHECK, .set = set_compare},
    {"--lang", .takes = "en or zh", .set = set_language},
    {"--theme", .takes = "dark or light", .set = set_theme},
    {"--size", .takes = "a width and a height, as in 1920x1080, up to 7680x4320", .set = set_size},
    {"--fps", .takes = "a whole number from 1 to 120", .set = set_fps},
    {"--speed", .takes = "a number from 0.01 to 100", .set = set_speed},
    {"--rdb", .takes = "a file", .text_at = offsetof(Options, show.rdb_path)},
    {"--encoding", .takes = "a name such as gbk", .text_at = offsetof(Options, encoding)},
    {"--max-memory", .takes = "a size, as in 500mb or 2gb", .set = set_max_memory},
    {"--port", .takes = "a number up to 65535", .only_for = WINDOW | SERVE, .set = set_port},
    {"--present", .only_for = WINDOW, .turn_on = present},
    {"--output", "-o", "a file", RECORD, .text_at = offsetof(Options, record.path)},
    {"--step", .takes = "a number from 1, or last", .only_for = RECORD, .set = set_step},
    {"--steps", .takes = "a range, as in 5-20, 5- or -20", .only_for = RECORD, .set = set_steps},
    {"--chapter", .takes = "a number or a part of a heading", .only_for = RECORD,
     .text_at = offsetof(Options, record.chapter)},
    {"--at", .takes = "a number from 0 to 1", .only_for = RECORD, .set = set_at},
    {"--subtitles", .takes = "srt, vtt or a file", .only_for = RECORD,
     .text_at = offsetof(Options, record.subtitles)},
    {"--no-captions", .only_for = RECORD, .turn_on = drop_captions},
    {"--transparent", .only_for = RECORD, .turn_on = drop_background},
    {"--window", .only_for = RECORD, .turn_on = show_window},
    {"--help", "-h", .turn_on = ask_help},
    {"--version", "-V", .turn_on = ask_version},
};

/* ---- The whole line ---- */

static const Option *option_named(Bytes name) {
    for (size_t i = 0; i < COUNT_OF(all_options); i++) {
        const Option *option = &all_options[i];
        if (bytes_equal(name, bytes_of(option->name)) ||
            (option->short_name && bytes_equal(name, bytes_of(option->short_name))))
            return option;
    }
    return NULL;
}

static bool apply(const Option *option, const char *value, Options *options, Buffer *error) {
    if (option->turn_on && !value) {
        option->turn_on(options);
        return true;
    }
    if (option->takes && value && *value && (!option->set || option->set(options, value))) {
        if (!option->set)
            memcpy((char *)options + option->text_at, &value, sizeof value);
        return true;
    }
    buffer_printf(error, "%s takes %s", option->name, option->takes ? option->takes : "no value");
    if (value)
        buffer_printf(error, ", not \"%s\"", value);
    return false;
}

/* Reads the option at `**next`, with its value, and steps past them. NULL on failure. */
static const Option *take_option(char ***next, Options *options, Buffer *error) {
    const char *argument = *(*next)++;
    const char *equals = strchr(argument, '=');
    const Bytes name = {(const uint8_t *)argument, strcspn(argument, "=")};
    const Option *option = option_named(name);
    if (!option) {
        buffer_printf(error, "unknown option %.*s", SCAN_PRINT(name));
        return NULL;
    }
    const char *value = equals ? equals + 1 : option->takes && **next ? *(*next)++ : NULL;
    return apply(option, value, options, error) ? option : NULL;
}

static Language language_of_locale(void) {
    for (const char *const *name = ANY_OF("LC_ALL", "LC_MESSAGES", "LANG"); *name; name++) {
        const char *locale = getenv(*name);
        if (locale && *locale)
            return scan_starts(bytes_of(locale), "zh") ? LANGUAGE_ZH : LANGUAGE_EN;
    }
    return LANGUAGE_EN;
}

static void take_action(Options *options) {
    for (Action action = 0; action < ACTION_COUNT && options->source_count > 0; action++) {
        if (actions[action].name &&
            bytes_equal(bytes_of(options->sources[0]), bytes_of(actions[action].name))) {
            options->action = action;
            options->sources++;
            options->source_count--;
            return;
        }
    }
}

static bool suits_action(const Options *o, const bool given[], Buffer *error) {
    const char *name = actions[o->action].name ? actions[o->action].name : "the window";
    for (size_t i = 0; i < COUNT_OF(all_options) && error->length == 0; i++)
        if (given[i] && all_options[i].only_for && !(all_options[i].only_for & 1U << o->action))
            buffer_printf(error, "%s is not an option of %s", all_options[i].name, name);
    if (error->length > 0)
        return false;
    if (o->source_count < actions[o->action].fewest_sources)
        buffer_printf(error, "%s needs a file, a built-in lesson, or - for standard input", name);
    else if (o->action == ACTION_WINDOW && o->source_count > 1)
        buffer_printf(error, "unknown subcommand \"%s\"", o->sources[0]);
    else if (o->source_count > actions[o->action].most_sources)
        buffer_printf(error, "%s has no use for \"%s\"", name,
                      o->sources[actions[o->action].most_sources]);
    else if (o->action == ACTION_SERVE && !o->serving)
        buffer_add_text(error, "serve needs --port, as in --port 6380");
    else if (o->action == ACTION_RECORD && !o->record.path)
        buffer_add_text(error, "record needs -o and a file, as in -o cascade.mp4");
    return error->length == 0;
}

bool options_parse(int argc, char **argv, Options *options, Buffer *error) {
    *options = (Options){.sources = argv + (argc > 0), .record = record_defaults()};
    options->record.language = language_of_locale();
    bool given[COUNT_OF(all_options)] = {false}, after_dashes = false;
    for (char **next = options->sources; *next;) {
        if (after_dashes || (*next)[0] != '-' || (*next)[1] == '\0') {
            options->sources[options->source_count++] = *next++;
        } else if (strcmp(*next, "--") == 0) {
            after_dashes = true;
            next++;
        } else {
            const Option *option = take_option(&next, options, error);
            if (!option)
                return false;
            given[option - all_options] = true;
        }
    }
    if (options->action != ACTION_WINDOW)
        return true;
    take_action(options);
    return suits_action(options, given, error);
}
