#include "scenes/bytes/strings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "scenes/model/keys.h"
#include "structures/support/checked.h"

SdsAt sds_on_show(const Scene *scene, Ref ref) {
    if (ref_offset(ref) == 0) {
        uint32_t size = moment_block(scene->now, ref).size;
        uint8_t *bytes = checked_malloc(size);
        moment_read(scene->now, ref, 0, bytes, size);
        ref = ref_make(ref_block(ref), sds_find_buf(scene->traits, (Bytes){bytes, size}));
        free(bytes);
    }
    return ref_offset(ref) > 0 ? (SdsAt){ref, moment_sds(scene->now, scene->traits, ref)}
                               : (SdsAt){0};
}

typedef struct {
    const Scene *scene;
    Ref block;
    uint32_t from, to; /* the bytes whose fields are wanted */
    Group group;
} Gathering;

/* Lit if the step is about it: a field that it read, a new number, or new room. */
static CellState header_state(const Scene *scene, FieldAt at) {
    const Step *step = scene->step;
    bool is_value = at.field == FIELD_OBJECT_INT;
    if (step_touched(step, EVENT_LOOK, at.block, at.offset, at.length) ||
        (is_value && step_touched(step, EVENT_WRITE, at.block, at.offset, at.length)))
        return CELL_LIT;
    if (moment_block(step->before, at.block).kind == BLOCK_NONE ||
        moment_int(step->before, at.block, at.offset, at.length) ==
            moment_int(scene->now, at.block, at.offset, at.length))
        return CELL_PLAIN;
    bool grew = at.field == FIELD_SDS_ALLOC && step_touch(step, EVENT_REALLOC, at.block) != NULL;
    return grew ? CELL_LIT : CELL_CHANGED;
}

static void gather(void *user, Field field, uint32_t offset, uint32_t length) {
    Gathering *gathering = user;
    const Scene *scene = gathering->scene;
    if (offset < gathering->from || offset >= gathering->to)
        return;
    FieldAt at = {gathering->block, offset, length, field};
    Cell cell = cell_of(scene, item_part(gathering->group.id, 100U + field), at, length);
    cell.state = header_state(scene, at);
    if (field == FIELD_OBJECT_PTR)
        cell.opens = moment_ref(scene->now, at.block, offset);
    if (ref_is_sds(cell.opens))
        snprintf(cell.value, sizeof cell.value, "→ buf");
    group_add(scene, &gathering->group, cell);
}

static Group gather_header(const Scene *scene, Ref ref, uint32_t from, uint32_t to,
                           const char *title) {
    Ref block = ref_start(ref);
    Gathering gathering = {scene, block, from, to, {.id = item_id("struct", block, from)}};
    union {
        RedisObject aligned;
        uint8_t bytes[OBJECT_SIZE + SDS_MAX_HEADER];
    } start;
    Bytes bytes = {start.bytes, sizeof start.bytes};
    moment_read(scene->now, block, 0, start.bytes, sizeof start.bytes);
    if (ref_offset(ref) > 0)
        sds_spans(scene->traits, bytes, ref_offset(ref), gather, &gathering);
    else
        object_spans(scene->traits, bytes, gather, &gathering);

    Group *group = &gathering.group;
    snprintf(group->title, sizeof group->title, "%s", title);
    label_say(scene, group->detail, sizeof group->detail, "bytes.size",
              ARGS(ARG_INT("size", group->size)));
    return *group;
}

Group object_group(const Scene *scene, Ref object) {
    return gather_header(scene, object, 0, OBJECT_SIZE, "redisObject");
}

Group sds_header_group(const Scene *scene, SdsAt sds) {
    uint32_t end = ref_offset(sds.buf);
    return gather_header(scene, sds.buf, end - (uint32_t)sds_header_size(sds.header.type), end,
                         sds_type_name(sds.header.type));
}

typedef struct {
    uint32_t from, to;
} Range;

/* The part of `content` from the first byte that the step wrote or read to the last. */
static Range touched_part(const Step *step, Ref block, Range content) {
    Range part = {content.to, content.from};
    for (size_t i = 0; i < step->touch_count; i++) {
        const Touch *touch = &step->touches[i];
        uint32_t from = touch->offset > content.from ? touch->offset : content.from;
        uint32_t to = touch->offset + touch->length;
        to = to < content.to ? to : content.to;
        if (touch->block == ref_block(block) && from < to &&
            (touch->type == EVENT_WRITE || touch->type == EVENT_LOOK))
            part = (Range){from < part.from ? from : part.from, to > part.to ? to : part.to};
    }
    return part.from < part.to ? part : (Range){content.to, content.to};
}

Group sds_content_group(const Scene *scene, SdsAt sds, float width) {
    Ref block = ref_start(sds.buf);
    Range all = {ref_offset(sds.buf), ref_offset(sds.buf) + (uint32_t)sds.header.length};
    Range lit = touched_part(scene->step, block, all);
    const Range parts[] = {{all.from, lit.from}, lit, {lit.to, all.to}};
    size_t left =
        (size_t)(parts[0].to > parts[0].from) + (lit.to > lit.from) + (parts[2].to > parts[2].from);

    Group group = {.id = item_id("content", block, 0)};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        FieldAt at = {block, parts[i].from, parts[i].to - parts[i].from, FIELD_SDS_BUF};
        if (at.length == 0)
            continue;
        float room = fmaxf(0, width - group.width - 1.5F * BYTE_WIDTH) / BYTE_WIDTH;
        float after = fminf((float)(all.to - parts[i].to), room * (1 - 1 / (float)left--));
        Cell cell =
            cell_of(scene, item_part(group.id, 100 + group.count), at, (size_t)(room - after));
        cell.state = i == 1 ? CELL_LIT : CELL_PLAIN;
        group_add(scene, &group, cell);
    }
    group_add(
        scene, &group,
        cell_of(scene, item_part(group.id, 99), (FieldAt){block, all.to, 1, FIELD_SDS_END}, 1));
    return group;
}

Group sds_spare_group(const Scene *scene, SdsAt sds) {
    Group group = {.id = item_id("spare", ref_block(sds.buf), 0)};
    if (sds.header.capacity <= sds.header.length)
        return group;
    uint64_t spare = sds.header.capacity - sds.header.length;
    char size[32];
    label_say(scene, size, sizeof size, "bytes.amount", ARGS(ARG_INT("size", spare)));
    Cell cell = cell_empty(item_part(group.id, 100), fminf((float)spare, 3) * BYTE_WIDTH, size);
    cell.name = messages_get(scene->messages, "bytes.spare");
    cell.note = messages_get(scene->messages, "bytes.spare.about");
    group_add(scene, &group, cell);
    return group;
}
