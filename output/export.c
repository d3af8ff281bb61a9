#include "output/export.h"

#include "base/text.h"
#include "fem/unknowns.h"
#include "output/hdf.h"
#include "output/path.h"

#include <stdio.h>

enum { FORMAT_VERSION = 1 };

/* One of our matrices, written out in scalars as part of a larger one. */
typedef struct {
    const Matrix *matrix;
    int copies; /* how many interleaved components a 1 x 1 matrix serves; else 1 */
} Tile;

/* Tiles side by side, over the same rows. */
typedef struct {
    int count;
    Tile tiles[2];
} Band;

typedef enum { CSR_INDICES, CSR_DATA } CsrArray;

static int row_split(const Tile *tile) {
    return tile->copies * tile->matrix->block_rows;
}

static int column_split(const Tile *tile) {
    return tile->copies * tile->matrix->block_columns;
}

static int64_t tile_columns(const Tile *tile) {
    return halo_global_size(&tile->matrix->columns) * column_split(tile);
}

static int64_t band_rows(const Band *band) {
    return (int64_t)band->tiles[0].matrix->rows * row_split(&band->tiles[0]);
}

static int64_t band_row_length(const Band *band, int64_t row) {
    int64_t length = 0;
    for (const Tile *tile = band->tiles; tile < band->tiles + band->count; tile++) {
        const int64_t *start = &tile->matrix->start[row / row_split(tile)];
        length += (start[1] - start[0]) * tile->matrix->block_columns;
    }
    return length;
}

static int64_t band_entries(const Band *band) {
    int64_t entries = 0;
    for (int64_t row = 0; row < band_rows(band); row++)
        entries += band_row_length(band, row);
    return entries;
}

static void put_tile_row(Hdf *hdf, const Tile *tile, int64_t row, int64_t first_column,
                         CsrArray which) {
    const Matrix *m = tile->matrix;
    const int64_t *start = &m->start[row / row_split(tile)];
    int component = (int)(row % row_split(tile));
    int copy = component % tile->copies, block_row = component / tile->copies;
    for (int64_t at = start[0]; at < start[1]; at++) {
        if (which == CSR_DATA) {
            hdf_put(hdf, &m->value[at * matrix_width(m) + block_row], m->block_columns);
            continue;
        }
        int64_t column = halo_global_index(&m->columns, m->column[at]) * column_split(tile);
        for (int k = 0; k < m->block_columns; k++)
            hdf_put(hdf, &(int64_t){first_column + column + copy + k}, 1);
    }
}

static void put_entries(Hdf *hdf, const Band *band, CsrArray which) {
    for (int64_t row = 0; row < band_rows(band); row++)
        for (int k = 0; k < band->count; k++)
            put_tile_row(hdf, &band->tiles[k], row, k ? tile_columns(&band->tiles[0]) : 0, which);
    hdf_gather(hdf);
}

/* Where each row of the band ends, given the entries in the bands above it. */
static void put_row_ends(Hdf *hdf, const Comm *comm, const Band *band, int64_t above) {
    int64_t end = above + total_on_lower_ranks(comm, band_entries(band));
    for (int64_t row = 0; row < band_rows(band); row++) {
        end += band_row_length(band, row);
        hdf_put(hdf, &end, 1);
    }
    hdf_gather(hdf);
}

static void begin_member(Hdf *hdf, const char *group, const char *member, NumberType type,
                         int64_t length) {
    char name[64];
    snprintf(name, sizeof name, "%s/%s", group, member);
    hdf_begin(hdf, name, type, 1, length);
}

/* One or two bands, one above the other, as a group in compressed-row form. */
static void store_bands(Hdf *hdf, const char *name, const Band *bands, int count) {
    const Comm *comm = bands[0].tiles[0].matrix->columns.comm;
    int64_t shape[2] = {0, 0}, above[3] = {0};
    for (int k = 0; k < count; k++) {
        shape[0] += comm_total(comm, band_rows(&bands[k]));
        above[k + 1] = above[k] + comm_total(comm, band_entries(&bands[k]));
    }
    for (int k = 0; k < bands[0].count; k++)
        shape[1] += tile_columns(&bands[0].tiles[k]);

    begin_member(hdf, name, "indptr", NUMBER_INT64, shape[0] + 1);
    hdf_put(hdf, &above[0], comm->rank == 0);
    hdf_gather(hdf);
    for (int k = 0; k < count; k++)
        put_row_ends(hdf, comm, &bands[k], above[k]);
    begin_member(hdf, name, "indices", NUMBER_INT64, above[count]);
    for (int k = 0; k < count; k++)
        put_entries(hdf, &bands[k], CSR_INDICES);
    begin_member(hdf, name, "data", NUMBER_DOUBLE, above[count]);
    for (int k = 0; k < count; k++)
        put_entries(hdf, &bands[k], CSR_DATA);
    hdf_set_numbers(hdf, name, "shape", NUMBER_INT64, shape, 2);
}

static Error *store_saddle(Hdf *hdf, const char *name, const Saddle *k) {
    SCRATCH(scratch);
    Matrix gradient;
    TRY(matrix_transpose(scratch, &k->b, &gradient));
    Band bands[] = {{2, {{&k->a, saddle_components(k)}, {&gradient, 1}}}, {1, {{&k->b, 1}}}};
    store_bands(hdf, name, bands, LENGTH(bands));
    return NULL;
}

static Error *store_low_order_saddle(Hdf *hdf, const LinearSystem *system) {
    SCRATCH(scratch);
    Saddle k1;
    TRY(system->assemble(system->source, scratch, OPERATOR_ISO_A, &k1.a));
    TRY(system->assemble(system->source, scratch, OPERATOR_ISO_B, &k1.b));
    return store_saddle(hdf, "K1", &k1);
}

static Error *store_operators(Hdf *hdf, const LinearSystem *system) {
    static const struct {
        const char *name;
        Operator which;
        bool on_velocities;
    } operators[] = {
        {"A_p", OPERATOR_PRESSURE_LAPLACIAN, false}, {"M_u", OPERATOR_VELOCITY_MASS, true},
        {"M_p", OPERATOR_PRESSURE_MASS, false},      {"M_p1", OPERATOR_VERTEX_MASS, false},
        {"M_mixed", OPERATOR_MIXED_MASS, false},     {"P_p", OPERATOR_PRESSURE_TRANSFER, false},

    };
    for (int k = 0; k < LENGTH(operators); k++) {
        SCRATCH(scratch);
        Matrix matrix;
        TRY(system->assemble(system->source, scratch, operators[k].which, &matrix));
        Band band = {1, {{&matrix, operators[k].on_velocities ? system->dim : 1}}};
        store_bands(hdf, operators[k].name, &band, 1);
    }
    return NULL;
}

/* The velocities of all ranks, and then their pressures. */
static void store_vector(Hdf *hdf, const char *name, const Saddle *k, const double *vector) {
    int64_t velocities = (int64_t)saddle_velocity_size(k);
    hdf_begin(hdf, name, NUMBER_DOUBLE, 1, comm_total(k->a.columns.comm, velocities + k->b.rows));
    hdf_put(hdf, vector, velocities);
    hdf_gather(hdf);
    hdf_put(hdf, vector + velocities, k->b.rows);
    hdf_gather(hdf);
}

static void store_points(Hdf *hdf, const char *name, const Discrete *discrete, UnknownKind kind,
                         const Matrix *equations) {
    hdf_begin(hdf, name, NUMBER_DOUBLE, 3, comm_total(equations->columns.comm, equations->rows));
    for (int32_t index = 0; index < equations->rows; index++) {
        double point[3];
        unknown_point(discrete, kind, index, point);
        hdf_put(hdf, point, 1);
    }
    hdf_gather(hdf);
}

static Error *store_system(Hdf *hdf, const Discrete *discrete, const double *solution) {
    const LinearSystem *system = discrete_system(discrete);
    Scales scales = discrete_scales(discrete);
    int64_t velocities = halo_global_size(&system->k.a.columns) * system->dim;
    hdf_set_format(hdf, "stokes_solve system", FORMAT_VERSION, system->dim,
                   discrete_discretization(discrete));
    hdf_set_numbers(hdf, "/", "velocity_unknowns", NUMBER_INT64, &velocities, 1);
    hdf_set_numbers(hdf, "/", "length_scale", NUMBER_DOUBLE, &scales.length, 1);
    hdf_set_numbers(hdf, "/", "speed_scale", NUMBER_DOUBLE, &scales.speed, 1);
    hdf_set_numbers(hdf, "/", "pressure_scale", NUMBER_DOUBLE,
                    &(double){unknown_pressure_scale(discrete)}, 1);
    store_points(hdf, "velocity_points", discrete, UNKNOWN_VELOCITY, &system->k.a);
    store_points(hdf, "pressure_points", discrete, UNKNOWN_PRESSURE, &system->k.b);
    store_vector(hdf, "rhs", &system->k, system->rhs);
    if (solution)
        store_vector(hdf, "solution", &system->k, solution);
    TRY(store_saddle(hdf, "K0", &system->k));
    TRY(store_low_order_saddle(hdf, system));
    return store_operators(hdf, system);
}

Error *export_check(const Comm *comm, const char *path) {
    if (!file_has_ending(path, ".h5") && !file_has_ending(path, ".hdf5"))
        return error_input("the system is exported as HDF5, so end the name %s in .h5", path);
    return comm_agree(comm, comm->rank == 0 ? hdf_check(path) : NULL);
}

Error *export_write(const char *path, const Discrete *discrete, const double *solution) {
    SCRATCH(scratch);
    const Comm *comm = discrete_system(discrete)->k.a.columns.comm;
    StagedFile file = {0};
    Hdf *hdf;
    Error *error = hdf_open(scratch, comm, path, &file, &hdf);
    if (error)
        return staged_finish(comm, &file, 1, error);
    error = store_system(hdf, discrete, solution);
    if (!error)
        return staged_finish(comm, &file, 1, hdf_close(hdf));
    /* Memory ran out on this rank alone, and the others are waiting for it somewhere else. */
    return staged_finish(comm_self(), &file, 1, error_first(error, hdf_close(hdf)));
}
