/* The learner's part in a lesson: predictions and challenges. */
#pragma once

#include "lab/ui/state.h"

/* Whether the beat is a question or its answer, and a choice was picked for it. */
bool lesson_prediction(const Ui *ui, size_t beat, size_t *choice);
void lesson_forget_predictions(Ui *ui);
/* The question that is being asked, or NULL. */
const Question *lesson_question(const Ui *ui);
/* Takes the prediction, and plays on to the answer. */
void lesson_predict(Ui *ui, size_t choice);
/* Marks the next choice without going on: all that a clicker's spare button can do. */
void lesson_mark_next(Ui *ui);

/* The challenge that is being set or attempted, or NULL. */
const Part *lesson_challenge(const Ui *ui);
/* Judges the latest command of an attempt. */
void lesson_judge(Ui *ui);
/* Runs the lesson's own solution, on the data as the lesson left it. */
void lesson_demonstrate(Ui *ui);
void lesson_drop_attempt(Ui *ui);
/* Whether the lesson has beats after the one at which it stands. */
bool lesson_has_more(const Ui *ui);
/* Leaves the branch for the lesson's next beat; after its last, for the list of lessons. */
void lesson_go_on(Ui *ui);

/* A step in presenter mode, which also leads into a challenge's solution and out of it again. */
void lesson_click(Ui *ui, int64_t direction);
