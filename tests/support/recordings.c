#include "tests/support/recordings.h"

#include "tests/support/test.h"

#include <glob.h>

void each_recording(void (*visit)(const char *path, void *user), void *user) {
    glob_t found;
    assert_int_equal(glob("tests/recordings/*/*.redis", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        visit(found.gl_pathv[i], user);
    globfree(&found);
}
