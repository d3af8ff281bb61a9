#include "output/hdf_matrix.h"

#include <stdio.h>

/* One of our matrices, written out in scalars as part of a larger one. */
typedef struct {
    const Matrix *matrix;
    int copies; /* how many interleaved components a 1 x 1 matrix serves; else 1 */
} Term;

/* Terms side by side, over the same rows. */
typedef struct {
    int count;
    Term terms[2];
} Band;

typedef enum { CSR_INDICES, CSR_DATA } CsrArray;

static int row_split(const Term *term) {
    return term->copies * term->matrix->block_rows;
}

static int column_split(const Term *term) {
    return term->copies * term->matrix->block_columns;
}

static int64_t term_columns(const Term *term) {
    return halo_global_size(&term->matrix->columns) * column_split(term);
}

static int64_t band_rows(const Band *band) {
    return (int64_t)band->terms[0].matrix->rows * row_split(&band->terms[0]);
}

static int64_t band_row_length(const Band *band, int64_t row) {
    int64_t length = 0;
    for (const Term *term = band->terms; term < band->terms + band->count; term++) {
        const int64_t *start = &term->matrix->start[row / row_split(term)];
        length += (start[1] - start[0]) * term->matrix->block_columns;
    }
    return length;
}

static int64_t band_entries(const Band *band) {
    int64_t entries = 0;
    for (int64_t row = 0; row < band_rows(band); row++)
        entries += band_row_length(band, row);
    return entries;
}

static void put_term_row(Hdf *hdf, const Term *term, int64_t row, int64_t first_column,
                         CsrArray which) {
    const Matrix *m = term->matrix;
    const int64_t *start = &m->start[row / row_split(term)];
    int component = (int)(row % row_split(term));
    int copy = component % term->copies, block_row = component / term->copies;
    for (int64_t at = start[0]; at < start[1]; at++) {
        if (which == CSR_DATA) {
            int first = block_row * m->block_columns;
            hdf_put(hdf, &m->value[at * matrix_width(m) + first], m->block_columns);
            continue;
        }
        int64_t column = halo_global_index(&m->columns, m->column[at]) * column_split(term);
        for (int k = 0; k < m->block_columns; k++)
            hdf_put(hdf, &(int64_t){first_column + column + copy + k}, 1);
    }
}

static void put_entries(Hdf *hdf, const Band *band, CsrArray which) {
    for (int64_t row = 0; row < band_rows(band); row++)
        for (int k = 0; k < band->count; k++)
            put_term_row(hdf, &band->terms[k], row, k ? term_columns(&band->terms[0]) : 0, which);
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
    const Comm *comm = bands[0].terms[0].matrix->columns.comm;
    int64_t shape[2] = {0, 0}, above[3] = {0};
    for (int k = 0; k < count; k++) {
        shape[0] += comm_total(comm, band_rows(&bands[k]));
        above[k + 1] = above[k] + comm_total(comm, band_entries(&bands[k]));
    }
    for (int k = 0; k < bands[0].count; k++)
        shape[1] += term_columns(&bands[0].terms[k]);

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

void hdf_store_matrix(Hdf *hdf, const char *name, const Matrix *matrix, int components) {
    Band band = {1, {{matrix, matrix_width(matrix) == 1 ? components : 1}}};
    store_bands(hdf, name, &band, 1);
}

Error *hdf_store_saddle(Hdf *hdf, const char *name, const Matrix *a, const Matrix *b) {
    SCRATCH(scratch);
    Matrix gradient;
    TRY(matrix_transpose(scratch, b, &gradient));
    int copies = matrix_width(a) == 1 ? b->block_columns : 1;
    Band bands[] = {{2, {{a, copies}, {&gradient, 1}}}, {1, {{b, 1}}}};
    store_bands(hdf, name, bands, LENGTH(bands));
    return NULL;
}
