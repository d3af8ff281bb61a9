/* The answer must not depend on how the mesh is numbered, turned, placed, sized or divided among
 * ranks. The plain run is always on one process, and the other on all. */
#include "mesh/source.h"
#include "support/check.h"
#include "support/scenario.h"
#include "support/world.h"

typedef struct {
    int dim;
    double rotation[3][3], scale, shift;
    uint64_t shuffle; /* a seed, or 0 to keep the numbering */
} Change;

/* The change under test, which the fields read. */
static Change change;

static void turn(const double v[3], double factor, double out[3]) {
    for (int i = 0; i < 3; i++) {
        const double *row = change.rotation[i];
        out[i] = factor * (row[0] * v[0] + row[1] * v[1] + row[2] * v[2]);
    }
}

static void move(const double x[3], double out[3]) {
    turn(x, change.scale, out);
    for (int k = 0; k < 3; k++)
        out[k] += k < change.dim ? change.shift : 0;
}

static void move_back(const double x[3], double out[3]) {
    for (int i = 0; i < 3; i++) {
        out[i] = 0;
        for (int k = 0; k < change.dim; k++)
            out[i] += change.rotation[k][i] * (x[k] - change.shift) / change.scale;
    }
}

/* A product of reflections, if any; an odd number reverses every cell. */
static Change random_change(int dim, int reflections, uint64_t *seed) {
    Change made = {dim, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .scale = 1};
    for (int r = 0; r < reflections; r++) {
        double n[3] = {random_real(seed), random_real(seed), dim == 3 ? random_real(seed) : 0};
        const double square = n[0] * n[0] + n[1] * n[1] + n[2] * n[2];
        for (int i = 0; i < 3; i++) {
            double *row = made.rotation[i], along = row[0] * n[0] + row[1] * n[1] + row[2] * n[2];
            for (int k = 0; k < 3; k++)
                row[k] -= 2 * along / square * n[k];
        }
    }
    return made;
}

static int32_t *permutation(Pool *pool, int32_t count) {
    int32_t *order = pool_alloc(pool, count, sizeof *order);
    for (int32_t i = 0; i < count; i++) {
        const int32_t other = change.shuffle ? random_below(&change.shuffle, i + 1) : i;
        order[i] = i;
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

static bool is_on_side(void *context, const double centre[3]) {
    const double *plane = context; /* an axis and a coordinate */
    double x[3];
    move_back(centre, x);
    return fabs(x[(int)plane[0]] - plane[1]) < 1e-6;
}

static Mesh changed_channel(Pool *pool) {
    const int dim = change.dim, corners = dim + 1, n = dim == 2 ? 12 : 4;
    Mesh plain = scenario_box(pool, (Box){dim, {2 * n, n, n}, .high = {2, 1, 1}}, 0.2);
    const int32_t *vertex = permutation(pool, plain.vertex_count);
    const int32_t *cell = permutation(pool, plain.cell_count);
    double *points = pool_alloc(pool, plain.vertex_count, sizeof(double[3])), x[3];
    int32_t *cells = pool_alloc(pool, plain.cell_count, corners * sizeof *cells);
    for (int32_t v = 0; v < plain.vertex_count; v++) {
        mesh_point_to_user(&plain, mesh_vertex(&plain, v), x);
        move(x, &points[3 * vertex[v]]);
    }
    for (int32_t c = 0; c < plain.cell_count; c++) {
        const int32_t *corner = permutation(pool, corners);
        for (int a = 0; a < corners; a++)
            cells[cell[c] * corners + a] = vertex[mesh_cell(&plain, c)[corner[a]]];
    }
    Mesh mesh = scenario_mesh(pool, dim, plain.vertex_count, points, plain.cell_count, cells);
    assert_ok(mesh_add_group(pool, &mesh, "inlet", is_on_side, (double[]){0, 0}));
    assert_ok(mesh_add_group(pool, &mesh, "outlet", is_on_side, (double[]){0, 2}));
    assert_ok(mesh_add_group(pool, &mesh, "belt", is_on_side, (double[]){1, 1}));
    return mesh;
}

/* Speeds stay as they are, and the viscosity goes with the length, so stresses stay too. */
static void belt(const double point[3], double *u) {
    double x[3];
    move_back(point, x);
    turn((double[]){3 * x[0] * (2 - x[0]), 0, 0}, 1, u);
}

static void stirring(const double point[3], double *f) {
    double x[3];
    move_back(point, x);
    turn((double[]){5 * x[1], -9 * x[0], 0}, 1 / change.scale, f);
}

static const Outcome *solve(Pool *pool, const Comm *comm, Discretization disc, bool closed) {
    const double flow = pow(change.scale, change.dim - 1);
    Scenario scenario = {changed_channel(pool),
                         disc,
                         change.scale,
                         scenario_field(stirring, "f"),
                         .comm = comm,
                         .conditions = {assign("inlet", CONDITION_FLOW, flow),
                                        closed ? assign("outlet", CONDITION_FLOW, -flow)
                                               : assign("outlet", CONDITION_PRESSURE, 3),
                                        assign_field("belt", CONDITION_VELOCITY, belt)}};
    return scenario_solve(pool, &scenario);
}

static void assert_turned(const double actual[3], const double plain[3], double factor) {
    double expected[3];
    turn(plain, factor, expected);
    for (int k = 0; k < 3; k++)
        assert_near(actual[k] / factor, expected[k] / factor, 1e-7);
}

static double shear_squared(const Flow *flow) {
    double sum = 0;
    for (int32_t i = 0; i < flow->nodes->halo.owned * flow->mesh->dim; i++)
        sum += flow->wall_shear[i] * flow->wall_shear[i];
    comm_sum(flow->mesh->comm, &sum, 1);
    return sum;
}

static void assert_same_answer(const Outcome *changed, const Outcome *plain) {
    const double area = pow(change.scale, change.dim - 1);
    for (int g = 0; g < plain->mesh.boundary.group_count; g++) {
        const BoundaryFigures *a = &changed->flow.boundaries[g], *b = &plain->flow.boundaries[g];
        assert_int_equal(a->facets, b->facets);
        assert_near(a->area / area, b->area, 1e-9);
        assert_near(a->flux / area, b->flux, 1e-9);
        assert_near(a->mean_pressure, b->mean_pressure, 1e-7);
        assert_turned(a->force, b->force, area);
    }
    double x[3] = {0.77, 0.41, change.dim == 3 ? 0.33 : 0}, moved[3];
    move(x, moved);
    Probe a = outcome_probe(changed, moved[0], moved[1], moved[2]);
    Probe b = outcome_probe(plain, x[0], x[1], x[2]);
    assert_turned(a.velocity, b.velocity, 1);
    assert_near(a.pressure, b.pressure, 1e-7);
    assert_near(shear_squared(&changed->flow) / shear_squared(&plain->flow), 1, 1e-8);
    assert_near(changed->flow.divergence_l2 / pow(change.scale, change.dim / 2.0 - 1),
                plain->flow.divergence_l2, 1e-8);
}

static void check_changes(const Comm *world, int dim, Discretization disc, bool closed) {
    SCRATCH(pool);
    uint64_t seed = 100 * dim + 10 * disc + closed;
    change = random_change(dim, 0, &seed);
    const Outcome *plain = solve(pool, comm_self(), disc, closed);

    if (world->size == 1) {
        change.scale = 1e-6;
        const Outcome *tiny = solve(pool, world, disc, closed);
        assert_same_answer(tiny, plain);
        assert_near(tiny->result.iterations, plain->result.iterations, 1);
    }
    change = random_change(dim, 2 + closed, &seed);
    change.shuffle = seed;
    change.scale = 37;
    change.shift = 1e6;
    const Outcome *changed = solve(pool, world, disc, closed);
    assert_same_answer(changed, plain);
    /* A new order of the unknowns changes the sweeps and the aggregates. */
    assert_near(changed->result.iterations, plain->result.iterations,
                0.25 * plain->result.iterations);
}

static void the_answer_is_invariant(void **state) {
    const Comm *world = *state;
    check_changes(world, 2, DISC_SV, true);
    check_changes(world, 3, DISC_ISO, false);
    if (world->size > 1)
        return; /* the rest would add time there, but no new communication */
    check_changes(world, 3, DISC_TH, true);
    for (Discretization disc = DISC_TH; disc <= DISC_ISO; disc++)
        check_changes(world, 2, disc, false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_answer_is_invariant),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
