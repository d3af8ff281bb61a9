/* Chooses the inner edges to halve, and places their middles. */
#include "mesh/curved/off_wall.h"

#include "mesh/curved/jacobian.h"
#include "mesh/curved/quality.h"
#include "mesh/cut/halve.h"
#include "mesh/points.h"

/* The places that are tried between an edge's middle and the centre of the cells around it. */
enum { PLACES_TRIED = 8 };

/* A bit for each corner that an edge of fixed shape joins to `from`; `bent` tells which are bent.
 */
static unsigned rigid_edges(const Sketch *sketch, int32_t cell, int from, unsigned *bent) {
    unsigned rigid = 0;
    *bent = 0;
    for (int to = 0; to <= sketch->mesh->dim; to++) {
        if (to == from)
            continue;
        const VertexSet edge = vertices_of_edge(sketch->mesh, cell, EDGE_BETWEEN[from][to]);
        Vec3 normal;
        rigid |= (unsigned)sketch_is_rigid(sketch, &edge, &normal) << to;
        *bent |= (unsigned)(sketch_bulge(sketch, &edge) != NULL) << to;
    }
    *bent &= rigid;
    return rigid;
}

/* Between these corners of the cell. No edge if all those lie on walls. */
static VertexSet longest_inner_edge(const Sketch *sketch, int32_t cell, unsigned corners) {
    const Mesh *mesh = sketch->mesh;
    VertexSet longest = {0};
    double most = 0;
    for (int e = 0; e < edges_per_cell(mesh->dim); e++) {
        const VertexSet edge = vertices_of_edge(mesh, cell, e);
        const double length =
            vec3_distance(mesh_point(mesh, edge.vertex[0]), mesh_point(mesh, edge.vertex[1]));
        const Wall *holder[2];
        if (!(edge_part(e) & ~corners) && length > most &&
            walls_holding(&sketch->walls, &edge, holder) == 0) {
            most = length;
            longest = edge;
        }
    }
    return longest;
}

/* The walls alone decide a corner whose edges are all rigid, and the angle between two bent ones.
 */
VertexSet off_wall_edge(const Sketch *sketch, int32_t cell, double quality) {
    const int dim = sketch->mesh->dim;
    const Bend bend = sketch_bend(sketch, cell);
    Vec3 corner[4];
    VertexSet edge = {0};
    mesh_corners(sketch->mesh, cell, corner);
    for (int at = 0; at <= dim && edge.corners == 0; at++)
        if (jacobian_at_corner(dim, corner, &bend, at) < quality * jacobian_straight(dim, corner)) {
            unsigned bent;
            const unsigned rigid = rigid_edges(sketch, cell, at, &bent);
            edge = longest_inner_edge(sketch, cell, part_corners(rigid) == dim ? rigid : bent);
        }
    return edge;
}

/* The cells around a vertex, as its corners in them. */
typedef struct {
    int32_t count;
    const int32_t *corners;
    Bend *bends;
} Star;

static double least_jacobian(const Mesh *mesh, const Star *star, Vec3 place) {
    double least = INFINITY;
    for (int32_t i = 0; i < star->count; i++) {
        Vec3 corner[4];
        mesh_corners(mesh, star->corners[i] / (mesh->dim + 1), corner);
        corner[star->corners[i] % (mesh->dim + 1)] = place;
        if (jacobian_straight(mesh->dim, corner) <= 0)
            return -INFINITY;
        least = fmin(least, fmin(jacobian_straight(mesh->dim, corner),
                                 jacobian_lower_bound(mesh->dim, corner, &star->bends[i])));
    }
    return least;
}

static Error *draw_inwards(const Sketch *sketch, int32_t vertex, Star star) {
    SCRATCH(scratch);
    const Mesh *mesh = sketch->mesh;
    const Vec3 start = mesh_point(mesh, vertex);
    Vec3 way = {0}, best = start;
    NEW(scratch, star.bends, star.count);
    for (int32_t i = 0; i < star.count; i++) {
        const int32_t cell = star.corners[i] / (mesh->dim + 1);
        star.bends[i] = sketch_bend(sketch, cell);
        for (int k = 0; k <= mesh->dim; k++)
            way = vec3_plus(way, 1.0 / (star.count * mesh->dim),
                            vec3_minus(mesh_point(mesh, mesh_cell(mesh, cell)[k]), start));
    }
    for (int step = 1; step <= PLACES_TRIED; step++) {
        const Vec3 place = vec3_plus(start, (double)step / PLACES_TRIED, way);
        if (least_jacobian(mesh, &star, place) > least_jacobian(mesh, &star, best))
            best = place;
    }
    mesh_set_point(mesh, vertex, best);
    return NULL;
}

Error *off_wall_halve(Pool *pool, Sketch *sketch, const VertexSet *edges, int32_t count) {
    SCRATCH(scratch);
    Mesh *mesh = sketch->mesh;
    const Mesh whole = *mesh;
    Buckets stars;
    TRY(mesh_halve_edges(pool, &whole, edges, count, NULL, mesh));
    RESERVE(sketch->pool, sketch->touched, mesh->vertex_count);
    for (int32_t v = whole.vertex_count; v < mesh->vertex_count; v++)
        sketch->touched[v] = false;
    TRY(buckets_create(scratch, mesh->cells, mesh->cell_count * (mesh->dim + 1), mesh->vertex_count,
                       &stars));
    for (int32_t v = whole.vertex_count; v < mesh->vertex_count; v++) {
        const Star star = {stars.start[v + 1] - stars.start[v],
                           .corners = &stars.item[stars.start[v]]};
        TRY(draw_inwards(sketch, v, star));
    }
    return NULL;
}
