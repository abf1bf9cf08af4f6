#include "lab/input/lesson/markdown.h"

#include "lab/input/markup.h"
#include "lab/words/scan.h"
#include "scenes/text/text.h"

#include <md4c.h>

/* md4c gives no line numbers, but most of the text that it hands over points into the document. */
typedef struct {
    Bytes document;
    bool (*visit)(void *user, const Leaf *leaf);
    void *user;
    size_t counted; /* `line` is the number of the line at this offset */
    uint32_t line;
    unsigned quotes, images, code_spans;
    bool in_label, after_line_break;

    Leaf leaf;
    size_t start, end; /* of the leaf's text in the document; `end` is 0 while it has none */
    Buffer text, code, comment, info, entity;
} Walk;

static uint32_t line_at(Walk *walk, size_t offset) {
    for (; walk->counted < offset; walk->counted++)
        walk->line += walk->document.data[walk->counted] == '\n';
    return walk->line;
}

static bool visit_leaf(Walk *walk) {
    const Bytes document = walk->document;
    size_t start = walk->start;
    while (start > 0 && document.data[start - 1] != '\n')
        start--;
    const size_t end = walk->end + scan_find(scan_after(document, walk->end), "\n");
    Leaf *leaf = &walk->leaf;
    leaf->lines = (Bytes){document.data + start, end - start};
    leaf->first_line = line_at(walk, start);
    leaf->last_line = line_at(walk, end);
    leaf->quotes = walk->quotes;
    leaf->info = buffer_bytes(&walk->info);
    leaf->text = buffer_bytes(&walk->text);
    leaf->code = buffer_bytes(&walk->code);
    leaf->comment = buffer_bytes(&walk->comment);
    return walk->visit(walk->user, leaf);
}

/* Any block's start or end ends the leaf, since a tight list's items have no paragraphs. */
static bool end_leaf(Walk *walk) {
    const bool goes_on = walk->end == 0 || visit_leaf(walk);
    walk->leaf = (Leaf){0};
    walk->end = walk->code_spans = 0;
    walk->after_line_break = false;
    buffer_cut(&walk->text, 0);
    buffer_cut(&walk->code, 0);
    buffer_cut(&walk->comment, 0);
    buffer_cut(&walk->info, 0);
    return goes_on;
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *user) {
    Walk *walk = user;
    const bool continues_task = type == MD_BLOCK_P && walk->leaf.kind == LEAF_TASK && !walk->end;
    if (!continues_task && !end_leaf(walk))
        return -1;
    walk->quotes += type == MD_BLOCK_QUOTE;
    if (type == MD_BLOCK_H) {
        walk->leaf = (Leaf){LEAF_HEADING, .level = ((const MD_BLOCK_H_DETAIL *)detail)->level};
    } else if (type == MD_BLOCK_LI && ((const MD_BLOCK_LI_DETAIL *)detail)->is_task) {
        const char mark = ((const MD_BLOCK_LI_DETAIL *)detail)->task_mark;
        walk->leaf = (Leaf){LEAF_TASK, .checked = mark != ' '};
    } else if (type == MD_BLOCK_CODE) {
        const MD_ATTRIBUTE info = ((const MD_BLOCK_CODE_DETAIL *)detail)->info;
        walk->leaf.kind = LEAF_CODE;
        buffer_add(&walk->info, info.text, info.size);
    } else if (type == MD_BLOCK_HTML || type == MD_BLOCK_TH || type == MD_BLOCK_TD) {
        walk->leaf.kind = type == MD_BLOCK_HTML ? LEAF_HTML : LEAF_CELL;
    }
    return 0;
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *user) {
    (void)detail;
    Walk *walk = user;
    const bool goes_on = end_leaf(walk);
    walk->quotes -= type == MD_BLOCK_QUOTE;
    return goes_on ? 0 : -1;
}

static int enter_span(MD_SPANTYPE type, void *detail, void *user) {
    (void)detail;
    Walk *walk = user;
    walk->images += type == MD_SPAN_IMG;
    walk->code_spans += type == MD_SPAN_CODE;
    if (type == MD_SPAN_STRONG)
        walk->in_label = walk->text.length == 0;
    return 0;
}

static int leave_span(MD_SPANTYPE type, void *detail, void *user) {
    (void)detail;
    Walk *walk = user;
    walk->images -= type == MD_SPAN_IMG;
    if (type == MD_SPAN_STRONG && walk->in_label)
        walk->leaf.label = walk->text.length;
    return 0;
}

static bool is_wide_at(Bytes text, size_t at) {
    return is_wide_character(utf8_next((const char *)text.data, text.length, &at));
}

/* A line break becomes a space, but not between two Chinese characters. */
static void add_words(Walk *walk, Bytes words) {
    Buffer *text = &walk->text;
    if (walk->after_line_break && text->length > 0 && words.length > 0 &&
        !(is_wide_at(words, 0) &&
          is_wide_at(buffer_bytes(text), utf8_previous(text->data, text->length))))
        buffer_add_char(text, ' ');
    walk->after_line_break = false;
    buffer_add(text, words.data, words.length);
}

static int take_text(MD_TEXTTYPE type, const MD_CHAR *data, MD_SIZE size, void *user) {
    Walk *walk = user;
    const Bytes piece = {(const uint8_t *)data, size};
    const size_t offset = (uintptr_t)data - (uintptr_t)walk->document.data;
    if (offset < walk->document.length && size > 0) {
        walk->start = walk->end == 0 ? offset : walk->start;
        walk->end = offset + size;
    }
    if (walk->leaf.kind == LEAF_CODE || walk->leaf.kind == LEAF_HTML || walk->images > 0)
        return 0;
    if (type == MD_TEXT_BR || type == MD_TEXT_SOFTBR)
        walk->after_line_break = true;
    else if (type == MD_TEXT_HTML)
        buffer_add(&walk->comment, data, size);
    else if (type == MD_TEXT_ENTITY)
        add_words(walk, markup_undo(piece, MARKUP_ENTITIES, &walk->entity));
    else
        add_words(walk, piece);
    if (type == MD_TEXT_CODE && walk->code_spans == 1)
        buffer_add(&walk->code, data, size);
    return 0;
}

void markdown_walk(Bytes text, uint32_t first_line, bool (*visit)(void *user, const Leaf *leaf),
                   void *user) {
    const MD_PARSER parser = {
        .flags = MD_FLAG_TASKLISTS | MD_FLAG_TABLES | MD_FLAG_STRIKETHROUGH,
        .enter_block = enter_block,
        .leave_block = leave_block,
        .enter_span = enter_span,
        .leave_span = leave_span,
        .text = take_text,
    };
    Walk walk = {.document = text, .visit = visit, .user = user, .line = first_line};
    md_parse((const char *)text.data, (MD_SIZE)text.length, &parser, &walk);
    buffer_free(&walk.text);
    buffer_free(&walk.code);
    buffer_free(&walk.comment);
    buffer_free(&walk.info);
    buffer_free(&walk.entity);
}
