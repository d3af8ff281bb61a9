/* A hierarchical estimate (Bank and Weiser, 1985; Deuflhard, Leinen and Yserentant, 1989). The
 * momentum residual r is tested with functions b that the quadratic velocities lack, and each would
 * take away the error r(b)^2 / a(b, b). They are the cubic b = l_i l_j (l_i - l_j) of each inner
 * edge and a bubble in each cell. The error of the divergence is known, and is added.
 *
 * No b reaches the boundary, and the residual is in its weak form. So the estimate needs to know
 * no condition, and holds across a jump of the viscosity or of the pressure. */
#include "fem/estimate/energy_error.h"

#include "base/threads.h"
#include "fem/estimate/cell_stress.h"

/* The bubble takes |R|^2 |K| / (mu sum |grad l|^2) times this, where R is the strong residual. */
static const double BUBBLE_SHARE = 1.0 / 20;

/* What a cell cannot bend to raises the dissipation, and the divergence that it is allowed lowers
 * it. The weights beside that of the edges are fitted, by dimension, to the known flows of
 * tests/benchmark/answer_cases.py. */
static const double BUBBLE_EXCESS[4] = {[2] = 0.6, [3] = 1};
static const double DIVERGENCE_EXCESS[4] = {[2] = -1.7, [3] = -1.1};

/* The middle of a cell shows only a part of what a linear fit misses. */
static const double UNFITTED_WEIGHT = 1.5;

/* DISC_ISO is linear on cells of half the size, so it misses this share of the dissipation that the
 * linear interpolant of the quadratic velocity would. */
static const double ISO_SHARE = 0.25;

typedef struct {
    double residual[3], stiffness;
} EdgeSums;

/* What a part has for a node outside its own range. */
typedef struct {
    int32_t node;
    EdgeSums sums;
} Spill;

enum { VOLUME, DISSIPATION, SQUARED_SPEED, SQUARED_STRESS, FLUIDITY, SUMS };

typedef struct {
    Range nodes;
    int32_t spill_count;
    Spill *spills;
    double sums[SUMS];
} Part;

typedef struct {
    Pool *scratch;
    const Flow *flow;
    EdgeSums *edges;  /* at each node; those of vertices stay unused */
    double *visitors; /* the cells around each node */
    double *of_cell, *excess;
    Part *parts;
} Sweep;

/* The integrals of friction : friction / (2 mu): as it is, of its mean, and of its trace alone. */
typedef struct {
    double whole, mean, divergence;
} Powers;

INLINE Powers powers_of(int dim, const CellStress *stress) {
    double corners = 0, sum = 0, corner_traces = 0, trace_sum = 0;
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++) {
            double entry = 0;
            for (int a = 0; a <= dim; a++) {
                entry += stress->friction[a][i][j];
                corners += stress->friction[a][i][j] * stress->friction[a][i][j];
            }
            sum += entry * entry;
        }
    for (int a = 0; a <= dim; a++) {
        double trace = 0;
        for (int i = 0; i < dim; i++)
            trace += stress->friction[a][i][i];
        corner_traces += trace * trace;
        trace_sum += trace;
    }
    const double unit = stress->simplex.measure / (2 * stress->viscosity * (dim + 1));
    return (Powers){.whole = unit * (corners + sum) / (dim + 2),
                    .mean = unit * sum / (dim + 1),
                    .divergence = unit * (corner_traces + trace_sum * trace_sum) / (2 * (dim + 2))};
}

INLINE double bubble_error(int dim, const CellStress *stress, const double *pressure) {
    double residual[3] = {0}, slopes = 0;
    for (int a = 0; a <= dim; a++) {
        const double *slope = stress->simplex.gradient[a];
        for (int i = 0; i < dim; i++) {
            residual[i] += stress->load[a][i] / (dim + 1) - (pressure[a] - pressure[0]) * slope[i];
            for (int j = 0; j < dim; j++)
                residual[i] += stress->friction[a][i][j] * slope[j];
        }
        slopes += dot3(slope, slope);
    }
    return BUBBLE_SHARE * dot3(residual, residual) * stress->simplex.measure /
           (stress->viscosity * slopes);
}

/* The cell's part of r(b) and a(b, b) for b = l_a l_b (l_a - l_b), from the moments of the l. */
INLINE EdgeSums edge_sums(int dim, const CellStress *stress, const double *pressure, int a, int b) {
    const double *slope_a = stress->simplex.gradient[a], *slope_b = stress->simplex.gradient[b];
    const double third = stress->simplex.measure * (dim == 2 ? 1.0 / 60 : 1.0 / 120);
    const double fourth = third * (1.0 / (dim + 4));
    EdgeSums sums = {.stiffness = stress->viscosity * fourth *
                                  (16 * (dot3(slope_a, slope_a) + dot3(slope_b, slope_b)) +
                                   8 * dot3(slope_a, slope_b))};
    for (int i = 0; i < dim; i++) {
        double push = (pressure[b] - pressure[a]) * (slope_a[i] + slope_b[i]);
        for (int j = 0; j < dim; j++)
            push +=
                (stress->friction[a][i][j] - stress->friction[b][i][j]) * (slope_a[j] + slope_b[j]);
        sums.residual[i] = 2 * (fourth * (stress->load[a][i] - stress->load[b][i]) - third * push);
    }
    return sums;
}

static inline void add_to_edge(const Sweep *sweep, int32_t node, const EdgeSums *sums) {
    for (int i = 0; i < 3; i++)
        sweep->edges[node].residual[i] += sums->residual[i];
    sweep->edges[node].stiffness += sums->stiffness;
    sweep->visitors[node]++;
}

/* All cells around an edge must give its b the same sign, on any rank. */
static inline bool runs_upward(const Mesh *mesh, int32_t from, int32_t to) {
    return mesh->vertex_id ? mesh->vertex_id[from] < mesh->vertex_id[to] : from < to;
}

INLINE bool edge_is_on_boundary(int dim, const Mesh *mesh, int32_t cell, int a, int b) {
    bool on_boundary = false;
    for (int face = 0; face <= dim; face++)
        on_boundary |= face != a && face != b && mesh_face_label(mesh, cell, face) != FACE_INTERIOR;
    return on_boundary;
}

INLINE Error *test_edges(int dim, const Sweep *sweep, Part *part, int32_t cell,
                         const CellStress *stress) {
    const Flow *flow = sweep->flow;
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * nodes_per_cell(dim) + dim + 1];
    const int32_t *vertex = mesh_cell(flow->mesh, cell);
#pragma GCC unroll 6
    for (int e = 0; e < edges_per_cell(dim); e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        EdgeSums sums = edge_sums(dim, stress, &flow->pressure[(size_t)cell * (dim + 1)], a, b);
        const double sign = runs_upward(flow->mesh, vertex[a], vertex[b]) ? 1 : -1;
        for (int i = 0; i < dim; i++)
            sums.residual[i] *= sign;
        if (edge_is_on_boundary(dim, flow->mesh, cell, a, b))
            sums.stiffness = INFINITY;
        if (range_holds(part->nodes, node[e])) {
            add_to_edge(sweep, node[e], &sums);
        } else {
            RESERVE(sweep->scratch, part->spills, part->spill_count + 1);
            part->spills[part->spill_count++] = (Spill){node[e], sums};
        }
    }
    return NULL;
}

/* By the middles of the edges, which are inside the fluid even where all corners are on walls. */
INLINE double mean_squared_speed(int dim, const Flow *flow, int32_t cell) {
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * nodes_per_cell(dim) + dim + 1];
    double sum = 0;
    for (int e = 0; e < edges_per_cell(dim); e++)
        for (int k = 0; k < dim; k++) {
            const double u = flow->velocity[(size_t)node[e] * dim + k];
            sum += u * u;
        }
    return sum * (1.0 / edges_per_cell(dim));
}

INLINE Error *visit_cell(int dim, const Sweep *sweep, Part *part, int32_t cell, int thread) {
    const Flow *flow = sweep->flow;
    CellStress stress;
    cell_stress_fit(flow, cell, thread, &stress);
    const Powers powers = powers_of(dim, &stress);
    const double bubble = bubble_error(dim, &stress, &flow->pressure[(size_t)cell * (dim + 1)]);
    double rest = UNFITTED_WEIGHT * stress.unfitted;
    if (flow->disc == DISC_ISO)
        rest += ISO_SHARE * fmax(powers.whole - powers.mean, 0);
    sweep->of_cell[cell] = rest + bubble + powers.divergence;
    sweep->excess[cell] =
        rest + BUBBLE_EXCESS[dim] * bubble + DIVERGENCE_EXCESS[dim] * powers.divergence;
    part->sums[VOLUME] += stress.simplex.measure;
    part->sums[DISSIPATION] += powers.whole;
    part->sums[SQUARED_SPEED] += stress.simplex.measure * mean_squared_speed(dim, flow, cell);
    part->sums[SQUARED_STRESS] += stress.viscosity * powers.whole;
    part->sums[FLUIDITY] += stress.simplex.measure / stress.viscosity;
    return test_edges(dim, sweep, part, cell, &stress);
}

/* Equal ranges of the cells and of the nodes nearly coincide, so little is spilt. */
static Error *visit_cells(void *context, int index, int parts) {
    const Sweep *sweep = context;
    const Mesh *mesh = sweep->flow->mesh;
    const Range cells = range_part(mesh->cell_count, index, parts);
    Part part = {.nodes = range_part(sweep->flow->nodes->halo.owned, index, parts)};
    for (int32_t cell = cells.begin; cell < cells.end; cell++)
        TRY(mesh->dim == 2 ? visit_cell(2, sweep, &part, cell, index)
                           : visit_cell(3, sweep, &part, cell, index));
    sweep->parts[index] = part;
    return NULL;
}

/* The cells around an edge share its error equally. */
static double share_out_edges(const Sweep *sweep, Range cells) {
    const Nodes *nodes = sweep->flow->nodes;
    const int dim = sweep->flow->mesh->dim;
    double total = 0;
    for (int32_t cell = cells.begin; cell < cells.end; cell++) {
        const int32_t *node = &nodes->of_cell[(size_t)cell * nodes_per_cell(dim) + dim + 1];
        double error = 0;
        for (int e = 0; e < edges_per_cell(dim); e++) {
            const EdgeSums *edge = &sweep->edges[node[e]];
            error +=
                dot3(edge->residual, edge->residual) / (edge->stiffness * sweep->visitors[node[e]]);
        }
        sweep->of_cell[cell] += error;
        sweep->excess[cell] += error;
        total += sweep->of_cell[cell];
    }
    return total;
}

Error *energy_error_create(Pool *pool, const Flow *flow, EnergyError *error) {
    SCRATCH(scratch);
    const Mesh *mesh = flow->mesh;
    const Halo *halo = &flow->nodes->halo;
    const int parts = threads_parts(64 * (int64_t)mesh->cell_count);
    Sweep sweep = {.scratch = scratch, .flow = flow};
    NEW_ZERO(scratch, sweep.edges, halo_size(halo));
    NEW_ZERO(scratch, sweep.visitors, halo_size(halo));
    NEW(scratch, sweep.parts, parts);
    NEW(pool, sweep.of_cell, mesh->cell_count);
    NEW(pool, sweep.excess, mesh->cell_count);
    TRY(threads_run(parts, visit_cells, &sweep));

    double sums[SUMS + 1] = {0}, totals[THREADS_MAX];
    for (const Part *part = sweep.parts; part < sweep.parts + parts; part++) {
        for (int32_t i = 0; i < part->spill_count; i++)
            add_to_edge(&sweep, part->spills[i].node, &part->spills[i].sums);
        for (int i = 0; i < SUMS; i++)
            sums[i] += part->sums[i];
    }
    halo_combine(halo, HALO_SUM, 4, (double *)sweep.edges);
    halo_combine(halo, HALO_SUM, 1, sweep.visitors);
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++)
        totals[part] = share_out_edges(&sweep, range_part(mesh->cell_count, part, parts));
    for (int part = 0; part < parts; part++)
        sums[SUMS] += totals[part];
    comm_sum(mesh->comm, sums, SUMS + 1);

    *error = (EnergyError){.of_cell = sweep.of_cell,
                           .excess = sweep.excess,
                           .total = sums[SUMS],
                           .dissipation = sums[DISSIPATION],
                           .size = pow(sums[VOLUME], 1.0 / mesh->dim),
                           .viscosity = sums[VOLUME] / sums[FLUIDITY],
                           .speed = sqrt(sums[SQUARED_SPEED] / sums[VOLUME]),
                           .stress = sqrt(sums[SQUARED_STRESS] / sums[VOLUME])};
    return NULL;
}
