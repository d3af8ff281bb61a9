#include "mesh/read/elements/regions.h"

#include <stdio.h>

#include "base/hash.h"
#include "mesh/read/elements/split.h"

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

/* The cells while they are being chosen. */
typedef struct {
    const Catalogue *regions;
    Simplices *cells;
    int32_t *region;
    bool *kept;
} Choice;

/* `marked` is NULL if all regions are wanted. */
static void mark_cells(const Choice *choice, const bool *marked) {
    const Elements *elements = choice->cells->elements;
    const ElementRun *last = NULL;
    int region = -1;
    bool kept = false;
    for (int32_t cell = 0; cell < choice->cells->count; cell++) {
        const ElementRun *run = simplices_run(choice->cells, cell);
        if (run != last) {
            region = catalogue_smallest(choice->regions, elements, run);
            kept = !marked;
            for (int32_t i = 0; i < run->tags.count && !kept; i++)
                kept = marked[catalogue_find(choice->regions, elements->tags[run->tags.first + i])];
            last = run;
        }
        choice->region[cell] = region < 0 ? REGION_NONE : region;
        choice->kept[cell] = kept;
    }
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

/* Each listing of an element that is split about its centre has a point of its own there. */
static int corners_in_file(const Simplices *cells, int32_t cell) {
    return cells->dim + (cells->parents[cell].corner[cells->dim] != SPLIT_CENTRE);
}

static bool same_cell(const Simplices *cells, int32_t first, int32_t second) {
    const int32_t *a = simplices_corners(cells, first), *b = simplices_corners(cells, second);
    const double *points = cells->elements->points;
    int corners = corners_in_file(cells, first), last = cells->dim;
    return same_corners(a, b, corners) &&
           (corners > last ||
            vec3_distance(vec3_at(points, a[last]), vec3_at(points, b[last])) == 0);
}

static int64_t region_size(const Choice *choice, int32_t cell) {
    int32_t region = choice->region[cell];
    return region == REGION_NONE ? INT64_MAX : choice->regions->groups[region].cells;
}

/* Of two listings of one cell, the first that is kept stays. Returns the one that now stands for
 * both. */
static int32_t merge_listings(const Choice *choice, int32_t first, int32_t second) {
    int32_t stays = choice->kept[first] ? first : second, goes = first + second - stays;
    if (region_size(choice, goes) < region_size(choice, stays))
        choice->region[stays] = choice->region[goes];
    choice->kept[goes] = false;
    return stays;
}

static Error *merge_repeats(const Choice *choice) {
    const Simplices *cells = choice->cells;
    size_t size = 2;
    while (size < (size_t)2 * cells->count)
        size *= 2;
    SCRATCH(scratch);
    int32_t *slots;
    NEW(scratch, slots, size);
    memset(slots, -1, size * sizeof *slots);
    for (int32_t cell = 0; cell < cells->count; cell++) {
        const int32_t *corners = simplices_corners(cells, cell);
        size_t slot = 0;
        for (int k = 0; k < corners_in_file(cells, cell); k++)
            slot = (slot + hash_mix(corners[k])) & (size - 1);
        while (slots[slot] >= 0 && !same_cell(cells, slots[slot], cell))
            slot = (slot + 1) & (size - 1);
        slots[slot] = slots[slot] < 0 ? cell : merge_listings(choice, slots[slot], cell);
    }
    return NULL;
}

static void drop_unkept(const Choice *choice) {
    Simplices *cells = choice->cells;
    int32_t count = 0;
    for (int32_t cell = 0; cell < cells->count; cell++) {
        if (choice->kept[cell] && count < cell) {
            memcpy(simplices_corners(cells, count), simplices_corners(cells, cell),
                   (cells->dim + 1) * sizeof *cells->corners);
            cells->parents[count] = cells->parents[cell];
            choice->region[count] = choice->region[cell];
        }
        count += choice->kept[cell];
    }
    cells->count = count;
}

Error *regions_choose_cells(Pool *pool, const Catalogue *regions, const char *wanted,
                            Simplices *cells, int32_t **cell_region) {
    SCRATCH(scratch);
    bool *marked = NULL;
    if (wanted) {
        NEW(scratch, marked, regions->count);
        TRY(mark_regions(regions, wanted, marked));
    }
    Choice choice = {.regions = regions, .cells = cells};
    NEW(pool, choice.region, cells->count);
    NEW(scratch, choice.kept, cells->count);
    mark_cells(&choice, marked);
    if (cells->elements->repeats_cells && regions->count > 1)
        TRY(merge_repeats(&choice));
    drop_unkept(&choice);
    *cell_region = choice.region;
    return NULL;
}
