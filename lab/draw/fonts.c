/* SDL2_ttf renders each character once, large. Every size and place within a pixel is shrunk from
 * that master, which is quick enough for text that changes its size in mid-motion. */
#include "lab/draw/fonts.h"

#include "lab/draw/faces.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <stdlib.h>

enum {
    PAGE_SIZE_IN_GLYPHS = 256,
    PAGE_COUNT = 0x110000 / PAGE_SIZE_IN_GLYPHS,
    SLOT_BITS = 15,
    SLOT_COUNT = 1 << SLOT_BITS,
    SPRITE_BYTES_LIMIT = 24 << 20,
    MASTER_SIZE = 128,
    LARGEST_SHRUNK = 96, /* larger text is rendered at its own size */
    LARGEST_SIZE = 2048
};

typedef struct {
    bool loaded;
    float advance;
    Sprite master;
} Glyph;

typedef struct {
    uint64_t key; /* 0 if the slot is free */
    Sprite sprite;
} Slot;

struct Fonts {
    Faces *faces;
    Glyph *pages[FONT_COUNT][PAGE_COUNT];
    Slot slots[SLOT_COUNT];
    size_t sprite_count, sprite_bytes;
};

Fonts *fonts_open(Buffer *error) {
    Faces *faces = faces_open();
    if (!faces) {
        buffer_add_text(error, "no usable font was found; on Debian or Ubuntu, run: sudo apt "
                               "install fonts-inter fonts-jetbrains-mono fonts-wqy-microhei");
        return NULL;
    }
    Fonts *fonts = checked_calloc(1, sizeof *fonts);
    fonts->faces = faces;
    return fonts;
}

bool fonts_have_chinese(Fonts *fonts, Buffer *error) {
    if (faces_cover(fonts->faces, 0x538b)) /* 压 */
        return true;
    buffer_add_text(error, "no font with Chinese characters was found; on Debian or Ubuntu, run: "
                           "sudo apt install fonts-wqy-microhei");
    return false;
}

static void forget_sprites(Fonts *fonts) {
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        if (fonts->slots[i].key)
            free(fonts->slots[i].sprite.mask.coverage);
        fonts->slots[i].key = 0;
    }
    fonts->sprite_count = fonts->sprite_bytes = 0;
}

static void free_page(Glyph *page) {
    for (size_t i = 0; page && i < PAGE_SIZE_IN_GLYPHS; i++)
        free(page[i].master.mask.coverage);
    free(page);
}

void fonts_close(Fonts *fonts) {
    if (!fonts)
        return;
    forget_sprites(fonts);
    for (Font font = 0; font < FONT_COUNT; font++)
        for (size_t page = 0; page < PAGE_COUNT; page++)
            free_page(fonts->pages[font][page]);
    faces_close(fonts->faces);
    free(fonts);
}

static const Glyph *load_glyph(Fonts *fonts, Font font, uint32_t character) {
    Glyph **page = &fonts->pages[font][character / PAGE_SIZE_IN_GLYPHS];
    if (!*page)
        *page = checked_calloc(PAGE_SIZE_IN_GLYPHS, sizeof **page);
    Glyph *glyph = &(*page)[character % PAGE_SIZE_IN_GLYPHS];
    uint32_t shown = character < ' ' ? ' ' : character;
    *glyph = (Glyph){true, faces_advance(fonts->faces, font, shown),
                     faces_render(fonts->faces, font, shown, MASTER_SIZE)};
    return glyph;
}

static inline const Glyph *glyph_of(Fonts *fonts, Font font, uint32_t character) {
    const Glyph *page = fonts->pages[font][character / PAGE_SIZE_IN_GLYPHS];
    size_t place = character % PAGE_SIZE_IN_GLYPHS;
    return page && page[place].loaded ? &page[place] : load_glyph(fonts, font, character);
}

static inline uint32_t next_character(const char *text, size_t length, size_t *at) {
    return (uint8_t)text[*at] < 0x80 ? (uint8_t)text[(*at)++] : utf8_next(text, length, at);
}

static float measure_width(void *user, Font font, float size, const char *text, size_t length) {
    float ems = 0;
    for (size_t at = 0; at < length;)
        ems += glyph_of(user, font, next_character(text, length, &at))->advance;
    return ems * size;
}

Measure fonts_measure(Fonts *fonts) {
    return (Measure){measure_width, fonts};
}

/* Letters stand at this many places within a pixel. The larger they are, the less it shows. */
static int32_t phases_at(int32_t size) {
    return size < 18 ? 4 : size < 40 ? 2 : 1;
}

static Slot *find_slot(Fonts *fonts, uint64_t key) {
    size_t at = (size_t)(key * 0x9e3779b97f4a7c15U >> (64 - SLOT_BITS));
    while (fonts->slots[at].key && fonts->slots[at].key != key)
        at = (at + 1) % SLOT_COUNT;
    return &fonts->slots[at];
}

static const Sprite *sprite_of(Fonts *fonts, Font font, uint32_t character, int32_t size,
                               int32_t phase) {
    uint64_t key = (uint64_t)size << 32 | (uint64_t)phase << 28 | (uint64_t)font << 24 | character;
    Slot *slot = find_slot(fonts, key);
    if (slot->key)
        return &slot->sprite;
    if (fonts->sprite_count > SLOT_COUNT / 2 || fonts->sprite_bytes > SPRITE_BYTES_LIMIT) {
        forget_sprites(fonts);
        slot = find_slot(fonts, key);
    }
    slot->key = key;
    slot->sprite = size > LARGEST_SHRUNK ? faces_render(fonts->faces, font, character, size)
                                         : sprite_shrink(glyph_of(fonts, font, character)->master,
                                                         (float)size / MASTER_SIZE,
                                                         (float)phase / (float)phases_at(size));
    fonts->sprite_count++;
    fonts->sprite_bytes += (size_t)slot->sprite.mask.stride * (size_t)slot->sprite.mask.height;
    return &slot->sprite;
}

void fonts_paint(Fonts *fonts, const Surface *surface, const Item *item, const char *text) {
    int32_t size = nearest_pixel(item->size);
    if (size < 1 || size > LARGEST_SIZE)
        return;
    int32_t x = nearest_pixel(item->rect.x);
    int32_t baseline = nearest_pixel(item->rect.y + item->size * TEXT_BASELINE);
    int32_t phases = phases_at(size);
    int32_t reach = 2 * size; /* no glyph reaches further from its pen */
    float pen = 0;
    for (size_t at = 0; at < item->text_length;) {
        uint32_t character = next_character(text, item->text_length, &at);
        int32_t place = nearest_pixel(pen * (float)phases);
        int32_t left = x + place / phases;
        pen += glyph_of(fonts, item->font, character)->advance * item->size;
        if (left - reach >= surface->clip.x + surface->clip.w)
            break;
        if (left + reach <= surface->clip.x || character <= ' ')
            continue;
        const Sprite *sprite = sprite_of(fonts, item->font, character, size, place % phases);
        surface_blend(surface, sprite->mask, left + sprite->left, baseline + sprite->top,
                      item->fill);
    }
}
