/* Counts the unknowns of a run, and holds them against the memory and the indices. */
#include "apps/admission.h"

#include "apps/machine.h"
#include "apps/solver_flags.h"
#include "base/heap.h"
#include "fem/discrete.h"
#include "mesh/generate/counts.h"
#include "problems/viscosity.h"

/* Local indices have 32 bits. Half of their range is left for ghosts and uneven shares. */
static const double RANK_UNKNOWNS_MAX = 1e9;

static const double GIGABYTE = 1e9;

static double unknowns_of(const Admission *admission, MeshCounts n) {
    return discrete_count_dofs(admission->the_case->discretization, n.dim, n.vertices, n.edges,
                               n.cells);
}

Error *admission_check(const Admission *admission, int dim, double unknowns) {
    const Comm *comm = admission->comm;
    Discretization disc = admission->the_case->discretization;
    SolverSettings settings = *admission->settings;
    SystemTraits traits = solver_flags_traits(dim, disc, comm->size);
    TRY(solver_flags_resolve(&settings, traits));

    const Statement *varying;
    TRY(viscosities_check(&admission->the_case->viscosities, &varying));
    traits.viscosity_varies = varying || admission->the_case->viscosities.count > 1;
    traits.convective = admission->the_case->density > 0;
    double on_rank = unknowns / comm->size;
    double needed = on_rank * settings_bytes_per_unknown(&settings, traits);
    if (!(on_rank <= RANK_UNKNOWNS_MAX))
        return error_input("about %.2g unknowns are too many: they need %.3g GB of memory, and "
                           "the 32-bit indices of one process hold at most %.0e. Lower --dofs or "
                           "--refine, or run on more MPI ranks",
                           unknowns, needed * comm->size / GIGABYTE, RANK_UNKNOWNS_MAX);
    heap_trim(); /* what an earlier mesh has left is free too */
    MemoryLimit limit = machine_memory(comm->size_on_machine);
    if (needed > limit.bytes)
        return error_system("about %.2g unknowns need %.3g GB of memory%s, and only %.3g GB %s. "
                            "Lower --dofs or --refine (about %.2g unknowns fit), or run on more "
                            "machines with mpirun",
                            unknowns, needed / GIGABYTE, comm->size > 1 ? " for each rank" : "",
                            limit.bytes / GIGABYTE, limit.source,
                            0.9 * unknowns * limit.bytes / needed);
    return NULL;
}

/* --dofs counts the unknowns before --refine. */
static double count_for_dofs(const void *context, int dim, double vertices, double edges,
                             double cells) {
    return unknowns_of(context, (MeshCounts){dim, vertices, edges, cells});
}

static Error *admit(const void *context, int dim, double vertices, double edges, double cells) {
    const Admission *admission = context;
    MeshCounts asked = {dim, vertices, edges, cells};
    return admission_check(
        admission, dim, unknowns_of(admission, counts_refined(asked, admission->the_case->refine)));
}

MeshRequest admission_request(const Admission *admission) {
    const Case *the_case = admission->the_case;
    return (MeshRequest){.region = the_case->region,
                         .straight = the_case->straight_cells,
                         .periodic = the_case->periodic,
                         .thin_walls = the_case->noslip,
                         .dofs = the_case->dofs,
                         .coarse = the_case->accuracy > 0 && the_case->dofs == 0,
                         .refining_ranks = admission->comm->size,
                         .unknowns = count_for_dofs,
                         .admit = admit,
                         .context = admission};
}

double admission_count(const Admission *admission, const Mesh *whole, const MeshOrigin *origin,
                       double edges) {
    MeshCounts coarse = {whole->dim, whole->vertex_count, edges, whole->cell_count};
    return unknowns_of(admission,
                       counts_refined(coarse, origin->refinements + admission->the_case->refine));
}

double admission_estimate_edges(const Mesh *whole) {
    size_t sides = (size_t)whole->cell_count * (whole->dim + 1), on_boundary = 0;
    for (size_t side = 0; side < sides; side++)
        on_boundary += whole->face_label[side] != FACE_INTERIOR;
    double facets = (double)(sides + on_boundary) / 2;
    return whole->dim == 2 ? facets : whole->vertex_count + facets - whole->cell_count - 1;
}
