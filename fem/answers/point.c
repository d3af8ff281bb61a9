/* The flow at a point of a cell. */
#include "fem/boundary/data.h"
#include "fem/flow.h"

static const Element *velocity_element(const Flow *flow) {
    return element_of(flow->disc == DISC_ISO ? FAMILY_ISO : FAMILY_P2, flow->mesh->dim);
}

void flow_velocity_at(const Flow *flow, int32_t cell, const double *barycentric, double *velocity) {
    const int dim = flow->mesh->dim;
    const Element *element = velocity_element(flow);
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * element->nodes];
    Basis basis;
    element_evaluate(element, barycentric, barycentric, &basis);
    for (int k = 0; k < dim; k++) {
        velocity[k] = 0;
        for (int i = 0; i < element->nodes; i++)
            velocity[k] += basis.value[i] * flow->velocity[(size_t)node[i] * dim + k];
    }
}

double flow_pressure_at(const Flow *flow, int32_t cell, const double *barycentric) {
    const Mesh *mesh = flow->mesh;
    double pressure = 0;
    for (int a = 0; a <= mesh->dim; a++)
        pressure += barycentric[a] * flow->pressure[(size_t)cell * (mesh->dim + 1) + a];
    const double *slope = flow->pressure_slope[mesh->cell_piece[cell]];
    if (!mesh_cell_bend(mesh, cell) || dot3(slope, slope) == 0)
        return pressure;
    const CellMap map = cell_map(mesh, cell, 1);
    Vector bulge;
    cell_map_bulge(&map, barycentric, bulge);
    return pressure + dot3(slope, bulge);
}

double flow_viscosity_at(const Flow *flow, int32_t cell, const double *barycentric, int thread,
                         double shear) {
    return viscosity_in_cell(flow->problem, flow->mesh, cell, thread, barycentric,
                             fmax(shear, flow->least_shear));
}

void flow_at(const Flow *flow, int32_t cell, const double *barycentric, int thread, FlowPoint *at) {
    const int dim = flow->mesh->dim;
    const Element *element = velocity_element(flow);
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * element->nodes];
    const CellMap map = cell_map(flow->mesh, cell, 1);
    Basis basis;
    element_evaluate(element, barycentric, barycentric, &basis);
    *at = (FlowPoint){.tangent = cell_map_tangent(&map, barycentric),
                      .pressure = flow_pressure_at(flow, cell, barycentric)};
    cell_point(flow->mesh, cell, barycentric, at->position);
    for (int k = 0; k < dim; k++) {
        double slope[4] = {0};
        for (int i = 0; i < element->nodes; i++) {
            const double u = flow->velocity[(size_t)node[i] * dim + k];
            at->velocity[k] += basis.value[i] * u;
            for (int a = 0; a < 4; a++)
                slope[a] += basis.slope[a][i] * u;
        }
        for (int a = 0; a <= dim; a++)
            add3(at->gradient[k], slope[a], at->tangent.gradient[a]);
    }
    at->viscosity = flow_viscosity_at(flow, cell, barycentric, thread, shear_rate(at->gradient));
}
