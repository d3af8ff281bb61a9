#include "output/plot/raster.h"

#include "output/plot/patch.h"

/* A vertex is on a crease if one of its faces is more than about 35 degrees off their mean. */
static const double SMOOTH_COSINE = 0.82;

typedef struct {
    Brush brush;
    Vec3 *normals; /* 3D: at each vertex of a smooth part of the boundary; zero on a crease */
} Job;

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

/* From a lamp over the viewer's left shoulder. Shadows stay light, so that colours can be read. */
static double light_on(const View *view, Vec3 normal) {
    const Vec3 lamp = {-0.25, 0.5, 0.83};
    return 0.45 + 0.55 * fmax(0, vec3_dot(view_project(view, normal), lamp));
}

static void draw_face(const Job *job, int32_t cell, int face) {
    const Mesh *mesh = job->brush.flow->mesh;
    const Scene *scene = job->brush.scene;
    Vec3 normal = outward_normal(mesh, cell, face);
    bool faces_viewer = vec3_dot(normal, scene->view.toward) > 0;
    if (faces_viewer != (scene->surface == SURFACE_WALL))
        return;
    PatchCorner corners[3] = {0};
    for (int k = 0; k < 3; k++) {
        Vec3 smooth = job->normals[face_vertex(mesh, cell, face, k)];
        Vec3 lit = vec3_length(smooth) > 0 ? vec3_unit(smooth) : normal;
        corners[k].barycentric[(face + 1 + k) % 4] = 1;
        corners[k].light = light_on(&scene->view, vec3_times(faces_viewer ? 1 : -1, lit));
    }
    patch_draw(&job->brush, cell, corners,
               scene->surface == SURFACE_CUT ? LAYER_BACKDROP : LAYER_SOLID);
}

/* The plane crosses three edges or four. In the order in which they are found, four make a strip
 * of two triangles. */
static void draw_section(const Brush *brush, int32_t cell) {
    const Mesh *mesh = brush->flow->mesh;
    double height[4];
    for (int k = 0; k < 4; k++)
        height[k] =
            vec3_dot(brush->scene->view.toward, vertex_position(mesh, mesh_cell(mesh, cell)[k])) -
            brush->scene->cut_depth;
    PatchCorner crossings[4];
    int count = 0;
    for (int above = 0; above < 4; above++) {
        for (int below = 0; below < 4; below++) {
            if (height[above] <= 0 || height[below] > 0)
                continue;
            PatchCorner *crossing = &crossings[count++];
            *crossing = (PatchCorner){.light = 1};
            crossing->barycentric[below] = height[above] / (height[above] - height[below]);
            crossing->barycentric[above] = 1 - crossing->barycentric[below];
        }
    }
    for (int first = 0; first + 3 <= count; first++)
        patch_draw(brush, cell, &crossings[first], LAYER_FRONT);
}

static void draw_cell(const Job *job, int32_t cell) {
    static const PatchCorner whole[3] = {{{1, 0, 0}, 1}, {{0, 1, 0}, 1}, {{0, 0, 1}, 1}};
    const Brush *brush = &job->brush;
    if (brush->scene->surface == SURFACE_CELLS) {
        patch_draw(brush, cell, whole, LAYER_SOLID);
        return;
    }
    if (brush->scene->surface == SURFACE_CUT)
        draw_section(brush, cell);
    for (int face = 0; face < 4; face++)
        if (mesh_face_label(brush->flow->mesh, cell, face) != FACE_INTERIOR)
            draw_face(job, cell, face);
}

/* Each thread draws every cell, into rows of its own. */
static Error *draw_band(void *context, int part, int parts) {
    Job job = *(Job *)context;
    Raster *raster = job.brush.raster;
    job.brush.rows = range_part(raster->height, part, parts);
    for (int row = job.brush.rows.begin; row < job.brush.rows.end; row++)
        for (int column = 0; column < raster->width; column++)
            *raster_pixel(raster, column, row) = (Pixel){.value = NAN, .depth = -INFINITY};
    for (int32_t cell = 0; cell < job.brush.flow->mesh->cell_count; cell++)
        draw_cell(&job, cell);
    return NULL;
}

/* The raster gets one row more than it shows, for receiving. */
static Error *draw_own_cells(Pool *pool, const Flow *flow, const Scene *scene, Raster *raster) {
    SCRATCH(scratch);
    int64_t pixels = (int64_t)raster->width * raster->height;
    NEW(pool, raster->pixels, pixels + raster->width);
    Job job = {.brush = {.flow = flow, .scene = scene, .raster = raster}};
    if (scene->surface != SURFACE_CELLS) {
        NEW_ZERO(scratch, job.normals, flow->mesh->vertex_count);
        update_normals(flow->mesh, job.normals, add_normal);
        update_normals(flow->mesh, job.normals, clear_on_crease);
    }
    return threads_run(threads_parts(pixels), draw_band, &job);
}

static void receive_nearer(const Comm *comm, int from, Raster *raster) {
    Pixel *theirs = raster_pixel(raster, 0, raster->height);
    for (int row = 0; row < raster->height; row++) {
        comm_receive(comm, from, theirs, raster->width * sizeof *theirs);
        Pixel *ours = raster_pixel(raster, 0, row);
        for (int column = 0; column < raster->width; column++)
            if (theirs[column].depth > ours[column].depth)
                ours[column] = theirs[column];
    }
}

/* Up a binary tree to rank 0. */
static void merge_ranks(const Comm *comm, Raster *raster) {
    for (int step = 1; step < comm->size; step *= 2) {
        if (comm->rank & step) {
            for (int row = 0; row < raster->height; row++)
                comm_send(comm, comm->rank - step, raster_pixel(raster, 0, row),
                          raster->width * sizeof(Pixel));
            return;
        }
        if (comm->rank + step < comm->size)
            receive_nearer(comm, comm->rank + step, raster);
    }
}

Error *raster_render(Pool *pool, const Flow *flow, const Scene *scene, Raster *raster) {
    TRY(comm_agree(flow->mesh->comm, draw_own_cells(pool, flow, scene, raster)));
    merge_ranks(flow->mesh->comm, raster);
    return NULL;
}
