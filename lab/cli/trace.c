/* ziplab trace: prints the heap's events, one JSON object a line. */
#include "lab/cli/playback.h"
#include "lab/words/scan.h"
#include "scenes/text/text.h"

#include <inttypes.h>
#include <stdio.h>

/* A script or DEBUG POPULATE is summed up from here on. */
enum { MOST_BULK_WRITES = 1000 };

typedef struct {
    Player *player;
    Messages *messages;
    bool is_bulk;
    uint64_t writes;
    Buffer what, why;
} Trace;

/* A byte that is not UTF-8 becomes U+FFFD, since JSON has no way to write it. */
static void print_string(const char *name, Bytes text) {
    printf("\"%s\":\"", name);
    for (size_t at = 0; at < text.length;) {
        const size_t start = at;
        const uint32_t character = utf8_next((const char *)text.data, text.length, &at);
        if (character == '"' || character == '\\')
            printf("\\%c", (char)character);
        else if (character < ' ' || character == REPLACEMENT_CHARACTER || character == 0x85 ||
                 character == 0x2028 || character == 0x2029) /* some readers end lines at these */
            printf("\\u%04x", character);
        else
            fwrite(text.data + start, 1, at - start, stdout);
    }
    putchar('"');
}

static void print_hex(Bytes bytes) {
    char digits[512];
    for (size_t at = 0; at < bytes.length;) {
        size_t length = 0;
        for (; length < sizeof digits && at < bytes.length; at++) {
            digits[length++] = "0123456789abcdef"[bytes.data[at] >> 4];
            digits[length++] = "0123456789abcdef"[bytes.data[at] & 15];
        }
        fwrite(digits, 1, length, stdout);
    }
}

static void print_command(Bytes line) {
    fputs("{\"event\":\"command\",", stdout);
    print_string("line", line);
    puts("}");
}

static void print_step(Trace *trace, const char *name, Args args) {
    buffer_cut(&trace->what, 0);
    buffer_cut(&trace->why, 0);
    messages_caption(trace->messages, name, args, &trace->what, &trace->why);
    if (trace->why.length > 0 && messages_language(trace->messages) != LANGUAGE_ZH)
        buffer_add_char(&trace->what, ' ');
    buffer_add(&trace->what, trace->why.data, trace->why.length);
    printf("{\"event\":\"step\",\"name\":\"%s\",", name);
    print_string("caption", buffer_bytes(&trace->what));
    fputs(",\"numbers\":{", stdout);
    const char *joint = "";
    for (size_t i = 0; i < args.count; i++) {
        const Arg *arg = &args.items[i];
        if (arg->type == ARG_TYPE_INT && arg->name[0] != '\0') {
            printf("%s\"%s\":%" PRId64, joint, arg->name, arg->number);
            joint = ",";
        }
    }
    puts("}}");
}

static void print_write(Trace *trace, const Event *event) {
    printf("{\"event\":\"write\",\"block\":%u,\"offset\":%u,\"hex\":\"", event->block,
           event->offset);
    print_hex(event->bytes);
    printf("\",\"field\":\"%s\"}\n", field_name(event->label.field));
    if (trace->is_bulk && ++trace->writes > MOST_BULK_WRITES)
        heap_mute(engine_heap(trace->player->engine));
}

static void hear(void *user, const Event *event) {
    switch (event->type) {
    case EVENT_ALLOC:
        printf("{\"event\":\"alloc\",\"block\":%u,\"kind\":\"%s\",\"size\":%u,"
               "\"allocated\":%" PRIu64 "}\n",
               event->block, block_kind_name(event->kind), event->size, event->allocated);
        break;
    case EVENT_REALLOC:
        printf("{\"event\":\"realloc\",\"block\":%u,\"size\":%u,\"allocated\":%" PRIu64 "%s}\n",
               event->block, event->size, event->allocated,
               event->in_slack ? ",\"in_slack\":true" : "");
        break;
    case EVENT_FREE:
        printf("{\"event\":\"free\",\"block\":%u}\n", event->block);
        break;
    case EVENT_WRITE:
        print_write(user, event);
        break;
    case EVENT_MOVE:
        printf("{\"event\":\"move\",\"block\":%u,\"from\":%u,\"to\":%u,\"length\":%u}\n",
               event->block, event->from, event->offset, event->length);
        break;
    case EVENT_STEP:
        print_step(user, event->name, event->args);
        break;
    case EVENT_COMMAND: /* printed before it runs, since a muted heap would not report it */
    case EVENT_LOOK:
    case EVENT_FOCUS:
        break;
    }
}

static bool is_bulk_command(Bytes line) {
    const Bytes name = scan_word(&line);
    return scan_is_one_of(name, ANY_OF("EVAL", "EVALSHA")) ||
           (bytes_is_word(name, "DEBUG") && bytes_is_word(scan_word(&line), "POPULATE"));
}

static bool trace_part(void *user, Part *part) {
    Trace *trace = user;
    if (part->kind != PART_COMMAND)
        return true;
    Heap *heap = engine_heap(trace->player->engine);
    print_command(bytes_of(part->text));
    if (part->hidden)
        heap_mute(heap);
    trace->is_bulk = is_bulk_command(bytes_of(part->text));
    trace->writes = 0;
    player_run(trace->player, part->text);
    trace->is_bulk = false;
    if (heap_is_muted(heap)) {
        heap_unmute(heap);
        print_step(trace, part->hidden ? "trace.set_up" : "trace.summed_up", NO_ARGS);
    }
    return !ferror(stdout);
}

Status cli_trace(const Options *options, Report *report) {
    Playback playback;
    if (!playback_open(&playback, options->sources[0], options, report))
        return STATUS_BAD_INPUT;
    Trace trace = {&playback.players[0], .messages = messages_load(options->record.language)};
    Heap *heap = engine_heap(trace.player->engine);
    heap_keep_numbers(heap);
    heap_listen(heap, (Listener){hear, &trace});
    const Status status = playback_play(&playback, (PartSink){trace_part, &trace}, report);
    heap_listen(heap, (Listener){0});
    playback_close(&playback);
    messages_free(trace.messages);
    buffer_free(&trace.what);
    buffer_free(&trace.why);
    return status;
}
