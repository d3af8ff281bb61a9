#include "problems/groups.h"

#include "problems/expression.h"
#include "problems/words.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const Statement *statement;
    const char *name;
    Expression *test;
} Selection;

static Error *read_selection(Pool *pool, ExpressionSet *set, const char *text,
                             Selection *selection) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || strchr("<>!", equals[-1]) || equals[1] == '=')
        return error_input("write NAME=CONDITION in quotes, as in 'outlet=x>34.99'");
    REQUIRE_MEMORY(selection->name = words_trim(pool, text, equals - text));
    if (!*selection->name || strcasecmp(selection->name, GROUP_UNTAGGED) == 0)
        return error_input("choose a name for the group other than '%s'", selection->name);
    TRY(expression_compile(pool, set, equals + 1, 1, &selection->test));
    if (expression_count(selection->test) != 1)
        return error_input("this takes one condition; join several with && or ||, and write a "
                           "decimal point, not a decimal comma");
    if (!strpbrk(equals + 1, "<>="))
        return error_input("the condition compares nothing; write one such as x>34.99, and put "
                           "it in quotes so that the shell leaves < and > alone");
    return NULL;
}

Error *group_check(const char *text) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Selection selection;
    return read_selection(scratch, set, text, &selection);
}

/* By name; within a name, the latest source first. */
static int compare_selections(const void *first, const void *second) {
    const Selection *a = first, *b = second;
    int order = strcasecmp(a->name, b->name);
    if (order == 0)
        order = (int)b->statement->source - (int)a->statement->source;
    return order ? order : strcmp(a->name, b->name);
}

static bool selects(void *test, const double centre[3]) {
    return fabs(*expression_evaluate(test, 0, centre)) > 0;
}

Error *groups_add(Pool *pool, const Statements *groups, Mesh *mesh) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Selection *selections = NULL;
    NEW(scratch, selections, groups->count);
    for (int i = 0; i < groups->count; i++) {
        selections[i].statement = &groups->items[i];
        TRY(read_selection(scratch, set, groups->items[i].text, &selections[i]));
    }
    qsort(selections, groups->count, sizeof *selections, compare_selections);

    const Selection *leader = selections;
    for (const Selection *next = selections; next < selections + groups->count; next++) {
        if (strcasecmp(next->name, leader->name) != 0)
            leader = next;
        if (next->statement->source == leader->statement->source)
            TRY(statement_blame(next->statement,
                                mesh_add_group(pool, mesh, next->name, selects, next->test)));
    }
    return NULL;
}

Extent extent_union(Extent a, Extent b) {
    for (int k = 0; k < 3; k++) {
        a.low[k] = fmin(a.low[k], b.low[k]);
        a.high[k] = fmax(a.high[k], b.high[k]);
    }
    return a;
}

static void add_face(const Mesh *mesh, int32_t cell, int face, Extent *extent) {
    for (int corner = 0; corner <= mesh->dim; corner++) {
        if (corner == face)
            continue;
        Extent point;
        mesh_point_to_user(mesh, mesh_vertex(mesh, mesh_cell(mesh, cell)[corner]), point.low);
        memcpy(point.high, point.low, sizeof point.high);
        *extent = extent_union(*extent, point);
    }
}

static void unite_over_ranks(const Comm *comm, Extent *extent) {
    double reach[6];
    for (int k = 0; k < 3; k++) {
        reach[k] = -extent->low[k];
        reach[3 + k] = extent->high[k];
    }
    comm_max(comm, reach, 6);
    for (int k = 0; k < 3; k++) {
        extent->low[k] = -reach[k];
        extent->high[k] = reach[3 + k];
    }
}

void groups_measure(const Mesh *mesh, Extent *extents) {
    const Boundary *boundary = &mesh->boundary;
    for (int group = 0; group < boundary->group_count; group++)
        extents[group] =
            (Extent){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face <= mesh->dim; face++) {
            int32_t label = mesh_face_label(mesh, cell, face);
            if (label == FACE_INTERIOR)
                continue;
            for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1];
                 i++)
                add_face(mesh, cell, face, &extents[boundary->label_groups[i]]);
        }
    for (int group = 0; group < boundary->group_count; group++)
        unite_over_ranks(mesh->comm, &extents[group]);
}

ExtentText extent_describe(const Mesh *mesh, const Extent *extent) {
    double size = 0;
    for (int k = 0; k < 3; k++)
        size = fmax(size, extent->high[k] - extent->low[k]);
    double noise = 1e-9 * size;

    ExtentText out = {{0}};
    size_t used = 0;
    for (int k = 0; k < mesh->dim; k++) {
        int axis = mesh->frame.axis[k];
        double low = fabs(extent->low[axis]) > noise ? extent->low[axis] : 0;
        double high = fabs(extent->high[axis]) > noise ? extent->high[axis] : 0;
        bool flat = high - low <= noise;
        used += snprintf(out.text + used, sizeof out.text - used, "%s%c %s %g", k ? ", " : "",
                         "xyz"[axis], flat ? "=" : "from", low);
        if (!flat)
            used += snprintf(out.text + used, sizeof out.text - used, " to %g", high);
    }
    return out;
}
