/* The constants of a macro cell, which are the same for every triangle. */
#include <assert.h>
#include <lapacke.h>
#include <string.h>

#include "fem/condensation/macro_cell.h"

int macro_node(int child, int local) {
    const int next = (child + 1) % 3;
    const int nodes[6] = {child, next, OUTER, 3 + child, OUTER + 1 + next, OUTER + 1 + child};
    return nodes[local];
}

/* The change in a child's barycentric coordinate `a` from one vertex of the parent to another. */
static double child_change(int child, int a, int from, int to) {
    static const double AT_VERTEX[3][3] = {{1, 0, -1}, {0, 1, -1}, {0, 0, 3}};
    return AT_VERTEX[a][(to + 3 - child) % 3] - AT_VERTEX[a][(from + 3 - child) % 3];
}

/* A child's geometric factors are linear in its parent's; these add what one of those gives. */
static void add_child_stiffness(int child, int term, MacroTables *tables) {
    const int *edge = CELL_EDGES[term];
    double factor[3];
    for (int t = 0; t < 3; t++)
        factor[t] = -child_change(child, CELL_EDGES[t][0], edge[0], edge[1]) *
                    child_change(child, CELL_EDGES[t][1], edge[0], edge[1]) / 3;
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6 && macro_node(child, i) >= OUTER; j++)
            tables->stiffness[macro_node(child, i) - OUTER][macro_node(child, j)][term] +=
                form_entry(FORM_STIFFNESS, 2, &tables->unsplit, i, j, factor, 0);
}

static void add_child_divergence(const Form *form, int child, int term, MacroTables *tables) {
    double factor[4] = {0};
    for (int t = 0; t < 2; t++)
        factor[2 * t] = child_change(child, t + 1, 0, term + 1) / 3;
    for (int q = 0; q < 3; q++)
        for (int j = 0; j < 6; j++)
            tables->divergence[3 * child + q][macro_node(child, j)][term] =
                form_entry(FORM_DIVERGENCE, 2, form, q, j, factor, 0);
}

enum { ORDER = MACRO_PRESSURES };

/* A column of ones, for the constant that no inner velocity can give, makes the map square. LAPACK
 * sees both matrices transposed, which inversion does not mind. */
static void invert_divergence(MacroTables *tables) {
    double map[ORDER][ORDER], inverse[ORDER][ORDER] = {{0}};
    lapack_int pivots[ORDER];
    for (int q = 0; q < ORDER; q++) {
        memcpy(map[q], tables->divergence[q][OUTER], sizeof(double[INNER][2]));
        map[q][ORDER - 1] = inverse[q][q] = 1;
    }
    const lapack_int singular =
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, ORDER, ORDER, *map, ORDER, pivots, *inverse, ORDER);
    assert(!singular);
    (void)singular;
    for (int row = 0; row < 2 * INNER; row++)
        memcpy(tables->inverse[row / 2][row % 2], inverse[row], sizeof(double[ORDER]));
}

static void find_bubble(int k, MacroTables *tables) {
    for (int q = 0; q < MACRO_PRESSURES; q++) {
        /* lambda[k + 1] at the child's vertices; the inverse ignores the constant 1/3. */
        const int child = q / 3;
        const double value[3] = {child == k + 1, (child + 1) % 3 == k + 1, 1.0 / 3};
        const double moment = (value[0] + value[1] + value[2] + value[q % 3]) / 36;
        for (int i = 0; i < INNER; i++)
            for (int m = 0; m < 2; m++)
                tables->bubble[k][i][m] -= tables->inverse[i][m][q] * moment;
    }
}

static void find_curvature(const Element *p2, int k, MacroTables *tables) {
    Basis from, to;
    element_evaluate(p2, p2->position[0], p2->position[0], &from);
    element_evaluate(p2, p2->position[k + 1], p2->position[k + 1], &to);
    for (int j = 0; j < OUTER; j++)
        for (int a = 0; a < 3; a++)
            tables->curvature[k][j][a] = to.slope[a][j] - from.slope[a][j];
}

Error *macro_tables_create(MacroTables *tables) {
    const Element *p1 = element_of(FAMILY_P1, 2), *p2 = element_of(FAMILY_P2, 2);
    Form divergence;
    memset(tables, 0, sizeof *tables);
    TRY(form_create(FORM_STIFFNESS, p2, p2, &tables->unsplit));
    TRY(form_create(FORM_DIVERGENCE, p1, p2, &divergence));
    for (int child = 0; child < 3; child++) {
        for (int term = 0; term < 3; term++)
            add_child_stiffness(child, term, tables);
        for (int term = 0; term < 2; term++)
            add_child_divergence(&divergence, child, term, tables);
    }
    invert_divergence(tables);
    for (int k = 0; k < 2; k++) {
        find_bubble(k, tables);
        find_curvature(p2, k, tables);
    }
    return NULL;
}
