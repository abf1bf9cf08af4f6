#include "scenes/picture/paragraph.h"

#include "scenes/text/text.h"

#include <math.h>
#include <string.h>

static const char CLOSING[] = "，。、；：？！）》」』】〉”’…—·％,.;:?!)]}%";
static const char OPENING[] = "（《「『【〈“‘([{";

static bool is_among(uint32_t character, const char *set) {
    const size_t length = strlen(set);
    for (size_t at = 0; at < length;)
        if (utf8_next(set, length, &at) == character)
            return true;
    return false;
}

static bool may_break_at(const char *text, size_t length, size_t at) {
    size_t before_at = utf8_previous(text, at);
    const uint32_t before = utf8_next(text, length, &before_at);
    const uint32_t after = utf8_next(text, length, &at);
    if (after == ' ')
        return true;
    if (before != ' ' && !is_wide_character(before) && !is_wide_character(after))
        return false;
    return !is_among(after, CLOSING) && !is_among(before, OPENING);
}

size_t paragraph_break(const Picture *picture, TextStyle style, const char *text, float width,
                       size_t *next) {
    const size_t length = strcspn(text, "\n");
    const size_t fits = picture_text_fit(picture, style, text, length, width);
    if (fits == length) {
        *next = length + (text[length] == '\n');
        return length;
    }

    size_t end = fits;
    while (end > 0 && !may_break_at(text, length, end))
        end = utf8_previous(text, end);
    if (end == 0) /* a word longer than the line is cut, after one character at least */
        end = fits;
    if (end == 0)
        utf8_next(text, length, &end);

    *next = end + strspn(text + end, " ");
    while (end > 0 && text[end - 1] == ' ')
        end--;
    return end;
}

static float pitch_of(TextStyle style) {
    return floorf(style.size) * LINE_PITCH;
}

float paragraph_height(const Picture *picture, TextStyle style, const char *text, float width) {
    size_t lines = 0;
    for (size_t next; *text != '\0'; text += next, lines++)
        paragraph_break(picture, style, text, width, &next);
    return (float)lines * pitch_of(style);
}

float paragraph_balance(const Picture *picture, TextStyle style, const char *text, float width) {
    const float height = paragraph_height(picture, style, text, width);
    float too_narrow = width / 2;
    while (height > pitch_of(style) && width - too_narrow > style.size) {
        const float middle = (width + too_narrow) / 2;
        if (paragraph_height(picture, style, text, middle) > height)
            too_narrow = middle;
        else
            width = middle;
    }
    return width;
}

size_t paragraph_clause_break(const Picture *picture, TextStyle style, const char *text,
                              float width) {
    const size_t length = strlen(text);
    const float whole = picture_span_width(picture, style, text, length);
    float narrowest = fminf(width, 0.8F * whole);
    size_t best = 0;
    for (size_t at = 0; whole > width && strchr(text, '\n') == NULL && at < length;) {
        const uint32_t character = utf8_next(text, length, &at);
        if (!is_among(character, text[at] == ' ' ? ",.;:?!" : "，。；：？！") || at == length ||
            !may_break_at(text, length, at))
            continue;
        const float first = picture_span_width(picture, style, text, at);
        if (fmaxf(first, whole - first) < narrowest) {
            narrowest = fmaxf(first, whole - first);
            best = at;
        }
    }
    return best;
}

float paragraph_fit(const Picture *picture, TextStyle style, const char *text, Rect box,
                    float smallest) {
    while (style.size > smallest && paragraph_height(picture, style, text, box.w) > box.h)
        style.size = fmaxf(smallest, style.size - fmaxf(1, style.size / 24));
    return style.size;
}

float paragraph_draw(Picture *picture, ItemId id, Rect box, TextStyle style, const char *text) {
    const float pitch = pitch_of(style);
    const size_t room = (size_t)fmaxf(0, box.h / pitch + 0.01F);
    Buffer line = {0};
    size_t count = 0;
    for (size_t next; *text != '\0' && count < room; text += next, count++) {
        buffer_cut(&line, 0);
        buffer_add(&line, text, paragraph_break(picture, style, text, box.w, &next));
        if (count + 1 == room && text[next] != '\0')
            buffer_add_text(&line, "…");
        const Rect place = {box.x, box.y + (float)count * pitch, box.w, pitch};
        picture_text_cut(picture, item_part(id, count), place, style, buffer_text(&line));
    }
    buffer_free(&line);
    return (float)count * pitch;
}
