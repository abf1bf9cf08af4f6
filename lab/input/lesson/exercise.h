/* Questions, challenges and plots. Each is a directive, and then a few leaves in a fixed order. */
#pragma once

#include "lab/input/lesson/directive.h"
#include "lab/input/lesson/markdown.h"

/* One that is being put together. All zeros is none. */
typedef struct {
    bool is_open;
    Part part;
    char *claim; /* of a question, with ? for each choice's value */
    size_t right_choices;
} Exercise;

/* False if the directive opens no exercise. */
bool exercise_open(Exercise *exercise, const Directive *directive, Outlet *outlet);
/* Adds the next leaf, and sends the part on if that completes it. For a code block, `commands`
 * has its commands, one a line. */
void exercise_add(Exercise *exercise, const Leaf *leaf, Bytes commands, Outlet *outlet);
/* Fails if one is still open. */
void exercise_close(Exercise *exercise, Outlet *outlet);
