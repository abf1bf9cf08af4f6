/* Replies as redis-cli prints them on a terminal. */
#pragma once

#include "structures/support/buffer.h"

/* In double quotes, with all but printable ASCII escaped. */
void print_quoted(Bytes bytes, Buffer *out);
/* Adds one whole RESP2 reply, with no newline at the end. With `raw`, a bulk reply is printed as
 * plain lines, as INFO's is. */
void print_reply(Bytes resp, bool raw, Buffer *out);
