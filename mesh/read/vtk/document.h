/* A VTK XML file, taken apart into its arrays, which are still encoded. */
#pragma once

#include "base/text.h"

/* The element that an array stands in. The lists of cells are in the order of their cell data. */
typedef enum {
    PARENT_POINTS,
    PARENT_CELL_DATA,
    PARENT_CELLS,
    PARENT_VERTS,
    PARENT_LINES,
    PARENT_POLYS,
    PARENT_STRIPS,
    PARENT_OTHER
} VtkParent;

typedef struct {
    VtkParent parent;
    const char *name, *type, *format; /* its attributes; "" where one is missing */
    int64_t components, offset;
    Text content; /* unless it is appended */
    size_t line;
} VtkArray;

typedef struct {
    const char *type, *byte_order, *header_type, *compressor; /* as for an array */
    int piece_count;
    int64_t count[PARENT_OTHER]; /* of points, and of the cells of each list */
    int array_count;
    VtkArray *arrays;
    const char *appended, *end; /* what follows the "_" of AppendedData, or NULL */
    bool appended_raw;
} VtkDocument;

/* `document` points into `text`. */
Error *vtk_read_document(Pool *pool, Text text, VtkDocument *document);

/* The first array there with that name, or with any if `name` is NULL. NULL if there is none. */
const VtkArray *vtk_find_array(const VtkDocument *document, VtkParent parent, const char *name);
