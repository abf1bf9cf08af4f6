#include "structures/traits.h"

#include <string.h>

/* A trait that a row leaves out is false. */
static const Traits TRAITS[RELEASE_COUNT] = {
    {
        .release = REDIS_3_0,
        .name = "3.0",
        .full_name = "3.0.7",
        .bundled_classes = CLASSES_JEMALLOC_3,
        .rdb_version = 6,
        .embstr_limit = 39,
        .members_are_objects = true,
        .packing = PACKING_ZIPLIST,
        .hash_function = HASH_MURMUR2,
        .seed_bytes = 4,
        .skiplist_levels = 32,
        .int_keeps_embstr = true,
        .counts_shared_owners = true,
        .reads_numbers_loosely = true,
        .overwrite_searches_anew = true,
    },
    {
        .release = REDIS_5_0,
        .name = "5.0",
        .full_name = "5.0.14",
        .bundled_classes = CLASSES_QUANTUM_8,
        .rdb_version = 9,
        .restores_older_formats = true,
        .loads_into_sized_dicts = true,
        .sds_typed_headers = true,
        .embstr_limit = 44,
        .packing = PACKING_ZIPLIST,
        .has_quicklist = true,
        .hash_function = HASH_SIPHASH_1_2,
        .seed_bytes = 16,
        .scan_reverses_both = true,
        .dict_skips_when_empty = true,
        .dict_shrinks_when_empty = true,
        .dict_shares_lookups = true,
        .hash_set_finds_first = true,
        .zset_converts_first = true,
        .skiplist_levels = 64,
        .skiplist_updates_in_place = true,
    },
    {
        .release = REDIS_6_2,
        .name = "6.2",
        .full_name = "6.2.16",
        .bundled_classes = CLASSES_QUANTUM_8,
        .rdb_version = 9,
        .restores_older_formats = true,
        .loads_into_sized_dicts = true,
        .sds_typed_headers = true,
        .sds_takes_slack = true,
        .embstr_limit = 44,
        .packing = PACKING_ZIPLIST,
        .cascade_in_one_pass = true,
        .replaces_in_place = true,
        .has_quicklist = true,
        .quicklist_bookmarks = true,
        .hash_function = HASH_SIPHASH_1_2,
        .seed_bytes = 16,
        .dict_grows_by_one = true,
        .rehash_waits_for_save = true,
        .scan_reverses_both = true,
        .dict_skips_when_empty = true,
        .dict_shrinks_when_empty = true,
        .dict_has_fair_random = true,
        .dict_stats_title_empty = true,
        .dict_shares_lookups = true,
        .hash_set_finds_first = true,
        .zset_converts_first = true,
        .skiplist_levels = 32,
        .skiplist_updates_in_place = true,
        .usage_rounding = USAGE_ROUNDS_SDS,
    },
    {
        .release = REDIS_7_0,
        .name = "7.0",
        .full_name = "7.0.15",
        .bundled_classes = CLASSES_QUANTUM_8,
        .rdb_version = 10,
        .restores_older_formats = true,
        .loads_into_sized_dicts = true,
        .sds_typed_headers = true,
        .sds_takes_slack = true,
        .embstr_limit = 44,
        .packing = PACKING_LISTPACK,
        .cascade_in_one_pass = true,
        .replaces_in_place = true,
        .has_quicklist = true,
        .quicklist_bookmarks = true,
        .quicklist_plain_nodes = true,
        .quicklist_seeks_nearer = true,
        .quicklist_spares_edges = true,
        .hash_function = HASH_SIPHASH_1_2,
        .seed_bytes = 16,
        .dict_is_compact = true,
        .dict_grows_by_one = true,
        .rehash_waits_for_save = true,
        .scan_reverses_both = true,
        .dict_skips_when_empty = true,
        .dict_shrinks_when_empty = true,
        .dict_has_fair_random = true,
        .dict_stats_title_empty = true,
        .dict_shares_lookups = true,
        .hash_set_finds_first = true,
        .zset_converts_first = true,
        .hash_set_checks_size = true,
        .hash_convert_presizes = true,
        .scores_pack_as_long = true,
        .skiplist_levels = 32,
        .skiplist_updates_in_place = true,
        .finds_before_expiring = true,
        .usage_rounding = USAGE_ROUNDS_ALL,
    },
};

const Traits *traits_of(Release release) {
    return &TRAITS[release];
}

const Traits *traits_named(const char *name) {
    for (size_t i = 0; i < RELEASE_COUNT; i++)
        if (strcmp(TRAITS[i].name, name) == 0)
            return &TRAITS[i];
    return NULL;
}

const Traits *traits_default(void) {
    return &TRAITS[REDIS_5_0];
}
