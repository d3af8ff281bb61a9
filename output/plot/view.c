#include "output/plot/view.h"

#include "output/plot/tile.h"

/* As a part of the window: under a pixel. */
static const double NEGLIGIBLE_BULGE = 2e-4;

int view_axis_along(Vec3 direction) {
    return direction.x == 1 ? 0 : direction.y == 1 ? 1 : direction.z == 1 ? 2 : -1;
}

static void empty_window(View *view) {
    for (int k = 0; k < 3; k++) {
        view->low[k] = INFINITY;
        view->high[k] = -INFINITY;
    }
}

static void include_point(View *view, Vec3 point) {
    Vec3 seen = view_project(view, point);
    const double along[3] = {seen.x, seen.y, seen.z};
    for (int k = 0; k < 3; k++) {
        view->low[k] = fmin(view->low[k], along[k]);
        view->high[k] = fmax(view->high[k], along[k]);
    }
}

/* Whether a curved cell may reach beyond a window that holds its corners. */
static bool may_stick_out(const View *view, const Mesh *mesh, int32_t cell) {
    const Vec3 directions[3] = {view->right, view->up, view->toward};
    for (int d = 0; d < 3; d++) {
        double bulge = cell_bulge_along(mesh, cell, directions[d]);
        for (int k = 0; k <= mesh->dim && bulge > NEGLIGIBLE_BULGE * view_extent(view, d); k++) {
            double at = vec3_dot(directions[d], vertex_position(mesh, mesh_cell(mesh, cell)[k]));
            if (at - bulge < view->low[d] || at + bulge > view->high[d])
                return true;
        }
    }
    return false;
}

static void include_tile(View *view, const Mesh *mesh, int32_t cell, Tile tile, int halvings) {
    for (int k = 0; k < 3 && halvings == 0; k++)
        include_point(view, tile_position(mesh, cell, &tile, k));
    for (int child = 0; child < 4 && halvings > 0; child++)
        include_tile(view, mesh, cell, tile_child(&tile, child), halvings - 1);
}

static void include_bulges(View *view, const Mesh *mesh) {
    enum { HALVINGS = 3 };
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!mesh_cell_bend(mesh, cell) || !may_stick_out(view, mesh, cell))
            continue;
        for (int face = 0; face <= mesh->dim; face++)
            if (mesh_face_label(mesh, cell, face) != FACE_INTERIOR)
                include_tile(view, mesh, cell,
                             mesh->dim == 2 ? tile_of_cell(2) : tile_of_face(face), HALVINGS);
    }
}

static void unite_windows(const Comm *comm, View *view) {
    double negated[3] = {-view->low[0], -view->low[1], -view->low[2]};
    comm_max(comm, negated, 3);
    comm_max(comm, view->high, 3);
    for (int k = 0; k < 3; k++)
        view->low[k] = -negated[k];
}

View view_of_mesh(const Mesh *mesh, Vec3 right, Vec3 up) {
    View view = {.right = right, .up = up, .toward = vec3_cross(right, up)};
    empty_window(&view);
    for (int32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        include_point(&view, vertex_position(mesh, vertex));
    unite_windows(mesh->comm, &view);
    include_bulges(&view, mesh);
    unite_windows(mesh->comm, &view);
    return view;
}

View view_plane(const Mesh *mesh) {
    const Vec3 x = {1, 0, 0}, y = {0, 1, 0};
    View upright = view_of_mesh(mesh, x, y);
    return view_extent(&upright, 1) > 3 * view_extent(&upright, 0) ? view_of_mesh(mesh, y, x)
                                                                   : upright;
}

View view_broadside(const Mesh *mesh) {
    const Vec3 axes[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const double clearly = 1.05; /* of equal extents, x goes across and y up */
    View box = view_of_mesh(mesh, axes[0], axes[1]);
    int longest = 0;
    for (int k = 1; k < 3; k++)
        longest = view_extent(&box, k) > clearly * view_extent(&box, longest) ? k : longest;
    int first = longest == 0, second = 3 - longest - first;
    bool taller = view_extent(&box, second) > clearly * view_extent(&box, first);
    return view_of_mesh(mesh, axes[longest], axes[taller ? second : first]);
}

View view_oblique(const Mesh *mesh, const View *face_on) {
    /* A long shape is turned less, or it would run diagonally through a mostly empty picture. */
    bool slender = view_extent(face_on, 0) > 2 * view_extent(face_on, 1);
    double turn = slender ? 0.35 : 0.55, tilt = slender ? 0.2 : 0.38;
    Vec3 right = vec3_plus(vec3_times(cos(turn), face_on->right), sin(turn), face_on->toward);
    Vec3 level = vec3_cross(right, face_on->up);
    return view_of_mesh(mesh, right,
                        vec3_plus(vec3_times(cos(tilt), face_on->up), -sin(tilt), level));
}

/* Around the boundary faces with this label, if there are any. */
static View window_of_label(const Mesh *mesh, const View *like, int32_t label) {
    View view = *like;
    empty_window(&view);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face <= mesh->dim; face++)
            for (int k = 0; k <= mesh->dim && mesh_face_label(mesh, cell, face) == label; k++)
                if (k != face)
                    include_point(&view, vertex_position(mesh, mesh_cell(mesh, cell)[k]));
    unite_windows(mesh->comm, &view);
    return view;
}

static bool is_well_inside(const View *part, const View *whole) {
    for (int k = 0; k < 2; k++) {
        double margin = 0.05 * view_extent(whole, k);
        if (part->low[k] < whole->low[k] + margin || part->high[k] > whole->high[k] - margin)
            return false;
    }
    return true;
}

bool view_close_up(const Mesh *mesh, View *view) {
    enum { LABELS_MAX = 64 }; /* more than these are no few small bodies */
    View bodies = *view;
    empty_window(&bodies);
    for (int label = 0; label < mesh->boundary.label_count; label++) {
        if (label == LABELS_MAX)
            return false;
        View part = window_of_label(mesh, view, label);
        for (int k = 0; k < 3 && is_well_inside(&part, view); k++) {
            bodies.low[k] = fmin(bodies.low[k], part.low[k]);
            bodies.high[k] = fmax(bodies.high[k], part.high[k]);
        }
    }
    double size = fmax(view_extent(&bodies, 0), view_extent(&bodies, 1));
    if (!(size > 0) || 7 * size > fmin(view_extent(view, 0), view_extent(view, 1)))
        return false;
    double height = fmax(size, 2.2 * view_extent(&bodies, 1));
    for (int k = 0; k < 2; k++) {
        double middle = 0.5 * (bodies.low[k] + bodies.high[k]), half = (k ? 0.5 : 0.9) * height;
        view->low[k] = middle - half;
        view->high[k] = middle + half;
    }
    view->low[2] = bodies.low[2];
    return true;
}
