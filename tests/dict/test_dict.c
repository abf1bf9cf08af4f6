#include "structures/dict/dict.h"
#include "structures/object/object.h"
#include "structures/support/checked.h"
#include "tests/support/test.h"

enum { KEY_SPACE = 700 };

typedef struct {
    Heap *heap;
    Ref dict;
    Buffer steps; /* their names, each followed by a space */
} Table;

static void hear(void *user, const Event *event) {
    if (event->type == EVENT_STEP)
        buffer_printf(user, "%s ", event->name);
}

static void open_table(Table *table, Release release) {
    *table = (Table){.heap = heap_new(traits_of(release))};
    for (uint8_t i = 0; i < 16; i++)
        table->heap->host.seed[i] = i;
    table->dict = dict_new(table->heap, DICT_HASH);
}

static void close_table(Table *table) {
    dict_free(table->heap, table->dict);
    assert_int_equal(heap_used(table->heap), 0);
    heap_destroy(table->heap);
    buffer_free(&table->steps);
}

/* Numbers, so that 3.0 stores them as ints: shared ones up to 9999, and its own beyond. */
static Bytes key_of(uint64_t n, char digits[INT64_DIGITS]) {
    return bytes_from_int64((int64_t)n * 31, digits);
}

static bool add(Table *table, uint64_t n) {
    char digits[INT64_DIGITS];
    Bytes key = key_of(n, digits);
    DictPlace place = dict_place(table->heap, table->dict, key);
    if (place.found == REF_NULL)
        dict_insert(table->heap, table->dict, place, member_new(table->heap, key),
                    member_new(table->heap, bytes_of("value")));
    return place.found == REF_NULL;
}

static bool has(Table *table, uint64_t n) {
    char digits[INT64_DIGITS];
    return dict_find(table->heap, table->dict, key_of(n, digits)) != REF_NULL;
}

static bool drop(Table *table, uint64_t n) {
    char digits[INT64_DIGITS];
    return dict_delete(table->heap, table->dict, key_of(n, digits));
}

static uint64_t number_of(const Table *table, Ref entry) {
    char digits[INT64_DIGITS];
    int64_t number = 0;
    assert_true(bytes_to_int64(dict_key_bytes(table->heap, entry, digits), &number));
    return (uint64_t)number / 31;
}

static DictHeader header_of(const Table *table) {
    return dict_header(table->heap, table->dict);
}

static void fill(Table *table, uint64_t count) {
    for (uint64_t n = 0; n < count; n++)
        add(table, n);
}

static void hashes_are_those_of_redis(void **state) {
    (void)state;
    Table table;
    open_table(&table, REDIS_5_0);
    uint64_t hash = dict_hash(&table.heap->host, bytes_of("hello"));
    assert_int_equal(hash, 0xf5496b7e483cca31);
    assert_int_equal(hash & 3, 1);
    assert_int_equal(hash & 31, 17);
    close_table(&table);
    open_table(&table, REDIS_3_0);
    assert_int_equal(dict_hash(&table.heap->host, bytes_of("hello")), 0x2afa15e1);
    close_table(&table);
}

static void each_version_has_its_struct(void **state) {
    (void)state;
    const uint32_t sizes[RELEASE_COUNT] = {96, 96, 96, 56};
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Table table;
        open_table(&table, release);
        assert_int_equal(heap_size(table.heap, table.dict), sizes[release]);
        assert_int_equal(dict_slots(table.heap, table.dict), 0);
        close_table(&table);
    }
}

static void a_save_holds_growth_until_six_entries_a_bucket(void **state) {
    (void)state;
    const uint64_t sizes[RELEASE_COUNT] = {64, 64, 32, 32};
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Table table;
        open_table(&table, release);
        table.heap->host.saving = true;
        fill(&table, 24);
        assert_false(dict_is_rehashing(table.heap, table.dict));
        add(&table, 24);
        assert_int_equal(header_of(&table).ht[1].size, sizes[release]);
        dict_rehash(table.heap, table.dict, 100);
        assert_false(dict_is_rehashing(table.heap, table.dict));
        close_table(&table);
    }
}

static void a_rehash_waits_for_a_save_since_6_2(void **state) {
    (void)state;
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Table table;
        open_table(&table, release);
        fill(&table, 5);
        table.heap->host.saving = true;
        has(&table, 0);
        assert_int_equal(header_of(&table).rehashidx == 0, release >= REDIS_6_2);
        close_table(&table);
    }
}

static void a_step_gives_up_after_ten_empty_buckets(void **state) {
    (void)state;
    Table table;
    open_table(&table, REDIS_5_0);
    dict_expand(table.heap, table.dict, 1024);
    add(&table, 1);
    char digits[INT64_DIGITS];
    uint64_t bucket = dict_hash(&table.heap->host, key_of(1, digits)) & 1023;
    assert_true(bucket >= 10);
    assert_true(dict_shrink_if_needed(table.heap, table.dict));
    for (uint64_t passed = 10; passed <= bucket; passed += 10) {
        assert_true(has(&table, 1));
        assert_int_equal(header_of(&table).rehashidx, passed);
    }
    assert_true(has(&table, 1));
    assert_int_equal(dict_slots(table.heap, table.dict), 4);
    close_table(&table);
}

static void version_3_0_treats_a_dict_with_no_entries_differently(void **state) {
    (void)state;
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Table table;
        open_table(&table, release);
        dict_expand(table.heap, table.dict, 64);
        assert_int_equal(dict_shrink_if_needed(table.heap, table.dict), release != REDIS_3_0);
        dict_expand(table.heap, table.dict, 4);
        has(&table, 0);
        assert_int_equal(dict_is_rehashing(table.heap, table.dict), release != REDIS_3_0);
        close_table(&table);
    }
}

static void a_paused_dict_moves_nothing(void **state) {
    (void)state;
    Table table;
    open_table(&table, REDIS_7_0);
    fill(&table, 5);
    dict_pause(table.heap, table.dict);
    DictIterator iterator = dict_iterate(table.dict);
    uint64_t dropped = 0;
    for (Ref entry; (entry = dict_next(table.heap, &iterator)) != REF_NULL; dropped++)
        assert_true(drop(&table, number_of(&table, entry)));
    assert_int_equal(dropped, 5);
    assert_int_equal(header_of(&table).rehashidx, 0);
    dict_resume(table.heap, table.dict);
    add(&table, 0);
    assert_false(dict_is_rehashing(table.heap, table.dict));
    close_table(&table);
}

static void each_migration_is_a_step_even_when_hushed(void **state) {
    (void)state;
    Table table;
    open_table(&table, REDIS_5_0);
    fill(&table, 5);
    heap_listen(table.heap, (Listener){hear, &table.steps});
    heap_hush(table.heap);
    while (dict_is_rehashing(table.heap, table.dict))
        has(&table, 0);
    heap_unhush(table.heap);
    assert_string_equal(buffer_text(&table.steps),
                        "dict.migrate dict.migrate dict.migrate dict.migrate dict.rehash_done ");
    assert_int_equal(table.heap->counters.of[COUNTER_ENTRIES_MIGRATED], 4);
    close_table(&table);
}

static void an_entry_is_told_from_hash_to_unlink(void **state) {
    (void)state;
    Table table;
    open_table(&table, REDIS_5_0);
    heap_listen(table.heap, (Listener){hear, &table.steps});
    add(&table, 7);
    drop(&table, 7);
    assert_string_equal(buffer_text(&table.steps), "dict.first_table dict.insert "
                                                   "dict.hash dict.found dict.unlink_head ");
    close_table(&table);
}

static void the_cursor_counts_from_its_highest_bit(void **state) {
    (void)state;
    const uint64_t order[] = {0, 4, 2, 6, 1, 5, 3, 7, 0};
    for (size_t i = 0; i + 1 < COUNT_OF(order); i++)
        assert_int_equal(dict_cursor_next(order[i], 7), order[i + 1]);
    assert_int_equal(dict_cursor_next(UINT64_MAX - 1, 7), 1);
}

typedef struct {
    const Table *table;
    bool seen[KEY_SPACE];
} Sighting;

static void sight(void *user, Ref entry) {
    Sighting *sighting = user;
    sighting->seen[number_of(sighting->table, entry)] = true;
}

/* Keys below 20 stay throughout, while the others come, or go, between the calls. */
static void scan_while_resizing(Release release, bool growing) {
    Table table;
    open_table(&table, release);
    uint64_t count = growing ? 20 : KEY_SPACE;
    fill(&table, count);
    Sighting sighting = {.table = &table};
    uint64_t cursor = 0;
    do {
        cursor = dict_scan(table.heap, table.dict, cursor, sight, &sighting);
        for (int i = 0; i < 9 && growing && count < KEY_SPACE; i++)
            add(&table, count++);
        for (int i = 0; i < 9 && !growing && count > 20; i++)
            drop(&table, --count);
        dict_shrink_if_needed(table.heap, table.dict);
        has(&table, 0);
    } while (cursor != 0);
    for (size_t n = 0; n < 20; n++)
        assert_true(sighting.seen[n]);
    close_table(&table);
}

static void scan_misses_nothing_across_resizes(void **state) {
    (void)state;
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        scan_while_resizing(release, true);
        if (traits_of(release)->scan_reverses_both)
            scan_while_resizing(release, false);
    }
}

static void every_entry_can_be_picked(void **state) {
    (void)state;
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Table table;
        open_table(&table, release);
        assert_int_equal(dict_fair_random(table.heap, table.dict), REF_NULL);
        fill(&table, 33);
        dict_pause(table.heap, table.dict);
        assert_true(dict_is_rehashing(table.heap, table.dict));
        Sighting plain = {.table = &table};
        Sighting fair = {.table = &table};
        for (int i = 0; i < 2000; i++) {
            sight(&plain, dict_random(table.heap, table.dict));
            sight(&fair, dict_fair_random(table.heap, table.dict));
        }
        for (size_t n = 0; n < 33; n++)
            assert_true(plain.seen[n] && fair.seen[n]);
        close_table(&table);
    }
}

static void stats_count_the_chains(void **state) {
    (void)state;
    Table table;
    open_table(&table, REDIS_5_0);
    Buffer text = {0};
    dict_stats(table.heap, table.dict, &text);
    assert_string_equal(buffer_text(&text), "No stats available for empty dictionaries\n");
    add(&table, 0);
    buffer_cut(&text, 0);
    dict_stats(table.heap, table.dict, &text);
    assert_string_equal(buffer_text(&text), "Hash table 0 stats (main hash table):\n"
                                            " table size: 4\n"
                                            " number of elements: 1\n"
                                            " different slots: 1\n"
                                            " max chain length: 1\n"
                                            " avg chain length (counted): 1.00\n"
                                            " avg chain length (computed): 1.00\n"
                                            " Chain length distribution:\n"
                                            "   0: 3 (75.00%)\n"
                                            "   1: 1 (25.00%)\n");
    buffer_free(&text);
    close_table(&table);
}

/* Each entry is in the bucket that its hash names, none is behind rehashidx, and the entries are
 * exactly the model's. */
static void check_against(const Table *table, const bool present[KEY_SPACE]) {
    DictHeader header = header_of(table);
    bool seen[KEY_SPACE] = {0};
    assert_int_equal(header.rehashidx >= 0, header.ht[1].size > 0);
    for (int which = 0; which < 2; which++) {
        DictTable ht = header.ht[which];
        uint64_t used = 0;
        for (uint64_t bucket = 0; bucket < ht.size; bucket++)
            for (Ref entry = dict_bucket(table->heap, ht, bucket); entry != REF_NULL;
                 entry = dict_entry(table->heap, entry).next, used++) {
                char digits[INT64_DIGITS];
                Bytes key = dict_key_bytes(table->heap, entry, digits);
                assert_int_equal(dict_hash(&table->heap->host, key) & (ht.size - 1), bucket);
                assert_true(which == 1 || (int64_t)bucket >= header.rehashidx);
                assert_int_equal(dict_peek(table->heap, table->dict, key), entry);
                seen[number_of(table, entry)] = true;
            }
        assert_int_equal(used, ht.used);
    }
    assert_memory_equal(seen, present, sizeof seen);
}

static void random_operations_agree_with_an_array(void **state) {
    (void)state;
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Table table;
        open_table(&table, release);
        table.heap->host.random = 1 + release;
        bool present[KEY_SPACE] = {0};
        uint64_t shrinks = 0;
        for (int i = 0; i < 16000; i++) {
            uint64_t n = heap_random(table.heap) % KEY_SPACE;
            uint64_t roll = heap_random(table.heap) % 100;
            if (roll < (i / 4000 % 2 == 0 ? 70U : 2U)) {
                assert_int_equal(add(&table, n), !present[n]);
                present[n] = true;
            } else if (roll < 85) {
                assert_int_equal(drop(&table, n), present[n]);
                present[n] = false;
                shrinks += dict_shrink_if_needed(table.heap, table.dict);
            } else if (roll < 99) {
                assert_int_equal(has(&table, n), present[n]);
            } else {
                table.heap->host.saving = !table.heap->host.saving;
            }
            if (i % 97 == 0)
                check_against(&table, present);
        }
        assert_true(shrinks > 0);
        close_table(&table);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hashes_are_those_of_redis),
        cmocka_unit_test(each_version_has_its_struct),
        cmocka_unit_test(a_save_holds_growth_until_six_entries_a_bucket),
        cmocka_unit_test(a_rehash_waits_for_a_save_since_6_2),
        cmocka_unit_test(a_step_gives_up_after_ten_empty_buckets),
        cmocka_unit_test(version_3_0_treats_a_dict_with_no_entries_differently),
        cmocka_unit_test(a_paused_dict_moves_nothing),
        cmocka_unit_test(each_migration_is_a_step_even_when_hushed),
        cmocka_unit_test(an_entry_is_told_from_hash_to_unlink),
        cmocka_unit_test(the_cursor_counts_from_its_highest_bit),
        cmocka_unit_test(scan_misses_nothing_across_resizes),
        cmocka_unit_test(every_entry_can_be_picked),
        cmocka_unit_test(stats_count_the_chains),
        cmocka_unit_test(random_operations_agree_with_an_array),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
