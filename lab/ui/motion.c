#include "lab/ui/motion.h"

#include "lab/ui/lesson.h"
#include "lab/ui/viewport.h"
#include "scenes/picture/tween.h"

Look ui_look(const Ui *ui) {
    return (Look){ui->settings.theme, ui->messages, ui->layout.unit};
}

void motion_start(Ui *ui, float seconds, bool backwards) {
    Motion *motion = &ui->motion;
    if (!motion->to_stale) {
        Picture seen = motion->to;
        motion->to = motion->from;
        motion->from = seen;
        motion->from_beat = motion->to_beat;
        motion->from_stale = false;
    }
    motion->to_stale = true;
    motion->backwards = backwards;
    motion->seconds = seconds;
    motion->progress = seconds > 0 ? 0 : 1;
    ui_touch(ui);
}

void motion_restyle(Ui *ui) {
    ui->motion.from_stale = ui->motion.to_stale = true;
    ui_touch(ui);
}

bool motion_at_rest(const Ui *ui) {
    return ui->motion.progress >= 1;
}

void motion_advance(Ui *ui, float seconds) {
    if (motion_at_rest(ui))
        return;
    ui->motion.progress = clamp(ui->motion.progress + seconds / ui->motion.seconds, 0, 1);
    ui->changed = true;
}

static Extent draw_beat(const Ui *ui, Picture *picture, size_t beat) {
    picture_reset(picture, ui->size.x, ui->size.y, ui->options.measure);
    Look look = ui_look(ui);
    View view = viewport_view(ui, beat);
    Viewing viewing = {.view = viewport_is_plain(ui) ? NULL : &view, .lane = ui->viewport.lane};
    viewing.answered = lesson_prediction(ui, beat, &viewing.choice);
    if (!ui->presenting)
        return compose_stage(picture, ui->layout.stage, &look, ui_show(ui), beat, &viewing);
    compose_frame(picture, &look, ui_show(ui), beat, &viewing,
                  (FrameOptions){.captions = true, .typed = 1});
    return (Extent){0};
}

const Picture *motion_picture(Ui *ui) {
    Motion *motion = &ui->motion;
    if (motion->to_stale) {
        motion->to_beat = ui_place(ui)->beat;
        motion->extent = draw_beat(ui, &motion->to, motion->to_beat);
        motion->to_stale = false;
    }
    if (motion_at_rest(ui))
        return &motion->to;
    if (motion->from_stale) {
        draw_beat(ui, &motion->from, motion->from_beat);
        motion->from_stale = false;
    }
    if (motion->backwards)
        tween(&motion->to, &motion->from, 1 - motion->progress, &motion->between);
    else
        tween(&motion->from, &motion->to, motion->progress, &motion->between);
    return &motion->between;
}

void motion_free(Motion *motion) {
    picture_free(&motion->from);
    picture_free(&motion->to);
    picture_free(&motion->between);
}
