#include "fem/discrete.h"

#include <string.h>

#include "fem/assembly/assemble.h"
#include "fem/assembly/dependent.h"
#include "fem/boundary/given_velocity.h"
#include "fem/condensation/condense.h"
#include "fem/model.h"

static ElementPair element_pair(Discretization disc) {
    return (ElementPair){.velocity = disc == DISC_ISO ? FAMILY_ISO : FAMILY_P2,
                         .pressure = FAMILY_P1,
                         .continuous_pressure = disc != DISC_SV};
}

static Error *pose_boundary(Pool *pool, const Problem *problem, const Log *log,
                            Discrete *discrete) {
    Skin *skin = &discrete->skin;
    TRY(skin_create(pool, &discrete->spaces.grid, problem,
                    element_pair(discrete->system.disc).velocity, skin));
    TRY(pieces_create(pool, skin, &discrete->pieces));
    TRY(given_create(pool, skin, log, &discrete->given));
    return pieces_balance(skin, discrete->pieces, log, discrete->given);
}

static Error *number_unknowns(Pool *pool, Discrete *discrete) {
    SCRATCH(scratch);
    const Skin *skin = &discrete->skin;
    const int32_t count = discrete->spaces.grid.nodes.halo.owned;
    bool *free;
    NEW(scratch, free, count);
    memset(free, true, count * sizeof *free);
    for (int32_t n = 0; n < skin->halo.owned; n++)
        free[skin->node[n]] = skin->hold[n] == HOLD_NONE;
    return spaces_create(pool, element_pair(discrete->system.disc), free, &discrete->spaces);
}

static Error *assemble_matrices(Pool *pool, Discrete *discrete) {
    const Spaces *spaces = &discrete->spaces;
    const Space *u = &spaces->velocity, *q = &spaces->pressure;
    Saddle *k = &discrete->system.k;
    TRY(form_create(FORM_STIFFNESS, u->element, u->element, &discrete->stiffness));
    TRY(form_create(FORM_DIVERGENCE, q->element, u->element, &discrete->divergence));
    TRY(assemble_form(pool, &spaces->grid, FORM_STIFFNESS, u, u, PATTERN_NONZERO, &k->a));
    TRY(assemble_form(pool, &spaces->grid, FORM_DIVERGENCE, q, u, PATTERN_NONZERO, &k->b));
    return orphans_find(pool, spaces, &k->b, &discrete->orphans);
}

Error *discrete_create(Pool *pool, const Mesh *mesh, Discretization disc, const Problem *problem,
                       const Log *log, Discrete **discrete) {
    if (disc == DISC_SV && mesh->dim != 2)
        return error_input("Scott-Vogelius with P2 velocities is not stable in 3D: use --disc th");
    for (int g = 0; g < mesh->boundary.group_count; g++)
        if (problem->conditions[g].kind > CONDITION_TRACTION)
            return error_input("the condition on '%s' is not supported",
                               mesh->boundary.groups[g].name);
    if (problem->laws || problem->density > 0)
        return error_input("only Stokes flow with one viscosity is supported");
    Discrete *made;
    NEW_ZERO(pool, made, 1);
    TRY(grid_create(pool, mesh, disc == DISC_SV, &made->spaces.grid));
    made->scales.length = made->spaces.grid.length;
    made->system = (LinearSystem){.dim = mesh->dim,
                                  .disc = disc,
                                  .continuity_weight = made->scales.length / problem->viscosity,
                                  .assemble = assemble_operator,
                                  .condense = disc == DISC_SV ? condense_system : NULL,
                                  .source = made};
    TRY(pose_boundary(pool, problem, log, made));
    TRY(number_unknowns(pool, made));
    TRY(assemble_matrices(pool, made));
    TRY(warn_of_dependent_pressures(&made->spaces, &made->system.k.b, log));
    TRY(discrete_load(pool, made, log));
    *discrete = made;
    return NULL;
}

INLINE void find_couplings(int dim, const Discrete *discrete, Visit visit, Couplings *couplings) {
    Simplex simplex = grid_simplex(&discrete->spaces.grid, dim, visit.cell);
    double factor[FORM_FACTORS_MAX];
    form_factors(FORM_STIFFNESS, dim, &simplex, factor);
    for (int j = 0; j < nodes_per_cell(dim); j++)
        couplings->a[j] =
            form_entry(FORM_STIFFNESS, dim, &discrete->stiffness, visit.local, j, factor, 0);
    form_factors(FORM_DIVERGENCE, dim, &simplex, factor);
    for (int a = 0; a <= dim; a++)
        for (int k = 0; k < 3; k++)
            couplings->b[a][k] = k < dim ? form_entry(FORM_DIVERGENCE, dim, &discrete->divergence,
                                                      a, visit.local, factor, k)
                                         : 0;
}

void discrete_couplings(const Discrete *discrete, Visit visit, Couplings *couplings) {
    if (discrete->system.dim == 2)
        find_couplings(2, discrete, visit, couplings);
    else
        find_couplings(3, discrete, visit, couplings);
}

const LinearSystem *discrete_system(const Discrete *discrete) {
    return &discrete->system;
}

int64_t discrete_dofs(const Discrete *discrete) {
    const Spaces *spaces = &discrete->spaces;
    return discrete->system.dim * halo_global_size(&spaces->grid.nodes.halo) +
           halo_global_size(&spaces->pressure.halo);
}

double discrete_count_dofs(Discretization disc, int dim, double vertices, double edges,
                           double cells) {
    if (disc != DISC_SV)
        return dim * (vertices + edges) + vertices;
    /* The split gives each cell a centre, an edge from it to each vertex, and dim + 1 children. */
    return dim * (vertices + edges + (dim + 2) * cells) + (dim + 1) * (dim + 1) * cells;
}

Scales discrete_scales(const Discrete *discrete) {
    return discrete->scales;
}
