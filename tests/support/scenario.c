#include "support/scenario.h"

#include <string.h>

#include "mesh/check/build.h"
#include "mesh/refine/uniform.h"
#include "mesh/source.h"
#include "mesh/spread/distribute.h"
#include "support/check.h"

static void call_function(void *context, int thread, const double point[3], double *value) {
    (void)thread;
    ((FieldFunction *)context)(point, value);
}

VectorField scenario_field(FieldFunction *function, const char *text) {
    return (VectorField){call_function, (void *)function, text};
}

void unit_stream(const double x[3], double *value) {
    (void)x;
    value[0] = 1;
    value[1] = value[2] = 0;
}

Assignment assign(const char *group, ConditionKind kind, double amount) {
    return (Assignment){group, {.kind = kind, .amount = amount}};
}

Assignment assign_field(const char *group, ConditionKind kind, FieldFunction *function) {
    return (Assignment){group, {.kind = kind, .field = scenario_field(function, "the formula")}};
}

static Error *make_problem(Pool *pool, const Scenario *scenario, Problem *problem) {
    const Boundary *boundary = &scenario->whole.boundary;
    Condition *conditions;
    int32_t *governing;
    NEW_ZERO(pool, conditions, boundary->group_count);
    NEW(pool, governing, boundary->label_count);
    for (int label = 0; label < boundary->label_count; label++)
        governing[label] = boundary->label_groups[boundary->label_start[label]];
    for (int k = LENGTH(scenario->conditions) - 1; k >= 0; k--) {
        if (!scenario->conditions[k].group)
            continue;
        int group = mesh_find_group(&scenario->whole, scenario->conditions[k].group);
        assert_true(group >= 0);
        conditions[group] = scenario->conditions[k].condition;
        for (int label = 0; label < boundary->label_count; label++)
            for (int at = boundary->label_start[label]; at < boundary->label_start[label + 1]; at++)
                if (boundary->label_groups[at] == group)
                    governing[label] = group;
    }
    double viscosity = scenario->viscosity > 0 ? scenario->viscosity : 1;
    *problem = (Problem){.viscosity = viscosity,
                         .laws = scenario->laws,
                         .density = scenario->density,
                         .force = scenario->force,
                         .conditions = conditions,
                         .governing_group = governing};
    return NULL;
}

Error *scenario_pose(Pool *pool, const Scenario *scenario, Outcome **outcome) {
    Outcome *made;
    NEW_ZERO(pool, made, 1);
    *outcome = made;
    TRY(mesh_distribute(pool, scenario->comm ? scenario->comm : comm_self(), &scenario->whole,
                        &made->mesh));
    if (scenario->disc == DISC_SV) {
        Mesh unsplit = made->mesh;
        TRY(mesh_split_barycentric(pool, &unsplit, &made->mesh));
    }
    TRY(make_problem(pool, scenario, &made->problem));
    return discrete_create(pool, &made->mesh, scenario->disc, &made->problem,
                           warnings_start(&made->warnings), &made->discrete);
}

Error *system_solve(Pool *pool, const LinearSystem *system, SolverSettings settings, const Log *log,
                    double **x, SolveResult *result) {
    SOLVER(solver);
    NEW(pool, *x, saddle_size(&system->k));
    TRY(solver_create(system, &settings, log, &solver));
    return solver_solve(pool, solver, (SolveRequest){0}, *x, result);
}

static Error *solve(Pool *pool, Outcome *outcome) {
    double *x;
    TRY(system_solve(pool, discrete_system(outcome->discrete), (SolverSettings){.rtol = 1e-12},
                     NULL, &x, &outcome->result));
    assert_string_equal(solver_stop_name(outcome->result.stop), solver_stop_name(STOP_CONVERGED));
    return flow_create(pool, outcome->discrete, x, &outcome->flow);
}

Outcome *scenario_solve(Pool *pool, const Scenario *scenario) {
    Outcome *outcome = NULL;
    Error *error = scenario_pose(pool, scenario, &outcome);
    assert_ok(error ? error : solve(pool, outcome));
    return outcome;
}

const BoundaryFigures *outcome_figures(const Outcome *outcome, const char *group) {
    int index = mesh_find_group(&outcome->mesh, group);
    assert_true(index >= 0);
    return &outcome->flow.boundaries[index];
}

Probe outcome_probe(const Outcome *outcome, double x, double y, double z) {
    Probe probe = {.point = {x, y, z}};
    assert_ok(probe_locate(&outcome->mesh, &probe));
    probe_evaluate(&outcome->flow, &probe);
    return probe;
}

Mesh scenario_box(Pool *pool, Box box, double jitter) {
    Mesh mesh;
    uint64_t seed = 7;
    assert_ok(mesh_box(pool, &box, &mesh));
    for (int32_t i = 0; i < mesh.vertex_count * box.dim; i++) {
        const int k = i % box.dim;
        const double width = (box.high[k] - box.low[k]) / box.cubes[k], x = mesh.coordinates[i];
        if (x > box.low[k] + width / 2 && x < box.high[k] - width / 2)
            mesh.coordinates[i] += jitter * width * random_real(&seed);
    }
    return mesh;
}

Mesh scenario_unit_box(Pool *pool, int dim, int32_t cubes, double jitter) {
    return scenario_box(pool, (Box){dim, {cubes, cubes, cubes}, .high = {1, 1, 1}}, jitter);
}

Mesh scenario_mesh(Pool *pool, int dim, int32_t point_count, const double *points,
                   int32_t cell_count, const int32_t *cells) {
    MeshArrays arrays = {dim, point_count, cell_count, .points = points, .cells = cells};
    Mesh mesh;
    assert_ok(mesh_build(pool, &arrays, NULL, &mesh));
    return mesh;
}

typedef struct {
    int axis;
    double coordinate;
} Plane;

static bool is_in_plane(void *context, const double centre[3]) {
    const Plane *plane = context;
    return fabs(centre[plane->axis] - plane->coordinate) < 1e-12;
}

void scenario_tag(Pool *pool, Mesh *mesh, const char *group, int axis, double coordinate) {
    assert_ok(mesh_add_group(pool, mesh, group, is_in_plane, &(Plane){axis, coordinate}));
}

/* A box's triangles are a sheared hexagonal lattice; this counts its rings. */
static double lattice_ring(const double *x) {
    return fmax(fmax(fabs(x[1]), fabs(x[2])), fabs(x[1] - x[2]));
}

Mesh scenario_pipe(Pool *pool, int rings, int slices, double radius, double length) {
    Box box = {
        3, {slices, 2 * rings, 2 * rings}, {0, -rings, -rings}, .high = {length, rings, rings}};
    Mesh grid = scenario_box(pool, box, 0);
    int32_t kept = 0;
    for (int32_t cell = 0; cell < grid.cell_count; cell++) {
        bool inside = true;
        for (int a = 0; a < 4; a++)
            inside &= lattice_ring(mesh_vertex(&grid, mesh_cell(&grid, cell)[a])) < rings + 0.5;
        if (inside)
            memmove(&grid.cells[4 * kept++], mesh_cell(&grid, cell), 4 * sizeof *grid.cells);
    }
    for (int32_t v = 0; v < grid.vertex_count; v++) {
        double *x = &grid.coordinates[3 * v];
        double r = radius * lattice_ring(x) / rings,
               angle = atan2(sqrt(0.75) * x[2], x[1] - x[2] / 2);
        x[1] = r * cos(angle);
        x[2] = r * sin(angle);
    }
    Mesh pipe = scenario_mesh(pool, 3, grid.vertex_count, grid.coordinates, kept, grid.cells);
    scenario_tag(pool, &pipe, "inlet", 0, 0);
    scenario_tag(pool, &pipe, "outlet", 0, length);
    return pipe;
}

Mesh scenario_copies(Pool *pool, const Mesh *mesh, int copies) {
    const int32_t vertices = mesh->vertex_count, corners = mesh->cell_count * (mesh->dim + 1);
    double *points = pool_alloc(pool, (size_t)copies * vertices, sizeof(double[3]));
    int32_t *cells = pool_alloc(pool, (size_t)copies * corners, sizeof *cells);
    for (int32_t v = 0; v < copies * vertices; v++) {
        const int copy = v / vertices;
        mesh_point_to_user(mesh, mesh_vertex(mesh, v % vertices), &points[3 * v]);
        points[3 * v + 1] += 2 * copy;
    }
    for (int32_t i = 0; i < copies * corners; i++)
        cells[i] = mesh->cells[i % corners] + i / corners * vertices;
    return scenario_mesh(pool, mesh->dim, copies * vertices, points, copies * mesh->cell_count,
                         cells);
}
