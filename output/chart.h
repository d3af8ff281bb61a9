/* Charts as PNG files. Not collective. All text is UTF-8, and any of it may be NULL. */
#pragma once

#include "base/error.h"

/* A point that is not finite, or not positive on a logarithmic axis, leaves a gap in the line. */
typedef struct {
    const char *name; /* in the legend; series of one name look alike in every panel */
    int count;
    const double *x, *y;
} Series;

/* A linear y axis includes zero. */
typedef struct {
    const char *title, *x_label, *y_label;
    bool log_x, log_y;
    int series_count;
    const Series *series;
} LineChart;

/* Panels fill rows of `columns`, above one legend for them all. */
typedef struct {
    const char *title;
    int panel_count, columns;
    const LineChart *panels;
} ChartSheet;

Error *chart_write_lines(const char *path, const ChartSheet *sheet);

/* One cell for each pair of an x and a y. The smallest value is marked as the best. */
typedef struct {
    const char *title, *x_label, *y_label, *value_label;
    int columns, rows;
    const double *x, *y;  /* the label of each column, and of each row from the bottom up */
    const double *values; /* values[row * columns + column]; not finite where a run failed */
} HeatMap;

Error *chart_write_heat_map(const char *path, const HeatMap *map);
