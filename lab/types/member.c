#include "lab/types/member.h"

#include "structures/object/object.h"
#include "structures/packed/packed.h"
#include "structures/sds/sds.h"

void member_from_integer(Member *member, int64_t value) {
    member->text = bytes_from_int64(value, member->digits);
    member->origin = MEMBER_DECODED;
    member->stored = REF_NULL;
}

void member_from_packed(Member *member, const Heap *heap, Ref packed, size_t at) {
    member->text = packed_text(heap, packed, at, member->digits);
    member->origin = MEMBER_DECODED;
    member->stored = REF_NULL;
}

void member_from_stored(Member *member, const Heap *heap, Ref stored) {
    member->text = string_bytes(heap, stored, member->digits);
    member->origin = MEMBER_DECODED;
    member->stored = stored;
}

Ref member_store(Heap *heap, const Member *member) {
    if (!heap->host.traits->members_are_objects)
        return sds_new(heap, member->text);
    if (member->stored != REF_NULL)
        return string_retain(heap, member->stored);
    if (member->origin == MEMBER_ARGUMENT)
        return member_new(heap, member->text);
    int64_t number = 0;
    if (member->origin == MEMBER_DECODED && bytes_to_int64(member->text, &number))
        return object_new_int(heap, number);
    return object_new_text(heap, member->text);
}
