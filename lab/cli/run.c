/* ziplab run: prints a transcript. */
#include "lab/cli/playback.h"

#include <stdio.h>

static void print_line(Bytes text) {
    fwrite(text.data, 1, text.length, stdout);
    putchar('\n');
}

/* Where the versions of --compare disagree, a comment names each before its reply. */
static bool run_part(void *user, Part *part) {
    Playback *playback = user;
    if (part->kind != PART_COMMAND)
        return true;
    fputs("redis> ", stdout);
    puts(part->text);
    const Bytes first = player_run(&playback->players[0], part->text);
    bool all_agree = true;
    for (size_t i = 1; i < playback->player_count; i++)
        all_agree &= bytes_equal(first, player_run(&playback->players[i], part->text));
    for (size_t i = 0; i < (all_agree ? 1 : playback->player_count); i++) {
        if (!all_agree)
            printf("# Redis %s\n", player_traits(&playback->players[i])->name);
        print_line(buffer_bytes(&playback->players[i].reply));
    }
    return !ferror(stdout);
}

Status cli_run(const Options *options, Report *report) {
    Playback playback;
    if (!playback_open(&playback, options->sources[0], options, report))
        return STATUS_BAD_INPUT;
    const Status status = playback_play(&playback, (PartSink){run_part, &playback}, report);
    playback_close(&playback);
    return status;
}
