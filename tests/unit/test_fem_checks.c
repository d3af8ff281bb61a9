/* What is refused before a solve, what is mended, and domains in several pieces. */
#include <string.h>

#include "mesh/source.h"
#include "support/check.h"
#include "support/scenario.h"

static Error *pose(Scenario scenario) {
    SCRATCH(pool);
    Outcome *outcome;
    return scenario_pose(pool, &scenario, &outcome);
}

static void assert_refused(Scenario scenario, const char *words) {
    assert_fails(pose(scenario), ERROR_INPUT, words);
}

static double total_flux(const Outcome *outcome) {
    double sum = 0;
    for (int g = 0; g < outcome->mesh.boundary.group_count; g++)
        sum += outcome->flow.boundaries[g].flux;
    return sum;
}

static void leaking_lid(const double x[3], double *u) {
    unit_stream(x, u);
    u[1] = 1e-3;
}

static void net_flux_into_a_closed_domain_is_refused(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh square = scenario_box(pool, (Box){2, {16, 16}, .high = {4, 4}}, 0);
    Scenario blocked = {square, .conditions = {assign("xmin", CONDITION_FLOW, 2.5)}};
    assert_refused(blocked, "net flux of 2.5 into");
    assert_refused(blocked, "xmin                     -2.5\n  xmax                        0\n");
    blocked.conditions[1] = assign("xmax", CONDITION_FLOW, -2.501);
    assert_refused(blocked, "net flux of 0.001 out of");
    blocked.conditions[0] = assign_field("xmin", CONDITION_VELOCITY, unit_stream);
    blocked.conditions[1] = assign("xmax", CONDITION_FLOW, -3.9);
    assert_refused(blocked, "net flux of 0.1 into");
    assert_refused(
        (Scenario){square, .conditions = {assign_field("ymax", CONDITION_VELOCITY, leaking_lid)}},
        "net flux of 0.004 out of");

    Mesh bare = scenario_copies(pool, &square, 1);
    scenario_tag(pool, &bare, "inlet", 0, 0);
    Scenario untagged = {bare, .conditions = {assign("inlet", CONDITION_MEAN_SPEED, 1)}};
    assert_refused(untagged, "--bc untagged=outflow");
    untagged.conditions[1] = assign("untagged", CONDITION_OUTFLOW, 0);
    assert_ok(pose(untagged));
}

static void no_slip_on_the_rim_is_made_up_for(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Scenario scenario = {scenario_unit_box(pool, dim, 3, 0.2),
                             .conditions = {assign_field("xmin", CONDITION_VELOCITY, unit_stream),
                                            assign("xmax", CONDITION_FLOW, -1)}};
        const Outcome *outcome = scenario_solve(pool, &scenario);
        assert_near(outcome_figures(outcome, "xmin")->flux, -1, 1e-14);
        assert_near(outcome_figures(outcome, "xmax")->flux, 1, 1e-14);
        assert_near(outcome_figures(outcome, "ymin")->flux, 0, 0);
        assert_non_null(strstr(outcome->warnings.text, "is closed, but on this mesh"));
    }
}

/* Its root is not defined just outside the unit circle, where rounding may put the rim. */
static void round_jet(const double x[3], double *u) {
    u[0] = 1.5 * sqrt(1 - 1e-15 - x[1] * x[1] - x[2] * x[2]);
    u[1] = u[2] = 0;
}

static void a_polygon_in_place_of_a_circle_is_made_up_for(void **state) {
    (void)state;
    FieldFunction *inflows[] = {unit_stream, round_jet};
    for (int k = 0; k < LENGTH(inflows); k++) {
        SCRATCH(pool);
        Scenario scenario = {scenario_pipe(pool, 3, 2, 1, 1),
                             .conditions = {assign_field("inlet", CONDITION_VELOCITY, inflows[k]),
                                            assign("outlet", CONDITION_FLOW, -M_PI)}};
        assert_near(outcome_figures(scenario_solve(pool, &scenario), "inlet")->flux, -M_PI, 1e-13);
    }
}

static void a_leaky_lid_leaves_scott_vogelius_solenoidal(void **state) {
    (void)state;
    SCRATCH(pool);
    Box box = {2, {5, 5}, .high = {1, 1}, .sides = {"wall", "wall", "wall", "lid"}};
    Scenario scenario = {scenario_box(pool, box, 0.2), DISC_SV,
                         .conditions = {assign_field("lid", CONDITION_VELOCITY, unit_stream),
                                        assign("wall", CONDITION_VELOCITY, 0)}};
    /* Unequal cells at the two corners leak unequally. */
    for (double *x = scenario.whole.coordinates; x < scenario.whole.coordinates + 2 * 36; x += 2)
        x[1] += 0.4 * x[0] * x[1] * (1 - x[1]);
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_near(total_flux(outcome), 0, 1e-15);
    assert_near(outcome->flow.divergence_l2, 0, 1e-9);
}

static void nothing_that_drives_is_refused(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh square = scenario_unit_box(pool, 2, 2, 0);
    const Scenario idle[] = {
        {square, .disc = DISC_TH},
        {square, .conditions = {assign("xmax", CONDITION_PRESSURE, 5)}},
        {square,
         .conditions = {assign("xmin", CONDITION_FLOW, 0), assign("xmax", CONDITION_TRACTION, 0)}},
        {square, .conditions = {assign("xmin", CONDITION_PRESSURE, 0.1),
                                assign("xmax", CONDITION_PRESSURE, 0.1)}},
    };
    for (int k = 0; k < LENGTH(idle); k++)
        assert_refused(idle[k], "nothing drives the flow");
}

static void nothing_that_holds_is_refused(void **state) {
    (void)state;
    SCRATCH(pool);
    Box box = {2, {2, 2}, .high = {1, 1}, .sides = {"in", "open", "open", "open"}};
    assert_refused((Scenario){scenario_box(pool, box, 0),
                              .conditions = {assign("in", CONDITION_PRESSURE, 1),
                                             assign("open", CONDITION_OUTFLOW, 0)}},
                   "no boundary holds the velocity in the domain");
}

static void undefined_above_half(const double x[3], double *u) {
    u[0] = 0;
    u[1] = sqrt(0.5 - x[1]);
}

static void values_that_are_not_finite_are_refused(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {scenario_unit_box(pool, 2, 2, 0),
                         .conditions = {assign("xmax", CONDITION_OUTFLOW, 0)}};
    scenario.conditions[1] = assign_field("xmin", CONDITION_VELOCITY, undefined_above_half);
    assert_refused(scenario, "'xmin': the velocity 'the formula' is not finite at (0, 0.75, 0)");
    scenario.conditions[1].condition.kind = CONDITION_TRACTION;
    assert_refused(scenario, "'xmin': the traction 'the formula' is not finite at (0, 0.");
    scenario.conditions[1] = assign("xmin", CONDITION_PRESSURE, 1e300);
    scenario.viscosity = 1e-300;
    assert_refused(scenario, "out of the range");
    scenario.force = scenario_field(undefined_above_half, "root");
    assert_refused(scenario, "the force 'root' is not finite at");
}

static bool is_left_of_piece(void *context, const double centre[3]) {
    return centre[0] == 0 && floor(centre[1] / 2) == *(int *)context;
}

static bool is_right_of_piece(void *context, const double centre[3]) {
    return centre[0] == 1 && floor(centre[1] / 2) == *(int *)context;
}

static bool is_on_piece(void *context, const double centre[3]) {
    return floor(centre[1] / 2) == *(int *)context;
}

static void each_piece_is_a_problem_of_its_own(void **state) {
    (void)state;
    static const char *const ENDS[3][2] = {{"in0", "out0"}, {"in1", "out1"}, {"in2", "out2"}};
    for (Discretization disc = DISC_TH; disc <= DISC_SV; disc++) {
        SCRATCH(pool);
        Mesh square = scenario_unit_box(pool, 2, 6, 0.2), mesh = scenario_copies(pool, &square, 4);
        for (int p = 0; p < 3; p++) {
            assert_ok(mesh_add_group(pool, &mesh, ENDS[p][0], is_left_of_piece, &p));
            assert_ok(mesh_add_group(pool, &mesh, ENDS[p][1], is_right_of_piece, &p));
        }
        Scenario scenario = {
            mesh, disc,
            .conditions = {assign("in0", CONDITION_FLOW, 1), assign("out0", CONDITION_PRESSURE, 7),
                           assign("in1", CONDITION_FLOW, 2), assign("out1", CONDITION_FLOW, -2),
                           assign("in2", CONDITION_FLOW, -3), assign("out2", CONDITION_FLOW, 3)}};
        const Outcome *outcome = scenario_solve(pool, &scenario);
        const double inlet_pressure[] = {7 + 12, 12, -18, 0};
        for (int p = 0; p < 4; p++)
            assert_near(outcome_probe(outcome, 0, 2 * p + 0.5, 0).pressure, inlet_pressure[p],
                        1e-8);
        assert_non_null(strstr(outcome->warnings.text,
                               "nothing drives the flow in the piece of the domain at (0, 6, 0)"));

        /* The total is zero, but not that of each piece. */
        scenario.conditions[3].condition.amount = -3;
        scenario.conditions[5].condition.amount = 4;
        assert_refused(scenario, "the piece of the domain at (0, 2, 0) is closed");

        assert_ok(mesh_add_group(pool, &scenario.whole, "last", is_on_piece, &(int){3}));
        scenario.conditions[3].condition.amount = -2;
        scenario.conditions[4] = assign_field("last", CONDITION_TRACTION, unit_stream);
        scenario.conditions[5] = (Assignment){0};
        assert_refused(scenario, "holds the velocity in the piece of the domain at (0, 6, 0)");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(net_flux_into_a_closed_domain_is_refused),
        cmocka_unit_test(no_slip_on_the_rim_is_made_up_for),
        cmocka_unit_test(a_polygon_in_place_of_a_circle_is_made_up_for),
        cmocka_unit_test(a_leaky_lid_leaves_scott_vogelius_solenoidal),
        cmocka_unit_test(nothing_that_drives_is_refused),
        cmocka_unit_test(nothing_that_holds_is_refused),
        cmocka_unit_test(values_that_are_not_finite_are_refused),
        cmocka_unit_test(each_piece_is_a_problem_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
