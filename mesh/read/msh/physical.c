/* Physical groups: those of cells are regions to choose from, those of facets are boundaries. */
#include <stdio.h>
#include <stdlib.h>

#include "base/hash.h"
#include "mesh/read/msh/file.h"

static int by_region_tag(const void *a, const void *b) {
    int p = ((const Region *)a)->tag, q = ((const Region *)b)->tag;
    return (p > q) - (p < q);
}

/* The physical groups of one dimension, by ascending tag, with their numbers of simplices. */
typedef struct {
    int count;
    Region *groups;
} Catalogue;

static int find_tag(const Catalogue *catalogue, int tag) {
    const Region *found = bsearch(&(Region){.tag = tag}, catalogue->groups, catalogue->count,
                                  sizeof *found, by_region_tag);
    return found ? (int)(found - catalogue->groups) : -1;
}

/* Every mention of a group, in a block or as a name. */
static Error *list_mentions(const MshFile *file, int dim, Catalogue *all) {
    const Simplices *list = &file->simplices[dim];
    RESERVE(file->pool, all->groups, file->name_count);
    for (int32_t i = 0; i < file->name_count; i++)
        if (file->names[i].dim == dim && !file->names[i].any_dim)
            all->groups[all->count++] = (Region){.tag = file->names[i].tag};
    for (int32_t b = 0; b < list->block_count; b++) {
        const Block *block = &list->blocks[b];
        RESERVE(file->pool, all->groups, (size_t)all->count + block->physicals.count);
        for (int32_t i = 0; i < block->physicals.count; i++)
            all->groups[all->count++] = (Region){.tag = file->physicals[block->physicals.first + i],
                                                 .cells = block->end - block->begin};
    }
    return NULL;
}

static Error *make_catalogue(Pool *pool, const MshFile *file, int dim, Catalogue *catalogue) {
    Catalogue all = {0};
    TRY(list_mentions(file, dim, &all));
    qsort(all.groups, all.count, sizeof *all.groups, by_region_tag);
    int count = 0;
    for (int i = 0; i < all.count; i++)
        if (count && all.groups[count - 1].tag == all.groups[i].tag)
            all.groups[count - 1].cells += all.groups[i].cells;
        else
            all.groups[count++] = all.groups[i];
    for (Region *group = all.groups; group < all.groups + count; group++) {
        const char *name = msh_find_name(file, dim, group->tag);
        group->name = name ? pool_format(pool, "%s", name) : pool_format(pool, "%d", group->tag);
        REQUIRE_MEMORY(group->name);
    }
    catalogue->count = count;
    NEW_COPY(pool, catalogue->groups, all.groups, count);
    return NULL;
}

static Error *refuse_region(const Catalogue *regions, const char *wanted) {
    char list[600] = "";
    size_t used = 0;
    for (int i = 0; i < regions->count && used < sizeof list; i++)
        if (regions->groups[i].cells)
            used += snprintf(list + used, sizeof list - used, "%s\"%s\"", used ? ", " : "",
                             regions->groups[i].name);
    if (!used)
        return error_input("there is no region \"%s\", nor any other: leave out --region", wanted);
    return error_input("there is no region \"%s\" with cells: choose from %s", wanted, list);
}

/* Marks the regions with that very name, or else that name in any letter case, or else that tag. */
static Error *mark_regions(const Catalogue *regions, const char *wanted, bool *marked) {
    int tag;
    bool is_tag = text_to_int(wanted, &tag), any = false;
    for (int pass = 0; pass < 3 && !any; pass++)
        for (int i = 0; i < regions->count; i++) {
            const Region *region = &regions->groups[i];
            bool matches[] = {strcmp(region->name, wanted) == 0,
                              text_equal_ignoring_case(region->name, wanted),
                              is_tag && region->tag == tag};
            marked[i] = matches[pass] && region->cells;
            any |= marked[i];
        }
    return any ? NULL : refuse_region(regions, wanted);
}

static void move_cell(Simplices *cells, int corners, int32_t from, int32_t to) {
    memmove(&cells->corners[(size_t)to * corners], &cells->corners[(size_t)from * corners],
            corners * sizeof *cells->corners);
    cells->place[to] = cells->place[from];
}

static Error *keep_region(MshFile *file, int dim, const Catalogue *regions, const char *wanted) {
    bool *marked;
    NEW(file->pool, marked, regions->count);
    TRY(mark_regions(regions, wanted, marked));
    Simplices *cells = &file->simplices[dim];
    cells->count = 0;
    for (int32_t b = 0; b < cells->block_count; b++) {
        const Block *block = &cells->blocks[b];
        bool keep = false;
        for (int32_t i = 0; i < block->physicals.count; i++)
            keep |= marked[find_tag(regions, file->physicals[block->physicals.first + i])];
        for (int32_t cell = block->begin; keep && cell < block->end; cell++)
            move_cell(cells, dim + 1, cell, cells->count++);
    }
    return NULL;
}

static bool same_corners(const int32_t *a, const int32_t *b, int corners) {
    int in_a = 0, in_b = 0;
    for (int i = 0; i < corners; i++)
        for (int j = 0; j < corners; j++) {
            in_a |= (a[i] == b[j]) << i;
            in_b |= (a[i] == b[j]) << j;
        }
    return (in_a & in_b) == (1 << corners) - 1;
}

/* Version 2 lists a cell once for each of its groups. */
static Error *drop_repeats(Simplices *cells, int corners) {
    size_t size = 2;
    while (size < (size_t)2 * cells->count)
        size *= 2;
    SCRATCH(scratch);
    int32_t *slots, kept = 0;
    NEW(scratch, slots, size);
    memset(slots, -1, size * sizeof *slots);
    for (int32_t c = 0; c < cells->count; c++) {
        const int32_t *cell = &cells->corners[(size_t)c * corners];
        size_t slot = 0;
        for (int k = 0; k < corners; k++)
            slot = (slot + hash_mix(cell[k])) & (size - 1);
        while (slots[slot] >= 0 &&
               !same_corners(&cells->corners[(size_t)slots[slot] * corners], cell, corners))
            slot = (slot + 1) & (size - 1);
        if (slots[slot] < 0) {
            slots[slot] = kept;
            move_cell(cells, corners, c, kept++);
        }
    }
    cells->count = kept;
    return NULL;
}

Error *msh_choose_cells(Pool *pool, MshFile *file, const char *region, MeshArrays *arrays,
                        MeshOrigin *origin) {
    Catalogue regions = {0};
    TRY(make_catalogue(pool, file, arrays->dim, &regions));
    origin->region_count = regions.count;
    origin->regions = regions.groups;

    Simplices *cells = &file->simplices[arrays->dim];
    if (region)
        TRY(keep_region(file, arrays->dim, &regions, region));
    if (file->version < 40 && regions.count > 1)
        TRY(drop_repeats(cells, arrays->dim + 1));
    arrays->cut_out = region != NULL;
    arrays->cell_count = cells->count;
    arrays->cells = cells->corners;
    return NULL;
}

/* Physical groups that share a name become one group, with the lowest of their tags. */
static Error *merge_groups(const MshFile *file, const Catalogue *catalogue, int32_t *group_of,
                           MeshArrays *arrays) {
    Group *groups;
    NEW(file->pool, groups, catalogue->count);
    for (int i = 0; i < catalogue->count; i++) {
        const Region *physical = &catalogue->groups[i];
        int group = file->name_count ? 0 : i;
        while (group < arrays->group_count && strcmp(groups[group].name, physical->name) != 0)
            group++;
        if (group == arrays->group_count)
            groups[arrays->group_count++] = (Group){.name = physical->name, .tag = physical->tag};
        group_of[i] = group;
    }
    arrays->groups = groups;
    return NULL;
}

Error *msh_list_facets(MshFile *file, MeshArrays *arrays) {
    int dim = arrays->dim;
    Catalogue catalogue = {0};
    TRY(make_catalogue(file->pool, file, dim - 1, &catalogue));
    int64_t total = 0;
    for (int i = 0; i < catalogue.count; i++)
        total += catalogue.groups[i].cells;
    if (total >= INT32_MAX)
        return error_input("the groups hold more facets than can be indexed: use fewer groups");

    int32_t *group_of, *facets, *facet_group;
    NEW(file->pool, group_of, catalogue.count);
    NEW(file->pool, facets, total * dim);
    NEW(file->pool, facet_group, total);
    TRY(merge_groups(file, &catalogue, group_of, arrays));
    const Simplices *list = &file->simplices[dim - 1];
    for (int32_t b = 0; b < list->block_count; b++) {
        const Block *block = &list->blocks[b];
        for (int32_t i = 0; i < block->physicals.count; i++) {
            int group = group_of[find_tag(&catalogue, file->physicals[block->physicals.first + i])];
            for (int32_t facet = block->begin; facet < block->end; facet++) {
                memcpy(&facets[(size_t)arrays->facet_count * dim],
                       &list->corners[(size_t)facet * dim], dim * sizeof *facets);
                facet_group[arrays->facet_count++] = group;
            }
        }
    }
    arrays->facets = facets;
    arrays->facet_group = facet_group;
    return NULL;
}
