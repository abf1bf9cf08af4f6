/* What `make install` and `make deb` deliver. */
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <string.h>

#define MAKE "MAKEFLAGS= make -s -C \"$ROOT\" -o build/ziplab "

static void the_installed_program_stands_alone(void **state) {
    shell_run(*state, MAKE "install DESTDIR=\"$PWD/a b\" PREFIX=/opt");
    shell_run(*state,
              "cd 'a b/opt/share' && test -s man/man1/ziplab.1 -a -s applications/ziplab.desktop "
              "-a -s icons/hicolor/scalable/apps/ziplab.svg");
    shell_run(
        *state,
        "'a b/opt/bin/ziplab' record cascade --step 9 --size 640x360 -o x.png && test -s x.png");
    shell_run(*state, MAKE "uninstall DESTDIR=\"$PWD/a b\" PREFIX=/opt");
    assert_string_equal(shell_run(*state, "find 'a b' -type f"), "");
}

static void every_option_is_in_the_man_page_and_the_completions(void **state) {
    assert_string_equal(
        shell_run(
            *state,
            "options=$(ziplab --lang en --help | grep -o -e '--[a-z][a-z-]*' | cut -c3- | sort "
            "-u); "
            "test -n \"$options\" && for option in $options; do for kind in 1 bash zsh fish; do "
            "tr -d '\\\\' < \"$ROOT/assets/install/ziplab.$kind\" | "
            "grep -qE -e \"(--|-l )$option([^a-z-]|$)\" || echo \"$kind: $option\"; done; done"),
        "");
}

static void bash_completes_lessons(void **state) {
    assert_string_equal(shell_run(*state, "bash -c '. \"$ROOT/assets/install/ziplab.bash\"; "
                                          "COMP_WORDS=(ziplab record casc) COMP_CWORD=2; "
                                          "_ziplab \"$ZIPLAB\"; echo $COMPREPLY'"),
                        "cascade\n");
}

static void the_package_names_its_libraries_and_fonts(void **state) {
    if (strlen(shell_run(*state, "command -v dpkg-shlibdeps || true")) == 0)
        skip();
    shell_run(*state, MAKE "install DESTDIR=\"$PWD/deb/debian/ziplab\" PREFIX=/usr && "
                           "sh \"$ROOT/assets/install/deb.sh\" deb 1.2.3");
    const char *depends = shell_run(*state, "dpkg-deb -f ziplab_1.2.3_*.deb Depends");
    assert_contains(depends, "libsdl2-ttf");
    assert_contains(depends, "liblua5.1");
    assert_contains(depends, "fonts-wqy-microhei");
    assert_contains(shell_run(*state, "dpkg-deb -c ziplab_1.2.3_*.deb"),
                    "./usr/share/man/man1/ziplab.1.gz");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_installed_program_stands_alone),
        cmocka_unit_test(every_option_is_in_the_man_page_and_the_completions),
        cmocka_unit_test(bash_completes_lessons),
        cmocka_unit_test(the_package_names_its_libraries_and_fonts),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
