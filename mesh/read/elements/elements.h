/* What a mesh file holds, in one form for every format: points, and elements of any kind and order
 * with the tags of their groups. A parser fills it, and convert.h makes a mesh or a surface of it.
 */
#pragma once

#include "mesh/read/elements/topology.h"
#include "mesh/read/scanner.h"

/* The tags tags[first .. first + count] of an Elements. None is negative. */
typedef struct {
    int32_t first, count;
} TagSet;

enum { NO_TAG = -1, NO_PARTITION = 0 };

/* The elements begin .. end of a list, which are alike. */
typedef struct {
    ElementType type;
    TagSet tags;
    int partition;
    int32_t begin, end;
    size_t first_node;
} ElementRun;

/* The elements of one dimension. */
typedef struct {
    int32_t count, run_count;
    ElementRun *runs;
    size_t node_count;
    int32_t *nodes;      /* indices of points, which the parser has checked */
    const char **places; /* of each element in the file, or NULL */
} ElementList;

typedef struct {
    int dim, tag;
    const char *name;
    bool if_used; /* the file gave no dimension, so there is such a group only if it has elements */
} TagName;

/* A true shape that is known apart from the elements. `node` is as in MeshArrays, but is given the
 * x, y, z of the corners of a simplex. */
typedef struct {
    int order; /* 0 if there is none */
    bool (*node)(const void *context, const double *const corner[4], const int index[4],
                 double point[3]);
    const void *context;
} OutsideShape;

/* Start from {.pool = ...}. It may point into the file's text. */
typedef struct {
    Pool *pool;
    const char *format; /* a literal: "UNV" */
    Scanner scanner;    /* names the places */
    bool repeats_cells; /* a cell may be listed once for each of its groups */
    bool is_periodic;   /* the file pairs some of its boundaries */

    int32_t point_count, tag_count, name_count;
    double *points; /* x, y, z for each */
    int *tags;
    TagName *names;
    ElementList lists[4]; /* by dimension */
    OutsideShape outside_shape;
} Elements;

/* Where the parser writes the nodes and the places of new elements, until it adds others. */
typedef struct {
    int32_t *nodes;
    const char **places;
} ElementSlots;

/* Appends `count` elements with the type, tags and partition of `like`. */
Error *elements_add(Elements *elements, ElementRun like, int32_t count, ElementSlots *slots);

/* Appends one, which is in the group `tag`, or in none if that is negative. */
Error *elements_add_one(Elements *elements, ElementRun like, int tag, const int32_t *nodes,
                        const char *place);

/* Adds a tag to a set that is empty or was the last to grow. */
Error *elements_add_tag(Elements *elements, int tag, TagSet *set);

/* `name.name` must last as long as the pool. Sort the names before looking one up. */
Error *elements_add_name(Elements *elements, TagName name);
void elements_sort_names(Elements *elements);

/* NULL if the group has none. */
const char *elements_find_name(const Elements *elements, int dim, int tag);

/* Refuses more elements or simplices than can be indexed. */
Error *elements_check_count(int64_t count);

static inline const int32_t *element_nodes(const ElementList *list, const ElementRun *run,
                                           int32_t element) {
    return &list->nodes[run->first_node + (size_t)(element - run->begin) * run->type.nodes];
}
