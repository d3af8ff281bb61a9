/* The tangential part of the stress mu (grad u + grad u^T) that the fluid puts on a wall. Each
 * facet finds it at its nodes from its own cell, and a node takes the mean, weighted by area. */
#include <string.h>

#include "base/threads.h"
#include "fem/answers/answers.h"

void facet_velocity_gradient(const Discrete *discrete, const Flow *flow, const Facet *facet,
                             const double inside[4], const double point[4], Vector gradient[3]) {
    const Grid *grid = &discrete->spaces.grid;
    const int dim = grid->mesh->dim;
    double inside_cell[4], point_in_cell[4];
    facet_to_cell(&discrete->skin, facet, inside, inside_cell);
    facet_to_cell(&discrete->skin, facet, point, point_in_cell);
    Basis basis;
    element_evaluate(discrete->spaces.velocity.element, inside_cell, point_in_cell, &basis);

    const int32_t *node = grid_cell_nodes(grid, dim, facet->cell);
    const Simplex simplex = grid_cell_simplex(grid, facet->cell);
    memset(gradient, 0, 3 * sizeof *gradient);
    for (int i = 0; i < dim; i++) {
        double slope[4] = {0};
        for (int n = 0; n < nodes_per_cell(dim); n++)
            for (int a = 0; a < 4; a++)
                slope[a] += flow->velocity[(size_t)node[n] * dim + i] * basis.slope[n][a];
        for (int a = 0; a < 4; a++)
            for (int j = 0; j < 3; j++)
                gradient[i][j] += slope[a] / grid->length * simplex.gradient[a][j];
    }
}

static void add_shear(const Discrete *discrete, const Flow *flow, const Facet *facet,
                      const Part *part, int corner, Vector sum) {
    Vector gradient[3], traction = {0};
    facet_velocity_gradient(discrete, flow, facet, part->centre, part->corner[corner], gradient);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            traction[i] -= (gradient[i][j] + gradient[j][i]) * facet->normal[j];
    project3(traction, facet->normal);
    for (int k = 0; k < 3; k++)
        sum[k] += discrete->skin.problem->viscosity * traction[k];
}

static void facet_shear(const Discrete *discrete, const Flow *flow, const Facet *facet,
                        Vector shear[FACET_NODES_MAX]) {
    const Element *element = discrete->skin.element;
    int count[FACET_NODES_MAX] = {0};
    memset(shear, 0, FACET_NODES_MAX * sizeof *shear);
    for (const Part *part = element->parts; part < element->parts + element->part_count; part++)
        for (int corner = 0; corner <= element->dim; corner++) {
            add_shear(discrete, flow, facet, part, corner, shear[part->node[corner]]);
            count[part->node[corner]]++;
        }

    /* The stress of P2 is linear, so its edges follow from its vertices. */
    for (int n = element->dim + 1; n < element->nodes; n++) {
        const int *ends = CELL_EDGES[n - element->dim - 1];
        for (int k = 0; k < 3; k++)
            shear[n][k] =
                count[n] ? shear[n][k] / count[n] : (shear[ends[0]][k] + shear[ends[1]][k]) / 2;
    }
}

Error *answer_wall_shear(Pool *pool, const Discrete *discrete, Flow *flow) {
    SCRATCH(scratch);
    const Skin *skin = &discrete->skin;
    Vector(*shear)[FACET_NODES_MAX];
    NEW(scratch, shear, skin->facet_count);
#pragma omp parallel for if (threads_parts(64 * (int64_t)skin->facet_count) > 1)
    for (int32_t f = 0; f < skin->facet_count; f++)
        if (skin->facets[f].wall)
            facet_shear(discrete, flow, &skin->facets[f], shear[f]);

    double(*sums)[4]; /* the stress times area, and the area */
    NEW_ZERO(scratch, sums, halo_size(&skin->halo));
    for (int32_t f = 0; f < skin->facet_count; f++) {
        const Facet *facet = &skin->facets[f];
        for (int i = 0; i < skin->element->nodes && facet->wall; i++)
            for (int k = 0; k < 4; k++)
                sums[facet->node[i]][k] += facet->area * (k < 3 ? shear[f][i][k] : 1);
    }
    halo_combine(&skin->halo, HALO_SUM, 4, *sums);

    const int dim = flow->mesh->dim;
    NEW_ZERO(pool, flow->wall_shear, (size_t)halo_size(&flow->nodes->halo) * dim);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        for (int k = 0; k < dim && sums[n][3] > 0; k++)
            flow->wall_shear[(size_t)skin->node[n] * dim + k] = sums[n][k] / sums[n][3];
    return NULL;
}
