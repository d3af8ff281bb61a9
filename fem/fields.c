#include "fem/fields.h"

#include <string.h>

#include "base/threads.h"

static Error *expand_velocity(Pool *pool, const Discrete *discrete, const double *x,
                              double **velocity) {
    const Space *space = &discrete->spaces.velocity;
    const Halo *nodes = &discrete->spaces.grid.nodes.halo;
    const Skin *skin = &discrete->skin;
    const int dim = discrete->mesh->dim;
    double *u;
    NEW_ZERO(pool, u, (size_t)halo_size(nodes) * dim);
    if (x) {
#pragma omp parallel for if (threads_parts(space->halo.owned) > 1)
        for (int32_t i = 0; i < space->halo.owned; i++)
            for (int k = 0; k < dim; k++)
                u[(size_t)space->node[i] * dim + k] =
                    discrete->scales.speed * x[(size_t)i * dim + k];
    }
    for (int32_t n = 0; n < skin->halo.owned; n++) {
        double *here = &u[(size_t)skin->node[n] * dim];
        if (hold_leaves_unknown(skin->hold[n]))
            constrain(dim, constraint_at(&discrete->constraints, skin->node[n]), here, 1);
        else
            memcpy(here, discrete->constraints.given[n], dim * sizeof *here);
    }
    halo_update(nodes, dim * sizeof *u, u);
    *velocity = u;
    return NULL;
}

static Error *expand_pressure(Pool *pool, const Discrete *discrete, const double *x,
                              double **pressure) {
    const Halo *halo = &discrete->spaces.pressure.halo;
    const double *unknowns = x + saddle_velocity_size(&discrete->system.k);
    NEW(pool, *pressure, halo_size(halo));
    for (int32_t i = 0; i < halo->owned; i++)
        (*pressure)[i] = discrete->scales.speed * unknowns[i];
    halo_update(halo, sizeof **pressure, *pressure);
    return orphans_fill(&discrete->orphans, *pressure);
}

Error *fields_create(Pool *pool, const Discrete *discrete, const double *x, Fields *fields) {
    *fields = (Fields){0};
    TRY(expand_velocity(pool, discrete, x, &fields->velocity));
    return x ? expand_pressure(pool, discrete, x, &fields->pressure) : NULL;
}

void nodal_vector_combine(const Discrete *discrete, const NodalVector *vector) {
    const Spaces *spaces = &discrete->spaces;
    halo_combine(&spaces->grid.nodes.halo, HALO_SUM, discrete->mesh->dim, vector->momentum);
    halo_combine(&spaces->pressure.halo, HALO_SUM, 1, vector->continuity);
}

Error *nodal_vector_add_to_system(const Discrete *discrete, double scale, const NodalVector *vector,
                                  double *sum) {
    const Space *space = &discrete->spaces.velocity;
    const int dim = discrete->mesh->dim;
#pragma omp parallel for if (threads_parts(space->halo.owned) > 1)
    for (int32_t i = 0; i < space->halo.owned; i++) {
        double *here = &vector->momentum[(size_t)space->node[i] * dim];
        constrain(dim, constraint_at(&discrete->constraints, space->node[i]), here, 1);
        for (int k = 0; k < dim; k++)
            sum[(size_t)i * dim + k] += scale * here[k];
    }
    TRY(orphans_hand_over(&discrete->orphans, vector->continuity));
    double *pressures = sum + (size_t)space->halo.owned * dim;
    for (int32_t i = 0; i < discrete->spaces.pressure.halo.owned; i++)
        pressures[i] += scale * vector->continuity[i];
    return NULL;
}
