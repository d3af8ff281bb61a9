/* Local refinement by bisection: conformity, shapes, labels, grading, periodic faces and curves. */
#include <stdlib.h>
#include <string.h>

#include "fem/element/cell_map.h"
#include "mesh/check/valid.h"
#include "mesh/nodes.h"
#include "mesh/refine/bisect.h"
#include "support/check.h"
#include "support/curved_mesh.h"

static const char *const SIDES[] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
static const int OPPOSITE_SIDES[3][2] = {{0, 1}, {2, 3}, {4, 5}};

/* The unit box with its inner vertices shaken, so that few edges are equally long. */
static Mesh shaken_box(Pool *pool, int dim, int32_t cubes, uint64_t seed) {
    Mesh mesh;
    assert_ok(mesh_unit_box(pool, dim, cubes, &mesh));
    for (int32_t v = 0; v < mesh.vertex_count; v++) {
        double *x = &mesh.coordinates[(size_t)v * dim];
        bool inside = true;
        for (int k = 0; k < dim; k++)
            inside &= x[k] > 1e-9 && x[k] < 1 - 1e-9;
        for (int k = 0; k < dim && inside; k++)
            x[k] += 0.2 / cubes * random_real(&seed);
    }
    return mesh;
}

typedef struct {
    int32_t vertex[3], label;
} Side;

static int compare_integers(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

static int compare_sides(const void *a, const void *b) {
    return memcmp(a, b, sizeof((Side *)0)->vertex);
}

/* Each face is either labelled and in one cell, or unlabelled and in two. */
static void assert_conforming(const Mesh *mesh) {
    SCRATCH(scratch);
    const int dim = mesh->dim;
    const int32_t count = mesh->cell_count * (dim + 1);
    Side *sides = pool_zeros(scratch, count + 1, sizeof *sides);
    for (int32_t s = 0; s < count; s++) {
        for (int k = 0; k < dim; k++)
            sides[s].vertex[k] = mesh_cell(mesh, s / (dim + 1))[k + (k >= s % (dim + 1))];
        qsort(sides[s].vertex, dim, sizeof(int32_t), compare_integers);
        sides[s].label = mesh->face_label[s];
    }
    qsort(sides, count, sizeof *sides, compare_sides);
    for (int32_t s = 0; s < count; s++) {
        const bool paired = compare_sides(&sides[s], &sides[s + 1]) == 0;
        assert_int_equal(paired, sides[s].label == FACE_INTERIOR);
        if (paired)
            assert_int_equal(sides[++s].label, FACE_INTERIOR);
    }
}

static void assert_fills_unit_box(const Mesh *mesh) {
    assert_conforming(mesh);
    assert_near(facts_volume(mesh), 1, 1e-12);
    for (int side = 0; side < 2 * mesh->dim; side++)
        assert_near(facts_area(mesh, SIDES[side]), 1, 1e-12);
}

static double longest_edge(const Mesh *mesh, int32_t cell) {
    double longest = 0;
    for (int a = 0; a <= mesh->dim; a++)
        for (int b = 0; b < a; b++) {
            double edge[3] = {0};
            for (int k = 0; k < mesh->dim; k++)
                edge[k] = mesh_vertex(mesh, mesh_cell(mesh, cell)[a])[k] -
                          mesh_vertex(mesh, mesh_cell(mesh, cell)[b])[k];
            longest = fmax(longest, norm3(edge));
        }
    return longest;
}

static Simplex simplex_of(const Mesh *mesh, int32_t cell) {
    const CellMap map = cell_map(mesh, cell, 1);
    return cell_map_tangent(&map, (double[]){1, 0, 0, 0});
}

static double worst_shape(const Mesh *mesh) {
    double worst = INFINITY;
    for (int32_t c = 0; c < mesh->cell_count; c++)
        worst = fmin(worst, simplex_of(mesh, c).measure / pow(longest_edge(mesh, c), mesh->dim));
    return worst;
}

static bool holds(const Mesh *mesh, int32_t cell, const double point[3]) {
    const CellMap map = cell_map(mesh, cell, 1);
    double place[3] = {0}, at[4];
    for (int k = 0; k < 3 && k < mesh->dim; k++)
        place[k] = point[k] - mesh_vertex(mesh, mesh_cell(mesh, cell)[0])[k];
    return cell_map_invert(&map, place, at) && fmin(fmin(at[0], at[1]), fmin(at[2], at[3])) > -1e-9;
}

static Mesh refine_at(Pool *pool, const Mesh *mesh, const double point[3], double times,
                      Bisection request) {
    double *demand = pool_zeros(pool, mesh->cell_count, sizeof *demand);
    for (int32_t c = 0; c < mesh->cell_count; c++)
        demand[c] = holds(mesh, c, point) ? times : 0;
    request.demand = demand;
    Mesh fine;
    assert_ok(mesh_bisect(pool, mesh, &request, NULL, &fine));
    return fine;
}

static double largest_measure_at(const Mesh *mesh, const double point[3]) {
    double largest = 0;
    for (int32_t c = 0; c < mesh->cell_count; c++)
        if (holds(mesh, c, point))
            largest = fmax(largest, simplex_of(mesh, c).measure);
    return largest;
}

static void random_demands_leave_a_conforming_mesh(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Mesh mesh = shaken_box(pool, dim, 3, seed);
        for (int step = 0; step < 3; step++) {
            double *demand = pool_zeros(pool, mesh.cell_count, sizeof *demand);
            int32_t least = 0;
            for (int32_t c = 0; c < mesh.cell_count; c++) {
                demand[c] = random_below(&seed, 10) == 0 ? 1 + random_below(&seed, 3) : 0;
                least += 1 << (int)demand[c];
            }
            const Mesh coarse = mesh;
            assert_ok(mesh_bisect(pool, &coarse, &(Bisection){.demand = demand}, NULL, &mesh));
            assert_true(mesh.cell_count >= least);
            assert_fills_unit_box(&mesh);
        }
    }
}

static void shapes_last_and_refinement_stays_local(void **state) {
    (void)state;
    const double point[3] = {0.3141, 0.2718, 0.5772};
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Mesh mesh = shaken_box(pool, dim, 3, 7);
        const double first_shape = worst_shape(&mesh),
                     first_size = largest_measure_at(&mesh, point);
        const int steps = 15 * dim;
        for (int step = 0; step < steps; step++)
            mesh = refine_at(pool, &mesh, point, 1, (Bisection){0});
        assert_fills_unit_box(&mesh);
        assert_true(largest_measure_at(&mesh, point) < 1.001 * ldexp(first_size, -steps));
        assert_true(worst_shape(&mesh) > first_shape / (dim == 2 ? 2 : 6));
        assert_in_range(mesh.cell_count, steps, steps * (dim == 2 ? 20 : 400));
    }
}

static void a_slow_vertex_grades_the_cells(void **state) {
    (void)state;
    const double origin[3] = {0};
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        const Mesh mesh = shaken_box(pool, dim, 2, 3);
        double *pace = pool_zeros(pool, mesh.vertex_count, sizeof *pace);
        for (int32_t v = 0; v < mesh.vertex_count; v++) {
            const double *x = mesh_vertex(&mesh, v);
            pace[v] = x[0] == 0 && x[1] == 0 && x[dim - 1] == 0 ? 0.125 : 1;
        }
        const Mesh fine = refine_at(pool, &mesh, origin, 2, (Bisection){.pace = pace});
        assert_fills_unit_box(&fine);
        assert_true(largest_measure_at(&fine, origin) <
                    1.001 * ldexp(largest_measure_at(&mesh, origin), -16));
        assert_in_range(fine.cell_count, 16, 2000);
    }
}

static void cells_stay_above_the_rounding_of_their_coordinates(void **state) {
    (void)state;
    SCRATCH(pool);
    const double corner[3] = {1, 1, 0};
    Mesh mesh = shaken_box(pool, 2, 2, 3);
    for (int step = 0; step < 40; step++)
        mesh = refine_at(pool, &mesh, corner, 4, (Bisection){0});
    assert_fills_unit_box(&mesh);
    assert_near(log10(largest_measure_at(&mesh, corner)), -22.5, 1);
}

/* A sum over the facets of a side that depends on where their centres are across it. */
static double fingerprint(const Mesh *mesh, int side) {
    const int dim = mesh->dim, axis = side / 2;
    double sum = 0;
    for (int32_t s = 0; s < mesh->cell_count * (dim + 1); s++) {
        const int32_t label = mesh->face_label[s];
        if (label == FACE_INTERIOR ||
            mesh->boundary.label_groups[mesh->boundary.label_start[label]] != side)
            continue;
        double phase = 0;
        for (int a = 0; a <= dim; a++)
            for (int k = 0; k < dim && a != s % (dim + 1); k++)
                phase += (k != axis) * (17 + 6 * k) *
                         mesh_vertex(mesh, mesh_cell(mesh, s / (dim + 1))[a])[k];
        sum += 2 + sin(phase);
    }
    return sum;
}

static void periodic_sides_stay_matched(void **state) {
    (void)state;
    const double points[3][3] = {{0.01, 0.02, 0.03}, {0.99, 0.4, 0.98}, {0.3, 0.97, 0.6}};
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Mesh mesh = shaken_box(pool, dim, 3, 5);
        const Mesh unmatched = refine_at(pool, &mesh, points[0], 4, (Bisection){0});
        assert_true(fabs(fingerprint(&unmatched, 0) - fingerprint(&unmatched, 1)) > 1);
        for (int step = 0; step < 6; step++)
            mesh = refine_at(pool, &mesh, points[step % 3], 4,
                             (Bisection){.periodic_count = dim, .periodic = OPPOSITE_SIDES});
        assert_fills_unit_box(&mesh);
        for (int axis = 0; axis < dim; axis++)
            assert_near(fingerprint(&mesh, 2 * axis), fingerprint(&mesh, 2 * axis + 1), 1e-9);
    }
}

static void regions_approach_their_true_shape(void **state) {
    (void)state;
    const double volume[2] = {(1.5 * 1.5 - 1) * M_PI / 4, (4 - 1.5 * 1.5) * M_PI / 4};
    uint64_t seed = 2;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        const Mesh first = curved_two_rings(pool, dim, 6);
        Mesh mesh = first;
        for (int step = 0; step < 3; step++) {
            double *demand = pool_zeros(pool, mesh.cell_count, sizeof *demand);
            for (int32_t c = 0; c < mesh.cell_count; c++)
                demand[c] = 1 + (random_below(&seed, 4) == 0);
            const Mesh coarse = mesh;
            assert_ok(mesh_bisect(pool, &coarse, &(Bisection){.demand = demand}, NULL, &mesh));
            assert_true(mesh_is_valid(&mesh));
        }
        assert_conforming(&mesh);
        curved_check(&mesh);
        assert_int_equal(mesh.regions[0].cells + mesh.regions[1].cells, mesh.cell_count);
        for (int r = 0; r < 2; r++)
            assert_near(curved_volume(&mesh, r), volume[r],
                        fabs(curved_volume(&first, r) - volume[r]) / 10);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_demands_leave_a_conforming_mesh),
        cmocka_unit_test(shapes_last_and_refinement_stays_local),
        cmocka_unit_test(a_slow_vertex_grades_the_cells),
        cmocka_unit_test(cells_stay_above_the_rounding_of_their_coordinates),
        cmocka_unit_test(periodic_sides_stay_matched),
        cmocka_unit_test(regions_approach_their_true_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
