/* A picture as SVG: real shapes, and text that can be searched and edited. */
#pragma once

#include "scenes/picture/picture.h"

void svg_add_picture(Buffer *out, const Picture *picture);
