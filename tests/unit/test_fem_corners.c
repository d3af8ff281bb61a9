/* Meshes whose corners leave a pressure with few free velocities, or none. Runs on any ranks. */
#include <string.h>

#include "support/check.h"
#include "support/scenario.h"
#include "support/world.h"

/* A cube with a chain of tetrahedra on one triangle of its top. Each stands on the last. */
static Mesh horned_cube(Pool *pool, int horn_cells) {
    const Mesh cube = scenario_unit_box(pool, 3, 2, 0);
    double points[27 + 4][3];
    int32_t cells[48 + 4][4], base[3] = {0};
    memcpy(points, cube.coordinates, sizeof(double[27][3]));
    memcpy(cells, cube.cells, sizeof(int32_t[48][4]));
    const double corners[3][3] = {{0, 0, 1}, {0.5, 0, 1}, {0.5, 0.5, 1}};
    for (int32_t v = 0; v < 27; v++)
        for (int k = 0; k < 3; k++)
            if (points[v][0] == corners[k][0] && points[v][1] == corners[k][1] && points[v][2] == 1)
                base[k] = v;
    for (int32_t c = 0; c < horn_cells; c++) {
        memcpy(points[27 + c], points[base[c % 3]], sizeof points[0]);
        points[27 + c][2] += 0.5;
        memcpy(cells[48 + c], base, sizeof base);
        cells[48 + c][3] = base[c % 3] = 27 + c;
    }
    return scenario_mesh(pool, 3, 27 + horn_cells, *points, 48 + horn_cells, *cells);
}

static int64_t empty_rows(const Outcome *outcome) {
    const LinearSystem *system = discrete_system(outcome->discrete);
    const Matrix *b = &system->k.b;
    int64_t count = 0;
    for (int32_t i = 0; i < b->rows; i++)
        if (b->start[i] == b->start[i + 1]) {
            assert_near(system->rhs[saddle_velocity_size(&system->k) + i], 0, 0);
            count++;
        }
    return comm_total(outcome->mesh.comm, count);
}

static void pressures_without_velocities_follow_their_neighbours(void **state) {
    SCRATCH(pool);
    Scenario scenario = {horned_cube(pool, 4), .comm = *state,
                         .conditions = {assign("inlet", CONDITION_FLOW, 1),
                                        assign("outlet", CONDITION_PRESSURE, 1000)}};
    scenario_tag(pool, &scenario.whole, "inlet", 2, 0);
    scenario_tag(pool, &scenario.whole, "outlet", 0, 1);
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_int_equal(empty_rows(outcome), 4);
    const double base[3] = {outcome_probe(outcome, 0, 0, 1).pressure,
                            outcome_probe(outcome, 0.5, 0, 1).pressure,
                            outcome_probe(outcome, 0.5, 0.5, 1).pressure};
    const double tip = outcome_probe(outcome, 0, 0, 2).pressure;
    assert_true(tip > fmin(base[0], fmin(base[1], base[2])));
    assert_true(tip < fmax(base[0], fmax(base[1], base[2])));
}

/* Free of divergence, which its interpolant is not. */
static void swirl(const double x[3], double *u) {
    u[0] = sin(2 * x[0] + 2 * x[1] + x[2]);
    u[1] = -u[0];
    u[2] = 0;
}

static void their_continuity_equations_are_not_lost(void **state) {
    for (int closed = 0; closed <= 1; closed++) {
        SCRATCH(pool);
        Scenario scenario = {horned_cube(pool, 4), .comm = *state,
                             .conditions = {assign_field("untagged", CONDITION_VELOCITY, swirl)}};
        if (!closed) {
            scenario_tag(pool, &scenario.whole, "outlet", 0, 1);
            scenario.conditions[1] = assign("outlet", CONDITION_OUTFLOW, 0);
        }
        const Outcome *outcome = scenario_solve(pool, &scenario);
        assert_int_equal(empty_rows(outcome), 4);
        assert_near(outcome_figures(outcome, "untagged")->flux +
                        (closed ? 0 : outcome_figures(outcome, "outlet")->flux),
                    0, 1e-11);
    }
}

static void one_cell_solves(void **state) {
    const double points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    for (int dim = 2; dim <= 3; dim++)
        for (Discretization disc = DISC_TH; disc <= DISC_ISO; disc++) {
            if (dim == 3 && disc == DISC_SV)
                continue;
            SCRATCH(pool);
            Scenario scenario = {
                scenario_mesh(pool, dim, 4, points, 1, (int32_t[]){0, 1, 2, 3}), disc,
                .comm = *state,
                .conditions = {assign_field("untagged", CONDITION_VELOCITY, swirl)}};
            assert_near(scenario_solve(pool, &scenario)->flow.boundaries[0].flux, 0, 1e-14);
        }
}

static void dependent_pressures_get_a_warning(void **state) {
    for (int dim = 2; dim <= 3; dim++)
        for (int cubes = 1; cubes <= 2; cubes++) {
            SCRATCH(pool);
            const Mesh box = scenario_unit_box(pool, dim, cubes, 0);
            Scenario scenario = {
                scenario_copies(pool, &box, 1), .comm = *state,
                .conditions = {assign_field("untagged", CONDITION_VELOCITY, unit_stream)}};
            const Outcome *outcome = scenario_solve(pool, &scenario);
            assert_near(outcome_probe(outcome, 0.5, 0.5, 0.5).velocity[0], 1, 1e-10);
            assert_int_equal(strstr(outcome->warnings.text, "too coarse near (0.5, 0.5") != NULL,
                             cubes == 1);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pressures_without_velocities_follow_their_neighbours),
        cmocka_unit_test(their_continuity_equations_are_not_lost),
        cmocka_unit_test(one_cell_solves),
        cmocka_unit_test(dependent_pressures_get_a_warning),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
