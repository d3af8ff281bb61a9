/* The counting sort, the Hilbert curve, and the subdomains of threads. */
#include "base/buckets.h"
#include "base/threads.h"
#include "mesh/generate/box.h"
#include "mesh/spread/distribute.h"
#include "mesh/spread/hilbert.h"
#include "mesh/spread/partition.h"
#include "support/check.h"

static void buckets_hold_each_item_once_and_in_order(void **state) {
    (void)state;
    const int32_t sizes[][2] = {{0, 0}, {0, 5}, {9, 1}, {300, 256}, {50000, 257}, {40000, 70001}};
    uint64_t seed = 1;
    threads_set_count(3);
    for (int s = 0; s < LENGTH(sizes); s++) {
        SCRATCH(pool);
        int32_t count = sizes[s][0], keys = sizes[s][1];
        int32_t *key = pool_alloc(pool, count, sizeof *key);
        for (int32_t i = 0; i < count; i++)
            key[i] = random_below(&seed, keys);
        Buckets buckets;
        assert_ok(buckets_create(pool, key, count, keys, &buckets));
        assert_int_equal(buckets.start[0], 0);
        assert_int_equal(buckets.start[keys], count);
        for (int32_t k = 0; k < keys; k++)
            for (int32_t at = buckets.start[k]; at < buckets.start[k + 1]; at++) {
                assert_int_equal(key[buckets.item[at]], k);
                assert_true(at == buckets.start[k] || buckets.item[at - 1] < buckets.item[at]);
            }
    }
}

/* On the centres of side^dim boxes of width `width`, and two corners of the unit box. */
static void check_curve_steps(int dim, int side, double width) {
    SCRATCH(pool);
    int32_t count = side * side * (dim == 2 ? 1 : side);
    double *points = pool_zeros(pool, (size_t)(count + 2) * dim, sizeof *points);
    int32_t *order = pool_alloc(pool, count + 2, sizeof *order);
    for (int32_t i = 0; i < count; i++)
        for (int32_t k = 0, rest = i; k < dim; k++, rest /= side)
            points[i * dim + k] = (rest % side + 0.5) * width;
    for (int k = 0; k < dim; k++)
        points[count * dim + k] = 1;
    assert_ok(hilbert_order(dim, points, count + 2, order));

    int32_t previous = -1, steps = 0;
    for (int32_t i = 0; i < count + 2; i++) {
        if (order[i] >= count)
            continue;
        double distance = 0;
        for (int k = 0; k < dim && previous >= 0; k++)
            distance += fabs(points[order[i] * dim + k] - points[previous * dim + k]);
        steps += distance == width;
        previous = order[i];
    }
    assert_int_equal(steps, count - 1);
}

static void the_curve_only_steps_to_neighbours(void **state) {
    (void)state;
    threads_set_count(2);
    check_curve_steps(2, 128, 1.0 / 128);
    check_curve_steps(3, 32, 1.0 / 32);
}

static void the_curve_resolves_strong_grading(void **state) {
    (void)state;
    threads_set_count(2);
    check_curve_steps(2, 256, 0x1p-30);
    check_curve_steps(3, 32, 0x1p-19);
}

static void coincident_points_keep_their_order(void **state) {
    (void)state;
    double points[40 * 3] = {0};
    int32_t order[40];
    assert_ok(hilbert_order(3, points, 40, order));
    for (int i = 0; i < 40; i++)
        assert_int_equal(order[i], i);
}

static void parts_are_balanced_and_hold_every_cell(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Mesh mesh;
        assert_ok(mesh_unit_box(pool, dim, dim == 2 ? 120 : 24, &mesh));
        for (int parts = 2; parts <= 32; parts = 2 * parts + 1) {
            Partition partition;
            assert_ok(mesh_partition(pool, &mesh, parts, 128, &partition));
            for (int p = 0; p < parts; p++) {
                double cells = partition.cell_start[p + 1] - partition.cell_start[p];
                assert_near(cells * parts / mesh.cell_count, 1, 0.04);
            }
            bool *seen = pool_zeros(pool, mesh.cell_count, sizeof *seen);
            for (int32_t c = 0; c < mesh.cell_count; c++) {
                assert_false(seen[partition.cells[c]]);
                seen[partition.cells[c]] = true;
            }
        }
    }
}

static void equal_ranges_of_vertices_are_compact(void **state) {
    (void)state;
    enum { SQUARES = 150, SIDE = 3, THREADS = SIDE * SIDE };
    SCRATCH(pool);
    Mesh whole, mesh;
    threads_set_count(THREADS);
    assert_ok(mesh_unit_box(pool, 2, SQUARES, &whole));
    assert_ok(mesh_distribute(pool, comm_self(), &whole, &mesh));
    int32_t cut = 0;
    for (int32_t c = 0; c < mesh.cell_count; c++) {
        int part[3];
        for (int k = 0; k < 3; k++)
            part[k] = mesh_cell(&mesh, c)[k] * THREADS / mesh.vertex_count;
        cut += part[0] != part[1] || part[0] != part[2];
    }
    int32_t cut_by_straight_lines = 2 * (SIDE - 1) * 2 * SQUARES;
    assert_in_range(cut, 1, 3 * cut_by_straight_lines / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(buckets_hold_each_item_once_and_in_order),
        cmocka_unit_test(the_curve_only_steps_to_neighbours),
        cmocka_unit_test(the_curve_resolves_strong_grading),
        cmocka_unit_test(coincident_points_keep_their_order),
        cmocka_unit_test(parts_are_balanced_and_hold_every_cell),
        cmocka_unit_test(equal_ranges_of_vertices_are_compact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
