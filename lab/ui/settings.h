/* What lasts from one run to the next: the settings, and the console's history.
 * A NULL folder reads and writes nothing. */
#pragma once

#include "lab/ui/editor.h"
#include "scenes/picture/theme.h"
#include "scenes/text/messages.h"

enum { MIN_UI_ZOOM = 60, MAX_UI_ZOOM = 150, MIN_CONSOLE_ROWS = 3, MAX_CONSOLE_ROWS = 16 };

typedef struct {
    Language language;
    const Theme *theme;
    int32_t zoom; /* in percent */
    int32_t console_rows;
} Settings;

typedef enum { SETTING_LANGUAGE, SETTING_THEME, SETTING_ZOOM, SETTING_CONSOLE_ROWS } Setting;

Settings settings_default(Language language);
/* Changes those settings that the file gives a valid value. */
void settings_load(const char *folder, Settings *settings);
/* Writes one setting. All other lines stay, also those that only a later ziplab knows. */
bool settings_save(const char *folder, const Settings *settings, Setting which);

void history_load(const char *folder, Editor *editor);
bool history_save(const char *folder, const char *line);
