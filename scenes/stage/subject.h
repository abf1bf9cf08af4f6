/* Decides what the stage shows, from the step and the viewer's choice. */
#pragma once

#include "scenes/stage/stage.h"

typedef enum {
    SHOWING_SETTINGS, /* there is no data to show, or the step is about the server itself */
    SHOWING_STRUCTURE,
    SHOWING_KEY_MEMORY,
    SHOWING_ALL_MEMORY
} Showing;

typedef struct {
    Showing showing;
    Focus focus;   /* its object is alive, or REF_NULL */
    Ref value;     /* the structure that holds that object's value */
    Ref structure; /* to draw */
    Ref companion; /* to draw with it, or REF_NULL */
} Subject;

Subject subject_of(const Step *step, const View *view);

/* Draws the path from the key to the structure, and the structure's size. */
void draw_path(const Scene *scene, const Subject *subject);
/* The version of Redis, what it is made of, and the limits in force. */
void draw_settings(const Scene *whole);
