/* For each size that sizing_fit tries: remesh the surface, fit curves to it, fill it, and pass its
 * parts and curves on to the mesh. */
#include "mesh/generate/surface/mesher.h"

#include "mesh/generate/gmsh/fill.h"
#include "mesh/generate/sizing.h"
#include "mesh/generate/surface/artery.h"
#include "mesh/generate/surface/close.h"
#include "mesh/generate/surface/compare.h"
#include "mesh/generate/surface/copies.h"
#include "mesh/generate/surface/curving.h"
#include "mesh/generate/surface/fit.h"
#include "mesh/generate/surface/labelling.h"
#include "mesh/generate/surface/pairs.h"
#include "mesh/generate/surface/places.h"
#include "mesh/generate/surface/remesh.h"

/* Without --dofs: enough for a first answer on a vessel, and for a mesh that will be adapted. */
static const double DEFAULT_DOFS = 2e5, COARSE_DOFS = 3e4;

typedef struct {
    const Surface *original;
    const Naming *naming;
    const MeshRequest *request;
    GmshSession *session;
} SurfaceJob;

/* The side at which the surface turns most sharply. */
static int32_t sharpest_side(const Surface *s) {
    int32_t sharpest = 0;
    for (int32_t side = 1; side < 3 * s->triangle_count; side++)
        if (surface_turn_cosine(s, side) < surface_turn_cosine(s, sharpest))
            sharpest = side;
    return sharpest;
}

/* A failure of Gmsh's own names no place, so it gets the likeliest. */
static Error *try_filling(Pool *pool, const Filling *filling, const Log *log, Mesh *mesh,
                          SurfaceMatch *match) {
    const Surface *s = filling->surface;
    Error *error = gmsh_fill(pool, filling, log, mesh);
    if (error && error->kind == ERROR_INPUT)
        return error_context(error,
                             "the surface cannot be filled. Look for a fold or a pinch at %s, "
                             "where it turns most sharply, or try another --dofs",
                             surface_place(surface_tail(s, sharpest_side(s))).text);
    TRY(error);
    return error_context(surface_match(pool, s, mesh, match), "the surface cannot be filled");
}

static Error *fill(Pool *pool, Filling filling, const Log *log, Mesh *mesh, SurfaceMatch *match) {
    Error *error = try_filling(pool, &filling, log, mesh, match);
    if (!error || error->kind != ERROR_INPUT)
        return error;
    error_free(error);
    filling.algorithm = FILL_DELAUNAY;
    return try_filling(pool, &filling, log, mesh, match);
}

static Error *mesh_at_size(Pool *pool, const void *context, double *size, const Log *log,
                           Mesh *mesh, MeshOrigin *origin) {
    const SurfaceJob *job = context;
    bool curved = !job->request->straight;
    if (*size == SIZING_TRIAL)
        *size = sizing_trial_size(job->request, 3, job->original->volume);
    SCRATCH(scratch);
    Surface surface;
    SurfaceMatch match = {0};
    GroupNames pairs;
    Vec3 *offsets = NULL;
    TRY(surface_remesh(scratch, job->original, *size, curved, &surface));
    if (curved && !surface.snap)
        TRY(surface_fit(scratch, job->original, &surface, &offsets));
    surface_align_copies(&surface, offsets);
    TRY(fill(pool, (Filling){job->session, &surface, *size, FILL_HXT}, log, mesh, &match));
    TRY(surface_label_mesh(pool, &match, job->naming, mesh, &pairs));
    if (curved)
        TRY(surface_curve_mesh(pool, &match, offsets, pairs, log, mesh));
    TRY(surface_unlabel_pairs(pool, pairs, mesh));
    pool_free(pool, match.vertex);
    pool_free(pool, match.triangle);
    *origin = (MeshOrigin){0};
    return NULL;
}

static Error *mesh_surface(Pool *pool, const Surface *surface, const Naming *naming,
                           MeshRequest request, const Log *log, Mesh *mesh, MeshOrigin *origin) {
    if (request.dofs == 0)
        request.dofs = request.coarse ? COARSE_DOFS : DEFAULT_DOFS;
    GmshSession session;
    SurfaceJob job = {surface, naming, &request, &session};
    MeshOrigin sized = {0};
    TRY(gmsh_open(&session, NULL, NULL));
    Error *error = sizing_fit(pool, mesh_at_size, &job, &request, log, mesh, &sized);
    gmsh_close(&session);
    origin->refinements = sized.refinements;
    origin->naming = *naming;
    return error;
}

/* Moves what a naming points to into `pool`. */
static Error *keep_naming(Pool *pool, Naming *naming) {
    NEW_COPY(pool, naming->faces, naming->faces, naming->face_count);
    NEW_COPY(pool, naming->ends, naming->ends, naming->end_count);
    for (OpenEnd *end = naming->ends; end < naming->ends + naming->end_count; end++)
        REQUIRE_MEMORY(end->name = pool_format(pool, "%s", end->name));
    return NULL;
}

Error *surface_mesh_soup(Pool *pool, const Soup *soup, const MeshRequest *request, const Log *log,
                         Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Surface surface;
    Naming naming;
    TRY(surface_close(scratch, soup, log, &surface, &naming));
    TRY(keep_naming(pool, &naming));
    if (request->periodic.count > 0)
        TRY(surface_find_pairs(scratch, &surface, request->periodic.count / 2, log));
    TRY(mesh_surface(pool, &surface, &naming, *request, log, mesh, origin));
    return surface_compare(&surface, mesh, &origin->naming, log);
}

Error *surface_mesh_artery(Pool *pool, const MeshRequest *request, const Log *log, Mesh *mesh,
                           MeshOrigin *origin) {
    SCRATCH(scratch);
    Surface surface;
    TRY(surface_artery(scratch, &surface));
    return mesh_surface(pool, &surface, &(Naming){0}, *request, log, mesh, origin);
}
