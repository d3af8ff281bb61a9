/* Fails each of the library's allocations in turn. The linker sends them through the wrappers. */
#include "support/check.h"

#include "base/threads.h"
#include "solver/library/stokes.h"

#include <string.h>

#ifdef __SANITIZE_ADDRESS__
enum { STRIDE = 7 }; /* for its time; the plain build fails every one */
#else
enum { STRIDE = 1 };
#endif

static struct { long made, doomed, live; } heap;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
void *__real_heap_take(size_t bytes);
void __real_heap_give(void *memory, size_t bytes);

void *__wrap_heap_take(size_t bytes) {
    if (++heap.made == heap.doomed)
        return NULL;
    heap.live++;
    return __real_heap_take(bytes);
}

void __wrap_heap_give(void *memory, size_t bytes) {
    heap.live--;
    __real_heap_give(memory, bytes);
}
// NOLINTEND(bugprone-reserved-identifier)

/* A staggered grid: each cell has a pressure, and the velocities on its left and lower faces. */
enum { SIDE = 13, PRESSURES = SIDE * SIDE, VELOCITIES = 2 * PRESSURES };

typedef struct {
    int64_t start[VELOCITIES + 1];
    int32_t rows, column[5 * VELOCITIES];
    double value[5 * VELOCITIES];
} Rows;

static Rows a, b;

static void add(Rows *m, int x, int y, int component, double value) {
    if (x < 0 || y < 0 || x >= SIDE || y >= SIDE)
        return;
    m->column[m->start[m->rows]] = 2 * (y * SIDE + x) + component;
    m->value[m->start[m->rows]++] = value;
}

static void new_row(Rows *m) {
    m->start[m->rows + 1] = m->start[m->rows];
    m->rows++;
}

/* The flow along the left side is given, so that nodes are partly given and columns are lifted. */
static int make_system(void **state) {
    (void)state;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            new_row(&b);
            for (int c = 0; c < 2; c++) {
                add(&b, x, y, c, 1);
                add(&b, x + !c, y + c, c, -1);
                new_row(&a);
                add(&a, x, y, c, 4);
                for (int side = -1; side <= 1 && (x > 0 || c == 0); side += 2) {
                    add(&a, x + side, y, c, -1);
                    add(&a, x, y + side, c, -1);
                }
            }
        }
    return 0;
}

static int run_every_call(double *u) {
    const stokes_matrix matrices[] = {
        {"A", VELOCITIES, VELOCITIES, 8, 4, a.start, a.column, a.value, 0},
        {"B", PRESSURES, VELOCITIES, 8, 4, b.start, b.column, b.value, 0}};
    double f[VELOCITIES], p[PRESSURES];
    uint64_t seed = 1;
    for (int i = 0; i < VELOCITIES; i++)
        f[i] = random_real(&seed);
    stokes_solver *solver = stokes_create();
    int code = stokes_set_option(solver, "threads", "1");
    code = code ? code : stokes_setup(solver, 2, matrices, 2);
    code = code ? code : stokes_update(solver, matrices, 2);
    code = code ? code : stokes_apply(solver, f, NULL, u, p);
    code = code ? code : stokes_solve(solver, f, NULL, u, p, 1);
    if (code)
        assert_non_null(strstr(stokes_message(solver), "out of memory"));
    stokes_destroy(solver);
    return code;
}

static void lack_of_memory_is_a_code_and_leaks_nothing(void **state) {
    (void)state;
    enum { ANCHOR_BYTES = 100000 }; /* keeps the heap's chunk, which is slow to map anew */
    double u[VELOCITIES];
    threads_set_count(3);
    assert_int_equal(run_every_call(u), STOKES_OK);
    assert_int_equal(threads_count(), 3);
    for (int i = 0; i < PRESSURES; i++) {
        double divergence = 0;
        for (int64_t e = b.start[i]; e < b.start[i + 1]; e++)
            divergence += b.value[e] * u[b.column[e]];
        assert_near(divergence, 0, 1e-8);
    }

    long allocations = heap.made;
    void *anchor = __real_heap_take(ANCHOR_BYTES);
    for (heap.doomed = 1; heap.doomed <= allocations; heap.doomed += STRIDE) {
        heap.made = 0;
        assert_int_equal(run_every_call(u), STOKES_ERROR_SYSTEM);
        assert_int_equal(heap.live, 0);
    }
    __real_heap_give(anchor, ANCHOR_BYTES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lack_of_memory_is_a_code_and_leaks_nothing)};
    return cmocka_run_group_tests(tests, make_system, NULL);
}
