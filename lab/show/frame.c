/* The clean frame of a recording: title, command, stage and caption. */
#include "lab/show/panels.h"
#include "scenes/text/text.h"

#include <math.h>
#include <string.h>

enum { COMMAND_CHARACTERS = 200 };

float frame_unit(float width, float height) {
    return height > width ? fminf(width / 1080, height / 1500) : fminf(width / 1920, height / 1080);
}

/* Returns the width that it takes. */
static float draw_title(Picture *picture, Rect area, const Look *look, const Show *show,
                        size_t beat) {
    const Language language = messages_language(look->messages);
    const Source *source = show_source(show, language);
    const Part *chapter = show_part(show, show_beat(show, beat)->chapter, language);
    Buffer text = {0};
    text_add_readable(&text, bytes_of(source != NULL ? source->title : "ziplab"),
                      COMMAND_CHARACTERS);
    const Rect title = picture_text_cut(
        picture, item_id("frame.title", 0, 0), rect_cut_top(&area, 52 * look->unit),
        (TextStyle){FONT_SANS_BOLD, 38 * look->unit, look->theme->text, ALIGN_LEFT},
        buffer_text(&text));

    buffer_cut(&text, 0);
    if (show_lane_count(show) == 1)
        buffer_printf(&text, "Redis %s", show_step(show, beat, 0)->host.traits->name);
    if (chapter != NULL && source != NULL && strcmp(chapter->text, source->title) != 0)
        buffer_printf(&text, "%s%s", text.length > 0 ? " · " : "", chapter->text);
    const Rect subtitle =
        picture_text_cut(picture, item_id("frame.chapter", 0, 0), area,
                         (TextStyle){FONT_SANS, 24 * look->unit, look->theme->muted, ALIGN_LEFT},
                         buffer_text(&text));
    buffer_free(&text);
    return fmaxf(title.w, subtitle.w);
}

/* The command that the beat belongs to, unless hidden set-up has run since. */
static const Command *command_at(const Show *show, size_t beat) {
    const Beat *at = show_beat(show, beat);
    const Command *command = show_command(show, show_turn(show, at->turn), 0);
    return command != NULL && at->steps[0] < command->first_step + command->step_count ? command
                                                                                       : NULL;
}

static void draw_command(Picture *picture, Rect area, const Look *look, const Show *show,
                         size_t beat, float typed) {
    const Command *command = command_at(show, beat);
    if (command == NULL)
        return;
    const float unit = look->unit, padding = 22 * unit;
    Buffer text = {0};
    buffer_add_text(&text, command->bulk ? "" : "redis> ");
    const size_t prompt = text.length;
    text_add_readable(&text, bytes_of(command->line), COMMAND_CHARACTERS);
    TextStyle style = {FONT_MONO, 29 * unit, look->theme->text, ALIGN_LEFT};
    while (style.size > 22.5F * unit &&
           picture_text_width(picture, style, buffer_text(&text)) + 2 * padding > area.w)
        style.size -= unit;
    const float wanted = picture_text_width(picture, style, buffer_text(&text)) + 2 * padding + 1;
    const bool replied = typed >= 1 && show_lane_count(show) == 1 && command->reply[0] != '\0' &&
                         beat >= show_turn(show, show_beat(show, beat)->turn)->last_beat;
    const float answer = replied ? reply_width(picture, look, command) + 2 * padding + 1 : 0;
    const float least = picture->height > picture->width ? area.w : 620 * unit;
    Rect box = rect_cut_right(&area, fminf(area.w, fmaxf(fmaxf(wanted, answer), least)));
    box.h = replied ? box.h : 56 * unit;
    picture_fill(picture, item_id("frame.command", 0, 0), box, look->theme->panel, 8 * unit);

    if (typed < 1) {
        const size_t shown = prompt + (size_t)ceilf((float)(text.length - prompt) * typed);
        buffer_cut(&text, utf8_previous(text.data, shown + 1));
    }
    Rect inside = rect_inset(box, padding, 8 * unit);
    picture_text_cut(picture, item_id("frame.command", 1, 0), rect_cut_top(&inside, 40 * unit),
                     style, buffer_text(&text));
    if (replied)
        draw_reply(picture, inside, look, command, ALIGN_LEFT);
    buffer_free(&text);
}

void compose_frame(Picture *picture, const Look *look, const Show *show, size_t beat,
                   const Viewing *viewing, FrameOptions options) {
    const float unit = look->unit;
    const bool tall = picture->height > picture->width;
    const float margin = (tall ? 48.0F : 72.0F) * unit;
    Rect page = {0, 0, picture->width, picture->height};
    if (!options.transparent)
        picture_fill(picture, item_id("frame.page", 0, 0), page, look->theme->background, 0);
    const Rect band = rect_cut_bottom(&page, (!options.captions ? 20.0F
                                              : tall            ? 300.0F
                                                                : 164.0F) *
                                                 unit);
    page = rect_inset(page, margin, 0);
    rect_cut_top(&page, 30 * unit);

    Rect head = rect_cut_top(&page, 88 * unit);
    const float title = draw_title(
        picture, (Rect){head.x, head.y, head.w * (tall ? 1 : 0.48F), head.h}, look, show, beat);
    if (tall) {
        rect_cut_top(&page, 16 * unit);
        head = rect_cut_top(&page, 88 * unit);
    } else {
        rect_cut_left(&head, title + 60 * unit);
    }
    draw_command(picture, head, look, show, beat, options.typed);
    rect_cut_top(&page, 18 * unit);

    /* While the command is being typed, nothing of it has happened. */
    const bool typing = options.typed < 1;
    const size_t staged = typing && beat > show_first_beat(show) ? beat - 1 : beat;
    const Rect foot = rect_cut_bottom(&page, 42 * unit);
    if (typing && staged == beat) {
        const Command *command = command_at(show, beat);
        if (command != NULL && show_lane_count(show) == 1)
            stage_draw(picture, page, look,
                       timeline_step(show_timeline(show, 0), command->first_step - 1), NULL);
    } else {
        compose_stage(picture, page, look, show, staged, viewing);
    }
    if (!typing && show_lane_count(show) == 1 && show_beat(show, beat)->kind != BEAT_PLOT &&
        is_in_turn(show, beat, 0))
        draw_counters(picture, foot, look, show_step(show, beat, 0), false);

    if (options.captions && !options.transparent)
        picture_fill(picture, item_id("frame.band", 0, 0), band, look->theme->panel, 0);
    if (options.captions && !typing)
        compose_caption(picture, rect_inset(band, margin, 12 * unit), look, show, beat,
                        ALIGN_CENTER);
}
