#include "fem/unknowns.h"

#include "fem/model.h"

void unknown_point(const Discrete *discrete, UnknownKind kind, int32_t index, double point[3]) {
    const Spaces *spaces = &discrete->spaces;
    const Space *space = kind == UNKNOWN_VELOCITY ? &spaces->velocity : &spaces->pressure;
    const Grid *grid = &spaces->grid;
    Visit visit = space_visit(grid, space, grid->mesh->dim, space_visits(grid, space, index).begin);
    grid_user_point(grid, visit.cell, space->element->position[visit.local], point);
}

double unknown_pressure_scale(const Discrete *discrete) {
    return discrete->skin.problem->viscosity * discrete->scales.speed / discrete->scales.length;
}
