#include <string.h>

#include "base/threads.h"
#include "mesh/check/build.h"
#include "mesh/generate/box.h"
#include "mesh/source.h"
#include "support/check.h"
#include "support/mesh_facts.h"

static void box_has_its_volume_and_sides(void **state) {
    (void)state;
    static const char *const SIDES[] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Box box = {.dim = dim, .cubes = {3, 4, 2}, .low = {-1, 0, 1}, .high = {1, 3, 1}};
        box.high[2] += dim == 3 ? 5 : 0;
        Mesh mesh;
        assert_ok(mesh_box(pool, &box, &mesh));
        double volume = dim == 2 ? 6 : 30;
        assert_near(facts_volume(&mesh), volume, 1e-12);
        assert_int_equal(mesh.boundary.group_count, 2 * dim);
        assert_int_equal(mesh.piece_count, 1);
        for (int side = 0; side < 2 * dim; side++)
            assert_near(facts_area(&mesh, SIDES[side]),
                        volume / (box.high[side / 2] - box.low[side / 2]), 1e-12);
    }
}

static Error *remember_counts(const void *context, int dim, double vertices, double edges,
                              double cells) {
    double *counts = (double *)context;
    counts[0] = vertices;
    counts[1] = cells;
    counts[2] = dim * (vertices + edges) + vertices;
    return NULL;
}

static void step_and_cavity_have_the_size_asked_for(void **state) {
    (void)state;
    for (int size = 0; size < 8; size++)
        for (Shape shape = SHAPE_STEP; shape <= SHAPE_CAVITY; shape++) {
            SCRATCH(pool);
            double counts[3];
            MeshRequest request = {
                .dofs = 1e4 * pow(1.3, size), .admit = remember_counts, .context = counts};
            Mesh mesh;
            assert_ok(mesh_built_in(pool, shape, &request, NULL, &mesh, &(MeshOrigin){0}));
            assert_int_equal(mesh.vertex_count, counts[0]);
            assert_int_equal(mesh.cell_count, counts[1]);
            assert_near(counts[2] / request.dofs, 1, 0.25);
            bool step = shape == SHAPE_STEP;
            assert_near(facts_volume(&mesh), step ? 3 : 1, 1e-10);
            assert_near(facts_area(&mesh, step ? "inlet" : "lid"), 1, 1e-10);
            assert_near(facts_area(&mesh, "wall"), 5, 1e-10);
            assert_int_equal(mesh.boundary.group_count, step ? 3 : 2);
        }
}

static void absurd_sizes_are_refused_at_once(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh mesh;
    for (Shape shape = SHAPE_STEP; shape <= SHAPE_CAVITY; shape++)
        assert_fails(
            mesh_built_in(pool, shape, &(MeshRequest){.dofs = 1e30}, NULL, &mesh, &(MeshOrigin){0}),
            ERROR_INPUT, "can index");
}

/* Points 0 to 8 are a grid of three by three in the plane z = 0; 9 and 10 lie above and below. */
static const double POINTS[][3] = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}, {1, 1, 0}, {2, 1, 0},
                                   {0, 2, 0}, {1, 2, 0}, {2, 2, 0}, {0, 0, 1}, {0, 0, -1}};

static MeshArrays on_grid(int dim, const int32_t *cells, int32_t count) {
    return (MeshArrays){.dim = dim,
                        .point_count = LENGTH(POINTS),
                        .points = POINTS[0],
                        .cell_count = count,
                        .cells = cells};
}

static void bad_cells_are_refused_with_their_place(void **state) {
    (void)state;
    static const struct {
        int dim, count;
        int32_t cells[12];
        const char *words;
    } CASES[] = {
        {2, 2, {0, 1, 3, 0, 1, 2}, "cell at (1, 0, 0) is flat"},
        {2, 1, {0, 4, 4}, "is flat"},
        {3, 1, {0, 1, 3, 4}, "has no volume"},
        {2, 2, {0, 1, 3, 0, 1, 4}, "edge at (0.5, 0, 0) has two cells on the same side"},
        {2, 2, {0, 1, 3, 3, 1, 0}, "overlap"},
        {3, 2, {0, 1, 3, 9, 4, 1, 0, 9}, "overlap"},
        {2, 3, {3, 4, 0, 3, 4, 6, 3, 4, 7}, "edge at (0.5, 1, 0) belongs to more than two"},
        {2, 2, {0, 1, 4, 4, 7, 8}, "touch at (1, 1, 0)"},
        {3, 2, {0, 1, 3, 9, 1, 3, 4, 10}, "share no face"},
        {2, 2, {0, 1, 3, 0, 1, 9}, "surface with no volume"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        SCRATCH(pool);
        MeshArrays arrays = on_grid(CASES[i].dim, CASES[i].cells, CASES[i].count);
        Mesh mesh;
        assert_fails(mesh_build(pool, &arrays, NULL, &mesh), ERROR_INPUT, CASES[i].words);
    }
}

static void separate_pieces_are_numbered(void **state) {
    (void)state;
    SCRATCH(pool);
    MeshArrays arrays = on_grid(2, (int32_t[]){0, 1, 3, 5, 7, 8, 1, 4, 3}, 3);
    Mesh mesh;
    assert_ok(mesh_build(pool, &arrays, NULL, &mesh));
    assert_int_equal(mesh.vertex_count, 7);
    assert_int_equal(mesh.piece_count, 2);
    assert_memory_equal(mesh.cell_piece, ((int32_t[]){0, 1, 0}), 3 * sizeof(int32_t));
}

/* Two unit boxes, the second scaled and moved, as one mesh in which they share no node. */
static bool two_boxes_are_warned_of(int dim, double scale, double shift) {
    SCRATCH(pool);
    Mesh box, mesh;
    assert_ok(mesh_unit_box(pool, dim, 3, &box));
    double points[2 * 64][3] = {{0}};
    int32_t cells[2 * 162 * 4], vertices = box.vertex_count, corners = box.cell_count * (dim + 1);
    for (int32_t v = 0; v < vertices; v++)
        for (int k = 0; k < dim; k++) {
            points[v][k] = mesh_vertex(&box, v)[k];
            points[vertices + v][k] = scale * points[v][k] + (k == dim - 1 ? shift : 0.41);
        }
    for (int32_t i = 0; i < 2 * corners; i++)
        cells[i] = box.cells[i % corners] + i / corners * vertices;
    MeshArrays arrays = {.dim = dim,
                         .point_count = 2 * vertices,
                         .points = points[0],
                         .cell_count = 2 * box.cell_count,
                         .cells = cells};
    Warnings warnings;
    assert_ok(mesh_build(pool, &arrays, warnings_start(&warnings), &mesh));
    return strstr(warnings.text, "overlap or abut") != NULL;
}

static void parts_that_overlap_or_abut_get_a_warning(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        assert_true(two_boxes_are_warned_of(dim, 1, 0.5));
        assert_true(two_boxes_are_warned_of(dim, 1, 1));
        assert_true(two_boxes_are_warned_of(dim, 0.1, 0.45));
        assert_false(two_boxes_are_warned_of(dim, 1, 1.001));
    }
    /* One piece, in which point 4 hangs on the edge from 1 to 6. */
    SCRATCH(pool);
    static const double HANGING[][3] = {{0, 0, 0}, {1, 0, 0},  {0, -1, 0}, {0, 1, 0},
                                        {1, 1, 0}, {2, -1, 0}, {1, 2, 0}};
    static const int32_t CELLS[] = {0, 1, 4, 0, 4, 3, 3, 4, 6, 1, 5, 6, 0, 2, 1, 2, 5, 1};
    MeshArrays arrays = {.dim = 2,
                         .point_count = LENGTH(HANGING),
                         .points = HANGING[0],
                         .cell_count = 6,
                         .cells = CELLS};
    Warnings warnings;
    Mesh mesh;
    assert_ok(mesh_build(pool, &arrays, warnings_start(&warnings), &mesh));
    assert_non_null(strstr(warnings.text, "overlap or abut at (1, "));
}

static void facets_may_repeat_overlap_be_interior_or_stray(void **state) {
    (void)state;
    SCRATCH(pool);
    MeshArrays arrays = on_grid(2, (int32_t[]){0, 1, 3, 1, 4, 3}, 2);
    arrays.groups = (Group[]){{.name = "a", .tag = 5}, {.name = "b", .tag = 7}, {.name = "none"}};
    arrays.group_count = 3;
    arrays.facets = (int32_t[]){1, 0, 0, 1, 0, 1, 1, 4, 1, 3, 3, 1, 7, 8, 0, 4};
    arrays.facet_group = (int32_t[]){1, 0, 1, 1, 0, 0, 1, 1};
    arrays.facet_count = 8;
    Warnings warnings;
    Mesh mesh;
    assert_ok(mesh_build(pool, &arrays, warnings_start(&warnings), &mesh));
    assert_near(facts_area(&mesh, "A"), 1, 0);
    assert_near(facts_area(&mesh, "7"), 2, 0);
    assert_near(facts_area(&mesh, "none"), 0, 0);
    assert_near(facts_area(&mesh, "untagged"), 2, 0);
    assert_int_equal(facts_group(&mesh, "a")->interior_facets, 1);
    assert_int_equal(mesh.boundary.label_count, 3);
    assert_non_null(strstr(warnings.text, "2 tagged facets"));
    assert_int_equal(mesh_find_group(&mesh, "-1"), -1);
}

static bool beyond_x(void *limit, const double centre[3]) {
    return centre[0] > *(double *)limit;
}

static void new_groups_take_facets_from_untagged_only(void **state) {
    (void)state;
    SCRATCH(pool);
    MeshArrays arrays = on_grid(2, (int32_t[]){0, 1, 3, 1, 4, 3}, 2);
    Mesh mesh;
    assert_ok(mesh_build(pool, &arrays, NULL, &mesh));
    assert_ok(mesh_add_group(pool, &mesh, "right", beyond_x, &(double){0.9}));
    assert_near(facts_area(&mesh, "untagged"), 3, 0);
    assert_fails(mesh_add_group(pool, &mesh, "far", beyond_x, &(double){5}), ERROR_INPUT, "far");
    assert_ok(mesh_add_group(pool, &mesh, "all", beyond_x, &(double){-1}));
    assert_near(facts_area(&mesh, "all"), 4, 0);
    assert_near(facts_area(&mesh, "right"), 1, 0);
    assert_ok(mesh_add_group(pool, &mesh, "RIGHT", beyond_x, &(double){0.1}));
    assert_near(facts_area(&mesh, "right"), 3, 0);
    assert_int_equal(mesh.boundary.group_count, 2);
}

/* The cells of `mesh` in another order, each with its corners shuffled, at another scale. */
static MeshArrays scrambled(Pool *pool, const Mesh *mesh, double scale, uint64_t seed) {
    int corners = mesh->dim + 1;
    double *points = pool_zeros(pool, mesh->vertex_count, 3 * sizeof(double));
    int32_t *cells = pool_alloc(pool, mesh->cell_count, corners * sizeof(int32_t));
    for (int32_t i = 0; i < mesh->vertex_count * mesh->dim; i++)
        points[i / mesh->dim * 3 + 2 - i % mesh->dim] = scale * mesh->coordinates[i];
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        int32_t *cell = &cells[(int64_t)c * 7919 % mesh->cell_count * corners];
        for (int k = 0; k < corners; k++) {
            int other = random_below(&seed, k + 1);
            cell[k] = other < k ? cell[other] : 0;
            cell[other] = mesh_cell(mesh, c)[k];
        }
    }
    return (MeshArrays){.dim = mesh->dim,
                        .point_count = mesh->vertex_count,
                        .points = points,
                        .cell_count = mesh->cell_count,
                        .cells = cells};
}

static void order_orientation_scale_and_threads_do_not_matter(void **state) {
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        SCRATCH(pool);
        int dim = 2 + trial % 2;
        double scale = trial < 2 ? 1e-9 : 1e9;
        threads_set_count(trial + 2);
        Mesh box, mesh;
        assert_ok(mesh_unit_box(pool, dim, dim == 2 ? 120 : 17, &box));
        MeshArrays arrays = scrambled(pool, &box, scale, trial);
        assert_ok(mesh_build(pool, &arrays, NULL, &mesh));
        assert_near(facts_volume(&mesh) / pow(scale, dim), 1, 1e-10);
        assert_near(facts_area(&mesh, "untagged") / pow(scale, dim - 1), 2 * dim, 1e-10);
        assert_int_equal(mesh.piece_count, 1);
        assert_int_equal(mesh.frame.axis[2], dim == 2 ? 0 : 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(box_has_its_volume_and_sides),
        cmocka_unit_test(step_and_cavity_have_the_size_asked_for),
        cmocka_unit_test(absurd_sizes_are_refused_at_once),
        cmocka_unit_test(bad_cells_are_refused_with_their_place),
        cmocka_unit_test(separate_pieces_are_numbered),
        cmocka_unit_test(parts_that_overlap_or_abut_get_a_warning),
        cmocka_unit_test(facets_may_repeat_overlap_be_interior_or_stray),
        cmocka_unit_test(new_groups_take_facets_from_untagged_only),
        cmocka_unit_test(order_orientation_scale_and_threads_do_not_matter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
