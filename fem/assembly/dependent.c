#include "fem/assembly/dependent.h"

/* How many ends of the edge at a velocity unknown are among the `lone` pressures. */
static int lone_ends(const Spaces *spaces, const bool *lone, int32_t unknown) {
    const Grid *grid = &spaces->grid;
    const int dim = grid->mesh->dim;
    const Visit visit = grid_first_visit(grid, spaces->velocity.node[unknown]);
    int count = 0;
    for (int end = 0; end < 2 && visit.local > dim; end++)
        count += lone[space_unknown(grid, &spaces->pressure, dim, visit.cell,
                                    CELL_EDGES[visit.local - dim - 1][end])];
    return count;
}

/* `unknown` is -1 on the ranks that found nothing. */
static void warn_at(const Spaces *spaces, int32_t unknown, const Log *log) {
    const Mesh *mesh = spaces->grid.mesh;
    double finder = unknown < 0 ? -1 : mesh->comm->rank, x[3] = {0}, point[3];
    comm_max(mesh->comm, &finder, 1);
    if (finder < 0)
        return;
    if (unknown >= 0)
        node_position(mesh, &spaces->grid.nodes, spaces->velocity.node[unknown], x);
    comm_broadcast(mesh->comm, (int)finder, x, sizeof x);
    mesh_point_to_user(mesh, x, point);
    log_message(log, LOG_WARNING,
                "the mesh is too coarse near (%g, %g, %g) to determine the pressure there, and "
                "given velocities around it may keep the solver from converging; refine it",
                point[0], point[1], point[2]);
}

Error *warn_of_dependent_pressures(const Spaces *spaces, const Matrix *b, const Log *log) {
    SCRATCH(scratch);
    const Halo *pressures = &spaces->pressure.halo;
    bool *lone; /* the row has one entry */
    int32_t lone_count = 0;
    NEW(scratch, lone, halo_size(pressures));
    for (int32_t i = 0; i < b->rows; i++)
        lone_count += lone[i] = b->start[i + 1] - b->start[i] == 1;
    if (!spaces->pressure.index || comm_total(pressures->comm, lone_count) == 0)
        return NULL;
    halo_update(pressures, sizeof *lone, lone);

    double *rows; /* of those, in each column */
    NEW_ZERO(scratch, rows, halo_size(&b->columns));
    for (int32_t i = 0; i < b->rows; i++)
        if (lone[i])
            rows[b->column[b->start[i]]]++;
    halo_combine(&b->columns, HALO_SUM, 1, rows);

    int32_t found = -1;
    for (int32_t j = 0; j < b->columns.owned && found < 0; j++)
        if (rows[j] > 0 && rows[j] - lone_ends(spaces, lone, j) >= spaces->grid.mesh->dim)
            found = j;
    warn_at(spaces, found, log);
    return NULL;
}
