/* Fits every edge to its given nodes, and then the faces of the walls. What lies between is blended
 * from those: meshers place inner nodes in many ways, and not all keep the order of convergence. */
#include "mesh/curved/given_nodes.h"

#include "mesh/cell.h"
#include "mesh/check/place.h"
#include "mesh/curved/finish.h"
#include "mesh/points.h"

typedef struct {
    const MeshArrays *arrays;
    const int32_t *vertex_of;
    const Mesh *mesh;
    int32_t cell;  /* that is asked for the nodes */
    bool unusable; /* some node was too far off, or not a number */
} NodeSource;

/* No cell that is worth solving on has a node this many edges away from where it would be. */
static const double STRAY_EDGES = 1e6;

static void sample_node(void *context, const VertexSet *simplex, const int index[4], Vec3 *point) {
    NodeSource *source = context;
    const MeshArrays *arrays = source->arrays;
    const int32_t *given = &arrays->cells[(size_t)source->cell * (arrays->dim + 1)];
    int in_cell[4] = {0};
    for (int k = 0; k <= arrays->dim; k++)
        for (int j = 0; j < simplex->corners; j++)
            if (source->vertex_of[given[k]] == simplex->vertex[j])
                in_cell[k] = index[j];
    double user[3];
    if (!arrays->node(arrays->source, source->cell, in_cell, user))
        return;
    const Vec3 node = vec3_from_user(source->mesh, user), off = vec3_minus(node, *point);
    const Vec3 edge = vec3_minus(mesh_point(source->mesh, simplex->vertex[1]),
                                 mesh_point(source->mesh, simplex->vertex[0]));
    if (vec3_dot(off, off) < STRAY_EDGES * STRAY_EDGES * vec3_dot(edge, edge))
        *point = node;
    else
        source->unusable = true;
}

static Error *fit(Sketch *sketch, NodeSource *source, int32_t cell, VertexSet simplex) {
    source->cell = cell;
    if (!sketch_bulge(sketch, &simplex))
        TRY(sketch_fit(sketch, &simplex, sample_node, source));
    if (!source->unusable)
        return NULL;
    return place_blame(source->arrays, cell,
                       error_input("a high-order node of the cell at %s is out of range: mend the "
                                   "mesh, or use --cells straight",
                                   place_centre_text(source->mesh, cell, WHOLE_CELL).text));
}

Error *mesh_curve_through_nodes(Pool *pool, const MeshArrays *arrays, const int32_t *vertex_of,
                                const bool *interface, const Log *log, Mesh *mesh) {
    SCRATCH(scratch);
    const int corners = mesh->dim + 1;
    Sketch sketch;
    NodeSource source = {arrays, vertex_of, .mesh = mesh};
    TRY(sketch_create(scratch, mesh, interface, arrays->order, &sketch));
    for (int32_t c = 0; c < mesh->cell_count; c++)
        for (int e = 0; e < edges_per_cell(mesh->dim); e++)
            TRY(fit(&sketch, &source, c, vertices_of_edge(mesh, c, e)));
    for (int32_t w = 0; w < sketch.walls.count && mesh->dim == 3; w++) {
        const Wall *wall = &sketch.walls.list[w];
        TRY(fit(&sketch, &source, wall->face / corners, wall->vertices));
    }
    return sketch_finish(pool, &sketch, arrays->periodic, log);
}
