#include "lab/draw/faces.h"

#include "structures/support/checked.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <math.h>
#include <stdlib.h>

#include FT_FREETYPE_H
#include FT_OUTLINE_H

typedef struct {
    FcFontSet *set; /* the best first */
    FT_Face *open;  /* for each of them, once it is needed */
} Ranking;

struct Faces {
    FcConfig *config;
    FT_Library library;
    Ranking rankings[FONT_COUNT];
};

struct Outline {
    FT_Library library;
    FT_Outline shape; /* in font units */
    float units;      /* to the em */
    float advance;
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

/* NULL if the file is unreadable or holds only bitmaps. */
static FT_Face face_at(Faces *faces, Ranking *ranking, int place) {
    FT_Face *face = &ranking->open[place];
    if (!*face) {
        FcChar8 *file = NULL;
        int index = 0;
        FcPatternGetInteger(ranking->set->fonts[place], FC_INDEX, 0, &index);
        if (FcPatternGetString(ranking->set->fonts[place], FC_FILE, 0, &file) != FcResultMatch ||
            FT_New_Face(faces->library, (const char *)file, index, face) != 0)
            return NULL;
    }
    return FT_IS_SCALABLE(*face) ? *face : NULL;
}

/* The place in the ranking of the best face that has the character, or -1. */
static int find(Faces *faces, Ranking *ranking, uint32_t code_point) {
    for (int place = 0; place < ranking->set->nfont; place++) {
        FcCharSet *characters = NULL;
        FcPatternGetCharSet(ranking->set->fonts[place], FC_CHARSET, 0, &characters);
        if (characters && FcCharSetHasChar(characters, code_point) &&
            face_at(faces, ranking, place))
            return place;
    }
    return -1;
}

Faces *faces_open(void) {
    Faces *faces = checked_calloc(1, sizeof *faces);
    faces->config = FcInitLoadConfigAndFonts();
    bool usable = faces->config && FT_Init_FreeType(&faces->library) == 0;
    for (Font font = 0; usable && font < FONT_COUNT; font++) {
        Ranking *ranking = &faces->rankings[font];
        ranking->set = rank(faces->config, font);
        if (ranking->set)
            ranking->open = checked_calloc((size_t)ranking->set->nfont + 1, sizeof(FT_Face));
        usable = ranking->set && find(faces, ranking, 'a') >= 0;
    }
    if (usable)
        return faces;
    faces_close(faces);
    return NULL;
}

void faces_close(Faces *faces) {
    for (Font font = 0; font < FONT_COUNT; font++) {
        if (faces->rankings[font].set)
            FcFontSetDestroy(faces->rankings[font].set);
        free(faces->rankings[font].open);
    }
    if (faces->library)
        FT_Done_FreeType(faces->library); /* and with it the faces */
    if (faces->config)
        FcConfigDestroy(faces->config);
    free(faces);
}

bool faces_cover(Faces *faces, uint32_t code_point) {
    return find(faces, &faces->rankings[FONT_SANS], code_point) >= 0;
}

static bool has_bold_face(const Ranking *ranking, int place) {
    int weight = FC_WEIGHT_BOLD;
    FcPatternGetInteger(ranking->set->fonts[place], FC_WEIGHT, 0, &weight);
    return weight > FC_WEIGHT_MEDIUM;
}

Outline *faces_load(Faces *faces, Font font, uint32_t code_point) {
    Ranking *ranking = &faces->rankings[font];
    int place = find(faces, ranking, code_point);
    if (place < 0)
        place = find(faces, ranking, 'a');
    FT_Face face = ranking->open[place];
    Outline *outline = checked_calloc(1, sizeof *outline);
    outline->library = faces->library;
    outline->units = (float)face->units_per_EM;
    if (FT_Load_Char(face, code_point, FT_LOAD_NO_SCALE) != 0)
        return outline;
    outline->advance = (float)face->glyph->metrics.horiAdvance / outline->units;
    const FT_Outline *loaded = &face->glyph->outline;
    if (FT_Outline_New(faces->library, (FT_UInt)loaded->n_points, loaded->n_contours,
                       &outline->shape) != 0)
        return outline;
    FT_Outline_Copy(loaded, &outline->shape);
    if (is_bold(font) && !has_bold_face(ranking, place)) {
        FT_Pos growth = face->units_per_EM / 44;
        FT_Outline_Embolden(&outline->shape, growth);
        FT_Outline_Translate(&outline->shape, -growth / 2, -growth / 2);
    }
    return outline;
}

void outline_free(Outline *outline) {
    FT_Outline_Done(outline->library, &outline->shape);
    free(outline);
}

float outline_advance(const Outline *outline) {
    return outline->advance;
}

Sprite outline_render(const Outline *outline, float size, float shift) {
    enum { PIXEL = 64 }; /* FreeType counts in 64ths */
    FT_Outline scaled = outline->shape;
    if (scaled.n_points == 0)
        return (Sprite){0};
    scaled.points = checked_calloc((size_t)scaled.n_points, sizeof *scaled.points);
    float scale = size * PIXEL / outline->units;
    for (int i = 0; i < scaled.n_points; i++) {
        FT_Vector point = outline->shape.points[i];
        scaled.points[i].x = nearest_pixel((float)point.x * scale + shift * PIXEL);
        scaled.points[i].y = nearest_pixel((float)point.y * scale);
    }
    FT_BBox box;
    FT_Outline_Get_CBox(&scaled, &box);
    int32_t left = (int32_t)floorf((float)box.xMin / PIXEL);
    int32_t bottom = (int32_t)floorf((float)box.yMin / PIXEL);
    int32_t width = (int32_t)ceilf((float)box.xMax / PIXEL) - left;
    int32_t height = (int32_t)ceilf((float)box.yMax / PIXEL) - bottom;
    Sprite sprite = {mask_new(width, height), left, -(bottom + height)};
    FT_Bitmap bitmap = {.rows = (unsigned)height,
                        .width = (unsigned)width,
                        .pitch = sprite.mask.stride,
                        .buffer = sprite.mask.coverage,
                        .num_grays = 256,
                        .pixel_mode = FT_PIXEL_MODE_GRAY};
    FT_Outline_Translate(&scaled, (FT_Pos)-left * PIXEL, (FT_Pos)-bottom * PIXEL);
    FT_Outline_Get_Bitmap(outline->library, &scaled, &bitmap);
    free(scaled.points);
    return sprite;
}
