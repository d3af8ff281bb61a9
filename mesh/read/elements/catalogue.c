#include "mesh/read/elements/catalogue.h"

#include <assert.h>
#include <stdlib.h>

static int by_tag(const void *a, const void *b) {
    int p = ((const Region *)a)->tag, q = ((const Region *)b)->tag;
    return (p > q) - (p < q);
}

int catalogue_find(const Catalogue *catalogue, int tag) {
    const Region *found =
        bsearch(&(Region){.tag = tag}, catalogue->groups, catalogue->count, sizeof *found, by_tag);
    assert(found);
    return (int)(found - catalogue->groups);
}

int catalogue_smallest(const Catalogue *catalogue, const Elements *elements,
                       const ElementRun *run) {
    int smallest = -1;
    for (int32_t i = 0; i < run->tags.count; i++) {
        int group = catalogue_find(catalogue, elements->tags[run->tags.first + i]);
        if (smallest < 0 || catalogue->groups[group].cells < catalogue->groups[smallest].cells)
            smallest = group;
    }
    return smallest;
}

/* Every mention of a group, by a run or as a name. */
static Error *list_mentions(Pool *pool, const Simplices *simplices, Catalogue *all) {
    const Elements *elements = simplices->elements;
    const ElementList *list = &elements->lists[simplices->dim];
    RESERVE(pool, all->groups, elements->name_count);
    for (int32_t i = 0; i < elements->name_count; i++)
        if (elements->names[i].dim == simplices->dim && !elements->names[i].if_used)
            all->groups[all->count++] = (Region){.tag = elements->names[i].tag};
    for (int32_t run = 0, simplex = 0; run < list->run_count; run++) {
        int32_t first = simplex;
        while (simplex < simplices->count && simplices->parents[simplex].run == run)
            simplex++;
        TagSet tags = list->runs[run].tags;
        TRY(elements_check_count((int64_t)all->count + tags.count));
        RESERVE(pool, all->groups, (size_t)all->count + tags.count);
        for (int32_t i = 0; i < tags.count; i++)
            all->groups[all->count++] =
                (Region){.tag = elements->tags[tags.first + i], .cells = simplex - first};
    }
    return NULL;
}

Error *catalogue_create(Pool *pool, const Simplices *simplices, Catalogue *catalogue) {
    SCRATCH(scratch);
    Catalogue all = {0};
    TRY(list_mentions(scratch, simplices, &all));
    qsort(all.groups, all.count, sizeof *all.groups, by_tag);
    int count = 0;
    for (int i = 0; i < all.count; i++)
        if (count && all.groups[count - 1].tag == all.groups[i].tag)
            all.groups[count - 1].cells += all.groups[i].cells;
        else
            all.groups[count++] = all.groups[i];
    for (Region *group = all.groups; group < all.groups + count; group++) {
        const char *name = elements_find_name(simplices->elements, simplices->dim, group->tag);
        group->name = name ? pool_format(pool, "%s", name) : pool_format(pool, "%d", group->tag);
        REQUIRE_MEMORY(group->name);
    }
    catalogue->count = count;
    NEW_COPY(pool, catalogue->groups, all.groups, count);
    return NULL;
}
