/* A flow as result files hold it: tables of points, cells and point fields in the user's frame,
 * made a few rows at a time.
 *
 * Interpolating in the cells gives exactly the computed flow. So Taylor-Hood has quadratic cells;
 * Scott-Vogelius has them too, each with points of its own, as its pressure is discontinuous; and
 * P1isoP2/P1 has the linear children of each cell. The middle of a curved edge lies on the curve,
 * so a viewer's cell is the solver's. */
#pragma once

#include "fem/flow.h"
#include "output/numbers.h"

typedef struct Grid Grid;

/* Writes `count` rows, from the row `first` on. Called on any thread. */
typedef void TableFiller(const Grid *grid, int64_t first, int count, void *rows);

typedef struct {
    const char *name;
    NumberType type;
    int columns;
    int64_t rows; /* on this rank */
    TableFiller *fill;
} Table;

static inline size_t table_row_size(const Table *table) {
    return table->columns * number_size(table->type);
}

typedef enum {
    GRID_PIECE,  /* complete in itself: points that ranks share are repeated */
    GRID_JOINED, /* the ranks' tables, one after the other, make one mesh */
} GridKind;

enum { GRID_FIELDS_MAX = 4 };

struct Grid {
    const Flow *flow;
    GridKind kind;
    bool quadratic;
    int64_t total_points, total_cells; /* over all ranks, if joined */
    int field_count;
    Table points, cells, fields[GRID_FIELDS_MAX];

    int64_t first_point;   /* of this rank, if joined */
    double *node_pressure; /* unless the pressure is discontinuous */
};

/* Collective, with the same outcome on every rank. */
Error *grid_of_flow(Pool *pool, const Flow *flow, GridKind kind, Grid *grid);
