/* The flow at a point of a cell. */
#include <string.h>

#include "fem/element/cell_map.h"
#include "fem/element/element.h"
#include "fem/flow.h"

void flow_at(const Flow *flow, int32_t cell, const double *barycentric, int thread, FlowPoint *at) {
    (void)thread;
    const int dim = flow->mesh->dim;
    const Element *element = element_of(flow->disc == DISC_ISO ? FAMILY_ISO : FAMILY_P2, dim);
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * element->nodes];
    const CellMap map = cell_map(flow->mesh, cell, 1);
    Basis basis;
    element_evaluate(element, barycentric, barycentric, &basis);
    *at = (FlowPoint){.tangent = cell_map_tangent(&map, barycentric),
                      .viscosity = flow->problem->viscosity};
    cell_point(flow->mesh, cell, barycentric, at->position);
    for (int k = 0; k < dim; k++) {
        double slope[4] = {0};
        for (int i = 0; i < element->nodes; i++) {
            const double u = flow->velocity[(size_t)node[i] * dim + k];
            at->velocity[k] += basis.value[i] * u;
            for (int a = 0; a < 4; a++)
                slope[a] += basis.slope[i][a] * u;
        }
        for (int a = 0; a <= dim; a++)
            add3(at->gradient[k], slope[a], at->tangent.gradient[a]);
    }
    for (int a = 0; a <= dim; a++)
        at->pressure += barycentric[a] * flow->pressure[(size_t)cell * (dim + 1) + a];
}
