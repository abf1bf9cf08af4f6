#include "lab/input/lesson/directive.h"

#include "lab/words/scan.h"

bool setting_parse(Bytes text, uint32_t line, Setting *setting) {
    const size_t colon = scan_find(text, ":");
    if (colon == text.length)
        return false;
    *setting = (Setting){line, scan_trim((Bytes){text.data, colon}),
                         scan_trim(scan_after(text, colon + 1))};
    return true;
}

static bool add_setting(Directive *directive, Bytes text, uint32_t line, Outlet *outlet) {
    if (text.length == 0)
        return true;
    if (directive->setting_count == MAX_SETTINGS ||
        !setting_parse(text, line, &directive->settings[directive->setting_count++]))
        outlet_fail(outlet, line, "expected \"setting: value\", or --> to end the comment");
    return !outlet->stopped;
}

bool directive_take(Bytes *html, uint32_t *line, Directive *directive, Outlet *outlet) {
    *directive = (Directive){0};
    for (; html->length > 0; ++*line) {
        Bytes text = scan_trim(scan_line(html));
        while (scan_take(&text, ">"))
            text = scan_trim(text);
        const bool opens = scan_take_any(&text, ANY_OF("<!-- ziplab:", "<!--ziplab:"));
        const bool closes = scan_contains(text, "-->");
        text = scan_trim((Bytes){text.data, scan_find(text, "-->")});
        if (opens && directive->line == 0) {
            directive->line = *line;
            directive->name = scan_word(&text);
            directive->arguments = text;
        } else if (directive->line == 0) {
            continue;
        } else if (!add_setting(directive, text, *line, outlet)) {
            return false;
        }
        if (closes) {
            ++*line;
            return true;
        }
    }
    if (directive->line > 0)
        outlet_fail(outlet, directive->line, "this comment is never closed with -->");
    return false;
}

bool directive_allows(const Directive *directive, const char *const *names, Outlet *outlet) {
    for (size_t i = 0; i < directive->setting_count; i++) {
        const Setting *setting = &directive->settings[i];
        if (!scan_is_one_of(setting->name, names))
            outlet_fail(outlet, setting->line, "%.*s has no setting \"%.*s\"",
                        SCAN_PRINT(directive->name), SCAN_PRINT(setting->name));
    }
    return !outlet->stopped;
}

Setting directive_setting(const Directive *directive, const char *name) {
    for (size_t i = 0; i < directive->setting_count; i++)
        if (bytes_is_word(directive->settings[i].name, name))
            return directive->settings[i];
    return (Setting){directive->line, bytes_of(name), bytes_of("")};
}
