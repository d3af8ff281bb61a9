/* A flow as result files hold it: tables of points, cells and point fields in the user's frame,
 * made a few rows at a time.
 *
 * Interpolating in the cells gives exactly the computed flow. So Taylor-Hood has quadratic cells;
 * Scott-Vogelius has them too, each with points of its own, as its pressure is discontinuous; and
 * P1isoP2/P1 has the linear children of each cell. */
#pragma once

#include "fem/flow.h"
#include "output/numbers.h"

typedef struct Grid Grid;

typedef struct {
    const char *name;
    NumberType type;
    int columns;
    int64_t rows;                                                         /* on this rank */
    void (*fill)(const Grid *grid, int64_t first, int count, void *rows); /* from any thread */
} Table;

static inline size_t table_row_size(const Table *table) {
    return table->columns * number_size(table->type);
}

typedef enum {
    GRID_PIECE,  /* complete in itself: points that ranks share are repeated */
    GRID_JOINED, /* the ranks' tables, one after the other, make one mesh */
} GridKind;

enum { GRID_FIELDS = 3 };

struct Grid {
    const Flow *flow;
    GridKind kind;
    bool quadratic;
    int64_t total_points, total_cells; /* over all ranks, if joined */
    Table points, cells, fields[GRID_FIELDS];

    int64_t first_point;     /* of this rank, if joined */
    double *vertex_pressure; /* unless the pressure is discontinuous */
};

/* Collective, with the same outcome on every rank. */
Error *grid_of_flow(Pool *pool, const Flow *flow, GridKind kind, Grid *grid);
