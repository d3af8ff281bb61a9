#include "fem/boundary/datum.h"

#include "base/threads.h"
#include "fem/constraints/periodic.h"

/* Two jumps agree if they differ by less than this share of the larger. */
static const double JUMPS_AGREE = 1e-6;

typedef struct {
    const Skin *skin;
    Vector *force; /* at the centre of each cell */
} Weighing;

static Error *sample_forces(void *context, int part, int parts) {
    const Weighing *weighing = context;
    const Mesh *mesh = weighing->skin->grid->mesh;
    const Range cells = range_part(mesh->cell_count, part, parts);
    const double *centre = element_of(FAMILY_P0, mesh->dim)->parts[0].centre;
    for (int32_t cell = cells.begin; cell < cells.end; cell++)
        TRY(data_force(weighing->skin, cell, part, centre, weighing->force[cell]));
    return NULL;
}

/* The mean is taken of the differences from the largest, so that a uniform force is met exactly. */
static Error *find_mean_forces(const Skin *skin, Vector *mean) {
    SCRATCH(scratch);
    const Mesh *mesh = skin->grid->mesh;
    Weighing weighing = {.skin = skin};
    double(*sums)[4];
    NEW(scratch, weighing.force, mesh->cell_count);
    NEW_ZERO(scratch, sums, mesh->piece_count);
    const int parts = threads_parts(64 * (int64_t)mesh->cell_count);
    TRY(comm_agree(mesh->comm, threads_run(parts, sample_forces, &weighing)));

    for (int32_t p = 0; p < mesh->piece_count; p++)
        mean[p][0] = mean[p][1] = mean[p][2] = -INFINITY;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int k = 0; k < 3; k++)
            mean[mesh->cell_piece[cell]][k] =
                fmax(mean[mesh->cell_piece[cell]][k], weighing.force[cell][k]);
    comm_max(mesh->comm, *mean, 3 * mesh->piece_count);

    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        const int32_t p = mesh->cell_piece[cell];
        const double volume = grid_cell_simplex(skin->grid, cell).measure;
        add3(weighing.force[cell], -1, mean[p]);
        add3(sums[p], volume, weighing.force[cell]);
        sums[p][3] += volume;
    }
    comm_sum(mesh->comm, *sums, 4 * mesh->piece_count);
    for (int32_t p = 0; p < mesh->piece_count; p++)
        add3(mean[p], 1 / sums[p][3], sums[p]);
    return NULL;
}

/* A datum keeps its level in the middle of the open facets, or of all if the piece is closed. */
static Error *place_origins(const Skin *skin, Piece *pieces) {
    SCRATCH(scratch);
    const Mesh *mesh = skin->grid->mesh;
    double(*sums)[4];
    NEW_ZERO(scratch, sums, mesh->piece_count);
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        if (!pieces[facet->piece].closed && !facet_traits(skin, facet).open)
            continue;
        Vector x;
        for (int a = 0; a < mesh->dim; a++) {
            facet_node_place(skin, facet, a, x);
            add3(sums[facet->piece], facet->area / mesh->dim, x);
        }
        sums[facet->piece][3] += facet->area;
    }
    comm_sum(mesh->comm, *sums, 4 * mesh->piece_count);
    for (int32_t p = 0; p < mesh->piece_count; p++)
        add3(pieces[p].datum.origin, 1 / sums[p][3], sums[p]);
    return NULL;
}

/* Makes the slope give one group's jump, and keep those that it gives already. */
static Error *meet_jump(const Skin *skin, int group, const Vector translation, Lattice *lattice,
                        Vector slope) {
    const double asked = skin->problem->conditions[group].amount, given = dot3(slope, translation);
    const double size = fmax(fabs(asked), norm3(slope) * norm3(translation));
    if (lattice_add(lattice, translation)) {
        const double *direction = lattice->direction[lattice->count - 1];
        add3(slope, (asked - given) / dot3(direction, translation), direction);
    } else if (fabs(asked - given) > JUMPS_AGREE * size) {
        return error_input("the pressure on '%s' is to be %g above that on its periodic partner, "
                           "but the other periodic faces make that %g: give faces of one "
                           "direction the same jump",
                           skin->grid->mesh->boundary.groups[group].name, asked, given);
    }
    return NULL;
}

static Error *meet_jumps(const Skin *skin, const Vector *translation, Piece *pieces,
                         Lattice *lattices) {
    SCRATCH(scratch);
    const Mesh *mesh = skin->grid->mesh;
    const int groups = mesh->boundary.group_count;
    double *joins; /* whether each piece has periodic facets of each group */
    NEW_ZERO(scratch, joins, (size_t)mesh->piece_count * groups);
    FOR_EACH_FACET (facet, skin_facets(skin))
        if (facet_condition(skin, facet)->kind == CONDITION_PERIODIC)
            joins[(size_t)facet->piece * groups + facet->group] = 1;
    comm_max(mesh->comm, joins, mesh->piece_count * groups);
    for (int32_t p = 0; p < mesh->piece_count; p++)
        for (int g = 0; g < groups; g++)
            if (joins[(size_t)p * groups + g] > 0)
                TRY(meet_jump(skin, g, translation[g], &lattices[p], pieces[p].datum.slope));
    return NULL;
}

Error *datums_tilt(const Skin *skin, const Vector *translation, bool bears_weight, Piece *pieces) {
    SCRATCH(scratch);
    const int32_t count = skin->grid->mesh->piece_count;
    const bool weighs = bears_weight && skin->problem->force.evaluate;
    if (!translation && !weighs)
        return NULL;
    Lattice *lattices;
    Vector *weight;
    NEW_ZERO(scratch, lattices, count);
    NEW_ZERO(scratch, weight, count);
    if (translation)
        TRY(meet_jumps(skin, translation, pieces, lattices));
    if (weighs)
        TRY(find_mean_forces(skin, weight));
    for (int32_t p = 0; p < count; p++) {
        for (int k = 0; k < lattices[p].count; k++)
            project3(weight[p], lattices[p].direction[k]);
        add3(pieces[p].datum.slope, 1, weight[p]);
    }
    return place_origins(skin, pieces);
}
