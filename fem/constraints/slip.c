/* A smooth wall's normal at a node is that of Engelman, Sani and Gresho (1982): the integral of the
 * node's basis function times the normal, so that the node carries no flux. In 3D that integral is
 * zero at a vertex of flat facets, and on curved facets it is off by an angle of the order of their
 * size. There the facets' normals are averaged by their angles, and the seal of terms.h keeps the
 * mass. */
#include "fem/constraints/slip.h"

#include <lapacke.h>

/* Facets whose normals lie within this angle of their mean are one smooth wall. So creases of 40
 * degrees are edges, and a circle of ten chords is round. Taking a mild crease for smooth is
 * harmless, as no mass is lost; the opposite would make a line of no slip. */
static const double SMOOTH = 20 * M_PI / 180;

/* Sums over the slip facets at each node of the skin. */
typedef struct {
    Skin *skin;
    Vector *mean, *consistent;
    Vector *moment[3]; /* the rows of the sum of n n^T */
    Vector *tangent;   /* the direction that is least like any of the normals */
    double (*worst)[2];
} Normals;

enum { MINUS_COSINE_TO_MEAN, COSINE_TO_TANGENT };

static bool is_slip(const Skin *skin, const Facet *facet) {
    return facet_traits(skin, facet).hold == HOLD_SLIP;
}

static bool is_vertex_in_3d(const Skin *skin, int32_t node) {
    const int32_t *ends = skin->grid->nodes.ends[skin->node[node]];
    return skin->element->dim == 2 && ends[0] == ends[1];
}

/* The angle that a facet takes up round its node. */
static double angle_at(const Skin *skin, const Facet *facet, const FacetPoint *at, int i) {
    if (!is_vertex_in_3d(skin, facet->node[i]))
        return M_PI;
    Vector a, b, product;
    facet_gradient(facet, at, (i + 1) % 3, a);
    facet_gradient(facet, at, (i + 2) % 3, b);
    cross3(a, b, product);
    return atan2(norm3(product), -dot3(a, b));
}

static void sum_normals(const Normals *normals) {
    const Skin *skin = normals->skin;
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int i = 0; i < skin->element->nodes && is_slip(skin, facet); i++) {
            const FacetPoint at = facet_point(skin, facet, skin->element->position[i]);
            const double angle = angle_at(skin, facet, &at, i);
            add3(normals->mean[facet->node[i]], angle, at.normal);
            add3(normals->consistent[facet->node[i]], 1, facet->flux_weight[i]);
            for (int k = 0; k < 3; k++)
                add3(normals->moment[k][facet->node[i]], angle * at.normal[k], at.normal);
        }
    halo_combine(&skin->halo, HALO_SUM, 3, *normals->mean);
    halo_combine(&skin->halo, HALO_SUM, 3, *normals->consistent);
    for (int k = 0; k < 3; k++)
        halo_combine(&skin->halo, HALO_SUM, 3, *normals->moment[k]);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++) {
        normalize3(normals->mean[n]);
        normalize3(normals->consistent[n]);
    }
}

static void normal_at_node(const Skin *skin, const Facet *facet, int i, Vector normal) {
    copy3(facet->normal, normal);
    if (mesh_cell_bend(skin->grid->mesh, facet->cell)) {
        const FacetPoint at = facet_point(skin, facet, skin->element->position[i]);
        copy3(at.normal, normal);
    }
}

static void compare_normals(const Normals *normals) {
    const Skin *skin = normals->skin;
    for (int32_t n = 0; n < halo_size(&skin->halo); n++) {
        normals->worst[n][MINUS_COSINE_TO_MEAN] = -1;
        normals->worst[n][COSINE_TO_TANGENT] = 0;
    }
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int i = 0; i < skin->element->nodes && is_slip(skin, facet); i++) {
            Vector normal;
            normal_at_node(skin, facet, i, normal);
            const int32_t n = facet->node[i];
            double *worst = normals->worst[n];
            worst[0] = fmax(worst[0], -dot3(normal, normals->mean[n]));
            worst[1] = fmax(worst[1], fabs(dot3(normal, normals->tangent[n])));
        }
    halo_combine(&skin->halo, HALO_MAX, 2, *normals->worst);
}

static bool is_smooth(const Normals *normals, int32_t node) {
    return -normals->worst[node][MINUS_COSINE_TO_MEAN] > cos(SMOOTH);
}

/* The principal directions of a node's normals, by rising weight. In 2D the first is z. */
static void principal_directions(const Normals *normals, int32_t node, Tensor directions) {
    double weights[3], work[16];
    for (int k = 0; k < 3; k++)
        copy3(normals->moment[k][node], directions[k]);
    directions[2][2] -= normals->skin->element->dim == 1;
    LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', 3, *directions, 3, weights, work, LENGTH(work));
}

static Error *hold_node(Pool *pool, const Normals *normals, int32_t node, Constraints *constraints,
                        double *spread) {
    Skin *skin = normals->skin;
    if (is_smooth(normals, node)) {
        *spread = sqrt(fmax(0, 1 - pow(normals->worst[node][MINUS_COSINE_TO_MEAN], 2)));
        const bool curved_3d = skin->element->dim == 2 && skin->grid->mesh->cell_bend;
        const Vector *normal =
            curved_3d || is_vertex_in_3d(skin, node) ? normals->mean : normals->consistent;
        return constraints_hold(pool, skin, node, normal[node], constraints);
    }
    Tensor directions;
    principal_directions(normals, node, directions);
    const bool is_corner = normals->worst[node][COSINE_TO_TANGENT] > sin(SMOOTH);
    *spread = is_corner ? 0 : normals->worst[node][COSINE_TO_TANGENT];
    for (int k = is_corner ? 0 : 1; k < 3; k++)
        TRY(constraints_hold(pool, skin, node, directions[k], constraints));
    return NULL;
}

Error *slip_hold_nodes(Pool *pool, Skin *skin, Constraints *constraints, double *spread) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&skin->halo);
    Normals normals = {.skin = skin};
    NEW_ZERO(scratch, normals.mean, count);
    NEW_ZERO(scratch, normals.consistent, count);
    NEW_ZERO(scratch, normals.tangent, count);
    NEW(scratch, normals.worst, count);
    for (int k = 0; k < 3; k++)
        NEW_ZERO(scratch, normals.moment[k], count);
    sum_normals(&normals);

    compare_normals(&normals);
    for (int32_t n = 0; n < count; n++)
        if (skin->hold[n] == HOLD_SLIP && !is_smooth(&normals, n)) {
            Tensor directions;
            principal_directions(&normals, n, directions);
            copy3(directions[0], normals.tangent[n]);
        }
    compare_normals(&normals);

    for (int32_t n = 0; n < count; n++)
        if (skin->hold[n] == HOLD_SLIP)
            TRY(hold_node(pool, &normals, n, constraints, &spread[n]));
    return NULL;
}
