#include "fem/flow.h"

#include <string.h>

#include "base/threads.h"
#include "fem/answers/answers.h"
#include "fem/unknowns.h"

static Error *recover_velocity(Pool *pool, const Discrete *discrete, const double *solution,
                               Flow *flow) {
    const Space *space = &discrete->spaces.velocity;
    const Skin *skin = &discrete->skin;
    const int dim = flow->mesh->dim;
    NEW(pool, flow->velocity, (size_t)halo_size(&flow->nodes->halo) * dim);
#pragma omp parallel for if (threads_parts(space->halo.owned) > 1)
    for (int32_t i = 0; i < space->halo.owned; i++)
        for (int k = 0; k < dim; k++)
            flow->velocity[(size_t)space->node[i] * dim + k] =
                discrete->scales.speed * solution[(size_t)i * dim + k];
    for (int32_t n = 0; n < skin->halo.owned; n++)
        if (skin->hold[n] != HOLD_NONE)
            memcpy(&flow->velocity[(size_t)skin->node[n] * dim], discrete->given[n],
                   dim * sizeof(double));
    halo_update(&flow->nodes->halo, dim * sizeof(double), flow->velocity);
    return NULL;
}

/* For each piece: the integral of the pressure, and the volume. */
static void integrate_pressure(const Grid *grid, const double *pressure, Range cells,
                               double (*sums)[2]) {
    const int corners = grid->mesh->dim + 1;
    for (int32_t cell = cells.begin; cell < cells.end;) {
        const int32_t piece = grid->mesh->cell_piece[cell];
        double integral = 0, volume = 0;
        for (; cell < cells.end && grid->mesh->cell_piece[cell] == piece; cell++) {
            double measure = grid_cell_simplex(grid, cell).measure;
            for (int a = 0; a < corners; a++)
                integral += measure * pressure[(size_t)cell * corners + a];
            volume += measure;
        }
        sums[piece][0] += integral / corners;
        sums[piece][1] += volume;
    }
}

static Error *centre_closed_pieces(const Discrete *discrete, Flow *flow) {
    SCRATCH(scratch);
    const Mesh *mesh = flow->mesh;
    const int parts = threads_parts(4 * (int64_t)mesh->cell_count), corners = mesh->dim + 1;
    const size_t pieces = mesh->piece_count;
    double(*sums)[2];
    NEW_ZERO(scratch, sums, parts * pieces);
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++)
        integrate_pressure(&discrete->spaces.grid, flow->pressure,
                           range_part(mesh->cell_count, part, parts), &sums[part * pieces]);
    for (size_t i = pieces; i < parts * pieces; i++)
        for (int k = 0; k < 2; k++)
            sums[i % pieces][k] += sums[i][k];
    comm_sum(mesh->comm, *sums, 2 * mesh->piece_count);

#pragma omp parallel for if (parts > 1)
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        const int32_t piece = mesh->cell_piece[cell];
        for (int a = 0; a < corners && discrete->pieces[piece].closed; a++)
            flow->pressure[(size_t)cell * corners + a] -= sums[piece][0] / sums[piece][1];
    }
    return NULL;
}

static Error *recover_pressure(Pool *pool, const Discrete *discrete, const double *solution,
                               Flow *flow) {
    SCRATCH(scratch);
    const Mesh *mesh = flow->mesh;
    const Space *space = &discrete->spaces.pressure;
    double *unknowns;
    NEW(scratch, unknowns, halo_size(&space->halo));
    memcpy(unknowns, solution + saddle_velocity_size(&discrete->system.k),
           space->halo.owned * sizeof *unknowns);
    halo_update(&space->halo, sizeof *unknowns, unknowns);
    TRY(orphans_fill(&discrete->orphans, unknowns));

    const int dim = mesh->dim;
    const double unit = unknown_pressure_scale(discrete);
    NEW(pool, flow->pressure, (size_t)mesh->cell_count * (dim + 1));
#pragma omp parallel for if (threads_parts(4 * (int64_t)mesh->cell_count) > 1)
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a <= dim; a++)
            flow->pressure[(size_t)cell * (dim + 1) + a] =
                discrete->pieces[mesh->cell_piece[cell]].datum +
                unit * unknowns[space_unknown(&discrete->spaces.grid, space, dim, cell, a)];
    return pieces_any_closed(mesh, discrete->pieces) ? centre_closed_pieces(discrete, flow) : NULL;
}

Error *flow_create(Pool *pool, const Discrete *discrete, const double *solution, Flow *flow) {
    const Grid *grid = &discrete->spaces.grid;
    *flow = (Flow){.mesh = grid->mesh,
                   .problem = discrete->skin.problem,
                   .nodes = &grid->nodes,
                   .disc = discrete->system.disc};
    TRY(recover_velocity(pool, discrete, solution, flow));
    TRY(recover_pressure(pool, discrete, solution, flow));
    TRY(answer_boundaries(pool, discrete, flow));
    TRY(answer_wall_shear(pool, discrete, flow));
    return answer_divergence(discrete, flow);
}
