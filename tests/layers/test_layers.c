/* Dependencies run one way. */
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <stdlib.h>

/* Each folder of lab/ includes only itself and those before it. */
static const char *const LAB[] = {"words",    "types",     "engine", "rdb",    "script", "commands",
                                  "timeline", "condition", "input",  "show",   "judge",  "server",
                                  "draw",     "export",    "ui",     "window", "cli"};

static void assert_never_includes(Shell *shell, const char *folder, const char *pattern) {
    assert_string_equal(
        shell_exits(shell, 1, "cd \"$ROOT\" && grep -rnE '#include [<\"](%s)' %s", pattern, folder),
        "");
}

static void structures_know_libc_alone(void **state) {
    assert_never_includes(*state, "structures", "scenes|lab|assets|SDL");
}

static void scenes_know_no_live_structure(void **state) {
    assert_never_includes(*state, "scenes", "lab|SDL|structures/heap/heap");
    assert_string_equal(shell_exits(*state, 1,
                                    "cd \"$ROOT\" && grep -rn '#include \"structures/' scenes | "
                                    "grep -vE '\"structures/(format|heap|support|traits)'"),
                        "");
}

static void the_lab_is_layered(void **state) {
    assert_int_equal(atoi(shell_run(*state, "ls -d \"$ROOT\"/lab/*/ | wc -l")), COUNT_OF(LAB));
    Buffer later = {0}, folder = {0};
    for (size_t i = COUNT_OF(LAB) - 1; i > 0; i--) {
        buffer_printf(&later, "%slab/%s/", later.length > 0 ? "|" : "", LAB[i]);
        buffer_cut(&folder, 0);
        buffer_printf(&folder, "lab/%s", LAB[i - 1]);
        assert_never_includes(*state, buffer_text(&folder), buffer_text(&later));
    }
    buffer_free(&later);
    buffer_free(&folder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(structures_know_libc_alone),
        cmocka_unit_test(scenes_know_no_live_structure),
        cmocka_unit_test(the_lab_is_layered),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
