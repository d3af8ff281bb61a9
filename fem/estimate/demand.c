/* The cheapest mesh for a given sum of errors gives all cells the same error. Where the flow is
 * smooth the errors go as h^4, so halving a cell leaves each half 2^-(1 + 4 / dim) of its error.
 * Where the velocity goes as r^lambda, at a corner or along an edge, the half that touches it keeps
 * far more, and must be halved again and again. */
#include "fem/estimate/demand.h"

#include "fem/element/cell_map.h"

/* Lambda is 0.54 at a step, 0.5 at the rim of a plate, and 0.67 at a corner of 225 degrees. */
static const double CORNER_EXPONENT = 0.55;

/* A vertex is re-entrant if the fluid fills more than this share of the space around it: 216
 * degrees, so that the polygon around a smooth body has none. */
static const double REENTRANT_SHARE = 0.6;

/* A step aims at this share of the error that is wanted, so that a near miss costs no other. The
 * bisections that keep the mesh conforming take it a quarter lower still. */
static const double AIM = 0.9;

/* It cuts the error to this share at least, so that the change of the figures tells something. */
static const double LEAST_PROGRESS = 0.5;

/* The forecast of a larger growth than this is not trusted. A step that cannot reach the goal
 * leaves LAST_GROWTH to the next, and so costs little beside it. */
static const double GROWTH_MAX = 8, LAST_GROWTH = 4;

/* No step halves a cell more often than this, apart from its grading. */
enum { BISECTIONS_MAX = 24, SEARCH_STEPS = 16 };

/* The share of the space around corner a that the cell fills. The dihedral angles at a corner of a
 * tetrahedron exceed pi by its solid angle. */
static double share_of_corner(int dim, const Simplex *simplex, int a) {
    double angles = 0;
    for (int b = 0; b <= dim; b++)
        for (int c = 0; c < b && b != a; c++)
            if (c != a) {
                const double *u = simplex->gradient[b], *v = simplex->gradient[c];
                angles += acos(fmax(-1, fmin(1, -dot3(u, v) / (norm3(u) * norm3(v)))));
            }
    return dim == 2 ? angles / (2 * M_PI) : (angles - M_PI) / (4 * M_PI);
}

static Error *set_paces(const Mesh *mesh, double *pace) {
    SCRATCH(scratch);
    const int dim = mesh->dim;
    bool *on_boundary;
    double *filled;
    NEW_ZERO(scratch, on_boundary, mesh->vertex_count);
    NEW_ZERO(scratch, filled, mesh->vertex_count);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face <= dim; face++)
            for (int a = 0; a <= dim && mesh_face_label(mesh, cell, face) != FACE_INTERIOR; a++)
                on_boundary[mesh_cell(mesh, cell)[a]] |= a != face;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a <= dim; a++)
            if (on_boundary[mesh_cell(mesh, cell)[a]]) {
                const CellMap map = cell_map(mesh, cell, 1);
                const Simplex simplex =
                    cell_map_tangent(&map, (double[]){a == 0, a == 1, a == 2, a == 3});
                filled[mesh_cell(mesh, cell)[a]] += share_of_corner(dim, &simplex, a);
            }
    const double slow = (2 * CORNER_EXPONENT + dim - 2) / (4 + dim);
    for (int32_t v = 0; v < mesh->vertex_count; v++)
        pace[v] = filled[v] > REENTRANT_SHARE ? slow : 1;
    return NULL;
}

Error *demand_create(Pool *pool, const Mesh *mesh, const double *error, Demand *demand) {
    *demand = (Demand){.mesh = mesh, .error = error};
    NEW(pool, demand->level, mesh->cell_count);
    NEW(pool, demand->pace, mesh->vertex_count);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        demand->level[cell] = log2(error[cell]) / (1 + 4.0 / mesh->dim);
    return set_paces(mesh, demand->pace);
}

static Forecast forecast_at(const Demand *demand, double threshold) {
    const Mesh *mesh = demand->mesh;
    double left[BISECTIONS_MAX + 1];
    for (int times = 0; times <= BISECTIONS_MAX; times++)
        left[times] = exp2(-4.0 * times / mesh->dim);
    Forecast forecast = {.threshold = threshold};
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        const double excess = demand->level[cell] - threshold;
        const int times = excess > 0 ? (int)excess + 1 : 0;
        forecast.growth += 1 << times;
        forecast.error += demand->error[cell] * left[times];
    }
    forecast.growth /= mesh->cell_count;
    return forecast;
}

Forecast demand_forecast(const Demand *demand, double error, double growth) {
    double high = -INFINITY;
    for (int32_t cell = 0; cell < demand->mesh->cell_count; cell++)
        high = demand->level[cell] > high ? demand->level[cell] : high;
    Forecast enough = forecast_at(demand, high - (BISECTIONS_MAX - 1));
    for (int step = 0; step < SEARCH_STEPS; step++) {
        const Forecast middle = forecast_at(demand, (high + enough.threshold) / 2);
        if (middle.error <= error || middle.growth >= growth)
            enough = middle;
        else
            high = middle.threshold;
    }
    return enough;
}

Forecast demand_plan(const Demand *demand, double wanted) {
    const double now = forecast_at(demand, INFINITY).error;
    const double target = now * fmin(AIM * wanted, LEAST_PROGRESS);
    const Forecast whole_way = demand_forecast(demand, target, GROWTH_MAX * LAST_GROWTH);
    if (whole_way.growth <= GROWTH_MAX)
        return whole_way;
    return demand_forecast(demand, target, fmin(whole_way.growth / LAST_GROWTH, GROWTH_MAX));
}

Error *demand_fill(Pool *pool, const Demand *demand, Forecast forecast, Bisection *request) {
    double *of_cell;
    NEW(pool, of_cell, demand->mesh->cell_count);
    for (int32_t cell = 0; cell < demand->mesh->cell_count; cell++)
        of_cell[cell] = demand->level[cell] - forecast.threshold;
    request->demand = of_cell;
    request->pace = demand->pace;
    return NULL;
}
