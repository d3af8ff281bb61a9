/* The groups of a universal file, which list their elements by label. */
#pragma once

#include "base/log.h"
#include "mesh/read/elements/elements.h"

typedef struct {
    int tag;
    const char *name;
    bool has_nodes, has_elements;
} UnvGroup;

typedef struct {
    int label, tag;
} UnvMember;

typedef struct {
    int group_count, highest_tag;
    UnvGroup *groups;
    int32_t member_count;
    UnvMember *members;
} UnvGroups;

/* Adds those of one dataset, which gives `values` numbers for each member. */
Error *unv_read_groups(Pool *pool, Scanner *s, int values, UnvGroups *groups);

/* After the last dataset: gives `elements` the names, and prepares for unv_tag_element. */
Error *unv_finish_groups(UnvGroups *groups, const Log *log, Elements *elements);

/* The tags of the element with this label. `tags` comes as those of the element before. */
Error *unv_tag_element(const UnvGroups *groups, int label, Elements *elements, TagSet *tags);
