/* Colours. Each role has one, the same in every scene; a label always says it too. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* sRGB, with straight alpha. All zeros draws nothing. */
typedef struct {
    uint8_t r, g, b, a;
} Color;

typedef enum {
    ROLE_HEADER,   /* violet: headers, terminators, buckets, a struct's own fields */
    ROLE_LINK,     /* amber: prevlen, backlen, spans, cursors: what finds the way */
    ROLE_ENCODING, /* blue: encodings, flags, objects */
    ROLE_DATA,     /* green: the user's payload */
    ROLE_SPARE,    /* grey: spare room, slack, what is done with */
    ROLE_WRONG,    /* red, and dashed: out of date, deleted, an error */
    ROLE_COUNT
} Role;

typedef struct {
    Color ink;    /* outline and label */
    Color fill;   /* behind text */
    Color strong; /* behind text, when highlighted */
} RoleColors;

typedef struct {
    const char *name;
    Color background, panel, raised, line; /* from the back to the front */
    Color text, muted, faint;              /* `faint` is for lines, and too weak for text */
    Color accent;                          /* controls */
    RoleColors roles[ROLE_COUNT];
} Theme;

const Theme *theme_dark(void);
const Theme *theme_light(void);
/* "dark" or "light"; otherwise NULL. */
const Theme *theme_named(const char *name);

Color color_mix(Color a, Color b, float t);
Color color_fade(Color color, float opacity);
