/* The one way from elements of any kind, with tags, to the arrays that mesh_build takes. */
#include <inttypes.h>

#include "mesh/check/build.h"
#include "mesh/read/elements/convert.h"
#include "mesh/read/elements/regions.h"

static Error *locate_cell(const void *source, int32_t cell, Error *error) {
    const Simplices *cells = source;
    ElementKind kind = simplices_run(cells, cell)->type.kind;
    if (!element_is_simplex(kind))
        error = error_context(error, "after splitting a %s", TOPOLOGIES[kind].name);
    const char *place = cells->elements->lists[cells->dim].places[cells->parents[cell].element];
    return place ? scanner_locate(&cells->elements->scanner, place, error) : error;
}

static bool place_node(const void *source, int32_t cell, const int index[4], double point[3]) {
    vec3_store(point, 0, simplices_node(source, cell, index));
    return true;
}

static bool place_node_from_outside(const void *source, int32_t cell, const int index[4],
                                    double point[3]) {
    const Simplices *cells = source;
    const double *corner[4] = {0};
    for (int k = 0; k <= cells->dim; k++)
        corner[k] = &cells->elements->points[(size_t)simplices_corners(cells, cell)[k] * 3];
    const OutsideShape *shape = &cells->elements->outside_shape;
    return shape->node(shape->context, corner, index, point);
}

/* Groups that share a name become one, with the lowest of their tags. */
static Error *merge_groups(const Elements *elements, const Catalogue *catalogue, int32_t *group_of,
                           MeshArrays *arrays) {
    Group *groups;
    NEW(elements->pool, groups, catalogue->count);
    for (int i = 0; i < catalogue->count; i++) {
        const Region *tagged = &catalogue->groups[i];
        int group = elements->name_count ? 0 : i;
        while (group < arrays->group_count && strcmp(groups[group].name, tagged->name) != 0)
            group++;
        if (group == arrays->group_count)
            groups[arrays->group_count++] = (Group){.name = tagged->name, .tag = tagged->tag};
        group_of[i] = group;
    }
    arrays->groups = groups;
    return NULL;
}

static Error *list_facets(Elements *elements, MeshArrays *arrays) {
    int dim = arrays->dim;
    Simplices list;
    Catalogue catalogue;
    TRY(simplices_create(elements, dim - 1, false, &list));
    TRY(catalogue_create(elements->pool, &list, &catalogue));
    int64_t total = 0;
    for (int i = 0; i < catalogue.count; i++)
        total += catalogue.groups[i].cells;
    if (total >= INT32_MAX)
        return error_input("the groups hold more facets than can be indexed: use fewer groups");

    int32_t *group_of, *facets, *facet_group;
    NEW(elements->pool, group_of, catalogue.count);
    NEW(elements->pool, facets, total * dim);
    NEW(elements->pool, facet_group, total);
    TRY(merge_groups(elements, &catalogue, group_of, arrays));
    for (int32_t facet = 0; facet < list.count; facet++) {
        TagSet tags = simplices_run(&list, facet)->tags;
        for (int32_t i = tags.first; i < tags.first + tags.count; i++) {
            memcpy(&facets[(size_t)arrays->facet_count * dim], simplices_corners(&list, facet),
                   dim * sizeof *facets);
            facet_group[arrays->facet_count++] =
                group_of[catalogue_find(&catalogue, elements->tags[i])];
        }
    }
    arrays->facets = facets;
    arrays->facet_group = facet_group;
    return NULL;
}

static Error *list_cells(Pool *pool, const MeshRequest *request, Simplices *cells,
                         MeshArrays *arrays, MeshOrigin *origin) {
    Catalogue regions;
    TRY(catalogue_create(pool, cells, &regions));
    arrays->region_count = origin->region_count = regions.count;
    arrays->regions = origin->regions = regions.groups;
    int32_t *cell_region = NULL;
    if (regions.count || request->region)
        TRY(regions_choose_cells(cells->elements->pool, &regions, request->region, cells,
                                 &cell_region));
    arrays->cell_region = cell_region;
    arrays->cut_out = request->region != NULL;
    arrays->cell_count = cells->count;
    arrays->cells = cells->corners;
    return NULL;
}

static void warn_of_changes(const ElementList *list, bool straight, const Log *log) {
    int64_t count[ELEMENT_KIND_COUNT] = {0}, straightened = 0;
    for (const ElementRun *run = list->runs; run < list->runs + list->run_count; run++) {
        count[run->type.kind] += run->end - run->begin;
        if (run->type.order == 1 && run->type.nodes > TOPOLOGIES[run->type.kind].corners)
            straightened += run->end - run->begin;
    }
    for (ElementKind kind = 0; kind < ELEMENT_KIND_COUNT; kind++)
        if (count[kind] && !element_is_simplex(kind))
            log_message(log, LOG_WARNING, "%" PRId64 " %s are split into %s", count[kind],
                        TOPOLOGIES[kind].plural,
                        TOPOLOGIES[kind].dim == 2 ? "triangles" : "tetrahedra");
    if (straightened && !straight)
        log_message(log, LOG_WARNING,
                    "%" PRId64 " cells of a high-order type are read by their corners, so curved "
                    "boundaries become straight between them: cells of second order keep their "
                    "shape",
                    straightened);
}

Error *elements_to_mesh(Pool *pool, Elements *elements, const MeshRequest *request, const Log *log,
                        Mesh *mesh, MeshOrigin *origin) {
    int dim = elements->lists[3].count ? 3 : 2;
    if (!elements->lists[dim].count)
        return error_input("the file has no triangles, quadrilaterals or solid cells: mesh the "
                           "geometry and export it again");
    origin->format = elements->format;
    Simplices cells;
    TRY(simplices_create(elements, dim, !request->straight, &cells));
    MeshArrays arrays = {.dim = dim,
                         .point_count = elements->point_count,
                         .points = elements->points,
                         .order = cells.order > 1 ? cells.order : 0,
                         .node = place_node,
                         .thin_walls = request->thin_walls,
                         .periodic = request->periodic,
                         .locate = locate_cell,
                         .source = &cells};
    if (elements->outside_shape.order && !request->straight) {
        arrays.order = elements->outside_shape.order;
        arrays.node = place_node_from_outside;
    }
    TRY(list_cells(pool, request, &cells, &arrays, origin));
    TRY(list_facets(elements, &arrays));
    TRY(mesh_build(pool, &arrays, log, mesh));
    warn_of_changes(&elements->lists[dim], request->straight, log);
    if (elements->is_periodic && !request->periodic.count)
        log_message(log, LOG_WARNING,
                    "the mesh's periodicity is not used, and those boundaries take conditions like "
                    "any other: to join the groups A and B, pass --bc A=periodic:B");
    return NULL;
}
