/* The points of quadrature of a cell and of its facets, with all that a term needs there. Callers
 * pass `dim` as a constant, so that the loops unroll and vectorize. */
#pragma once

#include "fem/element/shapes.h"
#include "fem/terms/terms.h"

typedef struct {
    Shapes shapes;
    const double *barycentric; /* which are the values of the pressure's basis too */
    double weight;             /* a volume or an area */
    Viscosity viscosity;
    Vector normal; /* on a facet */
} TermPoint;

typedef struct {
    const Rule *rule;
    const Viscosity *viscosities; /* at each point, or NULL */
    CellMap map;                  /* unset but for `curved`, if the cell is straight */
    Simplex simplex;              /* unset if it is curved */
} CellPoints;

static const Viscosity UNIT_VISCOSITY = {.value = 1};

INLINE void cell_points(int dim, const Terms *terms, int32_t cell, CellPoints *points) {
    const Grid *grid = &terms->spaces->grid;
    const Viscosity *viscosities = terms->viscosities.in_cells;
    points->map.curved = mesh_cell_bend(grid->mesh, cell);
    if (points->map.curved)
        points->map = cell_map(grid->mesh, cell, grid->length);
    else
        points->simplex = grid_simplex(grid, dim, cell);
    const bool plain = !points->map.curved && !terms_in_stress_form(terms) && terms->inertia == 0;
    points->rule = plain ? &terms->exact : &terms->fine;
    points->viscosities = viscosities ? &viscosities[(size_t)cell * terms->fine.count] : NULL;
}

INLINE void cell_term_point(int dim, const CellPoints *points, int s, TermPoint *at) {
    const Sample *sample = &points->rule->samples[s];
    const Simplex tangent =
        points->map.curved ? cell_map_tangent(&points->map, sample->point) : points->simplex;
    shapes_at(dim, &sample->basis, &tangent, &at->shapes);
    at->barycentric = sample->point;
    at->weight = sample->weight * tangent.measure;
    at->viscosity = points->viscosities ? points->viscosities[s] : UNIT_VISCOSITY;
}

/* At point `s` of the skin's rule. The shapes are those of the whole cell. */
INLINE void facet_term_point(int dim, const Terms *terms, const Facet *facet, int s,
                             TermPoint *at) {
    const Skin *skin = terms->skin;
    const Sample *sample = &terms->faces[facet->face].samples[s];
    const Viscosity *viscosities = terms->viscosities.on_facets;
    const FacetPoint geometry = facet_point(skin, facet, skin->rule.samples[s].point);
    shapes_at(dim, &sample->basis, &geometry.tangent, &at->shapes);
    at->barycentric = sample->point;
    at->weight = sample->weight * geometry.area;
    at->viscosity =
        viscosities ? viscosities[(facet - skin->facets) * skin->rule.count + s] : UNIT_VISCOSITY;
    copy3(geometry.normal, at->normal);
}

/* Each component of a velocity at the nodes of one cell. */
typedef struct {
    ElementRow component[3];
} CellVelocity;

INLINE void gather_velocity(int dim, const Terms *terms, int32_t cell, const double *velocity,
                            CellVelocity *u) {
    const int32_t *node = grid_cell_nodes(&terms->spaces->grid, dim, cell);
    for (int i = 0; i < nodes_per_cell(dim); i++)
        for (int k = 0; k < dim; k++)
            u->component[k][i] = velocity ? velocity[(size_t)node[i] * dim + k] : 0;
}

/* A velocity at a point. */
typedef struct {
    Vector value;
    Tensor gradient; /* du[k] / dx[l] */
    double divergence;
} PointVelocity;

INLINE double dot_rows(int dim, const double *a, const double *b) {
    double sums[2] = {0}; /* two, which fill a vector register */
    for (int i = 0; i < nodes_per_cell(dim); i += 2)
        for (int lane = 0; lane < 2; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    return sums[0] + sums[1];
}

INLINE PointVelocity velocity_at(int dim, const CellVelocity *u, const Shapes *shapes) {
    PointVelocity at = {0};
    for (int k = 0; k < dim; k++) {
        at.value[k] = dot_rows(dim, u->component[k], shapes->value);
        for (int l = 0; l < dim; l++)
            at.gradient[k][l] = dot_rows(dim, u->component[k], shapes->gradient[l]);
        at.divergence += at.gradient[k][k];
    }
    return at;
}

/* Sets `row` to the derivative of each shape along a vector. */
INLINE void shapes_along(int dim, const Shapes *shapes, const Vector direction, double *row) {
    for (int j = 0; j < nodes_per_cell(dim); j++)
        row[j] = 0;
    for (int k = 0; k < dim; k++)
        add_to_row(dim, direction[k], shapes->gradient[k], row);
}

/* D grad phi for each shape phi, where D is the symmetric part of the velocity's gradient. Moving
 * component k of node j changes the shear rate by 2 strained[k][j] / shear rate. */
INLINE void strain_shapes(int dim, const PointVelocity *u, const Shapes *shapes,
                          ElementRow strained[3]) {
    for (int k = 0; k < dim; k++) {
        Vector strain = {0};
        for (int l = 0; l < dim; l++)
            strain[l] = (u->gradient[k][l] + u->gradient[l][k]) / 2;
        shapes_along(dim, shapes, strain, strained[k]);
    }
}

/* Calls function(dim, arguments...) with the terms' dimension as a constant. */
#define WITH_DIM(terms, function, ...)                                                             \
    ((terms)->spaces->grid.mesh->dim == 2 ? function(2, __VA_ARGS__) : function(3, __VA_ARGS__))
