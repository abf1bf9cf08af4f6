/* The installed typefaces, found through fontconfig and rendered by SDL2_ttf.
 * A character comes from the best face that has it, or else is the sign for a missing one. */
#pragma once

#include "lab/draw/sprite.h"
#include "scenes/picture/picture.h"

typedef struct Faces Faces;

/* NULL if there is no scalable font. */
Faces *faces_open(void);
void faces_close(Faces *faces);
bool faces_cover(Faces *faces, uint32_t character);

/* In units of the text's size. */
float faces_advance(Faces *faces, Font font, uint32_t character);
/* Trimmed, and with no hinting. */
Sprite faces_render(Faces *faces, Font font, uint32_t character, int32_t size);
