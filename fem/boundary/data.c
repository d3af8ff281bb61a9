#include "fem/boundary/data.h"

#include <string.h>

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
    const char *what = condition->kind == CONDITION_TRACTION ? "traction" : "velocity";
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

static void add_sample(const Sample *at, double scale, const Vector value, int nodes,
                       Vector *load) {
    for (int i = 0; i < nodes; i++)
        for (int k = 0; k < 3; k++)
            load[i][k] += scale * at->weight * at->basis.value[i] * value[k];
}

Error *data_facet_load(const Skin *skin, const Facet *facet, double datum, int thread,
                       Vector load[FACET_NODES_MAX]) {
    const Condition *condition = facet_condition(skin, facet);
    const double pressure = (condition->kind == CONDITION_PRESSURE ? condition->amount : 0) - datum;
    for (int i = 0; i < skin->element->nodes; i++)
        for (int k = 0; k < 3; k++)
            load[i][k] = -pressure * facet->normal[k] * facet->area * skin->mean[i];

    for (int s = 0; s < skin->rule.count && condition->kind == CONDITION_TRACTION; s++) {
        Vector traction;
        TRY(data_on_facet(skin, facet, thread, skin->rule.samples[s].point, traction));
        add_sample(&skin->rule.samples[s], facet->area, traction, skin->element->nodes, load);
    }
    return NULL;
}

Error *data_cell_load(const Skin *skin, const Rule *rule, int32_t cell, int thread, Vector *load) {
    const Grid *grid = skin->grid;
    const VectorField *field = &skin->problem->force;
    const int nodes = nodes_per_cell(grid->mesh->dim);
    const double scale = grid->length * grid_cell_simplex(grid, cell).measure;
    memset(load, 0, nodes * sizeof *load);
    for (int s = 0; s < rule->count; s++) {
        Vector point, force;
        grid_user_point(grid, cell, rule->samples[s].point, point);
        if (!sample(field, thread, point, force))
            return not_finite("force", field, point);
        add_sample(&rule->samples[s], scale, force, nodes, load);
    }
    return NULL;
}
