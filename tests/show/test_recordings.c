/* The recordings of real servers: the replies are theirs, and the events tell the whole truth. */
#include "lab/input/written.h"
#include "lab/timeline/timeline.h"
#include "scenes/model/labels.h"
#include "tests/support/recordings.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

static Source *open_recording(const char *path) {
    Buffer error = {0};
    Source *source = source_open(path, LANGUAGE_EN, NULL, &error, &error);
    assert_string_equal(buffer_text(&error), "");
    assert_non_null(source);
    buffer_free(&error);
    return source;
}

static EngineOptions default_options(void) {
    return (EngineOptions){.traits = traits_default(), .max_memory = DEFAULT_MAX_MEMORY};
}

/* ---- A listener that knows the five memory events and nothing else ---- */

typedef struct {
    Buffer *blocks;
    size_t count, capacity;
} Mirror;

static void resize(Buffer *block, size_t size) {
    buffer_cut(block, size);
    const size_t more = size - block->length;
    memset(buffer_extend(block, more), 0, more);
}

static void replay(void *user, const Event *event) {
    Mirror *mirror = user;
    if (!event_changes_memory(event->type))
        return;
    mirror->blocks =
        checked_grow(mirror->blocks, &mirror->capacity, event->block + 1, sizeof(Buffer));
    while (mirror->count <= event->block)
        mirror->blocks[mirror->count++] = (Buffer){0};
    Buffer *block = &mirror->blocks[event->block];
    assert_true((block->data == NULL) == (event->type == EVENT_ALLOC));
    if (event->type == EVENT_ALLOC || event->type == EVENT_REALLOC)
        resize(block, event->size);
    else if (event->type == EVENT_WRITE && block->data != NULL)
        memcpy(block->data + event->offset, event->bytes.data, event->bytes.length);
    else if (event->type == EVENT_MOVE && block->data != NULL)
        memmove(block->data + event->offset, block->data + event->from, event->length);
    else
        buffer_free(block);
}

static void assert_mirrors(const Mirror *mirror, const Heap *heap) {
    for (uint32_t number = 1; number < mirror->count; number++) {
        const Buffer *block = &mirror->blocks[number];
        assert_int_equal(block->data == NULL, heap_kind(heap, number) == BLOCK_NONE);
        if (block->data != NULL)
            assert_true(bytes_equal(buffer_bytes(block),
                                    (Bytes){heap_at(heap, number), heap_size(heap, number)}));
    }
}

static void check_replies_and_events(const char *path, void *differences) {
    Source *source = open_recording(path);
    Engine *engine = engine_new(default_options());
    Client *client = client_new(engine);
    Mirror mirror = {0};
    Buffer reply = {0};
    heap_listen(engine_heap(engine), (Listener){replay, &mirror});
    for (const Part *part = source->parts; part < source->parts + source->count; part++) {
        if (part->kind != PART_COMMAND)
            continue;
        buffer_cut(&reply, 0);
        engine_run_line(engine, client, bytes_of(part->text), &reply);
        if (!written_reply_holds(part->text, part->written, buffer_bytes(&reply))) {
            print_error("%s:%u: %.200s\n", path, (unsigned)part->line, buffer_text(&reply));
            ++*(size_t *)differences;
        }
        assert_mirrors(&mirror, engine_heap(engine));
    }
    heap_listen(engine_heap(engine), (Listener){0});
    for (size_t i = 0; i < mirror.count; i++)
        buffer_free(&mirror.blocks[i]);
    free(mirror.blocks);
    buffer_free(&reply);
    client_free(client);
    engine_free(engine);
    source_free(source);
}

static void replies_match_and_events_rebuild_the_bytes(void **state) {
    (void)state;
    size_t differences = 0;
    each_recording(check_replies_and_events, &differences);
    assert_int_equal(differences, 0);
}

/* ---- The model, which the picture is drawn from ---- */

/* The labels that writes and moves left are those that a parser finds. */
static void assert_modelled(Moment now, const Heap *heap, Ref block, const char *path,
                            const Part *part) {
    const BlockInfo info = moment_block(now, block);
    assert_int_equal(info.kind, heap_kind(heap, block));
    if (!labels_are_kept(info.kind))
        return;
    const Bytes bytes = {heap_at(heap, block), heap_size(heap, block)};
    uint8_t *modelled = checked_malloc(info.size);
    moment_read(now, block, 0, modelled, info.size);
    assert_true(bytes_equal(bytes, (Bytes){modelled, info.size}));
    free(modelled);

    Labels *parsed = labels_decode(info.kind, bytes, &(uint32_t){1});
    const Spans spans = moment_spans(now, block);
    bool same = spans.count == parsed->count;
    for (size_t i = 0; same && i < spans.count; i++)
        same = spans.items[i].offset == parsed->items[i].offset &&
               spans.items[i].length == parsed->items[i].length &&
               spans.items[i].field == parsed->items[i].field;
    labels_release(parsed);
    if (!same)
        fail_msg("%s:%u: the labels of a %s differ from its bytes", path, (unsigned)part->line,
                 block_kind_name(info.kind));
}

static void check_model(const char *path, void *user) {
    (void)user;
    Source *source = open_recording(path);
    Timeline *timeline = timeline_new(default_options());
    const Heap *heap = engine_heap(timeline_engine(timeline));
    for (const Part *part = source->parts; part < source->parts + source->count; part++) {
        if (part->kind != PART_COMMAND)
            continue;
        const Command *command = timeline_run(timeline, bytes_of(part->text));
        const Moment now = timeline_step(timeline, SIZE_MAX)->after;
        assert_true(command->step_count > 0);
        assert_int_equal(moment_used(now), heap_used(heap));
        for (size_t i = 0; i < command->step_count; i++) {
            const Step *step = timeline_step(timeline, command->first_step + i);
            for (size_t touch = 0; touch < step->touch_count; touch++)
                if (touch == 0 || step->touches[touch].block != step->touches[touch - 1].block)
                    assert_modelled(now, heap, step->touches[touch].block, path, part);
        }
    }
    timeline_free(timeline);
    source_free(source);
}

static void the_model_has_the_bytes_and_their_fields(void **state) {
    (void)state;
    each_recording(check_model, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replies_match_and_events_rebuild_the_bytes),
        cmocka_unit_test(the_model_has_the_bytes_and_their_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
