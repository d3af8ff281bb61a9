/* The L2 norm of the velocity's divergence. */
#include "base/threads.h"
#include "fem/answers/answers.h"

/* Of the unit-free velocity, whose square cannot overflow. */
INLINE double cell_integral(int dim, const Discrete *discrete, const Flow *flow, const Rule *rule,
                            int32_t cell) {
    const Grid *grid = &discrete->spaces.grid;
    const int32_t *node = grid_cell_nodes(grid, dim, cell);
    const Simplex simplex = grid_simplex(grid, dim, cell);
    double rate[CELL_NODES_MAX][4]; /* of each barycentric coordinate, at each node's velocity */
    for (int i = 0; i < nodes_per_cell(dim); i++)
        for (int a = 0; a <= dim; a++) {
            rate[i][a] = 0;
            for (int k = 0; k < dim; k++)
                rate[i][a] += flow->velocity[(size_t)node[i] * dim + k] * simplex.gradient[a][k];
        }

    double integral = 0;
    for (const Sample *at = rule->samples; at < rule->samples + rule->count; at++) {
        double term[4] = {0};
        for (int i = 0; i < nodes_per_cell(dim); i++)
            for (int a = 0; a <= dim; a++)
                term[a] += at->basis.slope[i][a] * rate[i][a];
        double divergence = (term[0] + term[1] + term[2] + term[3]) / discrete->scales.speed;
        integral += at->weight * divergence * divergence;
    }
    return simplex.measure * integral;
}

Error *answer_divergence(const Discrete *discrete, Flow *flow) {
    SCRATCH(scratch);
    const Mesh *mesh = flow->mesh;
    const Element *element = discrete->spaces.velocity.element;
    Rule rule;
    TRY(rule_create(scratch, element, element->family == FAMILY_P2 ? 2 : 0, &rule));

    const int parts = threads_parts(16 * (int64_t)mesh->cell_count);
    double sums[THREADS_MAX], total = 0;
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range cells = range_part(mesh->cell_count, part, parts);
        double sum = 0;
        for (int32_t cell = cells.begin; cell < cells.end; cell++)
            sum += mesh->dim == 2 ? cell_integral(2, discrete, flow, &rule, cell)
                                  : cell_integral(3, discrete, flow, &rule, cell);
        sums[part] = sum;
    }
    for (int part = 0; part < parts; part++)
        total += sums[part];
    comm_sum(mesh->comm, &total, 1);
    flow->divergence_l2 =
        sqrt(total) * discrete->scales.speed * pow(discrete->scales.length, mesh->dim / 2.0 - 1);
    return NULL;
}
