/* VTK's XML files. An UnstructuredGrid has one list of cells, each with its type; PolyData has a
 * list for each type. */
#include <math.h>

#include "mesh/read/formats.h"
#include "mesh/read/vtk/cells.h"
#include "mesh/read/vtk/numbers.h"
#include "mesh/read/vtk/tags.h"

#define MEND "the file is damaged; export it again"

static const int TYPE_OF_LIST[PARENT_OTHER] = {[PARENT_VERTS] = VTK_POLY_VERTEX,
                                               [PARENT_LINES] = VTK_POLY_LINE,
                                               [PARENT_POLYS] = VTK_POLYGON,
                                               [PARENT_STRIPS] = VTK_TRIANGLE_STRIP};

typedef struct {
    int64_t count;
    double *ends; /* of each cell's part of `nodes` */
    double *types;
    int32_t *nodes;
} CellList;

static Error *read_points(const VtkDocument *document, Elements *elements) {
    const VtkArray *array = vtk_find_array(document, PARENT_POINTS, NULL);
    if (!array || array->components != 3)
        return error_input("the file has no points of three coordinates: " MEND);
    elements->point_count = (int32_t)document->count[PARENT_POINTS];
    int64_t count = (int64_t)3 * elements->point_count;
    TRY(vtk_read_numbers(elements->pool, document, array, count, &elements->points));
    for (int64_t i = 0; i < count; i++)
        if (!isfinite(elements->points[i]))
            return vtk_blame(array, error_input("a coordinate is not finite: mend the geometry and "
                                                "export it again"));
    return NULL;
}

/* Whole numbers from 0 to below `limit`, which never fall if they are `rising`. */
static Error *read_indices(Pool *pool, const VtkDocument *document, VtkParent list,
                           const char *name, int64_t count, double limit, bool rising,
                           double **indices) {
    const VtkArray *array = vtk_find_array(document, list, name);
    if (!array)
        return error_input("the cells have no array \"%s\": " MEND, name);
    TRY(vtk_read_numbers(pool, document, array, count, indices));
    for (int64_t i = 0; i < count; i++) {
        double index = (*indices)[i], least = rising && i > 0 ? (*indices)[i - 1] : 0;
        if (!(index >= least && index < limit && index == floor(index)))
            return vtk_blame(array, error_input("the value %.15g is out of range: " MEND, index));
    }
    return NULL;
}

static Error *read_list(Pool *pool, const VtkDocument *document, VtkParent list, CellList *cells) {
    *cells = (CellList){.count = document->count[list]};
    TRY(read_indices(pool, document, list, "offsets", cells->count, INT32_MAX, true, &cells->ends));
    if (list == PARENT_CELLS)
        TRY(read_indices(pool, document, list, "types", cells->count, 256, false, &cells->types));
    SCRATCH(scratch);
    int64_t total = (int64_t)cells->ends[cells->count - 1];
    double *nodes;
    TRY(read_indices(scratch, document, list, "connectivity", total,
                     (double)document->count[PARENT_POINTS], false, &nodes));
    NEW(pool, cells->nodes, total);
    for (int64_t i = 0; i < total; i++)
        cells->nodes[i] = (int32_t)nodes[i];
    return NULL;
}

/* `first` is the number of the list's first cell among all. */
static Error *add_list(const VtkDocument *document, VtkParent list, int64_t first,
                       const double *tags, Elements *elements) {
    SCRATCH(scratch);
    CellList cells;
    TRY(read_list(scratch, document, list, &cells));
    for (int64_t cell = 0; cell < cells.count; cell++) {
        int32_t begin = cell ? (int32_t)cells.ends[cell - 1] : 0;
        Error *error =
            vtk_add_cell(elements, cells.types ? (int)cells.types[cell] : TYPE_OF_LIST[list],
                         &cells.nodes[begin], (int32_t)cells.ends[cell] - begin,
                         tags ? (int)tags[first + cell] : NO_TAG);
        if (error)
            return error_context(error, "cell %d", (int)(first + cell));
    }
    return NULL;
}

static Error *add_cells(const VtkDocument *document, int64_t count, const Log *log,
                        Elements *elements) {
    SCRATCH(scratch);
    double *tags;
    TRY(vtk_read_tags(scratch, document, count, log, &tags));
    int64_t first = 0;
    for (VtkParent list = PARENT_CELLS; list < PARENT_OTHER; list++) {
        if (document->count[list])
            TRY(add_list(document, list, first, tags, elements));
        first += document->count[list];
    }
    return NULL;
}

static Error *check_dataset(const VtkDocument *document, Elements *elements) {
    bool polygons = strcmp(document->type, "PolyData") == 0;
    if (!polygons && strcmp(document->type, "UnstructuredGrid") != 0)
        return error_input("VTK files of the type \"%.40s\" are not read: save it as one .vtu or "
                           ".vtp",
                           document->type);
    if (document->piece_count != 1)
        return error_input("the file has %d pieces, which share no points: save it as one piece",
                           document->piece_count);
    elements->format = polygons ? "VTP" : "VTU";
    return NULL;
}

Error *vtk_parse(Text text, const Log *log, Elements *elements) {
    SCRATCH(scratch);
    TRY(text_decode_wide(scratch, &text));
    TRY(foreign_refuse_content(text));
    VtkDocument document;
    TRY(vtk_read_document(scratch, text, &document));
    TRY(check_dataset(&document, elements));
    elements->repeats_cells = true;
    int64_t cells = 0;
    for (VtkParent list = PARENT_CELLS; list < PARENT_OTHER; list++)
        cells += document.count[list];
    TRY(elements_check_count(cells));
    TRY(read_points(&document, elements));
    return add_cells(&document, cells, log, elements);
}
