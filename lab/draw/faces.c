#include "lab/draw/faces.h"

#include "structures/support/checked.h"

#include <SDL_ttf.h>
#include <fcntl.h>
#include <fontconfig/fontconfig.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* SDL2_ttf gives advances in whole pixels. At this size, that is exact enough for any other. */
enum { MEASURING_SIZE = 4000 };

/* The file is mapped, not read, so that a forked process shares no file position with ours. */
typedef struct {
    bool tried;
    void *file;
    size_t length;
    TTF_Font *font;
} Face;

typedef struct {
    FcFontSet *set; /* the best first */
    Face *faces;    /* for each of them, opened once it is needed */
} Ranking;

struct Faces {
    FcConfig *config;
    bool has_library;
    Ranking rankings[FONT_COUNT];
};

static bool is_bold(Font font) {
    return font == FONT_SANS_BOLD || font == FONT_MONO_BOLD;
}

static FcFontSet *rank(FcConfig *config, Font font) {
    static const char *const sans[] = {"Inter",
                                       "WenQuanYi Micro Hei",
                                       "Helvetica Neue",
                                       "PingFang SC",
                                       "Noto Sans CJK SC",
                                       "DejaVu Sans",
                                       "sans-serif",
                                       NULL};
    static const char *const mono[] = {"JetBrains Mono",
                                       "Menlo",
                                       "DejaVu Sans Mono",
                                       "WenQuanYi Micro Hei Mono",
                                       "Noto Sans Mono CJK SC",
                                       "monospace",
                                       NULL};
    bool is_mono = font == FONT_MONO || font == FONT_MONO_BOLD;
    int bold = is_mono ? FC_WEIGHT_BOLD : FC_WEIGHT_SEMIBOLD;
    FcPattern *pattern = FcPatternCreate();
    if (!pattern)
        return NULL;
    for (const char *const *family = is_mono ? mono : sans; *family; family++)
        FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)*family);
    FcPatternAddInteger(pattern, FC_WEIGHT, is_bold(font) ? bold : FC_WEIGHT_REGULAR);
    FcPatternAddBool(pattern, FC_OUTLINE, FcTrue);
    /* Stated, so that the locale has no say in the picture. */
    FcPatternAddString(pattern, FC_LANG, (const FcChar8 *)"en");
    FcConfigSubstitute(config, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result = FcResultMatch;
    FcFontSet *set = FcFontSort(config, pattern, FcTrue, NULL, &result);
    FcPatternDestroy(pattern);
    return set;
}

static bool map_file(Face *face, const char *path) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return false;
    struct stat status;
    if (fstat(descriptor, &status) == 0 && status.st_size <= INT32_MAX) {
        face->length = (size_t)status.st_size;
        void *file = mmap(NULL, face->length, PROT_READ, MAP_PRIVATE, descriptor, 0);
        face->file = file == MAP_FAILED ? NULL : file;
    }
    close(descriptor);
    return face->file != NULL;
}

/* False if the file is unreadable, or holds bitmaps or colours. */
static bool open_face(Face *face, const FcPattern *pattern) {
    if (face->tried)
        return face->font != NULL;
    face->tried = true;
    FcChar8 *path = NULL;
    int index = 0;
    FcBool outline = FcFalse, color = FcFalse;
    FcPatternGetString(pattern, FC_FILE, 0, &path);
    FcPatternGetInteger(pattern, FC_INDEX, 0, &index);
    FcPatternGetBool(pattern, FC_OUTLINE, 0, &outline);
    FcPatternGetBool(pattern, FC_COLOR, 0, &color);
    if (!path || !outline || color || !map_file(face, (const char *)path))
        return false;
    face->font = TTF_OpenFontIndexRW(SDL_RWFromConstMem(face->file, (int)face->length), 1,
                                     MEASURING_SIZE, index);
    if (face->font)
        TTF_SetFontHinting(face->font, TTF_HINTING_NONE);
    return face->font != NULL;
}

/* The place in the ranking of the best face that has the character, or -1. */
static int find(Ranking *ranking, uint32_t character) {
    for (int place = 0; place < ranking->set->nfont; place++) {
        FcCharSet *characters = NULL;
        FcPatternGetCharSet(ranking->set->fonts[place], FC_CHARSET, 0, &characters);
        if (characters && FcCharSetHasChar(characters, character) &&
            open_face(&ranking->faces[place], ranking->set->fonts[place]))
            return place;
    }
    return -1;
}

static int find_or_first(Ranking *ranking, uint32_t character) {
    int place = find(ranking, character);
    return place >= 0 ? place : find(ranking, 'a');
}

Faces *faces_open(void) {
    Faces *faces = checked_calloc(1, sizeof *faces);
    faces->config = FcInitLoadConfigAndFonts();
    faces->has_library = TTF_Init() == 0;
    bool usable = faces->config && faces->has_library;
    for (Font font = 0; usable && font < FONT_COUNT; font++) {
        Ranking *ranking = &faces->rankings[font];
        ranking->set = rank(faces->config, font);
        if (ranking->set)
            ranking->faces = checked_calloc((size_t)ranking->set->nfont + 1, sizeof(Face));
        usable = ranking->set && find(ranking, 'a') >= 0;
    }
    if (usable)
        return faces;
    faces_close(faces);
    return NULL;
}

static void close_ranking(Ranking *ranking) {
    for (int place = 0; place < ranking->set->nfont; place++) {
        Face *face = &ranking->faces[place];
        if (face->font)
            TTF_CloseFont(face->font);
        if (face->file)
            munmap(face->file, face->length);
    }
    FcFontSetDestroy(ranking->set);
    free(ranking->faces);
}

void faces_close(Faces *faces) {
    for (Font font = 0; font < FONT_COUNT; font++)
        if (faces->rankings[font].set)
            close_ranking(&faces->rankings[font]);
    if (faces->has_library)
        TTF_Quit();
    if (faces->config)
        FcConfigDestroy(faces->config);
    free(faces);
}

bool faces_cover(Faces *faces, uint32_t character) {
    return find(&faces->rankings[FONT_SANS], character) >= 0;
}

float faces_advance(Faces *faces, Font font, uint32_t character) {
    Ranking *ranking = &faces->rankings[font];
    TTF_Font *face = ranking->faces[find_or_first(ranking, character)].font;
    int advance = 0;
    TTF_SetFontSize(face, MEASURING_SIZE);
    TTF_GlyphMetrics32(face, character, NULL, NULL, NULL, NULL, &advance);
    return (float)advance / MEASURING_SIZE;
}

/* How far to thicken a glyph that should be bold, from a face that is not. */
static int32_t growth_for(Font font, const FcPattern *pattern, int32_t size) {
    int weight = FC_WEIGHT_BOLD;
    FcPatternGetInteger(pattern, FC_WEIGHT, 0, &weight);
    return is_bold(font) && weight <= FC_WEIGHT_MEDIUM ? size / 100 : 0;
}

Sprite faces_render(Faces *faces, Font font, uint32_t character, int32_t size) {
    Ranking *ranking = &faces->rankings[font];
    int place = find_or_first(ranking, character);
    TTF_Font *face = ranking->faces[place].font;
    int left = 0, top = 0;
    TTF_SetFontSize(face, size);
    TTF_GlyphMetrics32(face, character, &left, NULL, NULL, &top, NULL);
    /* In this mode a pixel is one byte, which is its coverage. */
    SDL_Surface *line = TTF_RenderGlyph32_Shaded(face, character, (SDL_Color){255, 255, 255, 255},
                                                 (SDL_Color){0, 0, 0, 255});
    if (!line)
        return (Sprite){0};
    /* The surface is a line of text, made larger where the glyph sticks out to the left or top. */
    Sprite whole = {{line->pixels, line->w, line->h, line->pitch},
                    smaller(left, 0),
                    -larger(top, TTF_FontAscent(face))};
    Sprite sprite = sprite_trim(whole, growth_for(font, ranking->set->fonts[place], size));
    SDL_FreeSurface(line);
    return sprite;
}
