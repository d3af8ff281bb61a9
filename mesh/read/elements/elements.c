#include "mesh/read/elements/elements.h"

#include <stdlib.h>

#include "mesh/check/build.h"

Error *elements_check_count(int64_t count) {
    if (count > MESH_CELLS_MAX)
        return error_input("the mesh has more than the %d cells that one process can index: give "
                           "a coarser one, and reach the size with --refine on several ranks",
                           MESH_CELLS_MAX);
    return NULL;
}

static ElementRun *last_run(Elements *elements, ElementType type) {
    ElementList *list = &elements->lists[TOPOLOGIES[type.kind].dim];
    return list->run_count ? &list->runs[list->run_count - 1] : NULL;
}

static bool are_alike(const ElementRun *a, const ElementRun *b) {
    return a->type.kind == b->type.kind && a->type.order == b->type.order &&
           a->type.nodes == b->type.nodes && a->type.numbering == b->type.numbering &&
           a->tags.first == b->tags.first && a->tags.count == b->tags.count &&
           a->partition == b->partition;
}

Error *elements_add(Elements *elements, ElementRun like, int32_t count, ElementSlots *slots) {
    ElementList *list = &elements->lists[TOPOLOGIES[like.type.kind].dim];
    TRY(elements_check_count((int64_t)list->count + count));
    size_t nodes = (size_t)count * like.type.nodes;
    RESERVE(elements->pool, list->nodes, list->node_count + nodes);
    RESERVE(elements->pool, list->places, list->count + count);
    const ElementRun *last = last_run(elements, like.type);
    if (!last || !are_alike(last, &like)) {
        RESERVE(elements->pool, list->runs, list->run_count + 1);
        like.begin = list->count;
        like.first_node = list->node_count;
        list->runs[list->run_count++] = like;
    }
    *slots = (ElementSlots){&list->nodes[list->node_count], &list->places[list->count]};
    list->node_count += nodes;
    list->count += count;
    list->runs[list->run_count - 1].end = list->count;
    return NULL;
}

Error *elements_add_one(Elements *elements, ElementRun like, int tag, const int32_t *nodes,
                        const char *place) {
    const ElementRun *last = last_run(elements, like.type);
    if (last && last->tags.count == 1 && elements->tags[last->tags.first] == tag)
        like.tags = last->tags;
    else if (tag >= 0)
        TRY(elements_add_tag(elements, tag, &like.tags));
    ElementSlots slots;
    TRY(elements_add(elements, like, 1, &slots));
    memcpy(slots.nodes, nodes, like.type.nodes * sizeof *nodes);
    *slots.places = place;
    return NULL;
}

Error *elements_add_tag(Elements *elements, int tag, TagSet *set) {
    for (int32_t i = 0; i < set->count; i++)
        if (elements->tags[set->first + i] == tag)
            return NULL;
    TRY(elements_check_count(elements->tag_count));
    RESERVE(elements->pool, elements->tags, elements->tag_count + 1);
    set->first = elements->tag_count - set->count++;
    elements->tags[elements->tag_count++] = tag;
    return NULL;
}

Error *elements_add_name(Elements *elements, TagName name) {
    RESERVE(elements->pool, elements->names, elements->name_count + 1);
    elements->names[elements->name_count++] = name;
    return NULL;
}

static int by_dim_and_tag(const void *first, const void *second) {
    const TagName *a = first, *b = second;
    return a->dim != b->dim ? a->dim - b->dim : (a->tag > b->tag) - (a->tag < b->tag);
}

void elements_sort_names(Elements *elements) {
    if (elements->name_count)
        qsort(elements->names, elements->name_count, sizeof *elements->names, by_dim_and_tag);
}

const char *elements_find_name(const Elements *elements, int dim, int tag) {
    if (!elements->name_count)
        return NULL;
    const TagName *found = bsearch(&(TagName){.dim = dim, .tag = tag}, elements->names,
                                   elements->name_count, sizeof *found, by_dim_and_tag);
    return found && *found->name ? found->name : NULL;
}
