/* The words in an entry's cells. */
#include "scenes/dict/view.h"
#include "scenes/model/keys.h"

static const char *time_left_label(const DictView *view, int64_t deadline) {
    const int64_t minute = 60000;
    const int64_t hour = 60 * minute;
    int64_t now = view->scene->step->host.now_ms;
    if (deadline < now)
        return view_say(view, "dict.time.past", NO_ARGS);
    int64_t left = deadline - now;
    if (left < 2 * minute)
        return view_say(view, "dict.time.seconds",
                        ARGS(ARG_INT("count", left / 1000), ARG_INT("tenths", left / 100 % 10)));
    if (left < 2 * hour)
        return view_say(view, "dict.time.minutes", ARGS(ARG_INT("count", left / minute)));
    if (left < 48 * hour)
        return view_say(view, "dict.time.hours", ARGS(ARG_INT("count", left / hour)));
    return view_say(view, "dict.time.days", ARGS(ARG_INT("count", left / (24 * hour))));
}

static const char *score_label(const DictView *view, Ref place) {
    double score = 0;
    moment_read(view->scene->now, place, 0, &score, sizeof score);
    buffer_cut(view->text, 0);
    buffer_printf(view->text, "%.15g", score);
    return buffer_text(view->text);
}

static ObjectType type_of(const DictView *view, Ref object) {
    RedisObject fields = moment_object(view->scene->now, object);
    return robj_type(&fields);
}

const char *value_label(const DictView *view, uint64_t value) {
    DictRole role = view->header.role;
    if (role == DICT_EXPIRES)
        return time_left_label(view, (int64_t)value);
    if (role == DICT_SET || value == REF_NULL)
        return "";
    if (role == DICT_ZSET)
        return score_label(view, value);
    if (role == DICT_KEYSPACE && type_of(view, value) != TYPE_STRING)
        return type_name(type_of(view, value));
    return string_label(view, value);
}

Role value_role(const DictView *view, uint64_t value) {
    if (view->header.role == DICT_EXPIRES)
        return (int64_t)value < view->scene->step->host.now_ms ? ROLE_WRONG : ROLE_LINK;
    if (view->header.role == DICT_KEYSPACE && type_of(view, value) != TYPE_STRING)
        return ROLE_ENCODING;
    return ROLE_DATA;
}
