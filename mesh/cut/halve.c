/* A cell around a halved edge keeps the half at the edge's first vertex, and gives the other away.
 */
#include "mesh/cut/halve.h"

#include <string.h>

#include "base/buckets.h"
#include "mesh/allocate.h"
#include "mesh/curved/inherit.h"

typedef struct {
    int32_t cell, middle; /* the second is the new vertex */
    int end[2];           /* the corners of the cell that the edge joins */
} Halving;

typedef struct {
    const Mesh *mesh;
    Buckets corners; /* at each vertex */
    int32_t vertex_count, count;
    Halving *halvings;   /* number h makes the cell mesh->cell_count + h */
    int32_t *halving_of; /* for each cell, or -1 */
} Halvings;

static Error *plan_edge(Pool *pool, Halvings *plan, const VertexSet *edge) {
    const int corners = plan->mesh->dim + 1;
    const int32_t *start = &plan->corners.start[edge->vertex[0]];
    int32_t end = plan->count;
    RESERVE(pool, plan->halvings, (size_t)end + start[1] - start[0]);
    for (int32_t i = start[0]; i < start[1]; i++) {
        const int32_t corner = plan->corners.item[i], cell = corner / corners;
        for (int k = 0; k < corners; k++) {
            if (mesh_cell(plan->mesh, cell)[k] != edge->vertex[1])
                continue;
            if (plan->halving_of[cell] >= 0)
                return NULL;
            plan->halvings[end++] = (Halving){cell, plan->vertex_count, {corner % corners, k}};
        }
    }
    for (; plan->count < end; plan->count++)
        plan->halving_of[plan->halvings[plan->count].cell] = plan->count;
    plan->vertex_count++;
    return NULL;
}

/* The halving that made this fine cell, or NULL; and the end of its edge that the cell has. */
static const Halving *halving_of_half(const Halvings *plan, int32_t cell, int *kept) {
    *kept = cell >= plan->mesh->cell_count;
    const int32_t index = *kept ? cell - plan->mesh->cell_count : plan->halving_of[cell];
    return index < 0 ? NULL : &plan->halvings[index];
}

static int32_t locate_half(const void *context, int32_t cell, double weight[4][4]) {
    const Halvings *plan = context;
    int kept;
    const Halving *halving = halving_of_half(plan, cell, &kept);
    for (int k = 0; k <= plan->mesh->dim; k++)
        weight[k][k] = 1;
    if (!halving)
        return cell;
    double *middle = weight[halving->end[!kept]];
    middle[halving->end[0]] = middle[halving->end[1]] = 0.5;
    return halving->cell;
}

static void fill_cell(const Halvings *plan, int32_t cell, Mesh *fine) {
    const Mesh *mesh = plan->mesh;
    const size_t corners = mesh->dim + 1;
    int kept;
    const Halving *halving = halving_of_half(plan, cell, &kept);
    const int32_t parent = halving ? halving->cell : cell;
    int32_t *vertex = &fine->cells[cell * corners], *label = &fine->face_label[cell * corners];
    memcpy(vertex, mesh_cell(mesh, parent), corners * sizeof *vertex);
    memcpy(label, &mesh->face_label[parent * corners], corners * sizeof *label);
    fine->cell_piece[cell] = mesh->cell_piece[parent];
    if (fine->cell_region)
        fine->cell_region[cell] = mesh->cell_region[parent];
    if (!halving)
        return;
    const double *a = mesh_vertex(mesh, vertex[halving->end[0]]);
    const double *b = mesh_vertex(mesh, vertex[halving->end[1]]);
    for (int k = 0; k < mesh->dim; k++)
        fine->coordinates[(size_t)halving->middle * mesh->dim + k] = (a[k] + b[k]) / 2;
    vertex[halving->end[!kept]] = halving->middle;
    label[halving->end[kept]] = FACE_INTERIOR;
}

Error *mesh_halve_edges(Pool *pool, const Mesh *mesh, const VertexSet *edges, int32_t count,
                        const Log *log, Mesh *fine) {
    SCRATCH(scratch);
    Halvings plan = {.mesh = mesh, .vertex_count = mesh->vertex_count};
    TRY(buckets_create(scratch, mesh->cells, mesh->cell_count * (mesh->dim + 1), mesh->vertex_count,
                       &plan.corners));
    NEW(scratch, plan.halving_of, mesh->cell_count);
    memset(plan.halving_of, -1, mesh->cell_count * sizeof *plan.halving_of);
    for (int32_t e = 0; e < count; e++)
        TRY(plan_edge(scratch, &plan, &edges[e]));

    TRY(mesh_check_size(mesh->dim, (int64_t)mesh->cell_count + plan.count));
    TRY(mesh_allocate_like(pool, mesh, plan.vertex_count, mesh->cell_count + plan.count, fine));
    memcpy(fine->coordinates, mesh->coordinates,
           (size_t)mesh->vertex_count * mesh->dim * sizeof *mesh->coordinates);
    for (int32_t c = 0; c < fine->cell_count; c++)
        fill_cell(&plan, c, fine);
    mesh_count_group_facets(fine);
    mesh_count_region_cells(fine);
    return mesh_inherit_shape(pool, mesh, &(Lineage){.locate = locate_half, .context = &plan}, log,
                              fine);
}
