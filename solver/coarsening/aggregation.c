/* Greedy aggregation on threads. A row whose strong neighbours are all free becomes the root of an
 * aggregate with them. Each thread finds the roots that lie wholly in its rows, and then one finds
 * those across the borders. The rows that are left join their strongest neighbour. */
#include "solver/coarsening/aggregation.h"

#include "base/threads.h"

enum { FREE = -1 };

typedef struct {
    const Matrix *a;
    const float *strength;
    int32_t *root;   /* of each row's aggregate, or FREE */
    bool *on_border; /* put off, because a strong neighbour is another thread's */
} Aggregation;

static bool is_link(const Aggregation *job, int64_t e) {
    return (job->strength[e] > 0) & (job->a->column[e] < job->a->rows);
}

/* Looks at and writes only the rows in `allowed`. Has no early exit, which would be mispredicted.
 */
static void try_as_root(const Aggregation *job, Range allowed, int32_t i) {
    const Matrix *a = job->a;
    bool taken = false, leaves = false;
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
        bool link = is_link(job, e), inside = range_holds(allowed, a->column[e]);
        leaves |= link & !inside;
        taken |= job->root[link & inside ? a->column[e] : i] != FREE;
    }
    job->on_border[i] = leaves && !taken;
    if (taken || leaves)
        return;
    job->root[i] = i;
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++)
        job->root[is_link(job, e) ? a->column[e] : i] = i;
}

static void find_roots(const Aggregation *job, int parts) {
    int32_t rows = job->a->rows;
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range mine = range_part(rows, part, parts);
        for (int32_t i = mine.begin; i < mine.end; i++) {
            job->root[i] = FREE;
            job->on_border[i] = false;
        }
        for (int32_t i = mine.begin; i < mine.end; i++)
            if (job->root[i] == FREE)
                try_as_root(job, mine, i);
    }
    for (int32_t i = 0; parts > 1 && i < rows; i++)
        if (job->on_border[i] && job->root[i] == FREE)
            try_as_root(job, (Range){0, rows}, i);
}

/* There is one: the row would be a root otherwise. */
static int32_t strongest_neighbours_root(const Aggregation *job, int32_t i) {
    const Matrix *a = job->a;
    int32_t best = FREE;
    float strongest = 0;
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
        int32_t root = job->root[is_link(job, e) ? a->column[e] : i];
        bool better = (root != FREE) & (job->strength[e] > strongest);
        strongest = better ? job->strength[e] : strongest;
        best = better ? root : best;
    }
    return best;
}

Error *aggregate(const Matrix *a, const float *strength, int32_t *aggregate_of, int32_t *count) {
    SCRATCH(scratch);
    Aggregation job = {.a = a, .strength = strength};
    int32_t *number, roots = 0;
    NEW(scratch, job.root, a->rows);
    NEW(scratch, job.on_border, a->rows);
    NEW(scratch, number, a->rows);
    int parts = threads_parts(matrix_entries(a));
    find_roots(&job, parts);
    for (int32_t i = 0; i < a->rows; i++) {
        number[i] = roots;
        roots += job.root[i] == i;
    }
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int32_t i = 0; i < a->rows; i++)
        aggregate_of[i] =
            number[job.root[i] != FREE ? job.root[i] : strongest_neighbours_root(&job, i)];
    *count = roots;
    return NULL;
}
