#include "structures/support/checked.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void *or_die(void *memory) {
    if (memory == NULL) {
        fputs("ziplab: the system has no more memory to give\n", stderr);
        _Exit(EXIT_FAILURE);
    }
    return memory;
}

/* Chasing pointers through a million keys waits mostly on address translation. Huge pages, where
 * the system has them, cut that wait. */
static void *with_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    enum { WORTH_IT = 2 << 20 };
    if (size >= WORTH_IT) {
        const size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)memory - lead, lead + size, MADV_HUGEPAGE);
    }
#endif
    (void)size;
    return memory;
}

void *checked_malloc(size_t size) {
    return or_die(malloc(size > 0 ? size : 1));
}

void *checked_calloc(size_t count, size_t size) {
    return with_huge_pages(or_die(calloc(count > 0 ? count : 1, size > 0 ? size : 1)),
                           count * size);
}

void *checked_realloc(void *memory, size_t size) {
    return with_huge_pages(or_die(realloc(memory, size > 0 ? size : 1)), size);
}

char *checked_strdup(const char *text) {
    return checked_copy(text, strlen(text));
}

void *checked_copy(const void *memory, size_t size) {
    char *copy = checked_malloc(size + 1);
    if (size > 0)
        memcpy(copy, memory, size);
    copy[size] = '\0';
    return copy;
}

void *checked_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (needed <= *capacity && items != NULL)
        return items;
    size_t count = *capacity < 4 ? 8 : *capacity * 2;
    if (count < needed)
        count = needed;
    if (count > SIZE_MAX / item_size)
        return or_die(NULL);
    *capacity = count;
    return checked_realloc(items, count * item_size);
}
