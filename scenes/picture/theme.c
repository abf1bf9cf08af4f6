#include "scenes/picture/theme.h"

#include <math.h>
#include <string.h>

#define RGB(hex)                                                                                   \
    { (hex) >> 16 & 0xff, (hex) >> 8 & 0xff, (hex)&0xff, 0xff }

/* The hues follow Okabe and Ito's palette, which stays distinct to colour-blind viewers. */
static const Theme DARK = {
    .name = "dark",
    .background = RGB(0x12141b),
    .panel = RGB(0x1a1d27),
    .raised = RGB(0x2a3040),
    .line = RGB(0x343b4e),
    .text = RGB(0xeceef4),
    .muted = RGB(0x9ea6ba),
    .faint = RGB(0x5a637a),
    .accent = RGB(0x52b2ec),
    .roles =
        {
            [ROLE_HEADER] = {RGB(0xa497f5), RGB(0x28273f), RGB(0x4a437d)},
            [ROLE_LINK] = {RGB(0xf2a93b), RGB(0x372c1e), RGB(0x6e5024)},
            [ROLE_ENCODING] = {RGB(0x56b4ec), RGB(0x1c2e3e), RGB(0x27516f)},
            [ROLE_DATA] = {RGB(0x40c79d), RGB(0x19312f), RGB(0x215a4c)},
            [ROLE_SPARE] = {RGB(0x8d95aa), RGB(0x1c1f29), RGB(0x363c4d)},
            [ROLE_WRONG] = {RGB(0xff7d6e), RGB(0x3a2325), RGB(0x6b3431)},
        },
};

static const Theme LIGHT = {
    .name = "light",
    .background = RGB(0xfbfaf7),
    .panel = RGB(0xefede7),
    .raised = RGB(0xdfddd6),
    .line = RGB(0xcecbc2),
    .text = RGB(0x1a1d27),
    .muted = RGB(0x565e75),
    .faint = RGB(0xa3a5ad),
    .accent = RGB(0x146bb0),
    .roles =
        {
            [ROLE_HEADER] = {RGB(0x634dc8), RGB(0xeae7f4), RGB(0xcdc4ef)},
            [ROLE_LINK] = {RGB(0xa05c00), RGB(0xf7ecd8), RGB(0xedce98)},
            [ROLE_ENCODING] = {RGB(0x146bb0), RGB(0xe1edf6), RGB(0xb3d5ef)},
            [ROLE_DATA] = {RGB(0x087a57), RGB(0xdfeee6), RGB(0xaadcc6)},
            [ROLE_SPARE] = {RGB(0x666c7c), RGB(0xefede7), RGB(0xd8d6cf)},
            [ROLE_WRONG] = {RGB(0xc23222), RGB(0xfae5e1), RGB(0xf3bdb4)},
        },
};

const Theme *theme_dark(void) {
    return &DARK;
}

const Theme *theme_light(void) {
    return &LIGHT;
}

const Theme *theme_named(const char *name) {
    if (strcmp(name, DARK.name) == 0)
        return &DARK;
    return strcmp(name, LIGHT.name) == 0 ? &LIGHT : NULL;
}

static uint8_t mix_channel(uint8_t a, uint8_t b, float t) {
    return (uint8_t)lrintf((float)a + (float)(b - a) * t);
}

Color color_mix(Color a, Color b, float t) {
    /* What is not drawn has no hue to pass through. */
    const Color from = a.a == 0 ? b : a, to = b.a == 0 ? a : b;
    return (Color){mix_channel(from.r, to.r, t), mix_channel(from.g, to.g, t),
                   mix_channel(from.b, to.b, t), mix_channel(a.a, b.a, t)};
}

Color color_fade(Color color, float opacity) {
    color.a = mix_channel(0, color.a, opacity);
    return color;
}
