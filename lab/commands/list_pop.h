/* What the commands that pop from lists share with the other list commands. */
#pragma once

#include "lab/engine/call.h"
#include "lab/types/list_cursor.h"

void reply_list_element(Call *call, const ListCursor *cursor);
/* An array of `count` elements, at least one, from the cursor on. Tells the read as a step. */
void reply_list_run(Call *call, const ListCursor *first, ListEnd towards, uint64_t count);
/* Redis keeps no empty list. */
void delete_list_if_empty(Call *call, Bytes key, Ref object);
/* Checks a blocking command's timeout: whole seconds, or from Redis 6 a fraction too. */
bool arg_timeout(Call *call, size_t index);
