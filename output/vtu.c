#include "output/vtu.h"

#include "output/vtu_blocks.h"
#include "output/xml.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

/* The arrays of a file, in order; the point fields come last. */
enum { POINTS, CONNECTIVITY, OFFSETS, TYPES, FIELDS, ARRAYS_MAX = FIELDS + GRID_FIELDS_MAX };

typedef struct {
    int count;
    Blocks of[ARRAYS_MAX];
} Arrays;

enum { VTK_TRIANGLE = 5, VTK_TETRA = 10, VTK_QUADRATIC_TRIANGLE = 22, VTK_QUADRATIC_TETRA = 24 };

static const char *const TYPE_NAMES[] = {[NUMBER_DOUBLE] = "Float64",
                                         [NUMBER_INT64] = "Int64",
                                         [NUMBER_INT32] = "Int32",
                                         [NUMBER_BYTE] = "UInt8"};

#define ACTIVE_FIELDS "Scalars=\"pressure\" Vectors=\"velocity\""

static void fill_offsets(const Grid *grid, int64_t first, int count, void *rows) {
    for (int i = 0; i < count; i++)
        number_set_index(grid->cells.type, rows, i, (first + i + 1) * grid->cells.columns);
}

static void fill_types(const Grid *grid, int64_t first, int count, void *rows) {
    (void)first;
    static const uint8_t types[2][2] = {{VTK_TRIANGLE, VTK_TETRA},
                                        {VTK_QUADRATIC_TRIANGLE, VTK_QUADRATIC_TETRA}};
    for (int i = 0; i < count; i++)
        ((uint8_t *)rows)[i] = types[grid->quadratic][grid->flow->mesh->dim - 2];
}

static Error *create_arrays(Pool *pool, const Grid *grid, Arrays *arrays) {
    Table tables[ARRAYS_MAX] = {
        [POINTS] = grid->points,
        [CONNECTIVITY] = grid->cells,
        [OFFSETS] = {"offsets", grid->cells.type, 1, grid->cells.rows, fill_offsets},
        [TYPES] = {"types", NUMBER_BYTE, 1, grid->cells.rows, fill_types},
    };
    arrays->count = FIELDS + grid->field_count;
    tables[CONNECTIVITY].name = "connectivity";
    for (int k = 0; k < grid->field_count; k++)
        tables[FIELDS + k] = grid->fields[k];
    for (int k = 0; k < arrays->count; k++)
        TRY(blocks_create(pool, &tables[k], &arrays->of[k]));
    return NULL;
}

static Error *begin_document(StagedFile *file, const char *type) {
    return staged_print(file,
                        "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" "
                        "byte_order=\"%s\" header_type=\"UInt64\" "
                        "compressor=\"vtkZLibDataCompressor\">\n",
                        type,
                        __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
}

/* Leaves the tag open. Without a number of components, readers give a scalar one index only. */
static Error *begin_array(StagedFile *file, const char *tag, const Table *table) {
    bool vector = table->type == NUMBER_DOUBLE && table->columns == 3;
    return staged_print(file, "<%s type=\"%s\" Name=\"%s\"%s", tag, TYPE_NAMES[table->type],
                        table->name, vector ? " NumberOfComponents=\"3\"" : "");
}

/* Its length does not depend on the packed sizes, so it can be written again once they are known.
 * The padding is outside the quotes, because meshio compares offsets as text. */
static Error *write_markup(StagedFile *file, const Arrays *arrays) {
    static const char *const before[ARRAYS_MAX] = {
        [POINTS] = "<Points>\n",
        [CONNECTIVITY] = "</Points>\n<Cells>\n",
        [FIELDS] = ("</Cells>\n<PointData " ACTIVE_FIELDS ">\n"),
    };
    TRY(begin_document(file, "UnstructuredGrid"));
    TRY(staged_print(file,
                     "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%" PRId64
                     "\" NumberOfCells=\"%" PRId64 "\">\n",
                     arrays->of[POINTS].table.rows, arrays->of[TYPES].table.rows));
    int64_t offset = 0;
    for (int k = 0; k < arrays->count; k++) {
        char quoted[24];
        snprintf(quoted, sizeof quoted, "\"%" PRId64 "\"", offset);
        TRY(staged_print(file, "%s  ", before[k] ? before[k] : ""));
        TRY(begin_array(file, "DataArray", &arrays->of[k].table));
        TRY(staged_print(file, " format=\"appended\" offset=%-21s/>\n", quoted));
        offset += blocks_packed_size(&arrays->of[k]);
    }
    return staged_print(file, "</PointData>\n</Piece>\n</UnstructuredGrid>\n"
                              "<AppendedData encoding=\"raw\">\n_");
}

static Error *write_document(StagedFile *file, const Grid *grid, Arrays *arrays) {
    TRY(write_markup(file, arrays));
    for (int k = 0; k < arrays->count; k++) {
        TRY(staged_write(file, arrays->of[k].header, blocks_header_size(&arrays->of[k])));
        TRY(blocks_pack(&arrays->of[k], grid, file));
    }
    return staged_print(file, "\n</AppendedData>\n</VTKFile>\n");
}

static Error *correct_sizes(StagedFile *file, const Arrays *arrays) {
    TRY(staged_seek(file, 0, SEEK_SET));
    TRY(write_markup(file, arrays));
    for (int k = 0; k < arrays->count; k++) {
        size_t header_size = blocks_header_size(&arrays->of[k]);
        TRY(staged_write(file, arrays->of[k].header, header_size));
        TRY(staged_seek(file, blocks_packed_size(&arrays->of[k]) - (int64_t)header_size, SEEK_CUR));
    }
    return NULL;
}

/* The format puts sizes before the data that they describe. In a file they are filled in
 * afterwards; for a pipe everything is packed twice. */
Error *vtu_write(StagedFile *file, const Grid *grid) {
    SCRATCH(scratch);
    Arrays arrays = {0};
    TRY(create_arrays(scratch, grid, &arrays));
    if (staged_temporary_name(file)) {
        TRY(write_document(file, grid, &arrays));
        return correct_sizes(file, &arrays);
    }
    for (int k = 0; k < arrays.count; k++)
        TRY(blocks_pack(&arrays.of[k], grid, NULL));
    return write_document(file, grid, &arrays);
}

static Error *declare_array(StagedFile *file, const Table *table) {
    TRY(begin_array(file, "PDataArray", table));
    return staged_print(file, "/>\n");
}

Error *vtu_write_index(StagedFile *file, const Grid *grid, const char *const *pieces, int count) {
    SCRATCH(scratch);
    TRY(begin_document(file, "PUnstructuredGrid"));
    TRY(staged_print(file, "<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints>\n"));
    TRY(declare_array(file, &grid->points));
    TRY(staged_print(file, "</PPoints>\n<PPointData " ACTIVE_FIELDS ">\n"));
    for (int k = 0; k < grid->field_count; k++)
        TRY(declare_array(file, &grid->fields[k]));
    TRY(staged_print(file, "</PPointData>\n"));
    for (int k = 0; k < count; k++) {
        const char *source = xml_escape(scratch, pieces[k]);
        REQUIRE_MEMORY(source);
        TRY(staged_print(file, "<Piece Source=\"%s\"/>\n", source));
    }
    return staged_print(file, "</PUnstructuredGrid>\n</VTKFile>\n");
}
