/* One palette for a whole GIF, so that nothing flickers. It is made of colours that really occur:
 * flat areas keep theirs exactly, and the rest go to the edges of letters and shapes. */
#pragma once

#include "lab/draw/canvas.h"

enum { PALETTE_SIZE = 255 }; /* the last of GIF's indexes means "unchanged" */

typedef struct Palette Palette;

Palette *palette_new(void);
void palette_free(Palette *palette);

/* First, show it the damaged parts of some frames. */
void palette_sample(Palette *palette, const Canvas *canvas, Damage damage);
/* Then let it choose. Fills `rgb`, and returns the number of colours. */
size_t palette_choose(Palette *palette, uint8_t rgb[3 * PALETTE_SIZE]);
/* Then it brings the damaged parts of an indexed image up to date. */
void palette_update(Palette *palette, uint8_t *indexes, const Canvas *canvas, Damage damage);
