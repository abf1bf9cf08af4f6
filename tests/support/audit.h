/* Judges a display list: no text may overlap other text, leave its box, or be clipped. */
#pragma once

#include "scenes/picture/picture.h"

/* False if there is a fault, which is then described in `fault`. A missing message is one too. */
bool picture_audit(const Picture *picture, Buffer *fault);
/* Whether the two pictures draw the same pixels. */
bool pictures_equal(const Picture *a, const Picture *b);
/* The first text item that contains `part`, or NULL. */
const Item *picture_find_text(const Picture *picture, const char *part);
