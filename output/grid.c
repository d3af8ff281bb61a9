#include "output/grid.h"

#include "mesh/refine/uniform.h"

#include <string.h>

static bool is_discontinuous(const Grid *grid) {
    return grid->flow->disc == DISC_SV;
}

static int32_t node_of_point(const Grid *grid, int64_t point) {
    return is_discontinuous(grid) ? grid->flow->nodes->of_cell[point] : (int32_t)point;
}

static void fill_points(const Grid *grid, int64_t first, int count, void *rows) {
    const Flow *flow = grid->flow;
    double(*user)[3] = rows;
    for (int i = 0; i < count; i++) {
        double x[3] = {0};
        node_position(flow->mesh, flow->nodes, node_of_point(grid, first + i), x);
        mesh_point_to_user(flow->mesh, x, user[i]);
    }
}

static void fill_vectors(const Grid *grid, const double *field, int64_t first, int count,
                         double (*user)[3]) {
    const Mesh *mesh = grid->flow->mesh;
    for (int i = 0; i < count; i++)
        mesh_vector_to_user(mesh, &field[(size_t)node_of_point(grid, first + i) * mesh->dim],
                            user[i]);
}

static void fill_velocity(const Grid *grid, int64_t first, int count, void *rows) {
    fill_vectors(grid, grid->flow->velocity, first, count, rows);
}

static void fill_wall_shear(const Grid *grid, int64_t first, int count, void *rows) {
    fill_vectors(grid, grid->flow->wall_shear, first, count, rows);
}

static void fill_viscosity(const Grid *grid, int64_t first, int count, void *rows) {
    double *viscosity = rows;
    for (int i = 0; i < count; i++)
        viscosity[i] = grid->flow->viscosity[node_of_point(grid, first + i)];
}

static void fill_continuous_pressure(const Grid *grid, int64_t first, int count, void *rows) {
    memcpy(rows, &grid->node_pressure[first], count * sizeof *grid->node_pressure);
}

static double pressure_at_node(const Flow *flow, int32_t cell, int local) {
    double barycentric[4] = {0};
    int edge = local - (flow->mesh->dim + 1);
    for (int end = 0; end < 2; end++)
        barycentric[edge < 0 ? local : CELL_EDGES[edge][end]] += 0.5;
    return flow_pressure_at(flow, cell, barycentric);
}

static void fill_discontinuous_pressure(const Grid *grid, int64_t first, int count, void *rows) {
    int width = grid->cells.columns;
    double *pressure = rows;
    for (int i = 0; i < count; i++)
        pressure[i] = pressure_at_node(grid->flow, (int32_t)((first + i) / width),
                                       (int)((first + i) % width));
}

/* The point for an entry of nodes->of_cell. */
static int64_t point_of_entry(const Grid *grid, int64_t entry) {
    const Nodes *nodes = grid->flow->nodes;
    if (is_discontinuous(grid))
        return grid->first_point + entry;
    return grid->kind == GRID_JOINED ? halo_global_index(&nodes->halo, nodes->of_cell[entry])
                                     : nodes->of_cell[entry];
}

static void fill_quadratic_cells(const Grid *grid, int64_t first, int count, void *rows) {
    int width = grid->cells.columns;
    for (int at = 0; at < count * width; at++)
        number_set_index(grid->cells.type, rows, at, point_of_entry(grid, first * width + at));
}

static void fill_linear_children(const Grid *grid, int64_t first, int count, void *rows) {
    int dim = grid->flow->mesh->dim;
    for (int i = 0; i < count; i++) {
        int64_t parent = (first + i) >> dim;
        const int *local = refine_child_nodes(dim, (int)(first + i - (parent << dim)));
        for (int k = 0; k <= dim; k++)
            number_set_index(grid->cells.type, rows, (size_t)i * (dim + 1) + k,
                             point_of_entry(grid, parent * nodes_per_cell(dim) + local[k]));
    }
}

/* Each node takes it from its first cell. */
static Error *gather_node_pressure(Pool *pool, Grid *grid) {
    SCRATCH(scratch);
    const Flow *flow = grid->flow;
    const int width = nodes_per_cell(flow->mesh->dim);
    bool *known;
    NEW(pool, grid->node_pressure, halo_size(&flow->nodes->halo));
    NEW_ZERO(scratch, known, halo_size(&flow->nodes->halo));
    for (int32_t cell = 0; cell < flow->mesh->cell_count; cell++)
        for (int local = 0; local < width; local++) {
            int32_t node = flow->nodes->of_cell[(size_t)cell * width + local];
            if (!known[node])
                grid->node_pressure[node] = pressure_at_node(flow, cell, local);
            known[node] = true;
        }
    return NULL;
}

static void add_field(Grid *grid, const char *name, int columns, TableFiller *fill) {
    grid->fields[grid->field_count++] =
        (Table){name, NUMBER_DOUBLE, columns, grid->points.rows, fill};
}

static void describe_tables(Grid *grid) {
    const Mesh *mesh = grid->flow->mesh;
    const Halo *halo = &grid->flow->nodes->halo;
    int64_t cells = mesh->cell_count, points = halo_size(halo);
    if (is_discontinuous(grid))
        points = cells * nodes_per_cell(mesh->dim);
    else if (grid->kind == GRID_JOINED)
        points = halo->owned;

    grid->points = (Table){"points", NUMBER_DOUBLE, 3, points, fill_points};
    grid->cells = grid->quadratic ? (Table){"cells", NUMBER_INT64, nodes_per_cell(mesh->dim), cells,
                                            fill_quadratic_cells}
                                  : (Table){"cells", NUMBER_INT64, mesh->dim + 1,
                                            cells << mesh->dim, fill_linear_children};
    add_field(grid, "velocity", 3, fill_velocity);
    add_field(grid, "pressure", 1,
              is_discontinuous(grid) ? fill_discontinuous_pressure : fill_continuous_pressure);
    add_field(grid, "wall_shear_stress", 3, fill_wall_shear);
    if (grid->flow->viscosity)
        add_field(grid, "viscosity", 1, fill_viscosity);
}

Error *grid_of_flow(Pool *pool, const Flow *flow, GridKind kind, Grid *grid) {
    *grid = (Grid){.flow = flow, .kind = kind, .quadratic = flow->disc != DISC_ISO};
    describe_tables(grid);
    const Comm *comm = flow->mesh->comm, *sharing = kind == GRID_JOINED ? comm : comm_self();
    grid->first_point = total_on_lower_ranks(sharing, grid->points.rows);
    grid->total_points = comm_total(sharing, grid->points.rows);
    grid->total_cells = comm_total(sharing, grid->cells.rows);
    grid->cells.type = number_type_for(grid->total_cells * grid->cells.columns);
    return comm_agree(comm, is_discontinuous(grid) ? NULL : gather_node_pressure(pool, grid));
}
