/* A lesson, a transcript or someone's notes, once read: a flat list of parts. */
#pragma once

#include "scenes/stage/stage.h"

enum { MAX_LANES = 3, MAX_CHOICES = 5 };

typedef enum {
    PART_CHAPTER,   /* text: the heading */
    PART_NARRATION, /* text: plain, and short enough for one caption */
    PART_COMMAND,   /* text: the command; written; hidden */
    PART_VIEW,      /* view, lanes: what is shown from here on */
    PART_QUESTION,  /* text, question: about the next command that is not hidden */
    PART_CHALLENGE, /* text: the goal in words; challenge */
    PART_PLOT       /* text: the caption; plot */
} PartKind;

typedef struct {
    char *choices[MAX_CHOICES];
    size_t choice_count, right;
    char *why;
    char *before_step; /* the name of the step to pause before; NULL for the command's first */
    /* The condition (lab/condition/condition.h) that each choice amounts to. The right one has one.
     */
    char *claims[MAX_CHOICES];
} Question;

typedef struct {
    char *goal; /* a condition (lab/condition/condition.h) */
    char *hint;
    char *solution; /* commands, one a line, with which `ziplab check` proves the goal possible */
} Challenge;

/* For each of the sizes, and each lane's version, a fresh engine runs `setup` and then `measure`,
 * with $N standing for the size. The plot shows one counter of that last command. */
typedef struct {
    char *setup, *measure;
    Counter counter;
    uint32_t sizes[16];
    size_t size_count;
    char *x_label;
} Plot;

typedef struct {
    PartKind kind;
    uint32_t line; /* in the file, from 1 */
    char *text;
    char *written; /* the reply as written, or NULL */
    bool hidden;
    View *view;
    uint8_t lanes; /* a bit for each lane on show; 0 for all */
    Question *question;
    Challenge *challenge;
    Plot *plot;
} Part;

typedef struct {
    char *name;    /* the path, or the built-in lesson's name */
    char *title;   /* never NULL */
    char *summary; /* never NULL */
    bool built_in;
    const Traits *versions[MAX_LANES]; /* what the lesson asks for: several to compare them */
    size_t version_count;
    Part *parts;
    size_t count, capacity;
} Source;

/* Reads a file, "-" or a built-in lesson. `encoding` may be NULL. What had to be guessed goes to
 * `warnings`, a line each. On failure returns NULL, with the cause and the place in `error`.
 * A built-in lesson has the same parts in every language. */
Source *source_open(const char *name, Language language, const char *encoding, Buffer *warnings,
                    Buffer *error);
/* The same for text in memory, such as a paste. */
Source *source_parse(const char *name, Bytes text, const char *encoding, Buffer *warnings,
                     Buffer *error);
void source_free(Source *source);
/* Frees what a part points to. */
void part_free(Part *part);

/* Reads a list such as "5.0, 7.0". Returns how many, or 0 if one is unknown, repeated or too many.
 */
size_t parse_versions(Bytes list, const Traits *versions[MAX_LANES]);

/* The built-in lessons, in teaching order. */
size_t lesson_count(void);
const char *lesson_name(size_t index);
/* Reads that lesson, even if a file has the same name. */
Source *lesson_open(size_t index, Language language);
