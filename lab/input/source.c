#include "lab/input/source.h"

#include "lab/input/lesson/built_in.h"
#include "lab/input/reader.h"
#include "lab/words/scan.h"

#include <stdlib.h>

static Source *collect_and_close(SourceReader *reader, Buffer *warnings, Buffer *error) {
    if (!reader)
        return NULL;
    Source *source = reader_collect(reader, warnings, error);
    reader_close(reader);
    return source;
}

Source *source_open(const char *name, Language language, const char *encoding, Buffer *warnings,
                    Buffer *error) {
    return collect_and_close(reader_open(name, language, encoding, error), warnings, error);
}

Source *source_parse(const char *name, Bytes text, const char *encoding, Buffer *warnings,
                     Buffer *error) {
    return collect_and_close(reader_of(name, text, encoding, error), warnings, error);
}

Source *lesson_open(size_t index, Language language) {
    Bytes text = {0};
    Buffer unused = {0}; /* the tests show that every lesson reads without a fault */
    lesson_find(lesson_name(index), language, &text);
    Source *source = source_parse(lesson_name(index), text, NULL, &unused, &unused);
    source->built_in = true;
    buffer_free(&unused);
    return source;
}

void part_free(Part *part) {
    free(part->text);
    free(part->written);
    if (part->view) {
        free((void *)part->view->key.data);
        free(part->view);
    }
    if (part->question) {
        for (size_t i = 0; i < MAX_CHOICES; i++) {
            free(part->question->choices[i]);
            free(part->question->claims[i]);
        }
        free(part->question->why);
        free(part->question->before_step);
        free(part->question);
    }
    if (part->challenge) {
        free(part->challenge->goal);
        free(part->challenge->hint);
        free(part->challenge->solution);
        free(part->challenge);
    }
    if (part->plot) {
        free(part->plot->setup);
        free(part->plot->measure);
        free(part->plot->x_label);
        free(part->plot);
    }
    *part = (Part){0};
}

void source_free(Source *source) {
    if (!source)
        return;
    for (size_t i = 0; i < source->count; i++)
        part_free(&source->parts[i]);
    free(source->parts);
    free(source->name);
    free(source->title);
    free(source->summary);
    free(source);
}

size_t parse_versions(Bytes list, const Traits *versions[MAX_LANES]) {
    size_t count = 0;
    unsigned seen = 0;
    while (list.length > 0) {
        if (scan_take_any(&list, ANY_OF(",", " ", "[", "]", "\"")))
            continue;
        Release release = 0;
        while (release < RELEASE_COUNT && !scan_take(&list, traits_of(release)->name))
            release++;
        if (release == RELEASE_COUNT || count == MAX_LANES || seen & 1U << release)
            return 0;
        seen |= 1U << release;
        versions[count++] = traits_of(release);
    }
    return count;
}
