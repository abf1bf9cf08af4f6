#include "lab/input/lesson/built_in.h"

#include "assets/assets.h"
#include "lab/input/source.h"
#include "structures/support/checked.h"

static const char *const names[] = {
    "sds",       "strings",  "ziplist",   "cascade",      "intset",   "rehash",  "conversion",
    "quicklist", "skiplist", "photo-ids", "small-hashes", "listpack", "versions"};

size_t lesson_count(void) {
    return COUNT_OF(names);
}

const char *lesson_name(size_t index) {
    return names[index];
}

bool lesson_find(const char *name, Language language, Bytes *text) {
    Buffer path = {0};
    buffer_printf(&path, "lessons/%s/%s.md", language_code(language), name);
    const Asset *asset = asset_find(buffer_text(&path));
    buffer_free(&path);
    if (asset)
        *text = (Bytes){(const uint8_t *)asset->data, asset->length};
    return asset != NULL;
}
