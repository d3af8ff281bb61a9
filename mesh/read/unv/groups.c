#include "mesh/read/unv/groups.h"

#include <stdlib.h>

enum { ENTITY_NODE = 7, ENTITY_ELEMENT = 8, GROUPS_MAX = 10000 };

/* The group's own number, unless an earlier group has that. */
static int choose_tag(UnvGroups *groups, int number) {
    bool taken = number < 0 || number > INT32_MAX - GROUPS_MAX;
    for (int g = 0; g < groups->group_count; g++)
        taken |= groups->groups[g].tag == number;
    int tag = taken ? groups->highest_tag + 1 : number;
    groups->highest_tag = tag > groups->highest_tag ? tag : groups->highest_tag;
    return tag;
}

static Error *read_members(Pool *pool, Scanner *s, int32_t count, int values, UnvGroup *group,
                           UnvGroups *groups) {
    TRY(elements_check_count((int64_t)groups->member_count + count));
    RESERVE(pool, groups->members, groups->member_count + count);
    for (int32_t i = 0; i < count && !s->error; i++) {
        int entity = scan_int(s), label = scan_int(s);
        for (int k = 2; k < values; k++)
            scan_int(s);
        group->has_nodes |= entity == ENTITY_NODE;
        group->has_elements |= entity == ENTITY_ELEMENT;
        if (entity == ENTITY_ELEMENT)
            groups->members[groups->member_count++] = (UnvMember){label, group->tag};
    }
    return s->error;
}

/* A group is a line of eight numbers from its own to the count of its members, a line with its
 * name, and the members. */
Error *unv_read_groups(Pool *pool, Scanner *s, int values, UnvGroups *groups) {
    while (scan_place(s) < s->end) {
        if (groups->group_count == GROUPS_MAX)
            return error_input("the file has more than %d groups: merge them", GROUPS_MAX);
        UnvGroup group = {.tag = choose_tag(groups, scan_int(s))};
        for (int k = 0; k < 6; k++)
            scan_int(s);
        int32_t count = scan_count(s, values);
        TRY(s->error);
        scan_past_line(s);
        TRY(scan_name(pool, s, &group.name));
        TRY(read_members(pool, s, count, values, &group, groups));
        RESERVE(pool, groups->groups, groups->group_count + 1);
        groups->groups[groups->group_count++] = group;
    }
    return s->error;
}

static int by_label_and_tag(const void *first, const void *second) {
    const UnvMember *a = first, *b = second;
    return a->label != b->label ? (a->label > b->label) - (a->label < b->label) : a->tag - b->tag;
}

Error *unv_finish_groups(UnvGroups *groups, const Log *log, Elements *elements) {
    const char *of_nodes = NULL;
    for (int g = groups->group_count - 1; g >= 0; g--) {
        const UnvGroup *group = &groups->groups[g];
        of_nodes = group->has_nodes && !group->has_elements ? group->name : of_nodes;
        for (int dim = 1; dim <= 3; dim++)
            TRY(elements_add_name(elements, (TagName){dim, group->tag, group->name, true}));
    }
    elements_sort_names(elements);
    if (of_nodes)
        log_message(log, LOG_WARNING,
                    "groups of nodes, such as \"%s\", are ignored: a boundary must be a group of "
                    "faces, or in 2D of edges",
                    of_nodes);
    if (groups->member_count)
        qsort(groups->members, groups->member_count, sizeof *groups->members, by_label_and_tag);
    return NULL;
}

/* The first member whose label is not below `label`. */
static int32_t first_member(const UnvGroups *groups, int64_t label) {
    int32_t low = 0, high = groups->member_count;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (groups->members[middle].label < label)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Error *unv_tag_element(const UnvGroups *groups, int label, Elements *elements, TagSet *tags) {
    int32_t first = first_member(groups, label), end = first_member(groups, (int64_t)label + 1);
    bool same = tags->count == end - first;
    for (int32_t i = 0; i < tags->count && same; i++)
        same = elements->tags[tags->first + i] == groups->members[first + i].tag;
    if (same)
        return NULL;
    *tags = (TagSet){0};
    for (int32_t i = first; i < end; i++)
        TRY(elements_add_tag(elements, groups->members[i].tag, tags));
    return NULL;
}
