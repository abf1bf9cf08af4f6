/* Motion. A scene only says where things stand after each step; this makes the frames between. */
#pragma once

#include "scenes/picture/picture.h"

/* The frame at time `t`, from 0 (exactly `from`) to 1 (exactly `to`). Items with the same id
 * glide, stretch and change colour; what is gone fades out first, and what is new fades in last. */
void tween(const Picture *from, const Picture *to, float t, Picture *out);
