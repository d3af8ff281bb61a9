#include "fem/unknowns.h"

#include "fem/model.h"

static Visit unknown_visit(const Discrete *discrete, const Space *space, int32_t index) {
    const Grid *grid = &discrete->spaces.grid;
    return space_visit(grid, space, grid->mesh->dim, space_visits(grid, space, index).begin);
}

void unknown_point(const Discrete *discrete, UnknownKind kind, int32_t index, double point[3]) {
    const Spaces *spaces = &discrete->spaces;
    const Space *space = kind == UNKNOWN_VELOCITY ? &spaces->velocity : &spaces->pressure;
    const Visit visit = unknown_visit(discrete, space, index);
    grid_user_point(&spaces->grid, visit.cell, space->element->position[visit.local], point);
}

double unknown_pressure_scale(const Discrete *discrete) {
    return discrete->scales.viscosity * discrete->scales.speed / discrete->scales.length;
}

double unknown_pressure_rise(const Discrete *discrete, int32_t index) {
    const Mesh *mesh = discrete->spaces.grid.mesh;
    const Visit visit = unknown_visit(discrete, &discrete->spaces.pressure, index);
    const Datum *datum = &discrete->pieces[mesh->cell_piece[visit.cell]].datum;
    const double *x = mesh_vertex(mesh, mesh_cell(mesh, visit.cell)[visit.local]);
    return datum_at(datum, mesh->dim, x) - datum->level;
}
