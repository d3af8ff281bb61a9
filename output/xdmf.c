#include "output/xdmf.h"

#include "output/hdf.h"
#include "output/path.h"
#include "output/xml.h"

#include <inttypes.h>

enum { FORMAT_VERSION = 1, BATCH_ROWS = 256 };

static void store_table(Hdf *hdf, const Grid *grid, const Table *table, int64_t total_rows) {
    union {
        double reals[BATCH_ROWS * 3];
        int64_t wide[BATCH_ROWS * CELL_NODES_MAX];
        int32_t narrow[BATCH_ROWS * CELL_NODES_MAX];
    } batch;
    hdf_begin(hdf, table->name, table->type, table->columns, total_rows);
    for (int64_t first = 0; first < table->rows; first += BATCH_ROWS) {
        int count = table->rows - first < BATCH_ROWS ? (int)(table->rows - first) : BATCH_ROWS;
        table->fill(grid, first, count, &batch);
        hdf_put(hdf, &batch, count);
    }
    hdf_gather(hdf);
}

static Error *write_data(const char *path, const Grid *grid, StagedFile *staged) {
    SCRATCH(scratch);
    const Mesh *mesh = grid->flow->mesh;
    Hdf *hdf;
    TRY(hdf_open(scratch, mesh->comm, path, staged, &hdf));
    hdf_set_format(hdf, "stokes_solve result", FORMAT_VERSION, mesh->dim, grid->flow->disc);
    store_table(hdf, grid, &grid->points, grid->total_points);
    store_table(hdf, grid, &grid->cells, grid->total_cells);
    for (int k = 0; k < grid->field_count; k++)
        store_table(hdf, grid, &grid->fields[k], grid->total_points);
    return hdf_close(hdf);
}

static Error *describe_table(StagedFile *file, const char *source, const Table *table,
                             int64_t rows) {
    TRY(staged_print(file, "  <DataItem Dimensions=\"%" PRId64, rows));
    if (table->columns > 1)
        TRY(staged_print(file, " %d", table->columns));
    return staged_print(file,
                        "\" NumberType=\"%s\" Precision=\"%zu\" Format=\"HDF\">%s:/%s</DataItem>\n",
                        table->type == NUMBER_DOUBLE ? "Float" : "Int", number_size(table->type),
                        source, table->name);
}

static Error *describe_grid(StagedFile *file, const char *source, const Grid *grid) {
    static const char *const shapes[2][2] = {{"Triangle", "Tetrahedron"},
                                             {"Triangle_6", "Tetrahedron_10"}};
    TRY(staged_print(file, "<Topology TopologyType=\"%s\" NumberOfElements=\"%" PRId64 "\">\n",
                     shapes[grid->quadratic][grid->flow->mesh->dim - 2], grid->total_cells));
    TRY(describe_table(file, source, &grid->cells, grid->total_cells));
    TRY(staged_print(file, "</Topology>\n<Geometry GeometryType=\"XYZ\">\n"));
    TRY(describe_table(file, source, &grid->points, grid->total_points));
    TRY(staged_print(file, "</Geometry>\n"));
    for (const Table *field = grid->fields; field < grid->fields + grid->field_count; field++) {
        TRY(staged_print(file, "<Attribute Name=\"%s\" AttributeType=\"%s\" Center=\"Node\">\n",
                         field->name, field->columns > 1 ? "Vector" : "Scalar"));
        TRY(describe_table(file, source, field, grid->total_points));
        TRY(staged_print(file, "</Attribute>\n"));
    }
    return NULL;
}

static Error *write_description(const char *path, const char *data_path, const Grid *grid,
                                StagedFile *file) {
    SCRATCH(scratch);
    const char *source = xml_escape(scratch, path_base(data_path));
    REQUIRE_MEMORY(source);
    TRY(staged_open(path, file));
    TRY(staged_print(file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"3.0\">\n"
                           "<Domain>\n<Grid Name=\"flow\" GridType=\"Uniform\">\n"));
    TRY(describe_grid(file, source, grid));
    return staged_print(file, "</Grid>\n</Domain>\n</Xdmf>\n");
}

Error *xdmf_write(const char *path, const char *data_path, const Grid *grid) {
    const Comm *comm = grid->flow->mesh->comm;
    StagedFile files[2] = {{0}};
    Error *error = write_data(data_path, grid, &files[0]);
    if (!error && comm->rank == 0)
        error = write_description(path, data_path, grid, &files[1]);
    return staged_finish(comm, files, LENGTH(files), error);
}
