/* Physical names, and the entities through which version 4 puts elements into physical groups. */
#include <stdlib.h>

#include "mesh/read/msh/file.h"

/* For structures that start with a dimension and a tag. */
static int by_dim_and_tag(const void *a, const void *b) {
    int p[2], q[2];
    memcpy(p, a, sizeof p);
    memcpy(q, b, sizeof q);
    int k = p[0] == q[0];
    return (p[k] > q[k]) - (p[k] < q[k]);
}

static const void *look_up(const void *items, int32_t count, size_t size, int dim, int tag) {
    return count ? bsearch((int[]){dim, tag}, items, count, size, by_dim_and_tag) : NULL;
}

const char *msh_find_name(const MshFile *file, int dim, int tag) {
    const PhysicalName *found = look_up(file->names, file->name_count, sizeof *found, dim, tag);
    return found && *found->name ? found->name : NULL;
}

const Entity *msh_find_entity(const MshFile *file, int dim, int tag) {
    return look_up(file->entities, file->entity_count, sizeof(Entity), dim, tag);
}

Error *msh_read_names(MshFile *file) {
    if (!file->sections[SECTION_NAMES].begin)
        return NULL;
    Scanner s = msh_scanner(file, SECTION_NAMES);
    s.binary = false;
    int32_t count = scan_count(&s, 2);
    TRY(s.error);
    NEW(file->pool, file->names, (size_t)3 * count);
    for (int32_t i = 0; i < count; i++) {
        int first = scan_int(&s);
        bool every_dim = *scan_place(&s) == '"'; /* version 2.0 gives only the tag */
        int tag = every_dim ? first : scan_int(&s);
        TRY(s.error);
        const char *name = NULL;
        TRY(scan_name(file->pool, &s, &name));
        for (int dim = 1; dim <= 3; dim++)
            if (every_dim || dim == first)
                file->names[file->name_count++] = (PhysicalName){dim, abs(tag), name, every_dim};
        file->has_volumes |= !every_dim && first == 3;
    }
    qsort(file->names, file->name_count, sizeof *file->names, by_dim_and_tag);
    return scan_finish(&s);
}

Error *msh_add_physical(MshFile *file, int tag, Physicals *physicals) {
    tag = abs(tag); /* the sign is an orientation */
    if (tag == 0)
        return NULL;
    for (int32_t i = 0; i < physicals->count; i++)
        if (file->physicals[physicals->first + i] == tag)
            return NULL;
    RESERVE(file->pool, file->physicals, file->physical_count + 1);
    physicals->first = file->physical_count - physicals->count++;
    file->physicals[file->physical_count++] = tag;
    return NULL;
}

static Error *add_entity(MshFile *file, Entity entity) {
    RESERVE(file->pool, file->entities, file->entity_count + 1);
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
        int tag = scan_int(s);
        TRY(s->error);
        if (parent_dim == dim) /* a cut between partitions carries the tags of what it cuts */
            TRY(msh_add_physical(file, tag, &entity.physicals));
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
