#include "fem/boundary/data.h"

#include <stdio.h>
#include <string.h>

/* How far a point is moved towards its cell's centre, as a share of the way: more than rounding. */
static const double INWARD = 1e-9;

/* Returns whether the value is finite. */
static bool sample(const VectorField *field, int thread, const double point[3], Vector value) {
    value[0] = value[1] = value[2] = 0;
    if (field->evaluate)
        field->evaluate(field->context, thread, point, value);
    return isfinite(value[0]) && isfinite(value[1]) && isfinite(value[2]);
}

static Error *not_finite(const char *what, const VectorField *field, const double point[3]) {
    return error_input("the %s '%s' is not finite at (%g, %g, %g): look for a division by zero, or "
                       "a root or logarithm of a negative number",
                       what, field->text ? field->text : "", point[0], point[1], point[2]);
}

Error *data_at_point(const Skin *skin, int group, int thread, const double point[3], Vector value) {
    const Condition *condition = &skin->problem->conditions[group];
    if (sample(&condition->field, thread, point, value))
        return NULL;
    const char *what = traits_of(condition).open ? "traction" : "velocity";
    return error_context(not_finite(what, &condition->field, point), "boundary '%s'",
                         skin->grid->mesh->boundary.groups[group].name);
}

Error *data_on_facet(const Skin *skin, const Facet *facet, int thread, const double point[4],
                     Vector value) {
    double in_cell[4], place[3];
    facet_to_cell(skin, facet, point, in_cell);
    grid_user_point(skin->grid, facet->cell, in_cell, place);
    return data_at_point(skin, facet->group, thread, place, value);
}

Error *data_force(const Skin *skin, int32_t cell, int thread, const double point[4], Vector force) {
    const VectorField *field = &skin->problem->force;
    Vector place = {0};
    if (field->evaluate)
        grid_user_point(skin->grid, cell, point, place);
    return sample(field, thread, place, force) ? NULL : not_finite("force", field, place);
}

static int region_count(const Mesh *mesh) {
    return mesh->cell_region ? mesh->region_count : 0;
}

bool problem_depends_on_shear(const Problem *problem, const Mesh *mesh) {
    for (int r = 0; problem->laws && r <= region_count(mesh); r++)
        if (problem->laws[r].depends_on_shear)
            return true;
    return false;
}

static const ViscosityLaw *law_of(const Problem *problem, const Mesh *mesh, int32_t cell) {
    const bool in_region = mesh->cell_region && mesh->cell_region[cell] != REGION_NONE;
    return &problem->laws[in_region ? mesh->cell_region[cell] : region_count(mesh)];
}

double viscosity_in_cell(const Problem *problem, const Mesh *mesh, int32_t cell, int thread,
                         const double point[4], double shear) {
    if (!problem->laws)
        return problem->viscosity;
    const ViscosityLaw *law = law_of(problem, mesh, cell);
    if (!law->evaluate)
        return law->constant;
    double inside[4] = {0};
    for (int a = 0; a <= mesh->dim; a++)
        inside[a] = point[a] + INWARD * (1.0 / (mesh->dim + 1) - point[a]);
    Vector x, place;
    cell_point(mesh, cell, inside, x);
    mesh_point_to_user(mesh, x, place);
    return law->evaluate(law->context, thread, place, shear);
}

Error *data_viscosity(const Skin *skin, int32_t cell, int thread, const double point[4],
                      double shear, double *viscosity) {
    const Mesh *mesh = skin->grid->mesh;
    *viscosity = viscosity_in_cell(skin->problem, mesh, cell, thread, point, shear);
    if (*viscosity > 0 && isfinite(*viscosity))
        return NULL;
    const ViscosityLaw *law = law_of(skin->problem, mesh, cell);
    char rate[48] = "";
    if (law->depends_on_shear)
        snprintf(rate, sizeof rate, " and a shear rate of %g", shear);
    Vector x;
    grid_user_point(skin->grid, cell, point, x);
    return error_input("the viscosity '%s' is %g at (%g, %g, %g)%s, but must be positive and "
                       "finite: mend the formula, or bound it with min and max",
                       law->text ? law->text : "", *viscosity, x[0], x[1], x[2], rate);
}

static void add_sample(const Sample *at, double scale, const Vector value, int nodes,
                       Vector *load) {
    for (int i = 0; i < nodes; i++)
        add3(load[i], scale * at->weight * at->basis.value[i], value);
}

void data_pressure_load(const Skin *skin, const Facet *facet, const Datum *pressure,
                        Vector load[FACET_NODES_MAX]) {
    const Mesh *mesh = skin->grid->mesh;
    for (int i = 0; i < skin->element->nodes; i++)
        for (int k = 0; k < 3; k++)
            load[i][k] = pressure->level * facet->flux_weight[i][k];
    Datum rise = *pressure;
    rise.level = 0;
    for (int s = 0; s < skin->rule.count && datum_slopes(pressure); s++) {
        const FacetPoint at = facet_point(skin, facet, skin->rule.samples[s].point);
        Vector x;
        cell_point(mesh, facet->cell, at.in_cell, x);
        add_sample(&skin->rule.samples[s], at.area * datum_at(&rise, mesh->dim, x), at.normal,
                   skin->element->nodes, load);
    }
}

Error *data_facet_load(const Skin *skin, const Facet *facet, const Datum *datum, int thread,
                       Vector load[FACET_NODES_MAX]) {
    const Condition *condition = facet_condition(skin, facet);
    Datum excess = *datum;
    excess.level -= condition_pressure(condition);
    data_pressure_load(skin, facet, &excess, load);
    for (int s = 0; s < skin->rule.count && condition->field.evaluate; s++) {
        const Sample *at = &skin->rule.samples[s];
        Vector traction;
        TRY(data_on_facet(skin, facet, thread, at->point, traction));
        add_sample(at, facet_point(skin, facet, at->point).area, traction, skin->element->nodes,
                   load);
    }
    return NULL;
}

Error *data_cell_load(const Skin *skin, const Rule *rule, int32_t cell, const Vector uniform,
                      int thread, Vector *load) {
    const Grid *grid = skin->grid;
    const int nodes = nodes_per_cell(grid->mesh->dim);
    double volume = grid_cell_simplex(grid, cell).measure;
    memset(load, 0, nodes * sizeof *load);
    for (const Sample *at = rule->samples; at < rule->samples + rule->count; at++) {
        Vector force;
        TRY(data_force(skin, cell, thread, at->point, force));
        add3(force, 1, uniform);
        if (mesh_cell_bend(grid->mesh, cell))
            volume = grid_tangent(grid, cell, at->point).measure;
        add_sample(at, grid->length * volume, force, nodes, load);
    }
    return NULL;
}
