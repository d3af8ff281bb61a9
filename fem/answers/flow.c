/* From the system's solution to the fields on the user's own mesh, and their figures. */
#include "fem/flow.h"

#include <string.h>

#include "base/threads.h"
#include "fem/answers/answers.h"
#include "fem/constraints/drift.h"
#include "fem/fields.h"
#include "fem/terms/residual.h"

/* From `width` numbers at each node of the grid, in `pool`, to the same at the mesh's own nodes. */
static Error *part_periodic_nodes(Pool *pool, const Discrete *discrete, int width, double *joined,
                                  double **apart) {
    *apart = joined;
    if (!discrete->periodicity.translation)
        return NULL;
    const size_t entries = (size_t)discrete->mesh->cell_count * nodes_per_cell(discrete->mesh->dim);
    NEW(pool, *apart, (size_t)halo_size(&discrete->nodes.halo) * width);
    for (size_t k = 0; k < entries; k++)
        memcpy(&(*apart)[(size_t)discrete->nodes.of_cell[k] * width],
               &joined[(size_t)discrete->periodicity.nodes.of_cell[k] * width],
               width * sizeof *joined);
    return NULL;
}

static Error *recover_pressure(Pool *pool, const Solved *solved, Flow *flow) {
    const Spaces *spaces = solved->terms.spaces;
    const Mesh *mesh = spaces->grid.mesh;
    const int dim = mesh->dim;
    const double unit = terms_stress_unit(&solved->terms);
    NEW(pool, flow->pressure, (size_t)mesh->cell_count * (dim + 1));
#pragma omp parallel for if (threads_parts(4 * (int64_t)mesh->cell_count) > 1)
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a <= dim; a++) {
            const int32_t unknown = space_unknown(&spaces->grid, &spaces->pressure, dim, cell, a);
            flow->pressure[(size_t)cell * (dim + 1) + a] =
                datum_at(&solved->datums[mesh->cell_piece[cell]], dim,
                         mesh_vertex(mesh, mesh_cell(mesh, cell)[a])) +
                unit * solved->fields.pressure[unknown];
        }

    NEW_ZERO(pool, flow->pressure_slope, flow->mesh->piece_count);
    for (int32_t cell = 0; cell < mesh->cell_count && mesh->cell_bend; cell++)
        copy3(solved->datums[mesh->cell_piece[cell]].slope,
              flow->pressure_slope[flow->mesh->cell_piece[cell]]);
    return NULL;
}

/* The first component sums the viscosity at each node over its cells, and the second counts. */
static Error *sample_viscosity(const void *context, int32_t cell, int thread, CellVector *vector) {
    const Flow *flow = context;
    const Element *element = element_of(FAMILY_P2, flow->mesh->dim);
    for (int i = 0; i < element->nodes; i++) {
        FlowPoint at;
        flow_at(flow, cell, element->position[i], thread, &at);
        vector->momentum[0][i] = at.viscosity;
        vector->momentum[1][i] = 1;
    }
    return NULL;
}

static Error *recover_viscosity(Pool *pool, const Discrete *discrete, Flow *flow) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&discrete->spaces.grid.nodes.halo);
    const size_t dim = flow->mesh->dim;
    NodalVector sums;
    double *mean;
    TRY(nodal_vector_create(scratch, &discrete->spaces, &sums));
    TRY(assemble_vector(&discrete->spaces, NULL, sample_viscosity, flow, &sums));
    nodal_vector_combine(discrete, &sums);
    NEW(pool, mean, count);
    for (int32_t n = 0; n < count; n++)
        mean[n] = sums.momentum[n * dim] / sums.momentum[n * dim + 1];
    return part_periodic_nodes(pool, discrete, 1, mean, &flow->viscosity);
}

/* The velocity is left in `pool`. */
static Error *take_solution(Pool *pool, Pool *scratch, const double *solution, Solved *solved) {
    const Discrete *discrete = solved->discrete;
    const int32_t pieces = discrete->spaces.grid.mesh->piece_count;
    TRY(fields_create(pool, discrete, solution, &solved->fields));
    TRY(drift_remove(&discrete->spaces, &discrete->motions, solved->fields.velocity));
    solved->terms = discrete->terms;
    TRY(terms_follow(scratch, solved->fields.velocity, discrete->skin.problem->density,
                     &solved->terms));
    NEW(scratch, solved->datums, pieces);
    for (int32_t p = 0; p < pieces; p++)
        solved->datums[p] = discrete->pieces[p].datum;
    return NULL;
}

Error *flow_create(Pool *pool, const Discrete *discrete, const double *solution, Flow *flow) {
    SCRATCH(scratch);
    const int dim = discrete->mesh->dim;
    *flow = (Flow){.mesh = discrete->mesh,
                   .problem = discrete->skin.problem,
                   .nodes = &discrete->nodes,
                   .disc = discrete->disc,
                   .least_shear = LEAST_SHEAR * discrete->terms.typical_shear};
    copy3(discrete->push, flow->push);
    Solved solved = {.discrete = discrete};
    TRY(take_solution(pool, scratch, solution, &solved));
    TRY(answer_volume(&solved, flow));
    TRY(part_periodic_nodes(pool, discrete, dim, solved.fields.velocity, &flow->velocity));
    TRY(recover_pressure(pool, &solved, flow));
    TRY(answer_boundaries(pool, &solved, flow));
    pool_free(pool, solved.fields.pressure);

    double *shear;
    TRY(answer_wall_shear(pool, &solved, flow, &shear));
    TRY(part_periodic_nodes(pool, discrete, dim, shear, &flow->wall_shear));
    return flow->problem->laws ? recover_viscosity(pool, discrete, flow) : NULL;
}
