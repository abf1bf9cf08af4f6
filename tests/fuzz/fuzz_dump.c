#include "lab/rdb/codes.h"
#include "tests/fuzz/loading.h"

/* The value is given its version and checksum here, or no input would get past them. */
static bool restore(Player *player, Bytes value) {
    Buffer payload = {0}, reply = {0};
    buffer_add(&payload, value.data, value.length);
    store_le((uint8_t *)buffer_extend(&payload, 2), 2, player_traits(player)->rdb_version);
    const uint64_t checksum = rdb_checksum(buffer_bytes(&payload));
    store_le((uint8_t *)buffer_extend(&payload, RDB_CHECKSUM_SIZE), RDB_CHECKSUM_SIZE, checksum);
    const Bytes argv[] = {bytes_of("RESTORE"), bytes_of("k"), bytes_of("0"),
                          buffer_bytes(&payload)};
    engine_execute(player->engine, player->client, argv, COUNT_OF(argv), &reply);
    const bool is_restored = buffer_text(&reply)[0] == '+';
    buffer_free(&payload);
    buffer_free(&reply);
    return is_restored;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_loading((Bytes){data, size}, restore);
}
