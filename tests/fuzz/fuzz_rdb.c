#include "lab/rdb/rdb.h"
#include "tests/fuzz/loading.h"

/* The seeds end in a checksum of zeros, which stands for none. */
static bool load_file(Player *player, Bytes file) {
    Buffer complaints = {0};
    const bool is_loaded =
        rdb_load_bytes(player->engine, "f", file, NULL, &complaints, &complaints);
    buffer_free(&complaints);
    return is_loaded;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_loading((Bytes){data, size}, load_file);
}
