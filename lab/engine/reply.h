/* Replies, in RESP2. Each call adds one value to the command's reply. */
#pragma once

#include "lab/engine/call.h"

void reply_ok(Call *call);
void reply_status(Call *call, const char *status);
void reply_int(Call *call, int64_t number);
void reply_count(Call *call, uint64_t count);
void reply_bulk(Call *call, Bytes bytes);
void reply_text(Call *call, const char *text);
/* Two bulk strings: a name and its value. */
void reply_pair(Call *call, const char *name, const char *value);
void reply_bulk_int(Call *call, int64_t number);
/* A score: 17 significant digits, or "inf" or "-inf". */
void reply_double(Call *call, double number);
/* An sds or a string object; nil for REF_NULL. */
void reply_string(Call *call, Ref string);
void reply_nil(Call *call);
void reply_nil_array(Call *call);
/* The next `count` values are its elements. */
void reply_array(Call *call, uint64_t count);

/* For an array whose length is known only afterwards: take a mark, add the elements, and close. */
size_t reply_mark(const Call *call);
void reply_close_array(Call *call, size_t mark, uint64_t count);

/* The text starts with its code, as in "ERR no such key". Line breaks in it become spaces. */
void reply_error(Call *call, const char *format, ...) __attribute__((format(printf, 2, 3)));
void reply_syntax_error(Call *call);
void reply_wrong_type(Call *call);
/* "wrong number of arguments for 'NAME' command" */
void reply_wrong_arity(Call *call);
/* For "%.*s" in an error: at most 128 bytes of the user's. */
#define QUOTED(bytes) (int)((bytes).length < 128 ? (bytes).length : 128), (const char *)(bytes).data
/* For argv[1] of a command such as OBJECT, in this version's words. */
void reply_unknown_subcommand(Call *call);
