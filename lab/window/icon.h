/* The window's icon. */
#pragma once

#include "lab/draw/fonts.h"

/* 0xAARRGGBB with straight alpha, row after row, for the caller to free. */
uint32_t *icon_pixels(Fonts *fonts, int32_t size);
