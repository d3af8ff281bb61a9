#include "fem/boundary/balance.h"

#include <string.h>

#include "base/threads.h"

/* Shares of the velocity, integrated over the boundary. */
static const double ROUNDED_INPUT = 1e-5; /* coordinates or flows with six digits */
static const double WORTH_A_NOTE = 1e-6, WORTH_A_WARNING = 1e-2;
static const double LOST_AT_THE_RIM = 5e-3; /* of a flux: this much is worth a warning */
static const double SLIDING = 0.1; /* the most flux of a wall: a facet is a chord of the true one */

/* Integrals of the given velocity g over a facet. */
typedef struct {
    double flux;             /* of g . n */
    double through;          /* of |g . n| */
    double size;             /* of |g| */
    double quadrature_error; /* in `flux`, from the quadrature */
} Passage;

typedef struct {
    Skin *skin;
    Vector *given;
    Rule rough;
    Passage *passages;  /* of each facet */
    double (*spans)[4]; /* of each group: the integral of its normal, and its area */
} Survey;

/* Sums over the facets of a piece. */
enum { DATA_FLUX, TOLERANCE, QUADRATURE_ERROR, SIZE, NODAL_FLUX, SPARING_FLUX, FULL_FLUX, SUMS };
typedef double Account[SUMS];

/* The ways to change the flux, at each node; an account has the flux of each. */
typedef struct {
    Vector *full;
    Vector *sparing; /* spares the patches with a given flow */
} Corrections;

static Error *integrate(const Skin *skin, const Rule *rule, const Facet *facet, int thread,
                        Passage *passage) {
    *passage = (Passage){0};
    for (int s = 0; s < rule->count; s++) {
        Vector g;
        TRY(data_on_facet(skin, facet, thread, rule->samples[s].point, g));
        const FacetPoint at = facet_point(skin, facet, rule->samples[s].point);
        const double weight = at.area * rule->samples[s].weight, normal = dot3(g, at.normal);
        passage->flux += weight * normal;
        passage->through += weight * fabs(normal);
        passage->size += weight * hypot(hypot(g[0], g[1]), g[2]);
    }
    return NULL;
}

static Error *survey_facets(void *context, int part, int parts) {
    const Survey *survey = context;
    const Skin *skin = survey->skin;
    Range range = range_part(skin->facet_count, part, parts);
    for (int32_t f = range.begin; f < range.end; f++) {
        const Facet *facet = &skin->facets[f];
        Passage *passage = &survey->passages[f], rough;
        if (facet_condition(skin, facet)->kind == CONDITION_VELOCITY) {
            TRY(integrate(skin, &skin->rule, facet, part, passage));
            TRY(integrate(skin, &survey->rough, facet, part, &rough));
            passage->quadrature_error = 2 * fabs(passage->flux - rough.flux);
        } else {
            double flux = facet_flux(skin, facet, survey->given);
            *passage = (Passage){.flux = flux, .size = fabs(flux)};
        }
    }
    return NULL;
}

static void mark_sliding_walls(const Survey *survey) {
    Skin *skin = survey->skin;
    double fastest = 0;
    for (int32_t f = 0; f < skin->facet_count; f++)
        if (survey->passages[f].size > fastest * skin->facets[f].area)
            fastest = survey->passages[f].size / skin->facets[f].area;
    comm_max(skin->halo.comm, &fastest, 1);
    for (int32_t f = 0; f < skin->facet_count; f++) {
        Facet *facet = &skin->facets[f];
        const Passage *passage = &survey->passages[f];
        if (facet_condition(skin, facet)->kind == CONDITION_VELOCITY)
            facet->wall =
                fabs(passage->flux) <= SLIDING * passage->size + 1e-10 * fastest * facet->area;
    }
}

static Error *measure_spans(Pool *pool, Survey *survey) {
    const Skin *skin = survey->skin;
    const int groups = skin->grid->mesh->boundary.group_count;
    NEW_ZERO(pool, survey->spans, groups);
    for (const Facet *f = skin->facets; f < skin->facets + skin->facet_count; f++)
        for (int k = 0; k < 4; k++)
            survey->spans[f->group][k] += f->area * (k < 3 ? f->normal[k] : 1);
    comm_sum(skin->halo.comm, *survey->spans, 4 * groups);
    return NULL;
}

/* The share of the flow through a facet that flat facets in place of a curved boundary may explain.
 * A circle of n chords is short by 1.6 / n^2, and a sphere of n triangles by about 5 / n. Through a
 * sliding wall, all the flow is of that kind, but most of it must cancel. A straight line
 * stands for no curve, but a flat patch in 3D may still have a round rim. */
static double polygon_share(const Survey *survey, const Facet *facet) {
    const Mesh *mesh = survey->skin->grid->mesh;
    const double *span = survey->spans[facet->group], least = 1e-3, most = 0.05, sliding = 0.25;
    if (facet->wall)
        return sliding;
    if (mesh->dim == 2 && hypot(span[0], span[1]) > (1 - 1e-9) * span[3])
        return least;
    double n = (double)mesh->boundary.groups[facet->group].facets;
    return fmin(most, fmax(least, mesh->dim == 2 ? 2 / (n * n) : 6 / n));
}

static Error *refuse(const Survey *survey, int32_t piece, double net) {
    SCRATCH(scratch);
    const Skin *skin = survey->skin;
    const Boundary *boundary = &skin->grid->mesh->boundary;
    double(*sums)[2]; /* flux and area */
    NEW_ZERO(scratch, sums, boundary->group_count);
    for (int32_t f = 0; f < skin->facet_count; f++)
        if (skin->facets[f].piece == piece) {
            sums[skin->facets[f].group][0] += survey->passages[f].flux;
            sums[skin->facets[f].group][1] += skin->facets[f].area;
        }
    comm_sum(skin->halo.comm, *sums, 2 * boundary->group_count);

    const double unit = skin_area_unit(skin);
    const char *list = "";
    const char *mend = "Balance the given velocities, or open a boundary with --bc GROUP=outflow";
    for (int g = 0; g < boundary->group_count; g++) {
        if (sums[g][1] == 0)
            continue;
        const char *name = boundary->groups[g].name, *before = list;
        bool natural = traits_of(&skin->problem->conditions[g]).open;
        double flux = fabs(sums[g][0]) > 1e-9 * fabs(net) ? sums[g][0] * unit : 0;
        REQUIRE_MEMORY(list =
                           pool_format(scratch, "%s\n  %-16s %12.6g%s", before, name, flux,
                                       natural ? "  (all its nodes are on its rim: refine)" : ""));
        if (*before)
            pool_free(scratch, before);
        if (!strcmp(name, GROUP_UNTAGGED) && skin->problem->conditions[g].kind == CONDITION_NOSLIP)
            mend = "Some boundary is in no group and became a wall. If that is the outlet, add "
                   "--bc untagged=outflow; to open only part of it, name that with --group";
    }
    return error_input("%s is closed, but the boundary conditions give a net flux of %g %s it. The "
                       "outward flux through each boundary is:%s\n%s",
                       piece_name(skin, piece).text, fabs(net) * unit, net < 0 ? "into" : "out of",
                       list, mend);
}

/* Outward, and in proportion to what passes through the facets around a node, so that walls stay
 * tight and profiles keep their shape. */
static Error *find_corrections(Pool *pool, const Survey *survey, Corrections *corrections) {
    const Skin *skin = survey->skin;
    const int32_t count = halo_size(&skin->halo);
    enum { AREA, PASSING, GIVEN_FLOWS };
    Vector *around, *full, *sparing;
    NEW_ZERO(pool, around, count);
    NEW_ZERO(pool, full, count);
    NEW(pool, sparing, count);
    *corrections = (Corrections){full, sparing};
    for (const Facet *f = skin->facets; f < skin->facets + skin->facet_count; f++) {
        const double passing = fabs(facet_flux(skin, f, survey->given));
        for (int i = 0; i < skin->element->nodes; i++) {
            for (int k = 0; k < 3; k++)
                full[f->node[i]][k] += f->area * f->normal[k];
            around[f->node[i]][AREA] += f->area;
            around[f->node[i]][PASSING] += passing;
            around[f->node[i]][GIVEN_FLOWS] += facet_traits(skin, f).developed;
        }
    }
    halo_combine(&skin->halo, HALO_SUM, 3, *full);
    halo_combine(&skin->halo, HALO_SUM, 3, *around);
    for (int32_t n = 0; n < count; n++) {
        const double *g = survey->given[n];
        const bool at_rest = g[0] == 0 && g[1] == 0 && g[2] == 0;
        normalize3(full[n]);
        for (int k = 0; k < 3; k++) {
            full[n][k] *= at_rest ? 0 : around[n][PASSING] / around[n][AREA];
            sparing[n][k] = around[n][GIVEN_FLOWS] > 0 ? 0 : full[n][k];
        }
    }
    return NULL;
}

static void sum_accounts(const Survey *survey, const Corrections *corrections, Account *accounts) {
    const Skin *skin = survey->skin;
    const Mesh *mesh = skin->grid->mesh;
    for (int32_t f = 0; f < skin->facet_count; f++) {
        const Facet *facet = &skin->facets[f];
        const Passage *passage = &survey->passages[f];
        double *account = accounts[facet->piece];
        account[DATA_FLUX] += passage->flux;
        account[SIZE] += passage->size;
        account[QUADRATURE_ERROR] += passage->quadrature_error;
        account[TOLERANCE] += polygon_share(survey, facet) * passage->through +
                              ROUNDED_INPUT * passage->size + passage->quadrature_error;
        account[NODAL_FLUX] += facet_flux(skin, facet, survey->given);
        account[SPARING_FLUX] += facet_flux(skin, facet, corrections->sparing);
        account[FULL_FLUX] += facet_flux(skin, facet, corrections->full);
    }
    comm_sum(mesh->comm, *accounts, SUMS * mesh->piece_count);
}

static void remove_net_flux(const Survey *survey, const Corrections *corrections,
                            const Account *accounts) {
    for (int32_t n = 0; n < halo_size(&survey->skin->halo); n++) {
        const double *account = accounts[skin_node_piece(survey->skin, n)];
        const bool spares = account[SPARING_FLUX] >= fabs(account[NODAL_FLUX]);
        const double unit_flux = account[spares ? SPARING_FLUX : FULL_FLUX];
        const double *correction = spares ? corrections->sparing[n] : corrections->full[n];
        for (int k = 0; k < 3 && unit_flux > 0; k++)
            survey->given[n][k] -= account[NODAL_FLUX] / unit_flux * correction[k];
    }
}

static double nodal_share(const Account account) {
    return account[SIZE] > 0 ? 2 * fabs(account[NODAL_FLUX]) / account[SIZE] : 0;
}

/* A mismatch in the data themselves may be the mesh's polygon, but it may be a mistake too. */
static bool is_worth_a_warning(const Account account) {
    const double of_data = fabs(account[DATA_FLUX]) - account[QUADRATURE_ERROR];
    return nodal_share(account) > WORTH_A_WARNING ||
           (nodal_share(account) > WORTH_A_NOTE && of_data > 10 * ROUNDED_INPUT * account[SIZE]);
}

static void report(const Skin *skin, const Account *accounts, const Log *log) {
    int32_t worst = 0;
    for (int32_t p = 1; p < skin->grid->mesh->piece_count; p++) {
        const int lead = is_worth_a_warning(accounts[p]) - is_worth_a_warning(accounts[worst]);
        if (lead > 0 || (lead == 0 && nodal_share(accounts[p]) > nodal_share(accounts[worst])))
            worst = p;
    }
    const double share = nodal_share(accounts[worst]);
    if (share > WORTH_A_NOTE)
        log_message(log, is_worth_a_warning(accounts[worst]) ? LOG_WARNING : LOG_NOTE,
                    "%s is closed, but on this mesh the given velocities have a net outward flux "
                    "of %.3g (%.2g%% of their size); their normal parts were scaled to remove it",
                    piece_name(skin, worst).text,
                    accounts[worst][NODAL_FLUX] * skin_area_unit(skin), 100 * share);
}

/* Where no-slip wins on the rim, a velocity that is not zero there carries less than it says. */
static Error *warn_of_lost_flux(const Survey *survey, const Log *log) {
    SCRATCH(scratch);
    const Skin *skin = survey->skin;
    const Boundary *boundary = &skin->grid->mesh->boundary;
    enum { OF_DATA, OF_NODES, SPEED, COLUMNS };
    double(*sums)[COLUMNS];
    NEW_ZERO(scratch, sums, boundary->group_count);
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        const Passage *passage = &survey->passages[facet - skin->facets];
        bool on_rim = false;
        for (int i = 0; i < skin->element->nodes; i++)
            on_rim |= skin->hold[facet->node[i]] == HOLD_NOSLIP;
        double *sum = sums[facet->group];
        sum[OF_DATA] += passage->flux;
        sum[OF_NODES] += on_rim ? facet_flux(skin, facet, survey->given) : passage->flux;
        sum[SPEED] += passage->size;
    }
    comm_sum(skin->halo.comm, *sums, COLUMNS * boundary->group_count);
    for (int g = 0; g < boundary->group_count; g++) {
        const double asked = fabs(sums[g][OF_DATA]), carried = fabs(sums[g][OF_NODES]);
        if (asked > SLIDING * sums[g][SPEED] && asked - carried > LOST_AT_THE_RIM * asked)
            log_message(log, LOG_WARNING,
                        "the velocity on '%s' is not zero where it meets a no-slip wall, which "
                        "wins there, so its flux is %.4g and not %.4g. For an exact flux, use "
                        "--bc %s=flow:%.4g",
                        boundary->groups[g].name, carried * skin_area_unit(skin),
                        asked * skin_area_unit(skin), boundary->groups[g].name,
                        -sums[g][OF_DATA] * skin_area_unit(skin));
    }
    return NULL;
}

Error *balance_fluxes(Skin *skin, const Piece *pieces, const Log *log, Vector *given) {
    SCRATCH(scratch);
    const Mesh *mesh = skin->grid->mesh;
    Survey survey = {.skin = skin, .given = given};
    TRY(rule_create(scratch, skin->element, 2, &survey.rough));
    NEW_ZERO(scratch, survey.passages, skin->facet_count);
    TRY(comm_agree(mesh->comm, threads_run(threads_parts(64 * (int64_t)skin->facet_count),
                                           survey_facets, &survey)));
    mark_sliding_walls(&survey);
    TRY(warn_of_lost_flux(&survey, log));

    if (!pieces_any_closed(mesh, pieces))
        return NULL;
    Account *accounts;
    NEW_ZERO(scratch, accounts, mesh->piece_count);
    Corrections corrections;
    TRY(find_corrections(scratch, &survey, &corrections));
    TRY(measure_spans(scratch, &survey));
    sum_accounts(&survey, &corrections, accounts);
    for (int32_t p = 0; p < mesh->piece_count; p++) {
        if (!pieces[p].closed)
            accounts[p][NODAL_FLUX] = 0;
        else if (fabs(accounts[p][DATA_FLUX]) > accounts[p][TOLERANCE])
            return refuse(&survey, p, accounts[p][DATA_FLUX]);
    }
    remove_net_flux(&survey, &corrections, accounts);
    report(skin, accounts, log);
    return NULL;
}
