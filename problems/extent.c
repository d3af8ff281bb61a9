/* The box around each boundary group, measured over all ranks and put into words. */
#include "problems/extent.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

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
    double noise = 1e-9 * size; /* rounding, which should print as 0 */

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
