/* The user's fields, sampled and integrated. A value that is not finite is an input error that
 * names the expression, the group and the point. `thread` is as for VectorField. Not collective. */
#pragma once

#include "fem/boundary/skin.h"

/* A known pressure, from which the system's is measured: level + slope . (x - origin), in the
 * user's units and on the mesh's axes. */
typedef struct {
    double level;
    Vector slope, origin;
} Datum;

static inline bool datum_slopes(const Datum *datum) {
    return datum->slope[0] != 0 || datum->slope[1] != 0 || datum->slope[2] != 0;
}

static inline double datum_at(const Datum *datum, int dim, const double *x) {
    double rise = 0;
    for (int k = 0; k < dim; k++)
        rise += datum->slope[k] * (x[k] - datum->origin[k]);
    return datum->level + rise;
}

/* The field of a group's condition at a point in the user's x, y, z. */
Error *data_at_point(const Skin *skin, int group, int thread, const double point[3], Vector value);

/* The same at a barycentric point of a facet. */
Error *data_on_facet(const Skin *skin, const Facet *facet, int thread, const double point[4],
                     Vector value);

/* The body force at a barycentric point of a cell. */
Error *data_force(const Skin *skin, int32_t cell, int thread, const double point[4], Vector force);

/* A law is never asked for a shear rate below this share of the flow's typical one, so that a
 * power law stays finite. */
static const double LEAST_SHEAR = 1e-8;

bool problem_depends_on_shear(const Problem *problem, const Mesh *mesh);

static inline bool problem_is_nonlinear(const Problem *problem, const Mesh *mesh) {
    return problem->density > 0 || problem_depends_on_shear(problem, mesh);
}

/* sqrt(2 D : D), where D is the symmetric part of a velocity's gradient. */
static inline double shear_rate(const Vector gradient[3]) {
    double sum = 0;
    for (int k = 0; k < 3; k++)
        for (int l = 0; l < 3; l++)
            sum += gradient[k][l] * (gradient[k][l] + gradient[l][k]);
    return sum > 0 ? sqrt(sum) : 0;
}

/* The viscosity at a barycentric point of a cell, with no check of its value. Where a formula jumps
 * on the cell's boundary, it is that of the cell's own side. */
double viscosity_in_cell(const Problem *problem, const Mesh *mesh, int32_t cell, int thread,
                         const double point[4], double shear);

/* The same, but refused unless it is positive and finite. */
Error *data_viscosity(const Skin *skin, int32_t cell, int thread, const double point[4],
                      double shear, double *viscosity);

/* A load is an integral against each basis function. It is over unit-free areas but has the user's
 * unit of stress. This one is of a pressure times the facet's normal. */
void data_pressure_load(const Skin *skin, const Facet *facet, const Datum *pressure,
                        Vector load[FACET_NODES_MAX]);

/* The load of the given traction on an open facet, with the pressure measured from `datum`. */
Error *data_facet_load(const Skin *skin, const Facet *facet, const Datum *datum, int thread,
                       Vector load[FACET_NODES_MAX]);

/* The load on a cell of the body force plus `uniform`. `rule` is for the velocity's element. */
Error *data_cell_load(const Skin *skin, const Rule *rule, int32_t cell, const Vector uniform,
                      int thread, Vector *load);
