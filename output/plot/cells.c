#include "output/plot/cells.h"

#include "fem/element/cell_map.h"

/* A vertex is on a crease if one of its faces is more than about 35 degrees off their mean. */
static const double SMOOTH_COSINE = 0.82;

/* Five halvings bring a bulge of half a picture down to a pixel. */
enum { HALVINGS_MAX = 5 };

static int32_t face_vertex(const Mesh *mesh, int32_t cell, int face, int k) {
    return mesh_cell(mesh, cell)[(face + 1 + k) % 4];
}

static Vec3 outward_normal(const Mesh *mesh, int32_t cell, int face) {
    Vec3 x[3];
    for (int k = 0; k < 3; k++)
        x[k] = vertex_position(mesh, face_vertex(mesh, cell, face, k));
    return vec3_times(face % 2 ? -1 : 1, vec3_unit(triangle_normal(x[0], x[1], x[2])));
}

typedef void NormalUpdate(Vec3 *at_vertex, Vec3 of_face);

static void add_normal(Vec3 *at_vertex, Vec3 of_face) {
    *at_vertex = vec3_plus(*at_vertex, 1, of_face);
}

static void clear_on_crease(Vec3 *at_vertex, Vec3 of_face) {
    if (vec3_dot(*at_vertex, of_face) < SMOOTH_COSINE * vec3_length(*at_vertex))
        *at_vertex = (Vec3){0};
}

static void update_normals(const Mesh *mesh, Vec3 *normals, NormalUpdate *update) {
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face < 4; face++)
            for (int k = 0; k < 3 && mesh_face_label(mesh, cell, face) != FACE_INTERIOR; k++)
                update(&normals[face_vertex(mesh, cell, face, k)],
                       outward_normal(mesh, cell, face));
}

static Error *smooth_normals(Pool *pool, const Mesh *mesh, Vec3 **normals) {
    NEW_ZERO(pool, *normals, mesh->vertex_count);
    update_normals(mesh, *normals, add_normal);
    update_normals(mesh, *normals, clear_on_crease);
    return NULL;
}

/* As many as leave no tile more than a pixel off. */
static int count_halvings(const Scene *scene, const Raster *raster) {
    const View *view = &scene->view;
    double across = raster->width / view_extent(view, 0),
           up = raster->height / view_extent(view, 1);
    double pixels = 0;
    for (int32_t cell = 0; cell < scene->mesh->cell_count; cell++) {
        pixels = fmax(pixels, across * cell_bulge_along(scene->mesh, cell, view->right));
        pixels = fmax(pixels, up * cell_bulge_along(scene->mesh, cell, view->up));
        pixels = fmax(pixels, across * cell_bulge_along(scene->mesh, cell, view->toward));
    }
    comm_max(scene->mesh->comm, &pixels, 1);
    int halvings = 0;
    while (halvings < HALVINGS_MAX && pixels > 1 << 2 * halvings)
        halvings++;
    return halvings;
}

Error *cells_prepare(Pool *pool, const Scene *scene, const Raster *raster, Drafting *drafting) {
    const Mesh *mesh = scene->mesh;
    *drafting = (Drafting){.halvings = count_halvings(scene, raster)};
    if (mesh->dim == 2 || mesh->cell_bend)
        return NULL;
    return comm_agree(mesh->comm, smooth_normals(pool, mesh, &drafting->normals));
}

/* Part of one cell on its way to the raster. */
typedef struct {
    const Brush *brush;
    const Drafting *drafting;
    int32_t cell;
    int face; /* for draw_wall */
} Job;

/* In full light. */
static Patch patch_of_tile(const Job *job, const Tile *tile, Layer layer) {
    Patch patch = {job->cell, job->face, layer, *tile, .light = {1, 1, 1}};
    for (int k = 0; k < 3; k++)
        patch.position[k] = tile_position(job->brush->scene->mesh, job->cell, tile, k);
    return patch;
}

static void draw_flat(const Job *job, const Tile *tile) {
    Patch patch = patch_of_tile(job, tile, LAYER_SOLID);
    patch_draw(job->brush, &patch);
}

/* Outward. A curved mesh has true normals, and a straight one is shaded as if it were smooth. */
static Vec3 normal_for_light(const Job *job, const double *barycentric, Vec3 of_tile) {
    const Mesh *mesh = job->brush->scene->mesh;
    if (mesh_cell_bend(mesh, job->cell)) {
        CellMap map = cell_map(mesh, job->cell, 1);
        Simplex tangent = cell_map_tangent(&map, barycentric);
        return vec3_times(-1, vec3_unit(vec3_at(tangent.gradient[job->face], 0)));
    }
    Vec3 smooth = {0};
    for (int k = 0; k < 4 && job->drafting->normals; k++)
        smooth = vec3_plus(smooth, barycentric[k],
                           job->drafting->normals[mesh_cell(mesh, job->cell)[k]]);
    return vec3_unit(vec3_length(smooth) > 0 ? smooth : of_tile);
}

/* From a lamp over the viewer's left shoulder. Shadows stay light, so that colours can be read. */
static double light_on(const View *view, Vec3 normal) {
    const Vec3 lamp = {-0.25, 0.5, 0.83};
    return 0.45 + 0.55 * fmax(0, vec3_dot(view_project(view, normal), lamp));
}

/* In a group that is a wall only in part, those facets have a shear stress on every edge. */
static bool is_wall(const Flow *flow, int32_t cell, int face) {
    if (flow->boundaries[flow->problem->governing_group[mesh_face_label(flow->mesh, cell, face)]]
            .wall)
        return true;
    const int32_t *middles = &flow->nodes->of_cell[(size_t)cell * nodes_per_cell(3) + 4];
    for (int edge = 0; edge < edges_per_cell(3); edge++) {
        bool on_face = CELL_EDGES[edge][0] != face && CELL_EDGES[edge][1] != face;
        if (on_face && vec3_length(vec3_at(flow->wall_shear, middles[edge])) == 0)
            return false;
    }
    return true;
}

static bool shows_values(const Job *job) {
    const Scene *scene = job->brush->scene;
    return scene->quantity == QUANTITY_SHEAR ? is_wall(scene->flow, job->cell, job->face)
                                             : scene->show != SHOW_CUT;
}

/* The near side is left out where it has nothing to show, such as the shear stress on an opening or
 * a plane of symmetry. The far side is then seen through it. */
static void draw_wall(const Job *job, const Tile *tile) {
    const Scene *scene = job->brush->scene;
    Patch patch = patch_of_tile(job, tile, shows_values(job) ? LAYER_SOLID : LAYER_BACKDROP);
    Vec3 normal = triangle_normal(patch.position[0], patch.position[1], patch.position[2]);
    bool faces_viewer = vec3_dot(normal, scene->view.toward) > 0;
    if (faces_viewer ? scene->show != SHOW_WALL || patch.layer == LAYER_BACKDROP
                     : scene->show == SHOW_WALL && scene->quantity != QUANTITY_SHEAR)
        return;
    for (int k = 0; k < 3; k++) {
        Vec3 lit = normal_for_light(job, tile->corner[k], normal);
        patch.light[k] = light_on(&scene->view, vec3_times(faces_viewer ? 1 : -1, lit));
    }
    patch_draw(job->brush, &patch);
}

typedef void TileDrawer(const Job *job, const Tile *tile);

static void draw_triangle(const Job *job, const Tile *tile, int halvings, TileDrawer *draw) {
    if (halvings == 0)
        draw(job, tile);
    for (int child = 0; child < 4 && halvings > 0; child++) {
        Tile half = tile_child(tile, child);
        draw_triangle(job, &half, halvings - 1, draw);
    }
}

/* The plane crosses three edges or four. In the order in which they are found, four make a strip
 * of two triangles. */
static void draw_crossings(const Job *job, const Tile *tile, const Vec3 x[4],
                           const double height[4]) {
    Patch patch = {.cell = job->cell, .layer = LAYER_FRONT, .light = {1, 1, 1}};
    int count = 0;
    for (int above = 0; above < 4; above++)
        for (int below = 0; below < 4; below++) {
            if (height[above] <= 0 || height[below] > 0)
                continue;
            int k = count++ % 3;
            double t = height[above] / (height[above] - height[below]);
            patch.position[k] = vec3_plus(x[above], t, vec3_minus(x[below], x[above]));
            for (int i = 0; i < 4; i++)
                patch.tile.corner[k][i] =
                    (1 - t) * tile->corner[above][i] + t * tile->corner[below][i];
            if (count >= 3)
                patch_draw(job->brush, &patch);
        }
}

/* `bulge` bounds how far the tile reaches beyond its corners, across the plane. */
static void draw_section(const Job *job, const Tile *tile, int halvings, double bulge) {
    const Scene *scene = job->brush->scene;
    Vec3 x[4];
    double height[4], low = INFINITY, high = -INFINITY;
    for (int k = 0; k < 4; k++) {
        x[k] = tile_position(scene->mesh, job->cell, tile, k);
        height[k] = vec3_dot(scene->view.toward, x[k]) - scene->cut_depth;
        low = fmin(low, height[k]);
        high = fmax(high, height[k]);
    }
    if (low > bulge || high < -bulge)
        return;
    if (halvings == 0)
        draw_crossings(job, tile, x, height);
    for (int child = 0; child < 8 && halvings > 0; child++) {
        Tile half = tile_child(tile, child);
        draw_section(job, &half, halvings - 1, bulge / 2); /* inner children shrink slowly */
    }
}

static void draw_cell(Job job) {
    const Scene *scene = job.brush->scene;
    const Mesh *mesh = scene->mesh;
    int halvings = mesh_cell_bend(mesh, job.cell) ? job.drafting->halvings : 0;
    Tile whole = tile_of_cell(mesh->dim);
    if (scene->show == SHOW_CELLS) {
        draw_triangle(&job, &whole, halvings, draw_flat);
        return;
    }
    if (scene->show == SHOW_CUT)
        draw_section(&job, &whole, halvings, cell_bulge_along(mesh, job.cell, scene->view.toward));
    for (job.face = 0; job.face < 4; job.face++) {
        if (mesh_face_label(mesh, job.cell, job.face) == FACE_INTERIOR)
            continue;
        Tile face = tile_of_face(job.face);
        draw_triangle(&job, &face, halvings, draw_wall);
    }
}

void cells_draw(const Brush *brush, const Drafting *drafting) {
    for (int32_t cell = 0; cell < brush->scene->mesh->cell_count; cell++)
        draw_cell((Job){brush, drafting, .cell = cell});
}
