/* Physical names, and the entities through which version 4 puts elements into physical groups. */
#include <stdlib.h>

#include "mesh/read/msh/file.h"

static int by_dim_and_tag(const void *first, const void *second) {
    const Entity *a = first, *b = second;
    return a->dim != b->dim ? a->dim - b->dim : (a->tag > b->tag) - (a->tag < b->tag);
}

const Entity *msh_find_entity(const MshFile *file, int dim, int tag) {
    if (!file->entity_count)
        return NULL;
    return bsearch(&(Entity){.dim = dim, .tag = tag}, file->entities, file->entity_count,
                   sizeof(Entity), by_dim_and_tag);
}

Error *msh_read_names(MshFile *file) {
    if (!file->sections[SECTION_NAMES].begin)
        return NULL;
    Scanner s = msh_scanner(file, SECTION_NAMES);
    s.binary = false;
    int32_t count = scan_count(&s, 2);
    TRY(s.error);
    for (int32_t i = 0; i < count; i++) {
        int first = scan_int(&s);
        bool every_dim = *scan_place(&s) == '"'; /* version 2.0 gives only the tag */
        int tag = every_dim ? first : scan_int(&s);
        TRY(s.error);
        const char *name = NULL;
        TRY(scan_name(file->elements.pool, &s, &name));
        for (int dim = 1; dim <= 3; dim++)
            if (every_dim || dim == first)
                TRY(elements_add_name(&file->elements, (TagName){dim, abs(tag), name, every_dim}));
        file->has_volumes |= !every_dim && first == 3;
    }
    elements_sort_names(&file->elements);
    return scan_finish(&s);
}

static Error *add_entity(MshFile *file, Entity entity) {
    RESERVE(file->elements.pool, file->entities, file->entity_count + 1);
    file->entities[file->entity_count++] = entity;
    return NULL;
}

static Error *read_entity(MshFile *file, Scanner *s, int dim, bool partitioned) {
    Entity entity = {.dim = dim, .tag = scan_int(s)};
    int parent_dim = dim;
    if (partitioned) {
        parent_dim = scan_int(s);
        scan_int(s);
        int32_t partitions = scan_count(s, 1);
        file->partitions_meet |= partitions > 1;
        for (int32_t i = 0; i < partitions; i++)
            entity.partition = abs(scan_int(s));
    }
    for (int i = dim == 0 && file->version == 41 ? 3 : 6; i > 0; i--)
        scan_real(s); /* its position or its bounding box */
    for (int32_t i = scan_count(s, 1); i > 0; i--) {
        int tag = abs(scan_int(s)); /* the sign is an orientation */
        TRY(s->error);
        if (parent_dim == dim) /* a cut between partitions carries the tags of what it cuts */
            TRY(elements_add_tag(&file->elements, tag, &entity.physicals));
    }
    for (int32_t i = dim > 0 ? scan_count(s, 1) : 0; i > 0; i--)
        scan_int(s); /* its boundary */
    TRY(s->error);
    return add_entity(file, entity);
}

static Error *read_entity_lists(MshFile *file, Scanner *s, bool partitioned) {
    int32_t counts[4];
    for (int dim = 0; dim <= 3; dim++)
        counts[dim] = scan_count(s, 5);
    TRY(s->error);
    file->has_volumes |= counts[3] > 0;
    for (int dim = 0; dim <= 3; dim++)
        for (int32_t i = 0; i < counts[dim]; i++)
            TRY(read_entity(file, s, dim, partitioned));
    return scan_finish(s);
}

static Error *read_partitions(MshFile *file) {
    Scanner s = msh_scanner(file, SECTION_PARTITIONS);
    int64_t partitions = scan_integer(&s, s.size_bytes);
    file->partition_count = partitions > 0 && partitions < INT32_MAX ? (int)partitions : 0;
    for (int32_t i = scan_count(&s, 2); i > 0; i--) {
        Entity ghost = {.dim = file->has_volumes ? 3 : 2, .partition = GHOST_PARTITION};
        ghost.tag = scan_int(&s);
        scan_int(&s);
        TRY(s.error);
        TRY(add_entity(file, ghost));
        file->partitions_meet = true;
    }
    return read_entity_lists(file, &s, true);
}

Error *msh_read_entities(MshFile *file) {
    if (file->version < 40)
        return NULL;
    if (file->sections[SECTION_ENTITIES].begin) {
        Scanner s = msh_scanner(file, SECTION_ENTITIES);
        TRY(read_entity_lists(file, &s, false));
    }
    if (file->sections[SECTION_PARTITIONS].begin)
        TRY(read_partitions(file));
    if (file->entity_count)
        qsort(file->entities, file->entity_count, sizeof *file->entities, by_dim_and_tag);
    return NULL;
}
