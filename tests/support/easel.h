/* A cmocka fixture that runs commands, and draws their steps with the real fonts. */
#pragma once

#include "lab/draw/fonts.h"
#include "lab/show/show.h"
#include "scenes/stage/stage.h"
#include "tests/support/audit.h"

typedef struct {
    Fonts *fonts;
    Messages *messages[LANGUAGE_COUNT];
    Picture picture;
    Show *show;
} Easel;

typedef struct {
    float width, height, unit;
} Stage;

#define FULL_STAGE ((Stage){1760, 700, 1})
#define TALL_STAGE ((Stage){960, 1400, 1})

int easel_set_up(void **state);
int easel_tear_down(void **state);
/* With `path` NULL, an empty lab. */
void easel_open(Easel *easel, const char *path);
/* Runs a line, and returns its last step of that name; with `name` NULL, its last step. */
const Step *easel_run(Easel *easel, const char *line, const char *name);
Extent easel_draw(Easel *easel, const Step *step, Stage stage, Language language, View view);
/* The first text of the picture that has this part. The test fails if there is none. */
const Item *easel_text(const Easel *easel, const char *text);
