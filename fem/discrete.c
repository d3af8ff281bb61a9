/* The steps from a problem to its system: the boundary, the constraints, the unknowns, the load and
 * the matrices. */
#include "fem/discrete.h"

#include <string.h>

#include "fem/assembly/dependent.h"
#include "fem/assembly/operators.h"
#include "fem/boundary/balance.h"
#include "fem/boundary/datum.h"
#include "fem/boundary/given_velocity.h"
#include "fem/condensation/condense.h"
#include "fem/constraints/drift.h"
#include "fem/constraints/slip.h"
#include "fem/load.h"
#include "fem/terms/matrices.h"
#include "fem/terms/viscosity.h"

static ElementPair element_pair(Discretization disc) {
    return (ElementPair){.velocity = disc == DISC_ISO ? FAMILY_ISO : FAMILY_P2,
                         .pressure = FAMILY_P1,
                         .continuous_pressure = disc != DISC_SV};
}

/* Whether A is one scalar Laplacian, with every node wholly free or wholly given. */
static bool is_plain(const Problem *problem, const Mesh *mesh) {
    bool plain = !problem->laws && problem->density == 0;
    for (int label = 0; label < mesh->boundary.label_count; label++)
        plain = plain && traits_of(&problem->conditions[problem->governing_group[label]]).plain;
    return plain;
}

static Error *check_elements(const Mesh *mesh, Discretization disc, const Problem *problem) {
    if (disc == DISC_SV && mesh->dim != 2)
        return error_input("Scott-Vogelius with P2 velocities is not stable in 3D: use --disc th");
    if (disc != DISC_TH && (mesh->cell_bend || !is_plain(problem, mesh)))
        return error_input("only Taylor-Hood elements take curved cells, slip, stress, periodic "
                           "faces, resistances, inertia or a viscosity that varies: use --disc th");
    return NULL;
}

static Error *pose_boundary(Pool *pool, const Problem *problem, const Log *log,
                            Discrete *discrete) {
    const Mesh *mesh = discrete->mesh;
    Periodicity *periodicity = &discrete->periodicity;
    Grid *grid = &discrete->spaces.grid;
    Skin *skin = &discrete->skin;
    TRY(nodes_create(pool, mesh, &discrete->nodes));
    TRY(periodic_join(pool, mesh, &discrete->nodes, problem, periodicity));
    TRY(grid_create(pool, periodicity->mesh, &periodicity->nodes, discrete->disc == DISC_SV, grid));
    TRY(skin_create(pool, grid, problem, element_pair(discrete->disc).velocity, skin));
    TRY(pieces_create(pool, skin, &discrete->pieces));
    TRY(datums_tilt(skin, periodicity->translation, mesh->cell_bend || !is_plain(problem, mesh),
                    discrete->pieces));
    TRY(given_create(pool, skin, log, &discrete->constraints.given));
    return balance_fluxes(skin, discrete->pieces, log, discrete->constraints.given);
}

/* Inertia makes the flow depend on how fast the whole moves, and nothing would say that. */
static Error *check_motions(const Discrete *discrete, const Log *log) {
    const Skin *skin = &discrete->skin;
    if (discrete->motions.count == 0)
        return NULL;
    const Motion *first = &discrete->motions.items[0];
    const PieceName piece = piece_name(skin, first->piece);
    const MotionName motion = motion_name(skin->grid, first);
    if (discrete->disc != DISC_TH || skin->problem->density > 0)
        return error_input("no boundary holds the velocity in %s: the fluid is free to %s, and %s. "
                           "Give some boundary noslip, a velocity or a flow",
                           piece.text, motion.text,
                           discrete->disc != DISC_TH
                               ? "only --disc th can remove such a motion"
                               : "with --density the flow depends on how fast");
    log_message(
        log, LOG_NOTE,
        "the fluid in %s is free to %s%s; of all flows, that with no such momentum is taken",
        piece.text, motion.text, discrete->motions.count > 1 ? ", among other motions" : "");
    return NULL;
}

static Error *constrain_nodes(Pool *pool, const Log *log, Discrete *discrete) {
    SCRATCH(scratch);
    Skin *skin = &discrete->skin;
    Constraints *constraints = &discrete->constraints;
    double *spread;
    NEW_ZERO(scratch, spread, halo_size(&skin->halo));
    if (!is_plain(skin->problem, discrete->mesh))
        TRY(slip_hold_nodes(pool, skin, constraints, spread));
    TRY(motions_find(pool, skin, discrete->pieces, constraints, spread,
                     discrete->periodicity.translation, &discrete->motions));
    TRY(check_motions(discrete, log));
    return constraints_finish(pool, skin, constraints);
}

static Error *number_unknowns(Pool *pool, Discrete *discrete) {
    SCRATCH(scratch);
    const Skin *skin = &discrete->skin;
    const int32_t count = discrete->spaces.grid.nodes.halo.owned;
    bool *free;
    NEW(scratch, free, count);
    memset(free, true, count * sizeof *free);
    for (int32_t n = 0; n < skin->halo.owned; n++)
        free[skin->node[n]] = hold_leaves_unknown(skin->hold[n]);
    return spaces_create(pool, element_pair(discrete->disc), free, &discrete->spaces);
}

static Error *list_positions(Pool *pool, Discrete *discrete) {
    const Grid *grid = &discrete->spaces.grid;
    const Space *space = &discrete->spaces.velocity;
    const int dim = grid->mesh->dim;
    double *positions;
    NEW(pool, positions, (size_t)space->halo.owned * dim);
    for (int32_t i = 0; i < space->halo.owned; i++) {
        double *x = &positions[(size_t)i * dim];
        node_position(grid->mesh, &grid->nodes, space->node[i], x);
        for (int k = 0; k < dim; k++)
            x[k] /= grid->length;
    }
    discrete->system.positions = positions;
    return NULL;
}

static Error *assemble_matrices(Pool *pool, const Log *log, Discrete *discrete) {
    const Terms *terms = &discrete->terms;
    LinearSystem *system = &discrete->system;
    discrete->scales = (Scales){discrete->spaces.grid.length, 0, terms->reference_viscosity};
    *system = (LinearSystem){.dim = discrete->mesh->dim,
                             .continuity_weight = 1 / terms_stress_unit(terms),
                             .discontinuous_pressure = discrete->disc == DISC_SV,
                             .low_order = discrete->disc == DISC_ISO,
                             .assemble = assemble_operator,
                             .condense = discrete->disc == DISC_SV ? condense_system : NULL};
    TRY(operator_source(pool, &discrete->spaces, terms->viscosities.cell_mean, &system->source));
    TRY(matrices_of_constraints(pool, terms, system));
    TRY(matrices_of_momentum(pool, terms, system));
    if (system->viscosity_varies)
        TRY(list_positions(pool, discrete));
    system->free_motions.count = discrete->motions.count;
    TRY(drift_list_vectors(pool, &discrete->spaces, &discrete->constraints, &discrete->motions,
                           &system->free_motions.vectors));
    TRY(orphans_find(pool, &discrete->spaces, &system->k.b, &discrete->orphans));
    return warn_of_dependent_pressures(&discrete->spaces, &system->k.b, log);
}

Error *discrete_create(Pool *pool, const Mesh *mesh, Discretization disc, const Problem *problem,
                       const Log *log, Discrete **discrete) {
    SCRATCH(scratch);
    TRY(check_elements(mesh, disc, problem));
    Discrete *made;
    NEW_ZERO(pool, made, 1);
    made->disc = disc;
    made->mesh = mesh;
    TRY(pose_boundary(pool, problem, log, made));
    TRY(constrain_nodes(pool, log, made));
    TRY(number_unknowns(pool, made));
    TRY(terms_create(pool, &made->spaces, &made->skin, &made->constraints, &made->terms));
    if (problem->pushed)
        copy3(periodic_lattice(&made->periodicity).direction[0], made->push);

    Load load;
    TRY(load_create(scratch, made, log, &load));
    TRY(viscosities_start(pool, load.speed, load.stress, &made->terms));
    TRY(assemble_matrices(pool, log, made));
    TRY(load_into_system(pool, &load, made));
    *discrete = made;
    return NULL;
}

const LinearSystem *discrete_system(const Discrete *discrete) {
    return &discrete->system;
}

Discretization discrete_discretization(const Discrete *discrete) {
    return discrete->disc;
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
