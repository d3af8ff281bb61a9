/* Tries each layout on a sample of rows. In the right one, the components of a node meet the same
 * pressures in B, and a constant in one component puts no net force on the others in A. */
#include "solver/library/layout.h"

#include <math.h>

enum { SAMPLE_ROWS = 500 };

/* The right layout has no cross force to speak of, and a wrong one about a third. */
static const double CROSS_FORCE_MAX = 0.1;

/* The right layout pairs a third of B's entries even on a grid of squares, where most vanish, and a
 * wrong one that passes the other test pairs next to none. */
static const double PAIRED_MIN = 0.1;

static int component_of(Layout layout, int32_t row) {
    return layout.node_stride == 1 ? row / layout.nodes : row % layout.width;
}

/* Odd and no multiple of three, so that the sample meets every component. */
static int32_t sample_step(const Matrix *m) {
    return m->rows / SAMPLE_ROWS / 6 * 6 + 1;
}

static double share(const Comm *comm, double part, double whole) {
    double sums[] = {part, whole};
    comm_sum(comm, sums, LENGTH(sums));
    return sums[1] > 0 ? sums[0] / sums[1] : 0;
}

/* The sum of the entries between different components, as a share of all couplings. */
static double cross_force(const Matrix *a, Layout layout) {
    double total = 0, rows = 0;
    for (int32_t i = 0; i < a->rows; i += sample_step(a)) {
        double cross = 0, all = 0;
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            int32_t j = a->column[e];
            if (j == i || j >= a->rows)
                continue;
            all += fabs(a->value[e]);
            if (component_of(layout, j) != component_of(layout, i))
                cross += a->value[e];
        }
        total += all > 0 ? cross / all : 0;
        rows += all > 0;
    }
    return fabs(share(a->columns.comm, total, rows));
}

static bool row_has(const Matrix *m, int32_t i, int32_t column) {
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        if (m->column[e] == column)
            return true;
    return false;
}

/* The share of B's entries whose row also has the node's next component. */
static double paired_share(const Matrix *b, Layout layout) {
    enum { ENTRIES_A_ROW = 16 };
    double paired = 0, all = 0;
    for (int32_t i = 0; i < b->rows; i += sample_step(b)) {
        int64_t step = (b->start[i + 1] - b->start[i]) / ENTRIES_A_ROW + 1;
        for (int64_t e = b->start[i]; e < b->start[i + 1]; e += step) {
            int32_t j = b->column[e];
            if (j >= b->columns.owned)
                continue;
            int next = (component_of(layout, j) + 1) % layout.width;
            paired += row_has(b, i, layout_row(layout, layout_node(layout, j), next));
            all++;
        }
    }
    return share(b->columns.comm, paired, all);
}

Layout layout_find(const Matrix *a, const Matrix *b, int components) {
    Layout best = layout_interleaved(a->rows, 1);
    if (comm_total(a->columns.comm, a->rows % components) > 0)
        return best;
    int32_t nodes = a->rows / components;
    const Layout candidates[] = {layout_interleaved(a->rows, components),
                                 {components, nodes, 1, nodes}};
    double least = CROSS_FORCE_MAX;
    for (int k = 0; k < LENGTH(candidates); k++) {
        double force = cross_force(a, candidates[k]);
        if (force < least && paired_share(b, candidates[k]) > PAIRED_MIN) {
            least = force;
            best = candidates[k];
        }
    }
    return best;
}
