/* Boundary conditions at their awkward ends. */
#include <string.h>

#include "mesh/source.h"
#include "support/check.h"
#include "support/scenario.h"

static void fast_stream(const double x[3], double *u) {
    unit_stream(x, u);
    u[0] = 3;
}

static void shared_nodes_follow_the_priorities(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {scenario_unit_box(pool, 3, 2, 0),
                         .conditions = {assign_field("xmin", CONDITION_VELOCITY, unit_stream),
                                        assign_field("ymax", CONDITION_VELOCITY, fast_stream),
                                        assign("xmax", CONDITION_OUTFLOW, 0)}};
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_near(outcome_probe(outcome, 0, 1, 0.5).velocity[0], 2, 1e-14);
    assert_near(outcome_probe(outcome, 0, 0, 0.5).velocity[0], 0, 1e-14);
    assert_near(outcome_probe(outcome, 1, 1, 0.5).velocity[0], 3, 1e-14);
}

static void a_flow_is_exact_beside_a_moving_wall(void **state) {
    (void)state;
    for (Discretization disc = DISC_TH; disc <= DISC_ISO; disc++) {
        SCRATCH(pool);
        Scenario scenario = {scenario_box(pool, (Box){2, {3, 1}, .high = {3, 1}}, 0), disc,
                             .conditions = {assign("xmin", CONDITION_FLOW, 0.125),
                                            assign_field("ymax", CONDITION_VELOCITY, unit_stream),
                                            assign("xmax", CONDITION_OUTFLOW, 0)}};
        assert_near(outcome_figures(scenario_solve(pool, &scenario), "xmin")->flux, -0.125, 1e-15);
    }
}

static void a_square_duct_gets_its_own_profile(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {scenario_box(pool, (Box){3, {2, 8, 8}, .high = {0.5, 1, 1}}, 0),
                         .conditions = {assign("xmin", CONDITION_MEAN_SPEED, 1),
                                        assign("xmax", CONDITION_OUTFLOW, 0)}};
    const Outcome *outcome = scenario_solve(pool, &scenario);
    /* From the Fourier series: peak over mean speed, and the pressure gradient. */
    assert_near(outcome_probe(outcome, 0, 0.5, 0.5).velocity[0], 2.09626, 3e-3);
    assert_near(outcome_figures(outcome, "xmin")->mean_pressure, 0.5 * 28.4542, 0.02);
}

static bool in_two_slots(void *context, const double centre[3]) {
    (void)context;
    return centre[0] == 0 && (centre[1] < 0.25 || centre[1] > 0.5);
}

static void parts_of_a_patch_share_a_flow_like_parallel_channels(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {
        scenario_unit_box(pool, 2, 4, 0),
        .conditions = {assign("slots", CONDITION_FLOW, 9), assign("xmax", CONDITION_OUTFLOW, 0)}};
    assert_ok(mesh_add_group(pool, &scenario.whole, "slots", in_two_slots, NULL));
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_near(outcome_probe(outcome, 0, 0.125, 0).velocity[0], 1.5 * 1 / 0.25, 1e-11);
    assert_near(outcome_probe(outcome, 0, 0.75, 0).velocity[0], 1.5 * 8 / 0.5, 1e-11);
    /* A facet counts in each of its groups. */
    assert_near(outcome_figures(outcome, "slots")->flux, -9, 1e-13);
    assert_near(outcome_figures(outcome, "xmin")->flux, -9, 1e-13);
    assert_near(outcome_figures(outcome, "xmin")->area, 1, 1e-14);
}

static bool near_origin(void *context, const double centre[3]) {
    return hypot(centre[0], centre[1]) < *(double *)context;
}

static Mesh annulus(Pool *pool) {
    enum { AROUND = 24, ACROSS = 4 };
    double points[ACROSS + 1][AROUND][3] = {{{0}}};
    int32_t cells[ACROSS][AROUND][6];
    for (int i = 0; i <= ACROSS; i++)
        for (int j = 0; j < AROUND; j++) {
            points[i][j][0] = (1 + (double)i / ACROSS) * cos(2 * M_PI * j / AROUND);
            points[i][j][1] = (1 + (double)i / ACROSS) * sin(2 * M_PI * j / AROUND);
            const int32_t a = i * AROUND + j, b = i * AROUND + (j + 1) % AROUND;
            if (i < ACROSS)
                memcpy(cells[i][j], (int32_t[]){a, b, b + AROUND, a, b + AROUND, a + AROUND},
                       sizeof cells[i][j]);
        }
    Mesh mesh =
        scenario_mesh(pool, 2, (ACROSS + 1) * AROUND, **points, 2 * ACROSS * AROUND, **cells);
    assert_ok(mesh_add_group(pool, &mesh, "core", near_origin, &(double){1.1}));
    return mesh;
}

static void a_patch_without_a_rim_is_uniform(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {annulus(pool), .conditions = {assign("core", CONDITION_FLOW, 2 * M_PI),
                                                       assign("untagged", CONDITION_OUTFLOW, 0)}};
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_near(outcome_figures(outcome, "core")->flux, -2 * M_PI, 1e-13);
    assert_near(outcome_probe(outcome, 0, 1, 0).velocity[1], 1, 0.01);
    assert_near(outcome_probe(outcome, -1.6, 0, 0).velocity[0], -1 / 1.6, 0.01);
}

static void a_curved_patch_takes_its_flow_along_the_normal(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {scenario_pipe(pool, 2, 2, 1, 2),
                         .conditions = {assign("untagged", CONDITION_MEAN_SPEED, 1),
                                        assign("outlet", CONDITION_OUTFLOW, 0)}};
    const Outcome *outcome = scenario_solve(pool, &scenario);
    const BoundaryFigures *wall = outcome_figures(outcome, "untagged");
    assert_near(wall->flux, -wall->area, 1e-13);
    Probe probe = outcome_probe(outcome, 1, 1, 0);
    assert_near(probe.velocity[1], -1.5, 0.03);
    assert_near(probe.velocity[2], 0, 1e-12);
}

static bool in_one_triangle(void *context, const double centre[3]) {
    (void)context;
    return centre[0] == 0 && centre[1] < 0.5 && centre[2] < centre[1];
}

static void one_triangle_can_carry_a_flow(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {
        scenario_unit_box(pool, 3, 2, 0),
        .conditions = {assign("hole", CONDITION_FLOW, 1), assign("xmax", CONDITION_OUTFLOW, 0)}};
    assert_ok(mesh_add_group(pool, &scenario.whole, "hole", in_one_triangle, NULL));
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_int_equal(outcome_figures(outcome, "hole")->facets, 1);
    assert_near(outcome_figures(outcome, "xmin")->flux, -1, 1e-14);
    assert_near(outcome_figures(outcome, "xmax")->flux, 1, 1e-9);
    assert_non_null(strstr(outcome->warnings.text, "'hole' has no node off its rim"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shared_nodes_follow_the_priorities),
        cmocka_unit_test(a_flow_is_exact_beside_a_moving_wall),
        cmocka_unit_test(a_square_duct_gets_its_own_profile),
        cmocka_unit_test(parts_of_a_patch_share_a_flow_like_parallel_channels),
        cmocka_unit_test(a_patch_without_a_rim_is_uniform),
        cmocka_unit_test(a_curved_patch_takes_its_flow_along_the_normal),
        cmocka_unit_test(one_triangle_can_carry_a_flow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
