/* A canvas as a PNG file. */
#pragma once

#include "lab/draw/canvas.h"
#include "lab/export/output.h"

/* It has an alpha channel only if some pixel is not opaque. */
bool write_png(const Canvas *canvas, Output *output, Buffer *error);
