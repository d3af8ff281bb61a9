/* Distribution, nodes and refinement. Runs on any number of ranks. */
#include "base/threads.h"
#include "mesh/generate/box.h"
#include "mesh/nodes.h"
#include "mesh/refine/uniform.h"
#include "mesh/spread/distribute.h"
#include "support/check.h"
#include "support/mesh_facts.h"
#include "support/world.h"

static const Comm *world;

typedef struct {
    int dim, cubes;
    double jitter; /* how far the vertices stray, in cube widths */
} Grid;

static Mesh distributed_grid(Pool *pool, Grid grid) {
    SCRATCH(scratch);
    Mesh whole = {0}, share;
    uint64_t seed = 1;
    if (world->rank == 0)
        assert_ok(mesh_unit_box(scratch, grid.dim, grid.cubes, &whole));
    for (int32_t i = 0; i < whole.vertex_count * grid.dim; i++)
        if (whole.coordinates[i] > 0 && whole.coordinates[i] < 1)
            whole.coordinates[i] += grid.jitter * random_real(&seed) / grid.cubes;
    assert_ok(mesh_distribute(pool, world, &whole, &share));
    return share;
}

static Mesh refined(Pool *pool, Mesh mesh) {
    Mesh fine;
    assert_ok(mesh_refine(pool, &mesh, NULL, &fine));
    return fine;
}

static double cell_volume(Mesh mesh, int32_t cell) {
    mesh.cells += (size_t)cell * (mesh.dim + 1);
    mesh.cell_count = 1;
    return facts_volume(&mesh);
}

/* The side of the unit box that a face lies in, in the order of its groups; or -1. */
static int side_of(const Mesh *mesh, int32_t cell, int face) {
    for (int side = 0; side < 2 * mesh->dim; side++) {
        int corners = 0;
        for (int k = 0; k <= mesh->dim; k++)
            if (k != face)
                corners += mesh_vertex(mesh, mesh_cell(mesh, cell)[k])[side / 2] == side % 2;
        if (corners == mesh->dim)
            return side;
    }
    return -1;
}

static void check_fills_the_box(const Mesh *mesh) {
    const Boundary *boundary = &mesh->boundary;
    int64_t facets[6] = {0};
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        assert_int_equal(mesh->cell_piece[c], 0);
        for (int k = 0; k <= mesh->dim; k++) {
            int32_t label = mesh_face_label(mesh, c, k);
            int group = label < 0 ? -1 : boundary->label_groups[boundary->label_start[label]];
            assert_int_equal(group, side_of(mesh, c, k));
            if (group >= 0)
                facets[group]++;
        }
    }
    double volume = facts_volume(mesh);
    comm_sum(world, &volume, 1);
    comm_sum_counts(world, facets, LENGTH(facets));
    assert_near(volume, 1, 1e-11);
    assert_int_equal(boundary->group_count, 2 * mesh->dim);
    for (int g = 0; g < 2 * mesh->dim; g++)
        assert_int_equal(boundary->groups[g].facets, facets[g]);
    assert_string_equal(boundary->groups[3].name, "ymax");
}

static void check_nodes_of_cells(const Mesh *mesh, const Nodes *nodes) {
    int corners = mesh->dim + 1, per_cell = nodes_per_cell(mesh->dim);
    for (int32_t c = 0; c < mesh->cell_count; c++)
        for (int k = 0; k < per_cell; k++) {
            int32_t a = mesh_cell(mesh, c)[k < corners ? k : CELL_EDGES[k - corners][0]];
            int32_t b = mesh_cell(mesh, c)[k < corners ? k : CELL_EDGES[k - corners][1]];
            const int32_t *ends = nodes->ends[nodes->of_cell[c * per_cell + k]];
            assert_true((ends[0] == a && ends[1] == b) || (ends[0] == b && ends[1] == a));
        }
}

static void check_ghosts_lie_on_their_owners(const Mesh *mesh, const Nodes *nodes) {
    SCRATCH(pool);
    int32_t count = halo_size(&nodes->halo);
    double(*here)[3] = pool_zeros(pool, count, sizeof *here);
    for (int32_t n = 0; n < count; n++)
        node_position(mesh, nodes, n, here[n]);
    double(*there)[3] = pool_copy(pool, here, count, sizeof *here);
    halo_update(&nodes->halo, sizeof *there, there);
    assert_memory_equal(here, there, count * sizeof *here);
}

/* A vertex or an edge that was made twice, or not matched between ranks, changes the count. */
static void check_mesh(const Mesh *mesh, int64_t expected_nodes) {
    SCRATCH(pool);
    Nodes nodes;
    check_fills_the_box(mesh);
    assert_ok(nodes_create(pool, mesh, &nodes));
    assert_int_equal(halo_global_size(&nodes.halo), expected_nodes);
    check_nodes_of_cells(mesh, &nodes);
    check_ghosts_lie_on_their_owners(mesh, &nodes);
}

static int64_t lattice_nodes(int dim, int cubes) {
    return llround(pow(2 * cubes + 1, dim));
}

/* The smallest grids leave some ranks without cells. */
static void refinement_keeps_the_mesh_whole(void **state) {
    (void)state;
    const Grid grids[] = {{2, 1, 0}, {3, 1, 0}, {2, 31, 0.15}, {3, 5, 0.15}};
    for (int g = 0; g < LENGTH(grids); g++) {
        SCRATCH(pool);
        Mesh mesh = distributed_grid(pool, grids[g]);
        for (int level = 0; level <= 2; level++) {
            mesh = level ? refined(pool, mesh) : mesh;
            check_mesh(&mesh, lattice_nodes(mesh.dim, grids[g].cubes << level));
        }
    }
}

static void the_barycentric_split_is_as_declared(void **state) {
    (void)state;
    for (int squares = 1; squares < 100; squares *= 9) {
        SCRATCH(pool);
        Mesh mesh = distributed_grid(pool, (Grid){2, squares, 0.15}), split;
        assert_ok(mesh_split_barycentric(pool, &mesh, &split));
        check_mesh(&split, lattice_nodes(2, squares) + 4 * 2 * squares * squares);
        for (int32_t c = 0; c < split.cell_count; c++) {
            assert_near(cell_volume(split, c) * 3 / cell_volume(mesh, c / 3), 1, 1e-10);
            for (int k = 0; k < 2; k++)
                assert_memory_equal(mesh_vertex(&split, mesh_cell(&split, c)[k]),
                                    mesh_vertex(&mesh, mesh_cell(&mesh, c / 3)[(c + k) % 3]),
                                    2 * sizeof(double));
        }
    }
}

/* Of a + b - c - d for four corners of a tetrahedron. */
static double squared_span(const Mesh *mesh, int32_t cell, int a, int b, int c, int d) {
    const int32_t *v = mesh_cell(mesh, cell);
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        double ahead = mesh_vertex(mesh, v[a])[k] + mesh_vertex(mesh, v[b])[k];
        sum += pow(ahead - mesh_vertex(mesh, v[c])[k] - mesh_vertex(mesh, v[d])[k], 2);
    }
    return sum;
}

/* The largest ratio of squared edge lengths to volume^(2/3). Checks the diagonals on the way. */
static double worst_shape(const Mesh *mesh) {
    double worst = 0;
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        double diagonal = squared_span(mesh, c, 0, 1, 2, 3) * (1 - 1e-4), edges = 0;
        assert_true(diagonal <= squared_span(mesh, c, 0, 2, 1, 3));
        assert_true(diagonal <= squared_span(mesh, c, 0, 3, 1, 2));
        for (int e = 0; e < 6; e++)
            edges += squared_span(mesh, c, CELL_EDGES[e][0], 0, CELL_EDGES[e][1], 0);
        worst = fmax(worst, edges / pow(cell_volume(*mesh, c), 2.0 / 3));
    }
    comm_max(world, &worst, 1);
    return worst;
}

static void refinement_does_not_degrade_tetrahedra(void **state) {
    (void)state;
    const Grid grids[] = {{3, 1, 0}, {3, 2, 0.15}};
    for (int g = 0; g < LENGTH(grids); g++) {
        SCRATCH(pool);
        Mesh mesh = distributed_grid(pool, grids[g]);
        double at_first = worst_shape(&mesh);
        for (int level = 0; level < 3; level++) {
            mesh = refined(pool, mesh);
            assert_true(worst_shape(&mesh) <= at_first * (grids[g].jitter > 0 ? 1.1 : 1 + 1e-9));
        }
    }
}

static void nodes_do_not_depend_on_the_thread_count(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh mesh = distributed_grid(pool, (Grid){3, 16, 0});
    Nodes nodes[2];
    int threads = threads_count();
    for (int i = 0; i < 2; i++) {
        threads_set_count(1 + 2 * i);
        assert_ok(nodes_create(pool, &mesh, &nodes[i]));
    }
    threads_set_count(threads);
    assert_memory_equal(nodes[0].of_cell, nodes[1].of_cell, mesh.cell_count * sizeof(int32_t[10]));
}

static void ranks_get_equal_shares_with_short_borders(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        int cubes = dim == 2 ? 100 : 20;
        Mesh mesh = distributed_grid(pool, (Grid){dim, cubes, 0.1});
        double cells = (double)comm_total(world, mesh.cell_count);
        assert_near(mesh.cell_count * world->size / cells, 1, 0.03);

        double copies = (double)comm_total(world, mesh.vertex_count) - pow(cubes + 1, dim);
        double straight_cuts = fmax(log2(world->size), dim * (pow(world->size, 1.0 / dim) - 1));
        assert_true(copies <= 1.5 * straight_cuts * pow(cubes + 1, dim - 1));
    }
}

static int32_t half_of(const Mesh *mesh, int32_t cell) {
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += mesh_vertex(mesh, mesh_cell(mesh, cell)[k])[0];
    return sum > 3 * 0.5;
}

static void cells_keep_their_piece(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh whole, share, split;
    assert_ok(mesh_unit_box(pool, 2, 12, &whole));
    whole.piece_count = 2;
    for (int32_t c = 0; c < whole.cell_count; c++)
        whole.cell_piece[c] = half_of(&whole, c);
    assert_ok(mesh_distribute(pool, world, &whole, &share));
    Mesh fine = refined(pool, share);
    assert_ok(mesh_split_barycentric(pool, &fine, &split));
    assert_int_equal(split.piece_count, 2);
    for (int32_t c = 0; c < split.cell_count; c++)
        assert_int_equal(split.cell_piece[c], half_of(&split, c));
}

static void index_overflow_is_an_input_error(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh mesh = distributed_grid(pool, (Grid){2, 2, 0}), fine;
    if (world->rank == world->size - 1)
        mesh.cell_count = INT32_MAX / 12;
    assert_fails(mesh_refine(pool, &mesh, NULL, &fine), ERROR_INPUT, "more ranks");
    assert_fails(mesh_split_barycentric(pool, &mesh, &fine), ERROR_INPUT, "more ranks");
}

static int start(void **state) {
    int status = world_start(state);
    world = *state;
    return status;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refinement_keeps_the_mesh_whole),
        cmocka_unit_test(the_barycentric_split_is_as_declared),
        cmocka_unit_test(refinement_does_not_degrade_tetrahedra),
        cmocka_unit_test(nodes_do_not_depend_on_the_thread_count),
        cmocka_unit_test(ranks_get_equal_shares_with_short_borders),
        cmocka_unit_test(cells_keep_their_piece),
        cmocka_unit_test(index_overflow_is_an_input_error),
    };
    return cmocka_run_group_tests(tests, start, world_stop);
}
