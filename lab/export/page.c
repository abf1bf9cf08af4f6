/* Fills the {{slots}} of assets/player/page.html. The page shows the captions as text of its own,
 * which stays readable on a phone, so the pictures have none. */
#include "lab/export/page.h"

#include "assets/assets.h"
#include "lab/export/items_json.h"
#include "lab/export/markup.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Take *take;
    Output *output;
    Buffer text;
    Picture picture;
    WrittenItems written;
} Page;

static void add_colors(Buffer *out, const Theme *theme) {
    const struct {
        const char *name;
        Color color;
    } colors[] = {{"background", theme->background},
                  {"panel", theme->panel},
                  {"raised", theme->raised},
                  {"line", theme->line},
                  {"text", theme->text},
                  {"muted", theme->muted},
                  {"accent", theme->accent}};
    buffer_printf(out, "color-scheme: %s;", theme->name);
    for (size_t i = 0; i < COUNT_OF(colors); i++)
        buffer_printf(out, " --%s: #%02x%02x%02x;", colors[i].name, colors[i].color.r,
                      colors[i].color.g, colors[i].color.b);
}

static void add_words(Buffer *out, const Take *take, size_t beat) {
    Buffer what = {0};
    Buffer why = {0};
    compose_words(take->show, beat, take->look.messages, &what, &why);
    buffer_add_text(out, "\"what\":");
    markup_add_json(out, buffer_text(&what));
    buffer_add_text(out, ",\"why\":");
    markup_add_json(out, buffer_text(&why));
    buffer_free(&what);
    buffer_free(&why);
    const char *chapter = take_chapter_at(take, beat);
    if (chapter) {
        buffer_add_text(out, ",\"chapter\":");
        markup_add_json(out, chapter);
    }
}

static void add_pace(Buffer *out, const Take *take, size_t beat) {
    Pace pace = beat_pace(take->show, beat, take->look.messages);
    buffer_add_text(out, ",\"motion\":");
    markup_add_number(out, (float)(pace.motion / take->options->speed));
    buffer_add_text(out, ",\"hold\":");
    markup_add_number(out, (float)((pace.typing + pace.hold) / take->options->speed));
}

static void add_choices(Buffer *out, const Picture *picture, const Question *question) {
    const char *separator = "";
    buffer_add_text(out, ",\"choices\":[");
    for (size_t i = 0; i < picture->hotspot_count; i++) {
        const Hotspot *spot = &picture->hotspots[i];
        if (spot->type != HOT_CONTROL || spot->control != CONTROL_CHOICE)
            continue;
        buffer_printf(out, "%s{\"rect\":", separator);
        rect_add_json(out, spot->rect);
        buffer_add_text(out, ",\"text\":");
        markup_add_json(out, question->choices[spot->value]);
        buffer_add_char(out, '}');
        separator = ",";
    }
    buffer_add_char(out, ']');
}

static void paint(Page *page, size_t beat, const Viewing *viewing) {
    const Take *take = page->take;
    if (take->options->painter) {
        take_paint(take, &page->picture, beat, 1);
        return;
    }
    picture_reset(&page->picture, (float)take->options->width, (float)take->options->height,
                  fonts_measure(take->fonts));
    compose_frame(&page->picture, &take->look, take->show, beat, viewing,
                  (FrameOptions){.typed = 1});
}

/* A question and its answer have a picture for each choice that the learner may make. */
static void add_beat(Page *page, size_t index) {
    const Take *take = page->take;
    const Beat *beat = show_beat(take->show, index);
    const Question *question =
        beat->kind == BEAT_QUESTION || beat->kind == BEAT_ANSWER
            ? show_part(take->show, beat->part, take->options->language)->question
            : NULL;
    Buffer *out = &page->text;
    buffer_add_text(out, index > take->first ? ",\n{" : "\n{");
    add_words(out, take, index);
    add_pace(out, take, index);
    paint(page, index, NULL);
    if (question)
        buffer_printf(out, ",\"question\":%u", (unsigned)beat->part);
    if (question && beat->kind == BEAT_QUESTION)
        add_choices(out, &page->picture, question);
    buffer_add_text(out, ",\"pictures\":[");
    items_add_json(out, &page->picture, &page->written);
    for (size_t choice = 0; question && choice < question->choice_count; choice++) {
        paint(page, index, &(Viewing){.answered = true, .choice = choice});
        buffer_add_char(out, ',');
        items_add_json(out, &page->picture, &page->written);
    }
    buffer_add_text(out, "]}");
}

static bool add_recording(Page *page) {
    const Take *take = page->take;
    const RecordOptions *options = take->options;
    buffer_printf(&page->text, "{\"width\":%d,\"height\":%d,\"captions\":%s,\"beats\":[",
                  (int)options->width, (int)options->height,
                  options->captions && !options->painter ? "true" : "false");
    for (size_t beat = take->first; beat < take->end; beat++) {
        add_beat(page, beat);
        if (!meter_report(take->meter, beat - take->first, take->end - take->first) ||
            !output_drain(page->output, &page->text, take->error))
            return false;
    }
    buffer_add_text(&page->text, "]}");
    return true;
}

/* A slot that is none of the page's own names an asset or a message. */
static bool fill_slot(Page *page, const char *name) {
    const Take *take = page->take;
    const Asset *asset = asset_find(name);
    if (strcmp(name, "recording") == 0)
        return add_recording(page);
    if (strcmp(name, "language") == 0)
        buffer_add_text(&page->text, language_code(take->options->language));
    else if (strcmp(name, "title") == 0)
        markup_add_text(&page->text, take_title(take));
    else if (strcmp(name, "colors") == 0)
        add_colors(&page->text, take->look.theme);
    else
        buffer_add_text(&page->text, asset ? asset->data : messages_get(take->look.messages, name));
    return true;
}

bool page_write(const Take *take, Output *output) {
    Page page = {.take = take, .output = output};
    const char *rest = asset_find("player/page.html")->data;
    bool written = true;
    for (const char *slot = strstr(rest, "{{"); written && slot; slot = strstr(rest, "{{")) {
        buffer_add(&page.text, rest, (size_t)(slot - rest));
        size_t length = strcspn(slot + 2, "}");
        char *name = checked_copy(slot + 2, length);
        written = fill_slot(&page, name);
        free(name);
        rest = slot + length + 4;
    }
    buffer_add_text(&page.text, rest);
    written = written && output_drain(output, &page.text, take->error);
    buffer_free(&page.text);
    picture_free(&page.picture);
    written_items_free(&page.written);
    return written;
}
