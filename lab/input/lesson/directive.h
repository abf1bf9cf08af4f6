/* What a lesson says to the lab, in comments that readers of the Markdown don't see:
 *
 *     <!-- ziplab: NAME ARGUMENTS
 *     setting: value
 *     -->
 */
#pragma once

#include "lab/input/outlet.h"

enum { MAX_SETTINGS = 8 };

typedef struct {
    uint32_t line;
    Bytes name, value;
} Setting;

typedef struct {
    uint32_t line;
    Bytes name, arguments;
    Setting settings[MAX_SETTINGS];
    size_t setting_count;
} Directive;

/* Splits "name: value". False if there is no colon. */
bool setting_parse(Bytes text, uint32_t line, Setting *setting);
/* Takes the next directive off `html`, whose first line is `*line`. False if there is no more, or
 * it is faulty. */
bool directive_take(Bytes *html, uint32_t *line, Directive *directive, Outlet *outlet);
/* Fails on a setting that is not among `names`, which end in NULL. */
bool directive_allows(const Directive *directive, const char *const *names, Outlet *outlet);
/* One of no length if there is none. */
Setting directive_setting(const Directive *directive, const char *name);
