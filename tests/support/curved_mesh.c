/* Evaluates quadratic cells by their Lagrange basis, which the product never does. */
#include "support/curved_mesh.h"

#include "mesh/check/build.h"
#include "mesh/nodes.h"
#include "mesh/points.h"
#include "mesh/refine/uniform.h"
#include "mesh/spread/distribute.h"
#include "support/check.h"

void warp_to_ring(double x[3]) {
    const double radius = 1 + x[0], angle = x[1] * M_PI / 2;
    x[0] = radius * cos(angle);
    x[1] = radius * sin(angle);
}

void warp_to_shell(double x[3]) {
    const double radius = 1 + x[0], latitude = x[2] * M_PI / 4;
    x[0] = radius * cos(latitude) - 1;
    x[2] = radius * sin(latitude);
    warp_to_ring(x);
}

typedef struct {
    Box box;
    Mesh plain;
    Warp *warp;
    int order;
    unsigned sides;
} Warped;

static bool warped_node(const void *source, int32_t cell, const int index[4], double point[3]) {
    const Warped *warped = source;
    const Box *box = &warped->box;
    Vec3 corner[4], sum = {0};
    mesh_corners(&warped->plain, cell, corner);
    for (int k = 0; k < 4; k++)
        sum = vec3_plus(sum, (double)index[k] / warped->order, corner[k]);
    vec3_store(point, 0, sum);
    unsigned sides = 0;
    for (int side = 0; side < 2 * box->dim; side++) {
        const double bound = (side % 2 ? box->high : box->low)[side / 2];
        sides |= (unsigned)(fabs(point[side / 2] - bound) < 1e-12) << side;
    }
    warped->warp(point);
    return warped->sides == EVERYWHERE || sides & warped->sides;
}

static void list_facets(Pool *pool, const Mesh *mesh, MeshArrays *arrays) {
    const int dim = mesh->dim, faces = mesh->cell_count * (dim + 1);
    int32_t *facets = pool_zeros(pool, (size_t)faces * dim, sizeof *facets);
    int32_t *groups = pool_zeros(pool, faces, sizeof *groups);
    arrays->facets = facets;
    arrays->facet_group = groups;
    for (int32_t face = 0; face < faces; face++) {
        const int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR)
            continue;
        for (int k = 1; k <= dim; k++)
            *facets++ = mesh_cell(mesh, face / (dim + 1))[(face + k) % (dim + 1)];
        groups[arrays->facet_count++] =
            mesh->boundary.label_groups[mesh->boundary.label_start[label]];
    }
}

MeshArrays warped_arrays(Pool *pool, const Box *box, Warp *warp, int order, unsigned sides) {
    Warped *warped = pool_zeros(pool, 1, sizeof *warped);
    *warped = (Warped){*box, .warp = warp, .order = order, .sides = sides};
    const Mesh *plain = &warped->plain;
    assert_ok(mesh_box(pool, box, &warped->plain));
    double *points = pool_zeros(pool, plain->vertex_count, 3 * sizeof *points);
    for (int32_t v = 0; v < plain->vertex_count; v++) {
        vec3_store(points, v, mesh_point(plain, v));
        warp(&points[3 * (size_t)v]);
    }
    MeshArrays arrays = {.dim = box->dim,
                         .point_count = plain->vertex_count,
                         .cell_count = plain->cell_count,
                         .points = points,
                         .cells = plain->cells,
                         .group_count = plain->boundary.group_count,
                         .groups = plain->boundary.groups,
                         .order = order,
                         .node = warped_node,
                         .source = warped};
    list_facets(pool, plain, &arrays);
    return arrays;
}

Vec3 curved_point(const Mesh *mesh, int32_t cell, const double barycentric[4]) {
    const Bend *bend = mesh_cell_bend(mesh, cell);
    Vec3 corner[4], sum = {0};
    mesh_corners(mesh, cell, corner);
    for (int k = 0; k <= mesh->dim; k++)
        sum = vec3_plus(sum, barycentric[k] * (2 * barycentric[k] - 1), corner[k]);
    for (int e = 0; e < edges_per_cell(mesh->dim); e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        const Vec3 offset = bend ? vec3_at(bend->offset[e], 0) : (Vec3){0};
        const Vec3 node = vec3_plus(offset, 0.5, vec3_plus(corner[a], 1, corner[b]));
        sum = vec3_plus(sum, 4 * barycentric[a] * barycentric[b], node);
    }
    return sum;
}

/* Central differences are exact for a quadratic. */
double curved_jacobian(const Mesh *mesh, int32_t cell, const double at[4]) {
    Vec3 column[3] = {[2] = {0, 0, 1}};
    for (int k = 1; k <= (mesh->dim == 2 ? 2 : 3); k++) {
        double ahead[4] = {at[0] - 0.5, at[1], at[2], at[3]};
        double behind[4] = {at[0] + 0.5, at[1], at[2], at[3]};
        ahead[k] += 0.5;
        behind[k] -= 0.5;
        column[k - 1] =
            vec3_minus(curved_point(mesh, cell, ahead), curved_point(mesh, cell, behind));
    }
    return vec3_dot(vec3_cross(column[0], column[1]), column[2]);
}

static void check_unfolded(const Mesh *mesh, int32_t cell) {
    const int steps = mesh_cell_bend(mesh, cell) ? 4 : 1;
    for (int i = 0; i <= steps; i++)
        for (int j = 0; i + j <= steps; j++)
            for (int k = 0; k <= (mesh->dim == 3 ? steps - i - j : 0); k++) {
                double at[4] = {0, (double)i / steps, (double)j / steps, (double)k / steps};
                at[0] = 1 - at[1] - at[2] - at[3];
                assert_true(curved_jacobian(mesh, cell, at) > 0);
            }
}

void curved_check(const Mesh *mesh) {
    SCRATCH(pool);
    Nodes nodes;
    assert_ok(nodes_create(pool, mesh, &nodes));
    double(*position)[3] = pool_zeros(pool, halo_size(&nodes.halo), sizeof *position);
    for (int32_t n = 0; n < nodes.halo.owned; n++)
        node_position(mesh, &nodes, n, position[n]);
    halo_update(&nodes.halo, sizeof *position, position);
    const int corners = mesh->dim + 1, per_cell = nodes_per_cell(mesh->dim);
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        const double size = vec3_distance(mesh_point(mesh, mesh_cell(mesh, c)[0]),
                                          mesh_point(mesh, mesh_cell(mesh, c)[1]));
        check_unfolded(mesh, c);
        for (int k = 0; k < per_cell; k++) {
            double at[4] = {0};
            for (int end = 0; end < 2; end++)
                at[k < corners ? k : CELL_EDGES[k - corners][end]] += 0.5;
            const Vec3 node = vec3_at(position[nodes.of_cell[c * per_cell + k]], 0);
            assert_near(vec3_distance(curved_point(mesh, c, at), node), 0,
                        1e-14 * (size + vec3_length(node)));
        }
    }
}

/* Hammer and Stroud's rule of degree 3, which is exact for the determinant. */
static double cell_volume(const Mesh *mesh, int32_t cell) {
    const double d = mesh->dim, middle = 1 / (d + 1), far = 1 / (d + 3);
    const double centre_weight = -(d + 1) * (d + 1) / (4 * (d + 2));
    const double last = mesh->dim == 3;
    double mean = centre_weight *
                  curved_jacobian(mesh, cell, (double[4]){middle, middle, middle, last * middle});
    for (int k = 0; k <= mesh->dim; k++) {
        double at[4] = {far, far, far, last * far};
        at[k] = 3 * far;
        mean += (1 - centre_weight) / (d + 1) * curved_jacobian(mesh, cell, at);
    }
    return mean / (mesh->dim == 2 ? 2 : 6);
}

double curved_volume(const Mesh *mesh, int region) {
    double volume = 0;
    for (int32_t c = 0; c < mesh->cell_count; c++)
        if (region == REGION_NONE || mesh->cell_region[c] == region)
            volume += cell_volume(mesh, c);
    comm_sum(mesh->comm, &volume, 1);
    return volume;
}

Mesh curved_built(Pool *pool, MeshArrays arrays, const Log *log) {
    Mesh whole;
    assert_ok(mesh_build(pool, &arrays, log, &whole));
    return whole;
}

Mesh curved_share(Pool *pool, const Comm *comm, Mesh whole) {
    Mesh share;
    assert_ok(mesh_distribute(pool, comm, &whole, &share));
    curved_check(&share);
    return share;
}

Mesh curved_refined(Pool *pool, Mesh mesh) {
    Mesh fine;
    assert_ok(mesh_refine(pool, &mesh, NULL, &fine));
    curved_check(&fine);
    return fine;
}

void curved_check_order(Pool *pool, Mesh mesh, int region, double volume) {
    double error = fabs(curved_volume(&mesh, region) / volume - 1);
    assert_true(error < 1e-3);
    for (int level = 0; level < 2; level++) {
        const Mesh coarse = mesh;
        assert_ok(mesh_refine(pool, &coarse, NULL, &mesh));
        if (level == 0)
            curved_check(&mesh);
        const double next = fabs(curved_volume(&mesh, region) / volume - 1);
        assert_true(log2(error / next) > 3.5);
        error = next;
    }
}

Mesh curved_two_rings(Pool *pool, int dim, int order) {
    static const Region regions[] = {{"inner", .tag = 1}, {"outer", .tag = 2}};
    const Box box = {dim, .cubes = {2, 4, 2}, .high = {1, 1, 1}};
    MeshArrays arrays = warped_arrays(pool, &box, warp_to_ring, order, EVERYWHERE);
    int32_t *region = pool_zeros(pool, arrays.cell_count, sizeof *region);
    for (int32_t i = 0; i < arrays.cell_count * (dim + 1); i++) {
        const Vec3 corner = vec3_at(arrays.points, arrays.cells[i]);
        region[i / (dim + 1)] |= hypot(corner.x, corner.y) > 1.75;
    }
    arrays.cell_region = region;
    arrays.regions = regions;
    arrays.region_count = LENGTH(regions);
    return curved_built(pool, arrays, NULL);
}
