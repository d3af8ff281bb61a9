/* Finds the cell that holds a point, and evaluates the flow there. */
#include <float.h>
#include <string.h>

#include "base/threads.h"
#include "fem/element/cell_map.h"
#include "fem/flow.h"

/* A point on the boundary may lie so far outside its cell, in barycentric coordinates: mesh files
 * and users both round. */
static const double SLACK = 1e-6;

/* A point of the true boundary may lie so far outside the curved cell that stands for it. */
static const double CURVED_SLACK = 1e-2;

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
    const CellMap map = cell_map(mesh, cell, 1);
    Vector place = {0};
    for (int k = 0; k < mesh->dim; k++)
        place[k] = point[k] - mesh_vertex(mesh, mesh_cell(mesh, cell)[0])[k];
    Candidate candidate = {.cell = cell};
    candidate.depth = cell_map_invert(&map, place, candidate.barycentric) ? 1 : -INFINITY;
    for (int a = 0; a <= mesh->dim; a++)
        candidate.depth = fmin(candidate.depth, candidate.barycentric[a]);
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
    if (depth < -(mesh->cell_bend ? CURVED_SLACK : SLACK)) {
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

void probe_evaluate(const Flow *flow, Probe *probe) {
    double values[4] = {0}; /* the velocity, then the pressure */
    if (probe->cell >= 0) {
        flow_velocity_at(flow, probe->cell, probe->barycentric, values);
        values[3] = flow_pressure_at(flow, probe->cell, probe->barycentric);
    }
    comm_sum(flow->mesh->comm, values, 4);
    memcpy(probe->velocity, values, sizeof probe->velocity);
    probe->pressure = values[3];
}
