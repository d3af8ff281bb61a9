/* The tangential part of the stress mu (grad u + grad u^T) that the fluid puts on a wall. Each
 * facet finds it at its nodes from its own cell, and a node takes the mean, weighted by area. */
#include <string.h>

#include "base/threads.h"
#include "fem/answers/answers.h"

typedef Vector FacetShear[FACET_NODES_MAX];

typedef struct {
    const Solved *solved;
    const Flow *flow;
    FacetShear *shear; /* of each facet */
} Walls;

/* Both points are of the facet; `inside` is as for element_evaluate. */
static void add_shear(const Walls *walls, const Facet *facet, const CellVelocity *velocity,
                      const double inside[4], const double point[4], int thread, Vector sum) {
    const Terms *terms = &walls->solved->terms;
    const Grid *grid = &terms->spaces->grid;
    const FacetPoint at = facet_point(terms->skin, facet, point);
    double inside_cell[4];
    Basis basis;
    Shapes shapes;
    facet_to_cell(terms->skin, facet, inside, inside_cell);
    element_evaluate(terms->spaces->velocity.element, inside_cell, at.in_cell, &basis);
    const int dim = grid_dim(grid);
    shapes_at(dim, &basis, &at.tangent, &shapes);
    const PointVelocity u = velocity_at(dim, velocity, &shapes);

    Vector traction = {0};
    for (int k = 0; k < 3; k++)
        for (int l = 0; l < 3; l++)
            traction[k] -= (u.gradient[k][l] + u.gradient[l][k]) / grid->length * at.normal[l];
    project3(traction, at.normal);
    add3(sum,
         flow_viscosity_at(walls->flow, facet->cell, at.in_cell, thread,
                           shear_rate(u.gradient) / grid->length),
         traction);
}

/* P1isoP2's gradient jumps between the parts of a facet, so there a node takes their mean. */
static void facet_shear(const Walls *walls, const Facet *facet, int thread, FacetShear shear) {
    const Terms *terms = &walls->solved->terms;
    const Element *element = terms->skin->element;
    CellVelocity velocity;
    gather_velocity(grid_dim(terms->skin->grid), terms, facet->cell, walls->solved->fields.velocity,
                    &velocity);
    int count[FACET_NODES_MAX] = {0};
    memset(shear, 0, sizeof(FacetShear));
    for (const Part *part = element->parts; part < element->parts + element->part_count; part++)
        for (int corner = 0; corner <= element->dim; corner++) {
            add_shear(walls, facet, &velocity, part->centre, part->corner[corner], thread,
                      shear[part->node[corner]]);
            count[part->node[corner]]++;
        }
    for (int n = element->dim + 1; n < element->nodes; n++) {
        if (count[n] == 0)
            add_shear(walls, facet, &velocity, element->position[n], element->position[n], thread,
                      shear[n]);
        for (int k = 0; k < 3 && count[n] > 1; k++)
            shear[n][k] /= count[n];
    }
}

static Error *shear_part(void *context, int part, int parts) {
    const Walls *walls = context;
    const Skin *skin = walls->solved->terms.skin;
    const Range range = range_part(skin->facet_count, part, parts);
    for (int32_t f = range.begin; f < range.end; f++)
        if (skin->facets[f].wall)
            facet_shear(walls, &skin->facets[f], part, walls->shear[f]);
    return NULL;
}

Error *answer_wall_shear(Pool *pool, const Solved *solved, const Flow *flow, double **shear) {
    SCRATCH(scratch);
    const Skin *skin = solved->terms.skin;
    Walls walls = {solved, .flow = flow};
    NEW(scratch, walls.shear, skin->facet_count);
    TRY(threads_run(threads_parts(64 * (int64_t)skin->facet_count), shear_part, &walls));

    double(*sums)[4]; /* the stress times area, and the area */
    NEW_ZERO(scratch, sums, halo_size(&skin->halo));
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int i = 0; i < skin->element->nodes && facet->wall; i++) {
            add3(sums[facet->node[i]], facet->area, walls.shear[facet - skin->facets][i]);
            sums[facet->node[i]][3] += facet->area;
        }
    halo_combine(&skin->halo, HALO_SUM, 4, *sums);

    const int dim = flow->mesh->dim;
    NEW_ZERO(pool, *shear, (size_t)halo_size(&skin->grid->nodes.halo) * dim);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        for (int k = 0; k < dim && sums[n][3] > 0; k++)
            (*shear)[(size_t)skin->node[n] * dim + k] = sums[n][k] / sums[n][3];
    return NULL;
}
