#include "mesh/read/elements/simplices.h"

#include "mesh/read/elements/split.h"

/* Runs are many, and their types few. */
static Error *find_lattices(const ElementList *list, bool curved, Pool *pool,
                            Simplices *simplices) {
    const Lattice *known[ELEMENT_KIND_COUNT][ELEMENT_ORDER_MAX + 1] = {0};
    NEW(pool, simplices->lattices, list->run_count);
    for (int32_t run = 0; run < list->run_count; run++) {
        ElementType type = list->runs[run].type;
        type.order = curved ? type.order : 1;
        const Lattice **lattice = &known[type.kind][type.order];
        if (!*lattice || (type.order > 1 && ((*lattice)->type.nodes != type.nodes ||
                                             (*lattice)->type.numbering != type.numbering))) {
            Lattice made = lattice_of_type(type);
            NEW_COPY(pool, *lattice, &made, 1);
        }
        simplices->lattices[run] = *lattice;
        simplices->order = type.order > simplices->order ? type.order : simplices->order;
    }
    return NULL;
}

static Vec3 reference_point(ElementKind kind, int corner) {
    if (corner != SPLIT_CENTRE)
        return reference_corner(kind, corner);
    Vec3 centre = {0};
    for (int k = 0; k < TOPOLOGIES[kind].corners; k++)
        centre = vec3_plus(centre, 1.0 / TOPOLOGIES[kind].corners, reference_corner(kind, k));
    return centre;
}

static Error *add_centre(Elements *elements, const Lattice *lattice, const int32_t *nodes) {
    if (elements->point_count == INT32_MAX)
        return error_input("the mesh has more points than can be indexed: give a coarser one");
    Vec3 centre = lattice_position(lattice, nodes, elements->points,
                                   reference_point(lattice->type.kind, SPLIT_CENTRE));
    RESERVE(elements->pool, elements->points, ((size_t)elements->point_count + 1) * 3);
    vec3_store(elements->points, elements->point_count++, centre);
    return NULL;
}

static Error *make_room(Pool *pool, Simplices *simplices, int32_t more) {
    int64_t count = (int64_t)simplices->count + more;
    TRY(elements_check_count(count));
    RESERVE(pool, simplices->corners, count * (simplices->dim + 1));
    RESERVE(pool, simplices->parents, count);
    return NULL;
}

static Error *copy_run(Pool *pool, const ElementList *list, int32_t run, Simplices *simplices) {
    const ElementRun *alike = &list->runs[run];
    TRY(make_room(pool, simplices, alike->end - alike->begin));
    for (int32_t element = alike->begin; element < alike->end; element++) {
        const int32_t *nodes = element_nodes(list, alike, element);
        for (int k = 0; k <= simplices->dim; k++)
            simplices_corners(simplices, simplices->count)[k] = nodes[k];
        simplices->parents[simplices->count++] = (Parentage){run, element, {0, 1, 2, 3}};
    }
    return NULL;
}

static Split split_element(const Elements *elements, ElementKind kind, const int32_t *nodes) {
    if (kind != ELEMENT_QUADRILATERAL)
        return split_solid(kind, nodes, elements->points);
    return elements->lists[3].count ? split_face(nodes, elements->points)
                                    : split_quadrilateral(nodes, elements->points);
}

static Error *split_run(Elements *elements, int32_t run, Simplices *simplices) {
    const ElementList *list = &elements->lists[simplices->dim];
    const ElementRun *alike = &list->runs[run];
    for (int32_t element = alike->begin; element < alike->end; element++) {
        const int32_t *nodes = element_nodes(list, alike, element);
        Split split = split_element(elements, alike->type.kind, nodes);
        if (split.has_centre)
            TRY(add_centre(elements, simplices->lattices[run], nodes));
        TRY(make_room(elements->pool, simplices, split.count));
        for (int i = 0; i < split.count; i++, simplices->count++) {
            Parentage *parent = &simplices->parents[simplices->count];
            *parent = (Parentage){.run = run, .element = element};
            for (int k = 0; k <= simplices->dim; k++) {
                int corner = parent->corner[k] = split.corners[i][k];
                simplices_corners(simplices, simplices->count)[k] =
                    corner == SPLIT_CENTRE ? elements->point_count - 1 : nodes[corner];
            }
        }
    }
    return NULL;
}

Error *simplices_create(Elements *elements, int dim, bool curved, Simplices *simplices) {
    const ElementList *list = &elements->lists[dim];
    *simplices = (Simplices){.elements = elements, .dim = dim, .order = 1};
    TRY(find_lattices(list, curved, elements->pool, simplices));
    TRY(make_room(elements->pool, simplices, list->count));
    for (int32_t run = 0; run < list->run_count; run++)
        TRY(element_is_simplex(list->runs[run].type.kind)
                ? copy_run(elements->pool, list, run, simplices)
                : split_run(elements, run, simplices));
    return NULL;
}

Vec3 simplices_node(const Simplices *simplices, int32_t simplex, const int index[4]) {
    const Parentage *parent = &simplices->parents[simplex];
    const ElementRun *run = simplices_run(simplices, simplex);
    Vec3 at = {0};
    for (int k = 0; k <= simplices->dim; k++)
        at = vec3_plus(at, (double)index[k] / simplices->order,
                       reference_point(run->type.kind, parent->corner[k]));
    const Elements *elements = simplices->elements;
    return lattice_position(simplices->lattices[parent->run],
                            element_nodes(&elements->lists[simplices->dim], run, parent->element),
                            elements->points, at);
}
