/* The installed typefaces, found through fontconfig and read by FreeType. */
#pragma once

#include "lab/draw/surface.h"
#include "scenes/picture/picture.h"

typedef struct Faces Faces;
typedef struct Outline Outline;

/* NULL if there is no scalable font. */
Faces *faces_open(void);
void faces_close(Faces *faces);
bool faces_cover(Faces *faces, uint32_t code_point);

/* The character from the best face that has it, or else the sign for a missing one. Never NULL. */
Outline *faces_load(Faces *faces, Font font, uint32_t code_point);
void outline_free(Outline *outline);
/* In units of the text's size. */
float outline_advance(const Outline *outline);

/* A mask, and where its top left corner lies from the pen. The caller frees its coverage. */
typedef struct {
    Mask mask;
    int32_t left, top;
} Sprite;

/* At `size` pixels, moved right by `shift`, which is less than one. */
Sprite outline_render(const Outline *outline, float size, float shift);
