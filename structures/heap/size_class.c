#include "structures/heap/size_class.h"

enum {
    PAGE = 4096,
    /* jemalloc 3 serves up to this from a chunk's pages, and anything larger as whole chunks. */
    LARGEST_RUN = 4169728,
    CHUNK = 4 << 20
};

/* `step` is a power of two. */
static uint64_t round_up(uint64_t size, uint64_t step) {
    return (size + step - 1) & ~(step - 1);
}

uint64_t size_class(const Host *host, uint64_t size) {
    const SizeClasses classes =
        host->allocator == ALLOCATOR_DISTRO ? CLASSES_QUANTUM_16 : host->traits->bundled_classes;
    if (size <= 8)
        return 8;
    if (size <= 64)
        return round_up(size, classes == CLASSES_QUANTUM_8 ? 8 : 16);
    if (classes == CLASSES_JEMALLOC_3 && size > PAGE)
        return round_up(size, size <= LARGEST_RUN ? PAGE : CHUNK);

    /* Four classes for each doubling: 80, 96, 112, 128; 160, 192, 224, 256; and so on. */
    uint64_t step = 16;
    while (step < (size + 7) / 8)
        step *= 2;
    return round_up(size, step);
}
