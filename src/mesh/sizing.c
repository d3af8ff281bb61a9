#include "mesh/sizing.h"

#include "mesh/build.h"

double sizing_unknowns(const MeshRequest *request, MeshCounts n) {
    if (request->unknowns)
        return request->unknowns(request->context, n.dim, n.vertices, n.edges, n.cells);
    return n.dim * (n.vertices + n.edges) + n.vertices;
}

Error *sizing_admit(const MeshRequest *request, MeshCounts n) {
    if (request->admit)
        TRY(request->admit(request->context, n.dim, n.vertices, n.edges, n.cells));
    if (!(n.cells <= MESH_CELLS_MAX))
        return error_input("a mesh of %.3g cells is more than one process can index (%d): ask for "
                           "fewer unknowns, and reach the size with --refine on several ranks",
                           n.cells, MESH_CELLS_MAX);
    return NULL;
}
