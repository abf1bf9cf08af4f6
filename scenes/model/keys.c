#include "scenes/model/keys.h"

#include "scenes/model/allocations.h"
#include "scenes/model/dicts.h"

Database moment_database(Moment moment, uint8_t db) {
    Database database = {0};
    if (db < DATABASE_COUNT)
        moment_read(moment, moment_root(moment), db * sizeof database, &database, sizeof database);
    return database;
}

RedisObject moment_object(Moment moment, Ref object) {
    RedisObject fields = {.type_and_encoding = TYPE_STRING | ENCODING_INT << 4,
                          .ptr = ref_offset(object)};
    if (!ref_is_shared(object))
        moment_read(moment, ref_start(object), 0, &fields, sizeof fields);
    return fields;
}

SdsHeader moment_sds(Moment moment, const Traits *traits, Ref sds) {
    uint8_t header[SDS_MAX_HEADER] = {0};
    uint32_t buf = ref_offset(sds);
    size_t length = buf < sizeof header ? buf : sizeof header;
    moment_read(moment, ref_start(sds), buf - length, header + sizeof header - length, length);
    return sds_decode(traits, header + sizeof header);
}

size_t moment_string(Moment moment, const Traits *traits, Ref ref, size_t limit, Buffer *out) {
    if (!ref_is_sds(ref)) {
        RedisObject object = moment_object(moment, ref);
        if (robj_encoding(&object) == ENCODING_INT) {
            char digits[INT64_DIGITS];
            Bytes text = bytes_from_int64((int64_t)object.ptr, digits);
            buffer_add(out, text.data, text.length < limit ? text.length : limit);
            return text.length;
        }
        ref = object.ptr;
    }
    if (!ref_is_sds(ref))
        return 0;
    size_t length = (size_t)moment_sds(moment, traits, ref).length;
    size_t wanted = length < limit ? length : limit;
    if (wanted > 0)
        moment_read(moment, ref, 0, buffer_extend(out, wanted), wanted);
    return length;
}

static DictHeader keys_of(Moment moment, uint8_t db) {
    return moment_dict(moment, moment_database(moment, db).keys);
}

uint64_t keys_count(Moment moment, uint8_t db) {
    DictHeader header = keys_of(moment, db);
    return header.ht[0].used + header.ht[1].used;
}

uint64_t keys_bucket_count(Moment moment, uint8_t db) {
    DictHeader header = keys_of(moment, db);
    return header.ht[0].size + header.ht[1].size;
}

typedef struct {
    Moment moment;
    const Traits *traits;
    Bytes start;
    Ref found;
} PrefixSearch;

static bool lacks_prefix(void *user, Ref entry, DictEntry fields) {
    PrefixSearch *search = user;
    Buffer text = {0};
    moment_string(search->moment, search->traits, fields.key, search->start.length, &text);
    if (bytes_equal(buffer_bytes(&text), search->start))
        search->found = entry;
    buffer_free(&text);
    return search->found == REF_NULL;
}

KeyEntry keys_find(Moment moment, const Host *host, uint8_t db, Bytes key) {
    DictHeader header = keys_of(moment, db);
    Ref entry = moment_dict_find(moment, host, &header, key).entry;
    if (entry == REF_NULL && key.length == STEP_KEY_LIMIT) {
        PrefixSearch search = {moment, host->traits, key, REF_NULL};
        moment_dict_each(moment, &header, 0, lacks_prefix, &search);
        entry = search.found;
    }
    if (entry == REF_NULL)
        return (KeyEntry){0};
    DictEntry fields = moment_entry(moment, entry);
    return (KeyEntry){entry, fields.key, fields.value};
}

typedef struct {
    bool (*visit)(void *user, KeyEntry entry);
    void *user;
} KeyVisitor;

static bool visit_key(void *user, Ref entry, DictEntry fields) {
    const KeyVisitor *visitor = user;
    return visitor->visit(visitor->user, (KeyEntry){entry, fields.key, fields.value});
}

void keys_each(Moment moment, uint8_t db, uint64_t first, bool (*visit)(void *user, KeyEntry entry),
               void *user) {
    DictHeader header = keys_of(moment, db);
    moment_dict_each(moment, &header, first, visit_key, &(KeyVisitor){visit, user});
}

ValueInfo value_info(Moment moment, Ref object) {
    RedisObject fields = moment_object(moment, object);
    ObjectType type = robj_type(&fields);
    return (ValueInfo){type_name(type), encoding_name(robj_encoding(&fields)),
                       type == TYPE_STRING ? object : fields.ptr};
}

static void add_allocated(void *user, const Allocation *allocation) {
    *(double *)user += (double)allocation->info.allocated * allocation->weight;
}

KeyCost key_cost(Moment moment, const Host *host, KeyEntry entry, size_t sample) {
    double bytes = 0;
    Survey survey = {.moment = moment,
                     .traits = host->traits,
                     .sample = sample,
                     .sink = add_allocated,
                     .user = &bytes};
    bool estimated = survey_key(&survey, entry).estimated;
    return (KeyCost){(uint64_t)(bytes + 0.5), estimated};
}
