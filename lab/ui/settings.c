#include "lab/ui/settings.h"

#include "lab/ui/files.h"

#include <stdlib.h>
#include <string.h>

enum { FILE_LIMIT = 16 << 20, LONGEST_REMEMBERED = 8 << 10 };

static const char *const NAMES[] = {"language", "theme", "zoom", "console-rows"};
static const char SETTINGS_HEADER[] = "# ziplab settings\nformat = 1\n";
static const char HISTORY_MARK[] = "# ziplab history";
static const char HISTORY_HEADER[] = "# ziplab history, format 1\n";

Settings settings_default(Language language) {
    return (Settings){language, theme_dark(), 100, 5};
}

/* The value in a line "name = value", or NULL if the line is about something else. */
static char *value_of(char *line, Setting which) {
    size_t length = strlen(NAMES[which]);
    if (strncmp(line, NAMES[which], length) != 0)
        return NULL;
    char *rest = line + length + strspn(line + length, " ");
    return *rest == '=' ? rest + 1 + strspn(rest + 1, " ") : NULL;
}

static void read_number(const char *text, int32_t low, int32_t high, int32_t *out) {
    int64_t number;
    if (text && bytes_to_int64(bytes_of(text), &number) && number >= low && number <= high)
        *out = (int32_t)number;
}

static void read_setting(char *line, Settings *settings) {
    for (size_t end = strlen(line); end > 0 && strchr(" \t\r", line[end - 1]); end--)
        line[end - 1] = '\0';
    const char *language = value_of(line, SETTING_LANGUAGE);
    if (language)
        language_from_code(language, &settings->language);
    const char *theme = value_of(line, SETTING_THEME);
    if (theme && theme_named(theme))
        settings->theme = theme_named(theme);
    read_number(value_of(line, SETTING_ZOOM), MIN_UI_ZOOM, MAX_UI_ZOOM, &settings->zoom);
    read_number(value_of(line, SETTING_CONSOLE_ROWS), MIN_CONSOLE_ROWS, MAX_CONSOLE_ROWS,
                &settings->console_rows);
}

void settings_load(const char *folder, Settings *settings) {
    char *path = path_join(folder, "settings");
    Buffer text = {0};
    if (path && file_read(path, FILE_LIMIT, &text))
        for (char *rest = text.data, *line; (line = next_line(&rest));)
            read_setting(line, settings);
    buffer_free(&text);
    free(path);
}

static void write_setting(Buffer *out, const Settings *settings, Setting which) {
    buffer_printf(out, "%s = ", NAMES[which]);
    if (which == SETTING_LANGUAGE)
        buffer_printf(out, "%s\n", language_code(settings->language));
    else if (which == SETTING_THEME)
        buffer_printf(out, "%s\n", settings->theme->name);
    else
        buffer_printf(out, "%d\n", which == SETTING_ZOOM ? settings->zoom : settings->console_rows);
}

bool settings_save(const char *folder, const Settings *settings, Setting which) {
    char *path = path_join(folder, "settings");
    if (!path)
        return true;
    Buffer old = {0}, text = {0};
    if (!file_read(path, FILE_LIMIT, &old) || old.length == 0)
        buffer_add_text(&text, SETTINGS_HEADER);
    for (char *rest = old.data, *line; (line = next_line(&rest));)
        if (!value_of(line, which))
            buffer_printf(&text, "%s\n", line);
    write_setting(&text, settings, which);
    bool saved = file_replace(path, buffer_bytes(&text));
    buffer_free(&old);
    buffer_free(&text);
    free(path);
    return saved;
}

static void shorten_history(const char *path, const Editor *editor) {
    Buffer text = {0};
    buffer_add_text(&text, HISTORY_HEADER);
    for (size_t i = 0; i < editor->history_count; i++)
        buffer_printf(&text, "%s\n", editor->history[i]);
    file_replace(path, buffer_bytes(&text));
    buffer_free(&text);
}

void history_load(const char *folder, Editor *editor) {
    char *path = path_join(folder, "history");
    Buffer text = {0};
    size_t lines = 0;
    if (path && file_read(path, FILE_LIMIT, &text))
        for (char *rest = text.data, *line; (line = next_line(&rest)); lines++)
            if (*line && strncmp(line, HISTORY_MARK, strlen(HISTORY_MARK)) != 0)
                editor_remember(editor, line);
    if (lines > (size_t)2 * HISTORY_LIMIT)
        shorten_history(path, editor);
    buffer_free(&text);
    free(path);
}

bool history_save(const char *folder, const char *line) {
    if (!folder || strlen(line) > LONGEST_REMEMBERED)
        return true;
    char *path = path_join(folder, "history");
    Buffer text = {0};
    buffer_printf(&text, "%s%s\n", file_stamp(path) ? "" : HISTORY_HEADER, line);
    bool saved = file_append(path, buffer_bytes(&text));
    buffer_free(&text);
    free(path);
    return saved;
}
