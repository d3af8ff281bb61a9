/* The error estimate, against flows whose errors are known. Runs on any number of ranks. */
#include "fem/element/quadrature.h"
#include "fem/estimate/cell_stress.h"
#include "fem/estimate/chord_gap.h"
#include "fem/estimate/estimate.h"
#include "mesh/check/build.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/scenario.h"
#include "support/world.h"

static const Comm *world;

/* A plane wave across its own direction, without pressure. */
static int dim;
static const double WAVE[2][3] = {{3, 1}, {2, 1, 1}}, AMPLITUDE[2][3] = {{1, -3}, {1, -3, 1}};

static void wave(const double x[3], double *u) {
    const double height = sin(dot3(WAVE[dim - 2], x));
    for (int k = 0; k < dim; k++)
        u[k] = AMPLITUDE[dim - 2][k] * height;
}

static void wave_force(const double x[3], double *f) {
    const double *k = WAVE[dim - 2], squared = dot3(k, k);
    wave(x, f);
    for (int i = 0; i < dim; i++)
        f[i] *= squared;
}

/* The integral of grad e : grad e. */
static double true_error(const Flow *flow) {
    SCRATCH(pool);
    Rule rule;
    assert_ok(rule_create(pool, element_of(FAMILY_ISO, dim), DEGREE_MAX, &rule));
    double sum = 0;
    for (int32_t cell = 0; cell < flow->mesh->cell_count; cell++)
        for (const Sample *sample = rule.samples; sample < rule.samples + rule.count; sample++) {
            FlowPoint at;
            flow_at(flow, cell, sample->point, 0, &at);
            const double slope = cos(dot3(WAVE[dim - 2], at.position));
            for (int i = 0; i < dim; i++) {
                add3(at.gradient[i], -slope * AMPLITUDE[dim - 2][i], WAVE[dim - 2]);
                sum += sample->weight * at.tangent.measure * dot3(at.gradient[i], at.gradient[i]);
            }
        }
    comm_sum(flow->mesh->comm, &sum, 1);
    return sum;
}

static const Flow *solve_wave(Pool *pool, int32_t cubes, const Comm *comm) {
    Scenario scenario = {.whole = scenario_unit_box(pool, dim, cubes, 0.15),
                         .force = scenario_field(wave_force, "wave"),
                         .comm = comm};
    for (int g = 0; g < 2 * dim; g++)
        scenario.conditions[g] =
            assign_field(scenario.whole.boundary.groups[g].name, CONDITION_VELOCITY, wave);
    return &scenario_solve(pool, &scenario)->flow;
}

static void the_energy_error_is_near_the_true_one(void **state) {
    (void)state;
    for (dim = 2; dim <= 3; dim++)
        for (int32_t cubes = 3; cubes <= (dim == 2 ? 24 : 6); cubes *= 2) {
            SCRATCH(pool);
            const Flow *flow = solve_wave(pool, cubes, world);
            EnergyError energy;
            assert_ok(energy_error_create(pool, flow, &energy));
            assert_near(log2(energy.total / true_error(flow)), 0, 1);
        }
}

static void ranks_do_not_change_the_estimate(void **state) {
    (void)state;
    for (dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Estimate alone, spread;
        assert_ok(estimate_create(pool, solve_wave(pool, 4, NULL), 1, (Chords){0}, ESTIMATE_LIKELY,
                                  &alone));
        assert_ok(estimate_create(pool, solve_wave(pool, 4, world), 1, (Chords){0}, ESTIMATE_LIKELY,
                                  &spread));
        assert_true(alone.error > 0);
        assert_near(spread.error, alone.error, 1e-6 * alone.error);
    }
}

static Estimate estimate_of(Pool *pool, Scenario scenario) {
    Estimate estimate;
    scenario.comm = world;
    assert_ok(estimate_create(pool, &scenario_solve(pool, &scenario)->flow, 1, (Chords){0},
                              ESTIMATE_LIKELY, &estimate));
    return estimate;
}

static void a_flow_that_the_elements_hold_has_no_error(void **state) {
    (void)state;
    SCRATCH(pool);
    const Scenario channel = {
        .whole = scenario_unit_box(pool, 2, 4, 0.2),
        .conditions = {assign("xmin", CONDITION_FLOW, 1), assign("xmax", CONDITION_OUTFLOW, 0)}};
    const Estimate estimate = estimate_of(pool, channel);
    assert_near(estimate.figures->largest[FIGURE_DROP], 12, 1e-8);
    assert_near(estimate.error, 0, 1e-8);
    assert_int_equal(estimate.jumping, -1);
}

/* The error of the corner cells is the same on every mesh, but matters less and less. */
static void a_lid_has_a_jump_whose_error_falls(void **state) {
    (void)state;
    SCRATCH(pool);
    double errors[2];
    for (int i = 0; i < 2; i++) {
        const Scenario cavity = {
            .whole = scenario_unit_box(pool, 2, 8 << 2 * i, 0),
            .conditions = {assign_field("ymax", CONDITION_VELOCITY, unit_stream)}};
        const Estimate estimate = estimate_of(pool, cavity);
        assert_int_equal(estimate.jumping, 3);
        for (int g = 0; g < 4; g++)
            assert_int_equal(estimate.figures->unbounded[g], g != 2);
        errors[i] = estimate.error;
    }
    assert_true(errors[1] < errors[0] / 3);
}

/* A density too small to matter takes the plain path, through flow_at. */
static void the_quick_stresses_equal_the_plain_ones(void **state) {
    (void)state;
    for (dim = 2; dim <= 3; dim++)
        for (int order = 1; order <= 2; order++) {
            SCRATCH(pool);
            const Box box = {dim, .cubes = {2, 3, 2}, .high = {1, 1, 1}};
            const MeshArrays arrays = warped_arrays(pool, &box, warp_to_ring, order, false);
            Scenario ring = {.force = scenario_field(wave_force, "wave"), .viscosity = 3};
            assert_ok(mesh_build(pool, &arrays, NULL, &ring.whole));
            const Flow *quick = &scenario_solve(pool, &ring)->flow;
            Problem problem = *quick->problem;
            Flow plain = *quick;
            problem.density = 1e-300;
            plain.problem = &problem;
            for (int32_t cell = 0; cell < quick->mesh->cell_count; cell++) {
                CellStress a, b;
                cell_stress_fit(quick, cell, 0, &a);
                cell_stress_fit(&plain, cell, 0, &b);
                for (int corner = 0; corner <= dim; corner++)
                    for (int i = 0; i < dim * dim; i++)
                        assert_near(a.friction[corner][i / dim][i % dim],
                                    b.friction[corner][i / dim][i % dim], 1e-11);
            }
        }
}

/* The mean distance of a chord from its arc is r theta^2 / 12. */
static void chords_know_their_gaps(void **state) {
    (void)state;
    enum { CHORDS = 20 };
    const double theta = M_PI / 2 / CHORDS;
    for (dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        const Box box = {dim, .cubes = {2, CHORDS, 3}, .high = {1, 1, 1}};
        const MeshArrays arrays = warped_arrays(pool, &box, warp_to_ring, 1, false);
        Mesh ring;
        assert_ok(mesh_build(pool, &arrays, NULL, &ring));
        double *gaps = pool_zeros(pool, ring.boundary.label_count, sizeof *gaps);
        assert_ok(chord_gaps_of_labels(&ring, gaps));
        for (int label = 0; label < ring.boundary.label_count; label++) {
            const int side = ring.boundary.label_groups[ring.boundary.label_start[label]];
            const double gap = side < 2 ? (side + 1) * theta * theta / 12 : 0;
            assert_near(gaps[label], gap, 1e-9 + 0.06 * gap);
        }
    }
}

static int start(void **state) {
    const int status = world_start(state);
    world = *state;
    return status;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_energy_error_is_near_the_true_one),
        cmocka_unit_test(ranks_do_not_change_the_estimate),
        cmocka_unit_test(a_flow_that_the_elements_hold_has_no_error),
        cmocka_unit_test(a_lid_has_a_jump_whose_error_falls),
        cmocka_unit_test(the_quick_stresses_equal_the_plain_ones),
        cmocka_unit_test(chords_know_their_gaps),
    };
    return cmocka_run_group_tests(tests, start, world_stop);
}
