/* The paper's kinds of figure. A run that did not converge leaves a gap. */
#include "apps/study/figures.h"

#include <math.h>

#include "output/chart.h"

typedef struct {
    const char *label;
    size_t offset; /* of a number in Record */
} Quantity;

static const Quantity RELATIVE[] = {
    {"iterations", offsetof(Record, iterations)},
    {"solve time / btp", offsetof(Record, relative_solve)},
    {"time per iteration / btp", offsetof(Record, relative_iteration)},
    {"total time / btp", offsetof(Record, relative_total)},
};

/* For a study without btp. */
static const Quantity ABSOLUTE[] = {
    {"iterations", offsetof(Record, iterations)},
    {"set-up, seconds", offsetof(Record, setup_seconds)},
    {"solve, seconds", offsetof(Record, solve_seconds)},
};

static double value_of(const Record *record, const Quantity *quantity) {
    if (!record || !record_converged(record))
        return NAN;
    return *(const double *)((const char *)record + quantity->offset);
}

static Error *make_panel(Pool *pool, const Overview *overview, int problem,
                         const Quantity *quantity, LineChart *panel) {
    Series *series;
    NEW(pool, series, overview->methods.count);
    *panel = (LineChart){.title = overview->problems.items[problem],
                         .x_label = "unknowns",
                         .y_label = quantity->label,
                         .log_x = true,
                         .log_y = true,
                         .series = series};
    for (int m = 0; m < overview->methods.count; m++) {
        double *x, *y;
        int count = 0;
        NEW(pool, x, overview->sizes.count);
        NEW(pool, y, overview->sizes.count);
        for (int s = 0; s < overview->sizes.count; s++) {
            const Record *record = overview_run(overview, problem, s, m);
            if (!record)
                continue;
            x[count] = record->unknowns;
            y[count++] = value_of(record, quantity);
        }
        if (count > 0)
            series[panel->series_count++] = (Series){overview->methods.items[m], count, x, y};
    }
    return NULL;
}

/* A row of panels for each problem. */
Error *figure_write_comparison(const char *path, const Overview *overview) {
    SCRATCH(scratch);
    bool relative = texts_find(&overview->methods, "btp") >= 0;
    const Quantity *quantities = relative ? RELATIVE : ABSOLUTE;
    int columns = relative ? LENGTH(RELATIVE) : LENGTH(ABSOLUTE);
    int count = columns * overview->problems.count;
    LineChart *panels;
    NEW(scratch, panels, count);
    for (int k = 0; k < count; k++)
        TRY(make_panel(scratch, overview, k / columns, &quantities[k % columns], &panels[k]));
    return chart_write_lines(path, &(ChartSheet){NULL, count, columns, panels});
}

Error *figure_write_scan(const char *path, const Overview *overview, const ScanGroup *scan) {
    SCRATCH(scratch);
    const Numbers *x = &scan->values[0], *y = &scan->values[1];
    const char *title = scan_title(scratch, scan), *const *keys = scan->name.scan_key;
    REQUIRE_MEMORY(title);
    double *counts;
    NEW(scratch, counts, x->count * y->count);
    for (int k = 0; k < x->count * y->count; k++)
        counts[k] =
            value_of(overview_scanned(overview, scan, k % x->count, k / x->count), &RELATIVE[0]);
    if (*keys[1])
        return chart_write_heat_map(path,
                                    &(HeatMap){title, keys[0], keys[1], "iterations", x->count,
                                               y->count, x->items, y->items, counts});
    Series series = {scan->name.method, x->count, x->items, counts};
    LineChart panel = {
        .x_label = keys[0], .y_label = "iterations", .series_count = 1, .series = &series};
    return chart_write_lines(path, &(ChartSheet){title, 1, 1, &panel});
}
