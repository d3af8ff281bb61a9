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

/* Blocks may share their tags, so these may have been restored already. */
static void restore_block(MshFile *file, int dim, Block *block) {
    for (int32_t i = 0; i < block->physicals.count; i++) {
        int *tag = &file->physicals[block->physicals.first + i];
        const char *name = msh_find_name(file, dim, *tag), *parent = parent_in(name);
        if (!parent)
            continue;
        char *after = NULL;
        block->partition = (int)strtol(name + strlen(PART_START), &after, 10);
        int group = (int)strtol(parent, NULL, 10);
        if (*after == ',' || group <= 0)
            block->physicals.count = 0; /* a cut between partitions, or in no group */
        else
            *tag = group;
    }
}

void msh_restore_groups(MshFile *file) {
    for (int dim = 1; dim <= 3; dim++)
        for (int32_t b = 0; b < file->simplices[dim].block_count; b++)
            restore_block(file, dim, &file->simplices[dim].blocks[b]);
    int32_t kept = 0;
    for (int32_t i = 0; i < file->name_count; i++)
        if (!parent_in(file->names[i].name))
            file->names[kept++] = file->names[i];
    file->name_count = kept;
}

Error *msh_check_whole(const MshFile *file, const Simplices *cells, const Log *log) {
    int partition = NO_PARTITION;
    for (int32_t b = 0; b < cells->block_count; b++) {
        const Block *block = &cells->blocks[b];
        if (block->begin == block->end)
            continue;
        if (block->partition == NO_PARTITION || (partition && partition != block->partition))
            return NULL;
        partition = block->partition;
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
