/* Pools, and the heap under them. */
#include <string.h>

#include "base/heap.h"
#include "base/pool.h"
#include "support/check.h"

/* Sizes from a byte to more than a chunk shares out; each allocation is marked at both ends. */
static void allocations_do_not_overlap(void **state) {
    (void)state;
    enum { SLOTS = 40 };
    SCRATCH(pool);
    unsigned char *memory[SLOTS] = {0};
    size_t size[SLOTS] = {0};
    uint64_t seed = 1;
    for (int turn = 0; turn < 1500; turn++) {
        int slot = random_below(&seed, SLOTS);
        for (size_t at = 0; at < size[slot]; at += 16384) {
            assert_int_equal(memory[slot][at], slot);
            assert_int_equal(memory[slot][size[slot] - 1 - at], slot);
        }
        pool_free(pool, memory[slot]);
        size[slot] = 1 + random_below(&seed, 1 << random_below(&seed, 26));
        memory[slot] = pool_alloc(pool, size[slot], 1);
        assert_non_null(memory[slot]);
        assert_int_equal((uintptr_t)memory[slot] % CACHE_LINE, 0);
        for (size_t at = 0; at < size[slot]; at += 16384)
            memory[slot][at] = memory[slot][size[slot] - 1 - at] = (unsigned char)slot;
    }
}

static void reused_memory_is_zeroed(void **state) {
    (void)state;
    enum { SIZE = 700001 };
    SCRATCH(pool);
    pool_free(pool, memset(pool_alloc(pool, SIZE, 1), 1, SIZE));
    assert_null(memchr(pool_zeros(pool, SIZE, 1), 1, SIZE));
}

static void growing_keeps_the_contents(void **state) {
    (void)state;
    SCRATCH(pool);
    int *numbers = NULL;
    for (int i = 0; i < 50000; i++) {
        numbers = pool_reserve(pool, numbers, i + 1, sizeof *numbers);
        numbers[i] = i;
    }
    for (int i = 0; i < 50000; i++)
        assert_int_equal(numbers[i], i);
}

static void an_overflowing_size_is_refused(void **state) {
    (void)state;
    SCRATCH(pool);
    assert_null(pool_alloc(pool, SIZE_MAX / 8 + 2, 8));
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>

/* Every size across the end of a grain, with a neighbour behind it. */
static void the_sanitizer_guards_the_chunks(void **state) {
    (void)state;
    for (size_t size = 16000; size < 36000; size += 8) {
        char *memory = heap_take(size), *neighbour = heap_take(size);
        assert_null(__asan_region_is_poisoned(memory, size));
        assert_true(__asan_address_is_poisoned(memory + size));
        heap_give(memory, size);
        assert_true(__asan_address_is_poisoned(memory));
        heap_give(neighbour, size);
    }
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(allocations_do_not_overlap),
        cmocka_unit_test(reused_memory_is_zeroed),
        cmocka_unit_test(growing_keeps_the_contents),
        cmocka_unit_test(an_overflowing_size_is_refused),
#ifdef __SANITIZE_ADDRESS__
        cmocka_unit_test(the_sanitizer_guards_the_chunks),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
