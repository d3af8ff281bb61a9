#include <float.h>
#include <string.h>

#include "base/threads.h"
#include "fem/element/element.h"
#include "fem/flow.h"

/* A point on the boundary may lie so far outside its cell, in barycentric coordinates: mesh files
 * and users both round. */
static const double SLACK = 1e-6;

typedef struct {
    double depth; /* the smallest barycentric coordinate */
    int32_t cell;
    double barycentric[4];
} Candidate;

static bool is_near(const Mesh *mesh, int32_t cell, const double *point) {
    for (int k = 0; k < mesh->dim; k++) {
        double low = DBL_MAX, high = -DBL_MAX;
        for (int a = 0; a <= mesh->dim; a++) {
            double x = mesh_vertex(mesh, mesh_cell(mesh, cell)[a])[k];
            low = x < low ? x : low;
            high = x > high ? x : high;
        }
        if (!(point[k] >= low - (high - low) && point[k] <= high + (high - low)))
            return false;
    }
    return true;
}

static Candidate try_cell(const Mesh *mesh, int32_t cell, const double *point) {
    const int32_t *vertex = mesh_cell(mesh, cell);
    double edge[3][3] = {{0}}, offset[3] = {0};
    for (int k = 0; k < mesh->dim; k++) {
        offset[k] = point[k] - mesh_vertex(mesh, vertex[0])[k];
        for (int a = 0; a < mesh->dim; a++)
            edge[a][k] = mesh_vertex(mesh, vertex[a + 1])[k] - mesh_vertex(mesh, vertex[0])[k];
    }
    Simplex simplex = mesh->dim == 2 ? simplex_from_edges(2, edge) : simplex_from_edges(3, edge);
    Candidate candidate = {.depth = 1, .cell = cell};
    for (int a = 0; a <= mesh->dim; a++) {
        candidate.barycentric[a] = (a == 0) + dot3(simplex.gradient[a], offset);
        candidate.depth = fmin(candidate.depth, candidate.barycentric[a]);
    }
    return candidate;
}

static Candidate deepest_cell(const Mesh *mesh, const double *point) {
    Candidate best = {.depth = -INFINITY, .cell = -1};
#pragma omp parallel for if (threads_parts(mesh->cell_count) > 1)
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!is_near(mesh, cell, point))
            continue;
        Candidate candidate = try_cell(mesh, cell, point);
#pragma omp critical(probe)
        if (candidate.depth > best.depth || (candidate.depth == best.depth && cell < best.cell))
            best = candidate;
    }
    return best;
}

Error *probe_locate(const Mesh *mesh, Probe *probe) {
    Candidate mine = deepest_cell(mesh, probe->point);
    double depth = mine.depth;
    comm_max(mesh->comm, &depth, 1);
    if (depth < -SLACK) {
        const double *x = probe->point;
        const char *mend = "is outside the domain: move it inside (--info shows the extent)";
        return mesh->dim == 2 ? error_input("the probe at (%g, %g) %s", x[0], x[1], mend)
                              : error_input("the probe at (%g, %g, %g) %s", x[0], x[1], x[2], mend);
    }
    double holder = mine.depth == depth ? mesh->comm->rank : -1;
    comm_max(mesh->comm, &holder, 1);
    probe->cell = holder == mesh->comm->rank ? mine.cell : -1;
    memcpy(probe->barycentric, mine.barycentric, sizeof mine.barycentric);
    return NULL;
}

void flow_velocity_at(const Flow *flow, int32_t cell, const double *barycentric, double *velocity) {
    const int dim = flow->mesh->dim;
    const Element *element = element_of(flow->disc == DISC_ISO ? FAMILY_ISO : FAMILY_P2, dim);
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * element->nodes];
    Basis basis;
    element_evaluate(element, barycentric, barycentric, &basis);
    for (int k = 0; k < dim; k++) {
        velocity[k] = 0;
        for (int i = 0; i < element->nodes; i++)
            velocity[k] += basis.value[i] * flow->velocity[(size_t)node[i] * dim + k];
    }
}

void probe_evaluate(const Flow *flow, Probe *probe) {
    const int dim = flow->mesh->dim;
    double values[4] = {0}; /* the velocity, then the pressure */
    if (probe->cell >= 0) {
        flow_velocity_at(flow, probe->cell, probe->barycentric, values);
        for (int a = 0; a <= dim; a++)
            values[3] +=
                probe->barycentric[a] * flow->pressure[(size_t)probe->cell * (dim + 1) + a];
    }
    comm_sum(flow->mesh->comm, values, 4);
    memcpy(probe->velocity, values, sizeof probe->velocity);
    probe->pressure = values[3];
}
