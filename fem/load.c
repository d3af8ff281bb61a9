#include "fem/load.h"

#include <string.h>

#include "fem/constraints/drift.h"
#include "fem/fields.h"
#include "fem/terms/residual.h"

/* A weight that the datum bears moves nothing. It counts with this share, so that a fluid at rest
 * has a scale of speed above its rounding errors. */
static const double BORNE_WEIGHT_SHARE = 1e-6;

typedef struct {
    const Discrete *discrete;
    double *of_cell;        /* the largest load on each cell, over its volume */
    double *speed, *stress; /* the largest in each piece */
} Drive;

static double largest_component(const Vector *vectors, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            largest = fabs(vectors[i][k]) > largest ? fabs(vectors[i][k]) : largest;
    return largest;
}

static void raise_to(double *largest, double value) {
    *largest = value > *largest ? value : *largest;
}

Error *load_on_cell(const Discrete *discrete, int32_t cell, int thread, Vector *load) {
    Vector uniform;
    copy3(discrete->push, uniform);
    add3(uniform, -1, discrete->pieces[discrete->periodicity.mesh->cell_piece[cell]].datum.slope);
    if (discrete->skin.problem->force.evaluate || largest_component(&uniform, 1) > 0)
        return data_cell_load(&discrete->skin, &discrete->terms.fine, cell, uniform, thread, load);
    memset(load, 0, CELL_NODES_MAX * sizeof *load);
    return NULL;
}

static Error *integrate_force(const void *context, int32_t cell, int thread, CellVector *vector) {
    const Drive *drive = context;
    const Grid *grid = &drive->discrete->spaces.grid;
    const int nodes = nodes_per_cell(grid->mesh->dim);
    Vector load[CELL_NODES_MAX];
    TRY(load_on_cell(drive->discrete, cell, thread, load));
    for (int i = 0; i < nodes; i++)
        for (int k = 0; k < 3; k++)
            vector->momentum[k][i] = load[i][k];
    drive->of_cell[cell] = largest_component(load, nodes) / grid_cell_simplex(grid, cell).measure;
    return NULL;
}

static bool has_body_force(const Discrete *discrete) {
    bool any = discrete->skin.problem->force.evaluate || norm3(discrete->push) > 0;
    for (int32_t p = 0; p < discrete->periodicity.mesh->piece_count; p++)
        any = any || datum_slopes(&discrete->pieces[p].datum);
    return any;
}

static Error *add_body_force(Drive drive, const NodalVector *sum) {
    SCRATCH(scratch);
    const Spaces *spaces = &drive.discrete->spaces;
    const Mesh *mesh = spaces->grid.mesh;
    NEW(scratch, drive.of_cell, mesh->cell_count);
    TRY(assemble_vector(spaces, NULL, integrate_force, &drive, sum));
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        raise_to(&drive.stress[mesh->cell_piece[cell]], drive.of_cell[cell]);
    for (int32_t p = 0; p < mesh->piece_count; p++)
        raise_to(&drive.stress[p],
                 BORNE_WEIGHT_SHARE * spaces->grid.length *
                     largest_component(&drive.discrete->pieces[p].datum.slope, 1));
    return NULL;
}

static Error *add_tractions(const Drive *drive, const NodalVector *sum) {
    const Skin *skin = &drive->discrete->skin;
    const int dim = skin->grid->mesh->dim;
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        if (!facet_traits(skin, facet).open)
            continue;
        Vector loads[FACET_NODES_MAX];
        TRY(data_facet_load(skin, facet, &drive->discrete->pieces[facet->piece].datum, 0, loads));
        for (int i = 0; i < skin->element->nodes; i++) {
            for (int k = 0; k < dim; k++)
                sum->momentum[(size_t)skin->node[facet->node[i]] * dim + k] += loads[i][k];
            if (hold_leaves_unknown(skin->hold[facet->node[i]]))
                raise_to(&drive->stress[facet->piece],
                         largest_component(&loads[i], 1) / facet->area);
        }
    }
    return NULL;
}

/* Sets, for each piece, the size of load that rounding could leave unbalanced. */
static void measure_rounding(const Discrete *discrete, double *size) {
    const Grid *grid = &discrete->spaces.grid;
    for (int32_t p = 0; p < grid->mesh->piece_count; p++)
        size[p] = BORNE_WEIGHT_SHARE * grid->length * norm3(discrete->pieces[p].datum.slope);
}

static Error *check_drive(const Drive *drive, const Log *log, Load *load) {
    SCRATCH(scratch);
    const Discrete *discrete = drive->discrete;
    const Mesh *mesh = discrete->spaces.grid.mesh;
    comm_max(mesh->comm, drive->speed, mesh->piece_count);
    comm_max(mesh->comm, drive->stress, mesh->piece_count);
    double *size;
    NEW(scratch, size, mesh->piece_count);
    for (int32_t p = 0; p < mesh->piece_count; p++) {
        raise_to(&load->speed, drive->speed[p]);
        raise_to(&load->stress, drive->stress[p]);
        size[p] = fmax(drive->speed[p], drive->stress[p]);
    }
    TRY(pieces_check_drive(&discrete->skin, size, log));
    measure_rounding(discrete, size);
    return drift_balance_load(&discrete->spaces, &discrete->skin, &discrete->motions, size,
                              load->vector.momentum);
}

Error *load_create(Pool *pool, const Discrete *discrete, const Log *log, Load *load) {
    SCRATCH(scratch);
    const Skin *skin = &discrete->skin;
    const Mesh *mesh = skin->grid->mesh;
    Drive drive = {.discrete = discrete};
    NEW_ZERO(scratch, drive.speed, mesh->piece_count);
    NEW_ZERO(scratch, drive.stress, mesh->piece_count);
    *load = (Load){0};
    TRY(nodal_vector_create(pool, &discrete->spaces, &load->vector));
    if (has_body_force(discrete))
        TRY(add_body_force(drive, &load->vector));
    TRY(comm_agree(mesh->comm, add_tractions(&drive, &load->vector)));
    nodal_vector_combine(discrete, &load->vector);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        raise_to(&drive.speed[skin_node_piece(skin, n)],
                 largest_component(&discrete->constraints.given[n], 1));
    return check_drive(&drive, log, load);
}

/* Those in which the given velocities alone leave a residual. */
static Error *choose_lifted_cells(Pool *pool, const Discrete *discrete, bool **chosen) {
    const Skin *skin = &discrete->skin;
    NEW_ZERO(pool, *chosen, discrete->mesh->cell_count);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        if (largest_component(&discrete->constraints.given[n], 1) > 0)
            grid_choose_cells_around(skin->grid, skin->node[n], *chosen);
    FOR_EACH_FACET (facet, skin_facets(skin))
        if (facet_condition(skin, facet)->kind == CONDITION_RESISTANCE)
            (*chosen)[facet->cell] = true;
    return NULL;
}

/* Moves the columns of the given velocities to the right-hand side. */
static Error *lift(const Discrete *discrete, double *rhs) {
    SCRATCH(scratch);
    Fields given;
    NodalVector residual;
    bool *chosen;
    TRY(fields_create(scratch, discrete, NULL, &given));
    TRY(choose_lifted_cells(scratch, discrete, &chosen));
    TRY(nodal_vector_create(scratch, &discrete->spaces, &residual));
    TRY(terms_add_residual(&discrete->terms, &given, chosen, &residual));
    nodal_vector_combine(discrete, &residual);
    return nodal_vector_add_to_system(discrete, -1 / discrete->scales.speed, &residual, rhs);
}

Error *load_into_system(Pool *pool, const Load *load, Discrete *discrete) {
    const double unit = terms_stress_unit(&discrete->terms);
    const double speed = fmax(load->speed, load->stress / unit);
    if (!isnormal(speed) || !isnormal(speed * unit))
        return error_input("the speeds and pressures of this problem are out of the range of "
                           "floating-point numbers: check the units of the mesh, the viscosity and "
                           "the boundary conditions");
    discrete->scales.speed = speed;

    const size_t size = saddle_size(&discrete->system.k);
    double *rhs, *copy;
    NEW_ZERO(pool, rhs, size);
    TRY(nodal_vector_add_to_system(discrete, 1 / (speed * unit), &load->vector, rhs));
    if (problem_is_nonlinear(discrete->skin.problem, discrete->mesh)) {
        NEW_COPY(pool, copy, rhs, size);
        discrete->load = copy;
    }
    discrete->system.rhs = rhs;
    return load->speed > 0 ? lift(discrete, rhs) : NULL;
}
