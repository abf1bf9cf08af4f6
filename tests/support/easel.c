#include "tests/support/easel.h"

#include "tests/support/test.h"

#include <stdlib.h>

int easel_set_up(void **state) {
    Easel *easel = *state = checked_calloc(1, sizeof *easel);
    Buffer error = {0};
    easel->fonts = fonts_open(&error);
    buffer_free(&error);
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        easel->messages[language] = messages_load(language);
    return easel->fonts == NULL;
}

int easel_tear_down(void **state) {
    Easel *easel = *state;
    show_free(easel->show);
    picture_free(&easel->picture);
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        messages_free(easel->messages[language]);
    fonts_close(easel->fonts);
    free(easel);
    return 0;
}

void easel_open(Easel *easel, const char *path) {
    const ShowOptions options = {0};
    Buffer error = {0};
    show_free(easel->show);
    easel->show = path != NULL ? show_open(path, NULL, &options, &error, &error)
                               : show_new(NULL, &options, &error, &error);
    assert_non_null(easel->show);
    buffer_free(&error);
}

Extent easel_draw(Easel *easel, const Step *step, Stage stage, Language language, View view) {
    const Look look = {theme_dark(), easel->messages[language], stage.unit};
    picture_reset(&easel->picture, stage.width, stage.height, fonts_measure(easel->fonts));
    return stage_draw(&easel->picture, (Rect){0, 0, stage.width, stage.height}, &look, step, &view);
}

const Step *easel_run(Easel *easel, const char *line, const char *name) {
    const Turn *turn = show_type(easel->show, line);
    for (size_t beat = turn->last_beat + 1; beat-- > turn->first_beat;)
        if (name == NULL || step_is(show_step(easel->show, beat, 0), name))
            return show_step(easel->show, beat, 0);
    fail_msg("%s has no step %s", line, name);
    return NULL;
}

const Item *easel_text(const Easel *easel, const char *text) {
    const Item *item = picture_find_text(&easel->picture, text);
    if (item == NULL)
        fail_msg("the picture lacks %s", text);
    return item;
}
