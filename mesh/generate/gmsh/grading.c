/* The small segments are kept in a k-d tree, and Gmsh asks for the size at each new point. */
#include "mesh/generate/gmsh/grading.h"

#include <stdlib.h>

#include "mesh/generate/gmsh/entities.h"

/* A longer segment, as a share of the largest size, owes its length only to rounding. */
static const double SMALL = 0.7;

/* The middle source of a range splits it, and holds the box and the least size of the range. */
typedef struct {
    Vec3 point;
    double size;
    Bounds range_box;
    double range_size;
} Source;

typedef struct {
    Grading grading;
    size_t count;
    Source *sources;
} SizeField;

static void add_segments(SizeField *field, const ElementBlock *block) {
    field->sources = gmsh_resize(field->sources, field->count + block->count, sizeof(Source));
    for (size_t first = 0; first < block->count * block->nodes; first += block->nodes) {
        Vec3 a = vec3_at(block->points, first), b = vec3_at(block->points, first + 1);
        double length = vec3_distance(a, b);
        if (length > 0 && length < SMALL * field->grading.most)
            field->sources[field->count++] = (Source){.point = vec3_times(0.5, vec3_plus(a, 1, b)),
                                                      .size = fmax(length, field->grading.least)};
    }
}

static SizeField find_sources(Gmsh *gmsh, Grading grading) {
    SizeField field = {.grading = grading};
    GMSH(gmsh, ModelMeshGenerate, 1);
    Entities curves = gmsh_entities(gmsh, 1);
    for (size_t i = 0; i < curves.count; i++) {
        ElementBlocks blocks = gmsh_elements(gmsh, curves.items[i]);
        for (size_t k = 0; k < blocks.count; k++)
            add_segments(&field, &blocks.items[k]);
    }
    GMSH(gmsh, ModelMeshClear, NULL, 0);
    return field;
}

static int compare_along(const void *a, const void *b, void *axis) {
    Vec3 apart = vec3_minus(((const Source *)a)->point, ((const Source *)b)->point);
    double ahead = vec3_dot(apart, *(const Vec3 *)axis);
    return (ahead > 0) - (ahead < 0);
}

static void build_tree(Source *sources, size_t count) {
    if (count == 0)
        return;
    Bounds box = {sources->point, sources->point};
    double size = INFINITY;
    for (size_t i = 0; i < count; i++) {
        box = bounds_union(box, (Bounds){sources[i].point, sources[i].point});
        size = fmin(size, sources[i].size);
    }
    Vec3 extent = vec3_minus(box.high, box.low);
    double widest = fmax(extent.x, fmax(extent.y, extent.z));
    Vec3 axis = {extent.x == widest, extent.y == widest, extent.z == widest};
    qsort_r(sources, count, sizeof *sources, compare_along, &axis);
    Source *middle = &sources[count / 2];
    middle->range_box = box;
    middle->range_size = size;
    build_tree(sources, count / 2);
    build_tree(middle + 1, (count - 1) / 2);
}

static double distance_to_box(Bounds box, Vec3 x) {
    Bounds wider = bounds_union(box, (Bounds){x, x});
    return vec3_distance(vec3_minus(wider.high, wider.low), vec3_minus(box.high, box.low));
}

/* The least of `size` and of what these sources allow at x. */
static double limit_size(const Source *sources, size_t count, double growth, Vec3 x, double size) {
    if (count == 0)
        return size;
    const Source *middle = &sources[count / 2];
    if (middle->range_size + growth * distance_to_box(middle->range_box, x) >= size)
        return size;
    size = fmin(size, middle->size + growth * vec3_distance(middle->point, x));
    size = limit_size(sources, count / 2, growth, x, size);
    return limit_size(middle + 1, (count - 1) / 2, growth, x, size);
}

static double size_at(int dim, int tag, double x, double y, double z, double size, void *context) {
    (void)dim, (void)tag;
    const SizeField *field = context;
    return limit_size(field->sources, field->count, field->grading.growth, (Vec3){x, y, z},
                      fmin(size, field->grading.most));
}

#if GMSH_BEFORE_4_9
/* Gmsh then takes the least of this size and its own. */
static double size_alone_at(int dim, int tag, double x, double y, double z, void *context) {
    return size_at(dim, tag, x, y, z, INFINITY, context);
}
#define SIZE_CALLBACK size_alone_at
#else
#define SIZE_CALLBACK size_at
#endif

size_t grading_count_small(Gmsh *gmsh, Grading grading) {
    SizeField field = find_sources(gmsh, grading);
    free(field.sources);
    return field.count;
}

void grading_apply(Gmsh *gmsh, Grading grading) {
    SizeField *field = gmsh_allocate(1, sizeof *field);
    *field = find_sources(gmsh, grading);
    build_tree(field->sources, field->count);
    gmsh_set(gmsh, "Mesh.MeshSizeExtendFromBoundary", 0);
    GMSH(gmsh, ModelMeshSetSizeCallback, SIZE_CALLBACK, field);
}
