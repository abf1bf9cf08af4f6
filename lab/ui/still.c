#include "lab/ui/still.h"

#include "lab/ui/layout.h"
#include "lab/ui/paint/panels.h"

void ui_paint_window(Picture *picture, const Look *look, const Show *show, size_t beat,
                     FrameOptions options) {
    /* A window that nobody uses. It is only painted, which leaves the show as it is. */
    Ui ui = {.options.measure = picture->measure,
             .settings = settings_default(messages_language(look->messages)),
             .messages = look->messages,
             .size = {picture->width, picture->height},
             .at = PLACE_SOURCE,
             .places[PLACE_SOURCE] = {.show = (Show *)show, .beat = beat},
             .attempt.part = NO_INDEX,
             .player = {.playing = true, .speed = 1},
             .typed = options.typed,
             .in_recording = true,
             .captionless = !options.captions};
    ui.settings.theme = look->theme;
    ui.density = picture->width < picture->height ? 2 * picture->width / 1920 : 0;
    ui.layout = layout_of(&ui);
    if (!options.transparent)
        picture_fill(picture, NO_ID, ui.layout.window, look->theme->background, 0);
    Look own = {look->theme, look->messages, ui.layout.unit};
    compose_stage(picture, ui.layout.stage, &own, show, beat, NULL);
    paint_panels(picture, &ui);
}
