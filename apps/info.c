/* Gathering and printing what --info says. */
#include "apps/info.h"

#include "apps/admission.h"

#include <math.h>

/* A condition that does not fit is only a warning here, as --info is how a user finds the mend. */
static Error *try_conditions(Pool *pool, const Log *log, MeshInfo *info) {
    SCRATCH_EXPRESSIONS(set);
    Posed posed;
    Error *error = case_pose(pool, set, info->the_case, &info->mesh, NULL, &posed);
    if (!error)
        info->assignments = posed.assignments;
    if (!error || error->kind != ERROR_INPUT)
        return error;
    log_message(log, LOG_WARNING, "%s", error->message);
    error_free(error);
    return NULL;
}

static Error *count(const Admission *admission, MeshInfo *info) {
    const Mesh *mesh = &info->mesh;
    SCRATCH(scratch);
    Nodes nodes;
    TRY(nodes_create(scratch, mesh, &nodes));
    double edges = nodes.halo.owned - mesh->vertex_count;
    int refinements = info->origin.refinements;
    info->counts = counts_refined(
        (MeshCounts){mesh->dim, mesh->vertex_count, edges, mesh->cell_count}, refinements);
    info->cell_parts = (int64_t)1 << (mesh->dim * refinements);
    info->facet_parts = (int64_t)1 << ((mesh->dim - 1) * refinements);
    info->unknowns = admission_count(admission, mesh, &info->origin, edges);
    return NULL;
}

Error *info_gather(Pool *pool, const Pipeline *pipeline, MeshInfo *info) {
    Admission admission = {comm_self(), pipeline->the_case, &(SolverSettings){0}};
    MeshRequest request = admission_request(&admission);
    *info = (MeshInfo){.the_case = pipeline->the_case};
    TRY(pipeline_load(pool, pipeline, &request, &info->mesh, &info->origin));
    NEW(pool, info->extents, info->mesh.boundary.group_count);
    groups_measure(&info->mesh, info->extents);

    TRY(count(&admission, info));
    return try_conditions(pool, pipeline->log, info);
}

static void print_groups(FILE *out, const MeshInfo *info) {
    const Boundary *boundary = &info->mesh.boundary;
    fputs("\nBoundary groups\n", out);
    for (int index = 0; index < boundary->group_count; index++) {
        const Group *group = &boundary->groups[index];
        fputs("  ", out);
        console_print_padded(out, group->name, 0);
        if (group->tag != GROUP_NO_TAG)
            fprintf(out, " (tag %d)", group->tag);
        fprintf(out, ": %lld facets", (long long)group->facets * info->facet_parts);
        if (group->interior_facets > 0)
            fprintf(out, ", and %lld inside the domain",
                    (long long)group->interior_facets * info->facet_parts);
        if (group->facets > 0 && info->assignments)
            fprintf(out, "; %s%s", info->assignments[index].text,
                    info->assignments[index].is_default ? " (default)" : "");
        if (group->facets > 0)
            fprintf(out, "\n      %s", extent_describe(&info->mesh, &info->extents[index]).text);
        fputc('\n', out);
    }
}

/* Those of a pore space may be thousands; the JSON report has them all. */
enum { FACES_PRINTED_MAX = 30 };

static void print_triple(FILE *out, const char *title, const double triple[3], double size) {
    fprintf(out, ", %s", title);
    for (int k = 0; k < 3; k++)
        fprintf(out, "%s%.4g", k ? ", " : " (", fabs(triple[k]) > 1e-6 * size ? triple[k] : 0);
    fputc(')', out);
}

static void print_faces(FILE *out, const Naming *naming) {
    if (naming->face_count < 2)
        return;
    fputs("\nFaces\n", out);
    for (int i = 0; i < naming->face_count && i < FACES_PRINTED_MAX; i++) {
        const Face *face = &naming->faces[i];
        fprintf(out, "  %s: %s, area %.4g", face->name, face->flat ? "flat" : "curved", face->area);
        print_triple(out, "centre", face->centre, sqrt(face->area));
        if (face->flat)
            print_triple(out, "normal", face->normal, 1);
        fputc('\n', out);
    }
    if (naming->face_count > FACES_PRINTED_MAX)
        fprintf(out, "  and %d more, which --report lists\n",
                naming->face_count - FACES_PRINTED_MAX);
    fputs("Add --plot faces.png to see them. Give them conditions as in\n"
          "--bc face1=flow:1 --bc face2=outflow; the others are the wall.\n",
          out);
}

static void print_regions(FILE *out, const MeshInfo *info) {
    const MeshOrigin *origin = &info->origin;
    if (origin->region_count > 0)
        fputs("\nRegions\n", out);
    for (int i = 0; i < origin->region_count; i++) {
        fputs("  ", out);
        console_print_padded(out, origin->regions[i].name, 0);
        fprintf(out, " (tag %d): %lld cells\n", origin->regions[i].tag,
                (long long)origin->regions[i].cells * info->cell_parts);
    }
}

void info_print(FILE *out, const MeshInfo *info) {
    const Mesh *mesh = &info->mesh;
    const Case *the_case = info->the_case;
    Extent whole = info->extents[0];
    for (int group = 1; group < mesh->boundary.group_count; group++)
        whole = extent_union(whole, info->extents[group]);

    fprintf(out, "\n%s (%s)\n", the_case->mesh ? the_case->mesh : the_case->name,
            info->origin.format);
    fprintf(out, "  %dD, %.0f vertices, %.0f %s", mesh->dim, info->counts.vertices,
            info->counts.cells, mesh->dim == 2 ? "triangles" : "tetrahedra");
    if (mesh->piece_count > 1)
        fprintf(out, " in %d separate pieces", mesh->piece_count);
    fprintf(out, "\n  %s\n", extent_describe(mesh, &whole).text);
    fprintf(out, "  %.0f unknowns with %s", info->unknowns,
            case_disc_elements(the_case->discretization));
    if (the_case->refine > 0)
        fprintf(out, " and --refine %d", the_case->refine);
    fputc('\n', out);
    print_groups(out, info);
    print_faces(out, &info->origin.naming);
    print_regions(out, info);
}
