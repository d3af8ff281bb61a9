/* A rigid motion z is free if it passes through no slip wall and strains no other boundary. That is
 * a quadratic form in its six numbers. On a round wall the normals are not exact, so the form is
 * weighed against what their errors could give. */
#include "fem/constraints/rigid.h"

#include <lapacke.h>

/* Angles by which a normal may be off, besides the spread of its facets. */
static const double ROUNDING_ANGLE = 1e-5, CURVED_ANGLE = 1e-3;

/* Chords stray from the true wall on both sides of a node, so their mean is better than each. */
static const double CHORD_SHARE = 0.5;

typedef double Gram[MOTIONS_MAX][MOTIONS_MAX];

typedef struct {
    const Skin *skin;
    const Constraints *constraints;
    const double *spread;
    const Vector *translation;
    int count;
    Motion basis[MOTIONS_MAX]; /* of about unit speed */
    double radius;
    Gram resisted, uncertain;
} Survey;

static void make_basis(int32_t piece, Survey *survey) {
    const Skin *skin = survey->skin;
    const int dim = skin->grid->mesh->dim;
    double bounds[2][3] = {{-INFINITY, -INFINITY, -INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int a = 0; a < dim && facet->piece == piece; a++) {
            Vector x;
            facet_node_place(skin, facet, a, x);
            for (int k = 0; k < 3; k++) {
                bounds[0][k] = fmax(bounds[0][k], -x[k]);
                bounds[1][k] = fmax(bounds[1][k], x[k]);
            }
        }
    comm_max(skin->halo.comm, *bounds, 6);
    Motion rest = {.piece = piece};
    for (int k = 0; k < 3; k++) {
        rest.centre[k] = (bounds[1][k] - bounds[0][k]) / 2;
        survey->radius = hypot(survey->radius, (bounds[1][k] + bounds[0][k]) / 2);
    }
    for (int k = 0; k < dim; k++) {
        survey->basis[survey->count] = rest;
        survey->basis[survey->count++].translation[k] = 1;
    }
    for (int k = dim == 2 ? 2 : 0; k < 3; k++) {
        survey->basis[survey->count] = rest;
        survey->basis[survey->count++].rotation[k] = 1 / survey->radius;
    }
}

static void add_products(int count, double weight, Vector *vectors, Gram gram) {
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++)
            gram[a][b] += weight * dot3(vectors[a], vectors[b]);
}

/* The part of a motion's velocity at a node that a facet resists. */
static void resisted_velocity(const Survey *survey, const Facet *facet, int32_t node,
                              const Vector z, Vector part) {
    const Condition *condition = facet_condition(survey->skin, facet);
    part[0] = part[1] = part[2] = 0;
    if (condition->kind == CONDITION_RESISTANCE)
        add3(part, dot3(z, facet->normal), facet->normal);
    if (traits_of(condition).hold != HOLD_SLIP)
        return;
    copy3(z, part);
    for (int k = 0; k < 3 && condition_friction(condition) == 0; k++)
        part[k] -= dot3(survey->constraints->free[node][k], z);
}

/* A rotation has du/dn = rotation x n, which a condition on that gradient resists. Across a
 * periodic cell it changes by rotation x translation. */
static void resisted_gradient(const Survey *survey, const Facet *facet, const Motion *motion,
                              Vector part) {
    Vector across = {0};
    if (facet_traits(survey->skin, facet).traction == TRACTION_GRADIENT)
        add3(across, survey->radius, facet->normal);
    else if (survey->translation)
        copy3(survey->translation[facet->group], across);
    cross3(motion->rotation, across, part);
}

static void survey_facet(Survey *survey, const Facet *facet) {
    const Skin *skin = survey->skin;
    const bool curved = mesh_cell_bend(skin->grid->mesh, facet->cell);
    for (int i = 0; i < skin->element->nodes; i++) {
        Vector x, z[MOTIONS_MAX], velocity[MOTIONS_MAX], gradient[MOTIONS_MAX];
        facet_node_place(skin, facet, i, x);
        for (int a = 0; a < survey->count; a++) {
            motion_at(&survey->basis[a], x, z[a]);
            resisted_velocity(survey, facet, facet->node[i], z[a], velocity[a]);
            resisted_gradient(survey, facet, &survey->basis[a], gradient[a]);
        }
        const double spread = survey->spread[facet->node[i]];
        double angle = ROUNDING_ANGLE;
        if (facet_traits(skin, facet).hold == HOLD_SLIP)
            angle += curved ? spread + CURVED_ANGLE : CHORD_SHARE * spread;
        add_products(survey->count, facet->area, velocity, survey->resisted);
        add_products(survey->count, facet->area, gradient, survey->resisted);
        add_products(survey->count, facet->area * angle * angle, z, survey->uncertain);
    }
}

static Error *find_in_piece(Pool *pool, Survey survey, int32_t piece, Motions *motions) {
    make_basis(piece, &survey);
    FOR_EACH_FACET (facet, skin_facets(survey.skin))
        if (facet->piece == piece)
            survey_facet(&survey, facet);
    comm_sum(survey.skin->halo.comm, *survey.resisted, MOTIONS_MAX * MOTIONS_MAX);
    comm_sum(survey.skin->halo.comm, *survey.uncertain, MOTIONS_MAX * MOTIONS_MAX);

    double ratio[MOTIONS_MAX], work[8 * MOTIONS_MAX];
    if (LAPACKE_dsygv_work(LAPACK_COL_MAJOR, 1, 'V', 'U', survey.count, *survey.resisted,
                           MOTIONS_MAX, *survey.uncertain, MOTIONS_MAX, ratio, work, LENGTH(work)))
        return error_input("cannot tell whether the boundaries hold the fluid in %s: give some "
                           "boundary noslip, a velocity or a flow",
                           piece_name(survey.skin, piece).text);
    for (int m = 0; m < survey.count && ratio[m] < 1; m++) {
        RESERVE(pool, motions->items, motions->count + 1);
        Motion *motion = &motions->items[motions->count++];
        *motion = (Motion){.piece = piece};
        copy3(survey.basis[0].centre, motion->centre);
        for (int a = 0; a < survey.count; a++)
            motion_add(motion, survey.resisted[m][a], &survey.basis[a]);
    }
    return NULL;
}

Error *motions_find(Pool *pool, const Skin *skin, const Piece *pieces,
                    const Constraints *constraints, const double *spread, const Vector *translation,
                    Motions *motions) {
    const Survey survey = {skin, constraints, spread, .translation = translation};
    *motions = (Motions){0};
    for (int32_t p = 0; p < skin->grid->mesh->piece_count; p++)
        if (!pieces[p].held)
            TRY(find_in_piece(pool, survey, p, motions));
    return NULL;
}
