#include "mesh/read/vtk/tags.h"

#include <math.h>
#include <string.h>

#include "mesh/read/soup_size.h"
#include "mesh/read/vtk/numbers.h"

/* SimVascular's, VMTK's, meshio's and VTK's own, by preference. */
static const char *const KNOWN[] = {"ModelFaceID", "CellEntityIds", "gmsh:physical",
                                    "medit:ref",   "ModelRegionID", "STLSolidLabeling"};

/* Arrays that hold few whole numbers, and no groups. */
static const char *const MISLEADING[] = {"vtkGhostType", "vtkGhostLevels", "vtkProcessId",
                                         "ProcessId", "gmsh:geometrical"};

/* The number of different values, or one more than `most`. 0 if any is not a whole number. */
static int count_values(const double *values, int64_t count, int most) {
    double seen[SOUP_SOLIDS_MAX + 1];
    int different = 0;
    for (int64_t i = 0; i < count; i++) {
        if (values[i] != floor(values[i]) || fabs(values[i]) > INT32_MAX)
            return 0;
        if (different > most || (i > 0 && values[i] == values[i - 1]))
            continue;
        int k = 0;
        while (k < different && seen[k] != values[i])
            k++;
        if (k == different)
            seen[different++] = values[i];
    }
    return different;
}

static bool is_misleading(const char *name) {
    for (int i = 0; i < LENGTH(MISLEADING); i++)
        if (strcmp(name, MISLEADING[i]) == 0)
            return true;
    return false;
}

/* Leaves `tags` NULL unless the array sorts the cells into groups. One of an unknown name must have
 * few, or it numbers the cells. */
static Error *try_array(Pool *pool, const VtkDocument *document, const VtkArray *array, bool known,
                        int64_t count, const Log *log, double **tags) {
    if (!array || array->parent != PARENT_CELL_DATA || array->components != 1 ||
        !vtk_holds_numbers(array) || is_misleading(array->name))
        return NULL;
    double *values;
    TRY(vtk_read_numbers(pool, document, array, count, &values));
    int most = (int)fmin(SOUP_SOLIDS_MAX, 0.5 * count);
    int different = count_values(values, count, known ? SOUP_SOLIDS_MAX : most);
    if (different < 2 || (!known && different > most)) {
        pool_free(pool, values);
        return NULL;
    }
    log_message(log, LOG_NOTE, "the groups are the values of the cell array %s", array->name);
    *tags = values;
    return NULL;
}

Error *vtk_read_tags(Pool *pool, const VtkDocument *document, int64_t count, const Log *log,
                     double **tags) {
    *tags = NULL;
    for (int i = 0; i < LENGTH(KNOWN) && !*tags; i++)
        TRY(try_array(pool, document, vtk_find_array(document, PARENT_CELL_DATA, KNOWN[i]), true,
                      count, log, tags));
    for (int i = 0; i < document->array_count && !*tags; i++)
        TRY(try_array(pool, document, &document->arrays[i], false, count, log, tags));
    return NULL;
}
