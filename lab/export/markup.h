/* Text and numbers for SVG, HTML and WebVTT. The user's text can never become markup. */
#pragma once

#include "structures/support/buffer.h"

/* Escapes & < and >. Control characters become spaces, and what is not UTF-8 or not allowed in
 * XML becomes U+FFFD. For an element's content, not for an attribute. */
void markup_add_text(Buffer *out, const char *text);
/* A JSON string with its quotes, which is safe inside a <script> element. */
void markup_add_json(Buffer *out, const char *text);
/* With at most two decimals, and a point in every locale. */
void markup_add_number(Buffer *out, float number);
