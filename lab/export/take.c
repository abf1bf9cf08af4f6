#include "lab/export/take.h"

void take_paint(const Take *take, Picture *picture, size_t beat, float typed) {
    const RecordOptions *options = take->options;
    FrameOptions frame = {options->captions, options->transparent, typed};
    picture_reset(picture, (float)options->width, (float)options->height,
                  fonts_measure(take->fonts));
    if (options->painter)
        options->painter(picture, &take->look, take->show, beat, frame);
    else
        compose_frame(picture, &take->look, take->show, beat, NULL, frame);
}

const char *take_title(const Take *take) {
    const Source *source = show_source(take->show, take->options->language);
    return source && source->title[0] ? source->title : "ziplab";
}

const char *take_chapter_at(const Take *take, size_t beat) {
    uint32_t chapter = show_beat(take->show, beat)->chapter;
    if (beat > take->first && chapter == show_beat(take->show, beat - 1)->chapter)
        return NULL;
    if (chapter != NO_INDEX)
        return show_part(take->show, chapter, take->options->language)->text;
    bool is_opening =
        beat == take->first && show_beat(take->show, take->end - 1)->chapter != NO_INDEX;
    return is_opening ? take_title(take) : NULL;
}
