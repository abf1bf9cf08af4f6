/* A video frame: the planes Y, Cb and Cr of yuv420p, one after the other, in BT.709's limited
 * range. Its width and height are even. */
#pragma once

#include "lab/draw/canvas.h"

size_t yuv_size(const Canvas *canvas);
/* Brings the damaged parts of `planes` up to date with the canvas. */
void yuv_update(uint8_t *planes, const Canvas *canvas, Damage damage);
