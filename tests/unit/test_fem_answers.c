/* Flows that the elements hold exactly, and every figure that is derived from them. */
#include "fem/model.h"
#include "support/check.h"
#include "support/scenario.h"

/* A channel of this length and height, with this flux and viscosity. */
static const double L = 3, H = 0.5, Q = 2, MU = 0.7;

static Mesh channel(Pool *pool) {
    return scenario_box(pool, (Box){2, {7, 3}, .high = {L, H}}, 0.2);
}

static double poiseuille_speed(double y) {
    return 6 * Q * y * (H - y) / (H * H * H);
}

static void poiseuille(const double x[3], double *u) {
    u[0] = poiseuille_speed(x[1]);
    u[1] = 0;
}

static void assert_force(const Outcome *outcome, const char *group, double x, double y) {
    assert_near(outcome_figures(outcome, group)->force[0], x, 1e-7);
    assert_near(outcome_figures(outcome, group)->force[1], y, 1e-7);
}

static void check_poiseuille(const Outcome *outcome, double outlet_pressure) {
    const double shear = 6 * MU * Q / (H * H), drop = 2 * shear * L / H;
    const Flow *flow = &outcome->flow;
    for (int32_t n = 0; n < flow->nodes->halo.owned; n++) {
        double x[2];
        node_position(flow->mesh, flow->nodes, n, x);
        assert_near(flow->velocity[2 * n], poiseuille_speed(x[1]), 1e-9);
        assert_near(flow->velocity[2 * n + 1], 0, 1e-9);
        assert_near(flow->wall_shear[2 * n], x[1] == 0 || x[1] == H ? shear : 0, 1e-7);
        assert_near(flow->wall_shear[2 * n + 1], 0, 1e-7);
    }
    const BoundaryFigures *inlet = outcome_figures(outcome, "xmin");
    assert_int_equal(inlet->facets, 3);
    assert_near(inlet->area, H, 1e-14);
    assert_near(inlet->flux, -Q, 1e-9);
    assert_near(inlet->mean_pressure, outlet_pressure + drop, 1e-7);
    assert_near(outcome_figures(outcome, "xmax")->flux, Q, 1e-9);
    assert_force(outcome, "xmin", -(outlet_pressure + drop) * H, 0);
    assert_force(outcome, "xmax", outlet_pressure * H, 0);
    assert_force(outcome, "ymin", shear * L, -(outlet_pressure + drop / 2) * L);
    assert_force(outcome, "ymax", shear * L, (outlet_pressure + drop / 2) * L);
    assert_near(flow->divergence_l2, 0, 1e-8);

    Probe probe = outcome_probe(outcome, 1, 0.1, 0);
    assert_near(probe.velocity[0], poiseuille_speed(0.1), 1e-9);
    assert_near(probe.pressure, outlet_pressure + drop * (1 - 1 / L), 1e-7);
    assert_string_equal(outcome->warnings.text, "");
}

static void plane_poiseuille_flow_is_exact(void **state) {
    (void)state;
    const double drop = 12 * MU * Q * L / (H * H * H), ambient = 101325;
    const struct {
        Assignment inlet, outlet;
        double outlet_pressure;
    } ways[] = {
        {assign("xmin", CONDITION_FLOW, Q), assign("xmax", CONDITION_OUTFLOW, 0), 0},
        {assign("xmin", CONDITION_MEAN_SPEED, Q / H), assign("xmax", CONDITION_PRESSURE, 5), 5},
        {assign("xmin", CONDITION_PRESSURE, ambient + drop),
         assign("xmax", CONDITION_PRESSURE, ambient), ambient},
        {assign_field("xmin", CONDITION_VELOCITY, poiseuille), assign("xmax", CONDITION_FLOW, -Q),
         -drop / 2},
    };
    for (Discretization disc = DISC_TH; disc <= DISC_SV; disc++)
        for (int k = 0; k < LENGTH(ways); k++) {
            SCRATCH(pool);
            Scenario scenario = {channel(pool), disc, MU,
                                 .conditions = {ways[k].inlet, ways[k].outlet}};
            check_poiseuille(scenario_solve(pool, &scenario), ways[k].outlet_pressure);
        }
}

/* Shear with a sideways part, under a lid at y = 1, in gravity. */
static void couette(const double x[3], double *u) {
    u[0] = 3 * x[1];
    u[1] = 0;
    u[2] = -x[1];
}

static void gravity(const double x[3], double *f) {
    (void)x;
    f[0] = f[2] = 0;
    f[1] = -10;
}

static void check_couette(int dim, Discretization disc) {
    SCRATCH(pool);
    Box box = {dim,
               {3, 3, 3},
               .high = {2, 1, 1},
               .sides = {"sides", "sides", "floor", "lid", "sides", "sides"}};
    Scenario scenario = {scenario_box(pool, box, 0.15), disc, MU, scenario_field(gravity, "g"),
                         .conditions = {assign_field("sides", CONDITION_VELOCITY, couette),
                                        assign_field("lid", CONDITION_VELOCITY, couette)}};
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_force(outcome, "floor", 2 * 3 * MU, -2 * 5);
    assert_force(outcome, "lid", -2 * 3 * MU, -2 * 5);
    assert_force(outcome, "sides", 0, 0);
    assert_near(outcome_figures(outcome, "lid")->force[2], dim == 3 ? 2 * MU : 0, 1e-8);
    assert_near(outcome_probe(outcome, 0.3, 0.2, 0.9).pressure, 3, 1e-8);
    assert_near(outcome_probe(outcome, 0.3, 0.2, 0.9).velocity[0], 0.6, 1e-9);

    const Flow *flow = &outcome->flow;
    for (int32_t n = 0; n < flow->nodes->halo.owned; n++) {
        double x[3];
        node_position(flow->mesh, flow->nodes, n, x);
        const double sign = x[1] == 0 ? 1 : x[1] == 1 ? -1 : 0;
        assert_near(flow->wall_shear[dim * n], sign * 3 * MU, 1e-8);
        assert_near(flow->wall_shear[dim * n + 1], 0, 1e-8);
    }
}

static void couette_flow_in_gravity_is_exact(void **state) {
    (void)state;
    for (Discretization disc = DISC_TH; disc <= DISC_ISO; disc++)
        check_couette(2, disc);
    check_couette(3, DISC_TH);
    check_couette(3, DISC_ISO);
}

static void rotation(const double x[3], double *u) {
    u[0] = 0;
    u[1] = -x[2];
    u[2] = x[1];
}

static void a_rigid_rotation_shears_no_wall(void **state) {
    (void)state;
    SCRATCH(pool);
    Scenario scenario = {scenario_pipe(pool, 2, 2, 1, 1),
                         .conditions = {assign_field("inlet", CONDITION_VELOCITY, rotation),
                                        assign_field("outlet", CONDITION_VELOCITY, rotation),
                                        assign_field("untagged", CONDITION_VELOCITY, rotation)}};
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_near(outcome_probe(outcome, 0.5, 0.3, 0.1).velocity[2], 0.3, 1e-9);
    for (int32_t i = 0; i < 3 * outcome->flow.nodes->halo.owned; i++)
        assert_near(outcome->flow.wall_shear[i], 0, 1e-8);
}

/* Of 100 (x^3 y + y^2). */
static void gradient(const double x[3], double *f) {
    f[0] = 300 * x[0] * x[0] * x[1];
    f[1] = 100 * (x[0] * x[0] * x[0] + 2 * x[1]);
}

static double change_by_gradient_force(Discretization disc, double *divergence) {
    SCRATCH(pool);
    Scenario scenario = {scenario_unit_box(pool, 2, 5, 0.2), disc,
                         .conditions = {assign_field("ymax", CONDITION_VELOCITY, unit_stream)}};
    const Flow *plain = &scenario_solve(pool, &scenario)->flow;
    scenario.force = scenario_field(gradient, "gradient");
    const Flow *forced = &scenario_solve(pool, &scenario)->flow;
    double change = 0;
    for (int32_t i = 0; i < 2 * plain->nodes->halo.owned; i++)
        change = fmax(change, fabs(forced->velocity[i] - plain->velocity[i]));
    *divergence = forced->divergence_l2;
    return change;
}

static void scott_vogelius_is_solenoidal_and_ignores_gradients(void **state) {
    (void)state;
    double divergence;
    assert_near(change_by_gradient_force(DISC_SV, &divergence), 0, 1e-9);
    assert_near(divergence, 0, 1e-8);
    assert_true(change_by_gradient_force(DISC_TH, &divergence) > 1e-3);
    assert_true(divergence > 1e-2);
}

/* No solution, but a state whose divergence is known. */
static void stretching(const double x[3], double *u) {
    u[0] = x[0] * x[0];
    u[1] = u[2] = 0;
}

static void divergence_is_in_the_users_units(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Box box = {dim,
                   {2, 2, 2},
                   .high = {3, 5, 1},
                   .sides = {"ends", "ends", "open", "open", "open", "open"}};
        Scenario scenario = {scenario_box(pool, box, 0.2), DISC_TH, MU,
                             .conditions = {assign_field("ends", CONDITION_VELOCITY, stretching),
                                            assign("open", CONDITION_OUTFLOW, 0)}};
        Outcome *outcome;
        assert_ok(scenario_pose(pool, &scenario, &outcome));
        const Discrete *discrete = outcome->discrete;
        const Space *space = &discrete->spaces.velocity;
        double *x = pool_zeros(pool, saddle_size(&discrete->system.k), sizeof *x), place[3] = {0};
        for (int32_t i = 0; i < space->halo.owned; i++) {
            node_position(&outcome->mesh, &discrete->spaces.grid.nodes, space->node[i], place);
            x[dim * i] = place[0] * place[0] / discrete->scales.speed;
        }
        assert_ok(flow_create(pool, discrete, x, &outcome->flow));
        assert_near(outcome->flow.divergence_l2, sqrt(36 * 5), 1e-12);
    }
}

static void probes_must_be_inside(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh step = scenario_box(pool, (Box){2, {4, 4}, .high = {2, 2}, .notch = {2, 2}}, 0);
    assert_ok(probe_locate(&step, &(Probe){.point = {2, 2}}));
    assert_ok(probe_locate(&step, &(Probe){.point = {1 - 1e-12, 0.3}}));
    assert_fails(probe_locate(&step, &(Probe){.point = {0.99, 0.3}}), ERROR_INPUT,
                 "(0.99, 0.3) is outside");
    assert_fails(probe_locate(&step, &(Probe){.point = {1e300, 0}}), ERROR_INPUT, "outside");
    assert_fails(probe_locate(&step, &(Probe){.point = {NAN, 1}}), ERROR_INPUT, "outside");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plane_poiseuille_flow_is_exact),
        cmocka_unit_test(couette_flow_in_gravity_is_exact),
        cmocka_unit_test(a_rigid_rotation_shears_no_wall),
        cmocka_unit_test(scott_vogelius_is_solenoidal_and_ignores_gradients),
        cmocka_unit_test(divergence_is_in_the_users_units),
        cmocka_unit_test(probes_must_be_inside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
