/* A partitioned mesh is read as if it were not. */
#include <stdlib.h>

#include "mesh/read/msh/file.h"

#define PART_START "_part{"
#define PHYSICAL_START "}_physical{"

/* The number that follows PHYSICAL_START in a partition's name, or NULL for any other name. */
static const char *parent_in(const char *name) {
    if (!name || strncmp(name, PART_START, strlen(PART_START)) != 0)
        return NULL;
    const char *parent = strstr(name, PHYSICAL_START);
    return parent ? parent + strlen(PHYSICAL_START) : NULL;
}

/* Runs may share their tags, so these may have been restored already. */
static void restore_run(Elements *elements, int dim, ElementRun *run) {
    for (int32_t i = 0; i < run->tags.count; i++) {
        int *tag = &elements->tags[run->tags.first + i];
        const char *name = elements_find_name(elements, dim, *tag), *parent = parent_in(name);
        if (!parent)
            continue;
        char *after = NULL;
        run->partition = (int)strtol(name + strlen(PART_START), &after, 10);
        int group = (int)strtol(parent, NULL, 10);
        if (*after == ',' || group <= 0)
            run->tags.count = 0; /* a cut between partitions, or in no group */
        else
            *tag = group;
    }
}

void msh_restore_groups(MshFile *file) {
    Elements *elements = &file->elements;
    for (int dim = 1; dim <= 3; dim++)
        for (int32_t r = 0; r < elements->lists[dim].run_count; r++)
            restore_run(elements, dim, &elements->lists[dim].runs[r]);
    int32_t kept = 0;
    for (int32_t i = 0; i < elements->name_count; i++)
        if (!parent_in(elements->names[i].name))
            elements->names[kept++] = elements->names[i];
    elements->name_count = kept;
}

Error *msh_check_whole(const MshFile *file, const ElementList *cells, const Log *log) {
    int partition = NO_PARTITION;
    for (int32_t r = 0; r < cells->run_count; r++) {
        const ElementRun *run = &cells->runs[r];
        if (run->partition == NO_PARTITION || (partition && partition != run->partition))
            return NULL;
        partition = run->partition;
    }
    if (file->partition_count > 1 && file->partitions_meet)
        return error_input("this is only partition %d of %d of a mesh: save the whole mesh in one "
                           "file (Mesh.PartitionSplitMeshFiles = 0), partitioned or not",
                           partition, file->partition_count);
    if (file->partition_count != 1) /* the others may be empty; version 2 does not count them */
        log_message(log, LOG_WARNING,
                    "every cell is in partition %d: if this file is one piece of a split mesh, "
                    "give the whole mesh instead",
                    partition);
    return NULL;
}
