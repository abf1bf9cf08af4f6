#include "structures/packed/entries.h"

#include "structures/format/listpack.h"
#include "structures/format/spans.h"
#include "structures/format/ziplist.h"

static bool is_ziplist(const Heap *heap, Ref list) {
    return heap_kind(heap, list) == BLOCK_ZIPLIST;
}

Place place_at(const Heap *heap, PackedView view, size_t at) {
    return (Place){at, heap->narrating ? view_index_of(view, at) : 0};
}

Place place_after(Place place, size_t entry_size) {
    return (Place){place.at + entry_size, place.index + 1};
}

void write_body(Heap *heap, Ref list, Place place, const PackedBody *body) {
    bool ziplist = is_ziplist(heap, list);
    heap_write(heap, list, place.at,
               label_at(ziplist ? FIELD_ZL_ENCODING : FIELD_LP_ENCODING, place.index),
               body->encoding, body->encoding_size);
    if (body->data_size > 0)
        heap_write(heap, list, place.at + body->encoding_size,
                   label_at(ziplist ? FIELD_ZL_DATA : FIELD_LP_DATA, place.index),
                   body->string ? body->string : body->integer, body->data_size);
}

static size_t count_offset(const Heap *heap, Ref list) {
    return is_ziplist(heap, list) ? ZIPLIST_COUNT_AT : LISTPACK_COUNT_AT;
}

void write_count(Heap *heap, Ref list, size_t count) {
    heap_write_int(heap, list, count_offset(heap, list),
                   label(is_ziplist(heap, list) ? FIELD_ZL_LEN : FIELD_LP_COUNT), 2,
                   count < PACKED_UNCOUNTED ? count : PACKED_UNCOUNTED);
}

void count_one_more(Heap *heap, Ref list) {
    const uint8_t *bytes = heap_at(heap, list);
    size_t count = load_le(bytes + count_offset(heap, list), 2);
    if (count != PACKED_UNCOUNTED)
        write_count(heap, list, count + 1);
}

typedef struct {
    Heap *heap;
    Ref list;
    Bytes source;
    size_t header_size;
    Place next;
} Copy;

static void copy_field(void *user, Field field, uint32_t offset, uint32_t length) {
    Copy *copy = user;
    if (offset < copy->header_size || offset == copy->source.length - 1)
        return;
    if (offset > copy->header_size && (field == FIELD_ZL_PREVLEN || field == FIELD_LP_ENCODING))
        copy->next.index++;
    heap_write(copy->heap, copy->list, copy->next.at, label_at(field, copy->next.index),
               copy->source.data + offset, length);
    copy->next.at += length;
}

void copy_entries(Heap *heap, Ref list, Place place, Ref source) {
    bool ziplist = is_ziplist(heap, list);
    Bytes bytes = {heap_at(heap, source), heap_size(heap, source)};
    Copy copy = {heap, list, bytes, ziplist ? ZIPLIST_HEADER_SIZE : LISTPACK_HEADER_SIZE, place};
    (ziplist ? ziplist_spans : listpack_spans)(bytes, copy_field, &copy);
}

static bool is_all_digits(Bytes text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.data[i] < '0' || text.data[i] > '9')
            return false;
    return true;
}

const char *form_of(PackedValue value, const PackedBody *body) {
    if (value.is_integer)
        return body->data_size == 0 ? "packed.form.immediate" : "packed.form.integer";
    if (value.string.length > 0 && value.string.length < INT64_DIGITS &&
        is_all_digits(value.string))
        return value.string.data[0] == '0' ? "packed.form.leading_zero" : "packed.form.too_large";
    return "packed.form.string";
}
