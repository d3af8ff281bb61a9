/* The right-hand side. It is summed in the user's unit of speed, and scaled once the size of all
 * the data is known. */
#include "base/threads.h"
#include "fem/boundary/data.h"
#include "fem/model.h"

typedef struct {
    const Discrete *discrete;
    double stress_to_speed;        /* length / viscosity */
    double *momentum, *continuity; /* ghosts too */
    double *drive;                 /* for each piece: the largest speed that the data stand for */
} Load;

/* The loads of the body force, cell by cell. */
typedef struct {
    const Discrete *discrete;
    Rule rule;
    Vector *loads;   /* for each entry of nodes.of_cell */
    double *largest; /* for each cell: the largest load over its volume */
} BodyLoads;

static double largest_component(const Vector *vectors, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            largest = fabs(vectors[i][k]) > largest ? fabs(vectors[i][k]) : largest;
    return largest;
}

static void raise_drive(const Load *load, int32_t piece, double speed) {
    if (speed > load->drive[piece])
        load->drive[piece] = speed;
}

static void add_to_node(const Load *load, int32_t node, double scale, const Vector value) {
    const int dim = load->discrete->system.dim;
    const int32_t unknown = load->discrete->spaces.velocity.index[node];
    for (int k = 0; k < dim && unknown >= 0; k++)
        load->momentum[(size_t)unknown * dim + k] += scale * value[k];
}

static Error *integrate_force(void *context, int part, int parts) {
    const BodyLoads *body = context;
    const Discrete *discrete = body->discrete;
    const Grid *grid = &discrete->spaces.grid;
    const int nodes = nodes_per_cell(grid->mesh->dim);
    Range cells = range_part(grid->mesh->cell_count, part, parts);
    for (int32_t cell = cells.begin; cell < cells.end; cell++) {
        Vector *load = &body->loads[(size_t)cell * nodes];
        TRY(data_cell_load(&discrete->skin, &body->rule, cell, part, load));
        body->largest[cell] =
            largest_component(load, nodes) / grid_cell_simplex(grid, cell).measure;
    }
    return NULL;
}

static void sum_at_node(const BodyLoads *body, int32_t node, Vector sum) {
    const Buckets *around = &body->discrete->spaces.grid.around;
    sum[0] = sum[1] = sum[2] = 0;
    for (int32_t at = around->start[node]; at < around->start[node + 1]; at++)
        for (int k = 0; k < 3; k++)
            sum[k] += body->loads[around->item[at]][k];
}

static Error *add_body_force(const Load *load, Vector *on_skin) {
    SCRATCH(scratch);
    const Grid *grid = &load->discrete->spaces.grid;
    const Mesh *mesh = grid->mesh;
    const int parts = threads_parts(256 * (int64_t)mesh->cell_count);
    BodyLoads body = {.discrete = load->discrete};
    TRY(rule_create(scratch, load->discrete->spaces.velocity.element, DEGREE_MAX, &body.rule));
    NEW(scratch, body.loads, (size_t)mesh->cell_count * nodes_per_cell(mesh->dim));
    NEW(scratch, body.largest, mesh->cell_count);
    TRY(comm_agree(mesh->comm, threads_run(parts, integrate_force, &body)));

#pragma omp parallel for if (parts > 1)
    for (int32_t node = 0; node < halo_size(&grid->nodes.halo); node++) {
        Vector sum;
        sum_at_node(&body, node, sum);
        add_to_node(load, node, load->stress_to_speed, sum);
    }
    const Skin *skin = &load->discrete->skin;
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        sum_at_node(&body, skin->node[n], on_skin[n]);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        raise_drive(load, mesh->cell_piece[cell], load->stress_to_speed * body.largest[cell]);
    return NULL;
}

static Error *add_tractions(const Load *load) {
    const Skin *skin = &load->discrete->skin;
    for (const Facet *f = skin->facets; f < skin->facets + skin->facet_count; f++) {
        if (facet_is_held(skin, f))
            continue;
        Vector loads[FACET_NODES_MAX];
        TRY(data_facet_load(skin, f, load->discrete->pieces[f->piece].datum, 0, loads));
        for (int i = 0; i < skin->element->nodes; i++)
            if (skin->hold[f->node[i]] == HOLD_NONE) {
                add_to_node(load, skin->node[f->node[i]], load->stress_to_speed, loads[i]);
                raise_drive(load, f->piece,
                            load->stress_to_speed * largest_component(&loads[i], 1) / f->area);
            }
    }
    return NULL;
}

/* Moves the column of a node with a given velocity to the right-hand side. */
static void lift(const Load *load, int32_t node, const Vector velocity) {
    const Spaces *spaces = &load->discrete->spaces;
    const Grid *grid = &spaces->grid;
    const int dim = grid->mesh->dim;
    for (int32_t at = grid->around.start[node]; at < grid->around.start[node + 1]; at++) {
        Visit visit = grid_visit(grid, dim, at);
        Couplings couplings;
        discrete_couplings(load->discrete, visit, &couplings);
        for (int j = 0; j < nodes_per_cell(dim); j++)
            add_to_node(load, grid_cell_nodes(grid, dim, visit.cell)[j], -couplings.a[j], velocity);
        for (int a = 0; a <= dim; a++)
            load->continuity[space_unknown(grid, &spaces->pressure, dim, visit.cell, a)] -=
                dot3(couplings.b[a], velocity);
    }
}

static void add_given_velocities(const Load *load) {
    const Skin *skin = &load->discrete->skin;
    for (int32_t n = 0; n < halo_size(&skin->halo); n++) {
        double speed = largest_component(&load->discrete->given[n], 1);
        if (speed > 0) {
            lift(load, skin->node[n], load->discrete->given[n]);
            raise_drive(load, skin_node_piece(skin, n), speed);
        }
    }
}

static Error *scale_into_system(Pool *pool, const Load *load, Discrete *discrete) {
    const Mesh *mesh = discrete->spaces.grid.mesh;
    double speed = 0;
    for (int32_t p = 0; p < mesh->piece_count; p++)
        speed = fmax(speed, load->drive[p]);
    if (!isnormal(speed) || !isnormal(speed / load->stress_to_speed))
        return error_input("the speeds and pressures of this problem are out of the range of "
                           "floating-point numbers: check the units of the mesh, the viscosity and "
                           "the boundary conditions");
    discrete->scales.speed = speed;

    const size_t velocities = saddle_velocity_size(&discrete->system.k);
    const size_t size = saddle_size(&discrete->system.k);
    double *rhs;
    NEW(pool, rhs, size);
#pragma omp parallel for if (threads_parts((int64_t)size) > 1)
    for (size_t i = 0; i < size; i++)
        rhs[i] = (i < velocities ? load->momentum[i] : load->continuity[i - velocities]) / speed;
    discrete->system.rhs = rhs;
    return NULL;
}

Error *discrete_load(Pool *pool, Discrete *discrete, const Log *log) {
    SCRATCH(scratch);
    const Spaces *spaces = &discrete->spaces;
    const Mesh *mesh = spaces->grid.mesh;
    const Problem *problem = discrete->skin.problem;
    Load load = {.discrete = discrete, .stress_to_speed = spaces->grid.length / problem->viscosity};
    NEW_ZERO(scratch, load.momentum, (size_t)halo_size(&spaces->velocity.halo) * mesh->dim);
    NEW_ZERO(scratch, load.continuity, halo_size(&spaces->pressure.halo));
    NEW_ZERO(scratch, load.drive, mesh->piece_count);

    if (problem->force.evaluate) {
        NEW(pool, discrete->body_load, halo_size(&discrete->skin.halo));
        TRY(add_body_force(&load, discrete->body_load));
    }
    TRY(comm_agree(mesh->comm, add_tractions(&load)));
    add_given_velocities(&load);
    halo_combine(&spaces->velocity.halo, HALO_SUM, mesh->dim, load.momentum);
    halo_combine(&spaces->pressure.halo, HALO_SUM, 1, load.continuity);
    TRY(orphans_hand_over(&discrete->orphans, load.continuity));

    comm_max(mesh->comm, load.drive, mesh->piece_count);
    TRY(pieces_check_drive(&discrete->skin, load.drive, log));
    return scale_into_system(pool, &load, discrete);
}
