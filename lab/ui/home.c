#include "lab/ui/home.h"

#include "lab/ui/notice.h"
#include "lab/ui/places.h"
#include "lab/ui/player.h"
#include "structures/support/checked.h"

#include <stdio.h>
#include <stdlib.h>

static LessonCard read_card(size_t index) {
    LessonCard card;
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        Source *source = lesson_open(index, (Language)i);
        card.title.in[i] = checked_strdup(source ? source->title : lesson_name(index));
        card.summary.in[i] = checked_strdup(source ? source->summary : "");
        if (source)
            source_free(source);
    }

    return card;
}

void home_load(Ui *ui) {
    if (ui->cards)
        return;
    ui->card_count = lesson_count();
    ui->cards = checked_calloc(ui->card_count + 1, sizeof(LessonCard));
    for (size_t i = 0; i < ui->card_count; i++)
        ui->cards[i] = read_card(i);
}

void home_free(Ui *ui) {
    for (size_t i = 0; i < ui->card_count; i++) {
        saying_free(&ui->cards[i].title);
        saying_free(&ui->cards[i].summary);
    }
    free(ui->cards);
}

void home_open_lesson(Ui *ui, size_t index) {
    if (place_open_lesson(ui, index) && !ui->presenting)
        player_play_from(ui, 0);
}

const char *home_commands(const Ui *ui, size_t number) {
    char key[40];
    snprintf(key, sizeof key, "ui.try.%zu.commands", number);
    return messages_get(ui->messages, key);
}

void home_mark(Ui *ui, int64_t direction) {
    size_t count = lesson_count();
    if (direction > 0)
        ui->home_card = ui->home_card < count ? ui->home_card + 1 : count > 0;
    else
        ui->home_card = ui->home_card > 1 ? ui->home_card - 1 : count;
}
