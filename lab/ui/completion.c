#include "lab/ui/completion.h"

#include "lab/engine/catalogue.h"
#include "lab/ui/beats.h"
#include "lab/words/split.h"
#include "scenes/model/keys.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { KEYS_OFFERED = 40, KEYS_SEARCHED = 50000, LONGEST_KEY = 200, LONGEST_HINTED = 2000 };

typedef struct {
    const Step *step;
    const char *prefix;
    Completion *completion;
    size_t searched;
    Buffer name, word;
} KeySearch;

static bool offer_key(void *user, KeyEntry entry) {
    KeySearch *search = user;
    buffer_cut(&search->name, 0);
    buffer_cut(&search->word, 0);
    const Step *step = search->step;
    size_t length =
        moment_string(step->after, step->host.traits, entry.key, LONGEST_KEY, &search->name);
    Bytes name = buffer_bytes(&search->name);
    if (length <= LONGEST_KEY &&
        strncmp(buffer_text(&search->name), search->prefix, strlen(search->prefix)) == 0) {
        join_words(&name, 1, &search->word);
        buffer_printf(&search->completion->words, "%s\n", buffer_text(&search->word));
        search->completion->count++;
    }
    return ++search->searched < KEYS_SEARCHED && search->completion->count < KEYS_OFFERED;
}

static void offer_keys(Ui *ui, const char *prefix) {
    const Show *show = ui_show(ui);
    size_t beat = ui->at == PLACE_SOURCE ? ui_place(ui)->beat : last_beat(show);
    KeySearch search = {show_step(show, beat, 0), prefix, &ui->completion, 0, {0}, {0}};
    uint8_t db = client_database(timeline_client(show_timeline(show, 0)));
    keys_each(search.step->after, db, 0, offer_key, &search);
    buffer_free(&search.name);
    buffer_free(&search.word);
}

static size_t offer_words(const Ui *ui, const char *line, Buffer *words) {
    size_t count = catalogue_complete(ui_latest_host(ui, 0)->traits, line, words);
    if (*line && strncasecmp(line, "UNDO", strlen(line)) == 0 &&
        !strstr(buffer_text(words), "UNDO")) {
        buffer_add_text(words, "UNDO\n");
        count++;
    }
    return count;
}

/* The length of what all the words start with. */
static size_t common_length(const char *words) {
    size_t length = strcspn(words, "\n");
    for (const char *word = words; *word; word = strchr(word, '\n') + 1) {
        size_t same = 0;
        while (same < length && word[same] == words[same])
            same++;
        length = same;
    }
    while (!utf8_is_valid((Bytes){(const uint8_t *)words, length}))
        length--;
    return length;
}

static void put(Ui *ui, const char *word, size_t length) {
    char *text = checked_copy(word, length);
    editor_replace(&ui->editor, ui->completion.start, text);
    free(text);
}

static void begin(Ui *ui) {
    Completion *completion = &ui->completion;
    char *line = checked_copy(buffer_text(&ui->editor.line), ui->editor.caret);
    const char *space = strrchr(line, ' ');
    completion->start = space ? (size_t)(space + 1 - line) : 0;
    completion->taken = 0;
    buffer_cut(&completion->words, 0);
    completion->count = offer_words(ui, line, &completion->words);
    if (space && completion->count == 0)
        offer_keys(ui, space + 1);
    const char *words = buffer_text(&completion->words);
    size_t certain = common_length(words);
    if (completion->count > 0 && certain >= ui->editor.caret - completion->start)
        put(ui, words, certain);
    if (completion->count == 1) {
        editor_replace(&ui->editor, ui->editor.caret, " ");
        completion->count = 0;
    }
    free(line);
}

void completion_press(Ui *ui, bool forward) {
    Completion *completion = &ui->completion;
    if (completion->count == 0) {
        begin(ui);
        return;
    }
    if (forward)
        completion->taken = completion->taken % completion->count + 1;
    else
        completion->taken = completion->taken > 1 ? completion->taken - 1 : completion->count;
    const char *word = completion->words.data;
    for (size_t i = 1; i < completion->taken; i++)
        word = strchr(word, '\n') + 1;
    put(ui, word, strcspn(word, "\n"));
}

void completion_hint(const Ui *ui, Buffer *hint) {
    const Editor *editor = &ui->editor;
    const char *line = buffer_text(&editor->line);
    size_t length = editor->line.length;
    if (length == 0 || length > LONGEST_HINTED || editor->caret < length)
        return;
    Buffer text = {0};
    catalogue_hint(ui_latest_host(ui, 0)->traits, line, &text);
    if (text.length > 0)
        buffer_printf(hint, "%s%s", line[length - 1] == ' ' ? "" : " ", text.data);
    else if (!strchr(line, ' ') && offer_words(ui, line, &text) == 1 && text.length > length)
        buffer_add(hint, text.data + length, text.length - length - 1);
    buffer_free(&text);
}
