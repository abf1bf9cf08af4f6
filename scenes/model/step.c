#include "scenes/model/step.h"

#include "structures/support/checked.h"

#include <string.h>

static size_t kept_length(const Arg *arg) {
    return arg->type == ARG_TYPE_DATA && arg->text.length > STEP_TEXT_LIMIT ? STEP_TEXT_LIMIT
                                                                            : arg->text.length;
}

/* Copies to `*cursor`, with a terminator, and moves it on. */
static Bytes keep(uint8_t **cursor, const uint8_t *data, size_t length) {
    const Bytes kept = {*cursor, length};
    if (length > 0)
        memcpy(*cursor, data, length);
    (*cursor)[length] = '\0';
    *cursor += length + 1;
    return kept;
}

Step *step_copy(const Step *step, size_t *bytes) {
    Focus focus = step->focus;
    if (focus.key.length > STEP_KEY_LIMIT)
        focus.key.length = STEP_KEY_LIMIT;
    *bytes = sizeof *step + step->args.count * sizeof(Arg) + step->touch_count * sizeof(Touch) +
             focus.key.length + 1;
    for (size_t i = 0; i < step->args.count; i++)
        *bytes += kept_length(&step->args.items[i]) + 1;

    Step *copy = checked_malloc(*bytes);
    Arg *args = (Arg *)(copy + 1);
    Touch *touches = (Touch *)(args + step->args.count);
    uint8_t *cursor = (uint8_t *)(touches + step->touch_count);
    *copy = *step;
    copy->args.items = args;
    copy->touches = touches;
    copy->focus.key = keep(&cursor, focus.key.data, focus.key.length);
    if (step->touch_count > 0)
        memcpy(touches, step->touches, step->touch_count * sizeof *touches);
    for (size_t i = 0; i < step->args.count; i++) {
        args[i] = step->args.items[i];
        if (args[i].type == ARG_TYPE_DATA && args[i].number == 0)
            args[i].number = (int64_t)args[i].text.length;
        args[i].text = keep(&cursor, args[i].text.data, kept_length(&args[i]));
    }
    return copy;
}

bool step_is(const Step *step, const char *name) {
    return strcmp(step->name, name) == 0;
}

bool step_is_of(const Step *step, const char *prefix) {
    return strncmp(step->name, prefix, strlen(prefix)) == 0;
}

const Arg *step_arg(const Step *step, const char *name) {
    for (size_t i = 0; i < step->args.count; i++)
        if (strcmp(step->args.items[i].name, name) == 0)
            return &step->args.items[i];
    return NULL;
}

int64_t step_int(const Step *step, const char *name, int64_t otherwise) {
    const Arg *arg = step_arg(step, name);
    return arg != NULL ? arg->number : otherwise;
}

const Touch *step_touch(const Step *step, EventType type, Ref ref) {
    for (size_t i = step->touch_count; i > 0; i--)
        if (step->touches[i - 1].type == type && step->touches[i - 1].block == ref_block(ref))
            return &step->touches[i - 1];
    return NULL;
}

bool step_touched(const Step *step, EventType type, Ref ref, size_t offset, size_t length) {
    for (size_t i = 0; i < step->touch_count; i++) {
        const Touch *touch = &step->touches[i];
        if (touch->type == type && touch->block == ref_block(ref) &&
            touch->offset < offset + length && offset < (size_t)touch->offset + touch->length)
            return true;
    }
    return false;
}
