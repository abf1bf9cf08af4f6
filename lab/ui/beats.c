#include "lab/ui/beats.h"

/* Never decreases along the beats. NO_INDEX, which comes before the first, wraps to 0. */
static uint32_t group_of(const Show *show, size_t index, Grouping grouping) {
    const Beat *beat = show_beat(show, index);
    return (grouping == BY_COMMAND ? beat->turn : beat->chapter) + 1;
}

/* The first beat from `low` to before `high` whose group is at least `group`; else `high`. */
static size_t search(const Show *show, size_t low, size_t high, Grouping grouping, uint64_t group) {
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (group_of(show, middle, grouping) < group)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

BeatRun beat_run(const Show *show, size_t beat, Grouping grouping) {
    uint64_t group = group_of(show, beat, grouping);
    return (BeatRun){search(show, show_first_beat(show), beat, grouping, group),
                     search(show, beat + 1, show_end_beat(show), grouping, group + 1)};
}

size_t last_beat(const Show *show) {
    return show_end_beat(show) - 1;
}

const char *chapter_at(const Show *show, size_t beat, Language language) {
    const Part *part = show_part(show, show_beat(show, beat)->chapter, language);
    return part ? part->text : NULL;
}

const Command *command_at(const Show *show, size_t beat) {
    const Turn *turn = show_turn(show, show_beat(show, beat)->turn);
    return turn ? show_command(show, turn, 0) : NULL;
}
