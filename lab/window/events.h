/* SDL's events, as the input of lab/ui. */
#pragma once

#include "lab/ui/input.h"

#include <SDL.h>

/* False if the event is no input. `density` is the pixels for each point of the window.
 * The input borrows its text from the event. */
bool event_to_input(const SDL_Event *event, float density, Input *input);
/* Frees the text that some events own. */
void event_release(SDL_Event *event);
