#include "tests/support/image.h"

#include "tests/support/test.h"

#include <stdlib.h>

Image image_read(Shell *shell, const char *input) {
    shell_run(shell,
              "ffmpeg -v error %s -frames:v 1 -sws_flags accurate_rnd+full_chroma_int "
              "-pix_fmt rgba -f rawvideo -",
              input);
    Image image = shell->output;
    shell->output = (Buffer){0};
    assert_true(image.length > 0);
    return image;
}

double image_difference(Image a, Image b, int tolerance) {
    assert_int_equal(a.length, b.length);
    size_t count = 0;
    for (size_t at = 0; at < a.length; at += 4) {
        bool differs = false;
        for (size_t i = at; i < at + 4; i++)
            differs = differs || abs((uint8_t)a.data[i] - (uint8_t)b.data[i]) > tolerance;
        count += differs;
    }
    return 4 * (double)count / (double)a.length;
}

double image_compare(Shell *shell, const char *a, const char *b, int tolerance) {
    Image first = image_read(shell, a), second = image_read(shell, b);
    double difference = image_difference(first, second, tolerance);
    buffer_free(&first);
    buffer_free(&second);
    return difference;
}
