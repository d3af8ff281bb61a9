/* Inlets and outlets are told by their fluxes, whatever their names and conditions. */
#include "apps/drops.h"

#include "apps/console.h"
#include "mesh/groups.h"

#include <math.h>

/* A flux below this share of the typical speed times the area is rounding. */
static const double FLUX_NOISE = 1e-8;

static bool is_opening(const Outcome *outcome, int group) {
    const Posed *posed = &outcome->pipeline->posed;
    const Condition *condition = &posed->problem.conditions[group];
    if (condition->kind == CONDITION_PERIODIC)
        return condition->amount != 0;
    return !posed->assignments[group].yields && !outcome->flow->boundaries[group].wall &&
           condition->kind != CONDITION_SYMMETRY;
}

/* Outward; zero for a group that is no opening, or whose flux is only rounding. */
static double flux_of(const Outcome *outcome, int group) {
    const BoundaryFigures *figures = &outcome->flow->boundaries[group];
    double noise = FLUX_NOISE * figures->area * discrete_scales(outcome->pipeline->discrete).speed;
    return is_opening(outcome, group) && fabs(figures->flux) > noise ? figures->flux : 0;
}

/* Of groups that overlap and agree, only one does, so that their flux counts once. */
static bool governs_all_its_facets(const Outcome *outcome, int group) {
    const Boundary *boundary = &outcome->flow->mesh->boundary;
    for (int32_t label = 0; label < boundary->label_count; label++)
        if (boundary_label_has(boundary, label, group) &&
            outcome->pipeline->posed.problem.governing_group[label] != group)
            return false;
    return true;
}

/* The inlets, or the outlets. */
typedef struct {
    int count, largest;
    double total; /* positive */
} Side;

static Side survey(const Outcome *outcome, double sign) {
    Side side = {0};
    for (int group = 0; group < outcome->flow->mesh->boundary.group_count; group++) {
        double flux = sign * flux_of(outcome, group);
        if (flux <= 0)
            continue;
        if (side.count++ == 0 || flux > sign * flux_of(outcome, side.largest))
            side.largest = group;
        side.total += governs_all_its_facets(outcome, group) ? flux : 0;
    }
    return side;
}

static void print_drop(FILE *out, const Flow *flow, Side in, Side away, int inlet, int outlet) {
    const BoundaryFigures *from = &flow->boundaries[inlet], *to = &flow->boundaries[outlet];
    fputs("From ", out);
    console_print_padded(out, flow->mesh->boundary.groups[inlet].name, 0);
    fputs(" to ", out);
    console_print_padded(out, flow->mesh->boundary.groups[outlet].name, 0);
    fprintf(out, ": pressure drop %.7g", from->mean_pressure - to->mean_pressure);

    double percent = 100 / fmax(in.total, away.total);
    bool both = in.count > 1 && away.count > 1;
    if (in.count > 1 && outlet == away.largest)
        fprintf(out, ", %.1f%% of the %s", -percent * from->flux, both ? "inflow" : "flow");
    if (away.count > 1 && inlet == in.largest)
        fprintf(out, ", %.1f%% of the %s", percent * to->flux, both ? "outflow" : "flow");
    fputs(".\n", out);
}

void drops_print(FILE *out, const Outcome *outcome) {
    Side in = survey(outcome, -1), away = survey(outcome, 1);
    if (in.count == 0 || away.count == 0)
        return;
    int group_count = outcome->flow->mesh->boundary.group_count;
    for (int outlet = 0; outlet < group_count; outlet++)
        if (flux_of(outcome, outlet) > 0)
            print_drop(out, outcome->flow, in, away, in.largest, outlet);
    for (int inlet = 0; inlet < group_count; inlet++)
        if (flux_of(outcome, inlet) < 0 && inlet != in.largest)
            print_drop(out, outcome->flow, in, away, inlet, away.largest);
}
