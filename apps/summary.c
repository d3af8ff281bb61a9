#include "apps/outcome.h"

#include "problems/vectors.h"
#include "problems/words.h"

#include <math.h>
#include <string.h>

enum { COLUMN = 14 };

static void print_numbers(FILE *out, const double *numbers, int count) {
    for (int i = 0; i < count; i++)
        fprintf(out, "%*.7g", COLUMN, numbers[i] + 0.0); /* adding zero turns -0 into 0 */
}

static void print_component_headings(FILE *out, const char *vector, const Mesh *mesh) {
    for (const char *axis = vector_axes(mesh); *axis; axis++)
        fprintf(out, "%*s%c", COLUMN - 1, vector, *axis);
}

typedef enum { FIGURES = 1, FORCES = 2 } Columns;

static void print_boundaries(FILE *out, const Flow *flow, Columns columns) {
    const Boundary *boundary = &flow->mesh->boundary;
    int width = (int)strlen("boundary");
    for (int group = 0; group < boundary->group_count; group++)
        if (console_width(boundary->groups[group].name) > width)
            width = console_width(boundary->groups[group].name);

    fprintf(out, "\n%-*s", width, "boundary");
    if (columns & FIGURES)
        fprintf(out, "%*s%*s%*s", COLUMN, flow->mesh->dim == 2 ? "length" : "area", COLUMN,
                "flux out", COLUMN, "mean pressure");
    if (columns & FORCES)
        print_component_headings(out, "force ", flow->mesh);
    fputc('\n', out);
    for (int group = 0; group < boundary->group_count; group++) {
        const BoundaryFigures *figures = &flow->boundaries[group];
        if (figures->facets == 0)
            continue;
        console_print_padded(out, boundary->groups[group].name, width);
        if (columns & FIGURES)
            print_numbers(out, (double[]){figures->area, figures->flux, figures->mean_pressure}, 3);
        if (columns & FORCES)
            print_numbers(out, figures->force, flow->mesh->dim);
        fputc('\n', out);
    }
}

/* A group's outward flux; zero if that is only rounding, or belongs to a group that overlaps it. */
static double own_flux(const Outcome *outcome, int group) {
    const BoundaryFigures *figures = &outcome->flow->boundaries[group];
    double noise = 1e-8 * figures->area * discrete_scales(outcome->pipeline->discrete).speed;
    bool governs = !outcome->pipeline->posed.assignments[group].yields;
    return governs && fabs(figures->flux) > noise ? figures->flux : 0;
}

/* With several inlets there is no one pressure drop, and the table must do. */
static void print_pressure_drops(FILE *out, const Outcome *outcome) {
    const Boundary *boundary = &outcome->flow->mesh->boundary;
    const BoundaryFigures *figures = outcome->flow->boundaries;
    int inlet = 0, inlets = 0, outlets = 0;
    for (int group = 0; group < boundary->group_count; group++) {
        outlets += own_flux(outcome, group) > 0;
        if (own_flux(outcome, group) < 0) {
            inlet = group;
            inlets++;
        }
    }
    if (inlets != 1 || outlets == 0)
        return;
    fputc('\n', out);
    for (int group = 0; group < boundary->group_count; group++) {
        if (own_flux(outcome, group) <= 0)
            continue;
        fputs("From ", out);
        console_print_padded(out, boundary->groups[inlet].name, 0);
        fputs(" to ", out);
        console_print_padded(out, boundary->groups[group].name, 0);
        fprintf(out, ": pressure drop %.7g",
                figures[inlet].mean_pressure - figures[group].mean_pressure);
        if (outlets > 1)
            fprintf(out, ", %.1f%% of the flow", -100 * figures[group].flux / figures[inlet].flux);
        fputs(".\n", out);
    }
}

static void print_probes(FILE *out, const Pipeline *pipeline) {
    const Statements *points = &pipeline->the_case->probes;
    if (points->count == 0)
        return;
    int width = (int)strlen("probe");
    for (int i = 0; i < points->count; i++)
        if (console_width(points->items[i].text) > width)
            width = console_width(points->items[i].text);

    fprintf(out, "\n%-*s%*s", width, "probe", COLUMN, "pressure");
    print_component_headings(out, "velocity ", &pipeline->mesh);
    fputc('\n', out);
    for (int i = 0; i < points->count; i++) {
        console_print_padded(out, points->items[i].text, width);
        print_numbers(out, &pipeline->probes[i].pressure, 1);
        print_numbers(out, pipeline->probes[i].velocity, pipeline->mesh.dim);
        fputc('\n', out);
    }
}

void summary_print(FILE *out, const Outcome *outcome) {
    const SolveResult *result = &outcome->solution->result;
    const Seconds *seconds = &outcome->seconds;
    fprintf(out, "\nConverged in %d iteration%s to a relative residual of %.1e (%s, %s).\n",
            result->iterations, result->iterations == 1 ? "" : "s", result->residual,
            result->solver, result->relax);
    bool fits_one_table = outcome->flow->mesh->dim == 2; /* on a screen of 80 columns */
    print_boundaries(out, outcome->flow, fits_one_table ? FIGURES | FORCES : FIGURES);
    if (!fits_one_table)
        print_boundaries(out, outcome->flow, FORCES);
    print_probes(out, outcome->pipeline);
    print_pressure_drops(out, outcome);
    fprintf(out, "\nTook %s MB%s and %.2f s:\n", words_grouped((int64_t)outcome->peak_mb).text,
            outcome->pipeline->comm->size > 1 ? " on the largest rank" : "", seconds->total);
    fprintf(out, "  mesh %.2f, assemble %.2f, setup %.2f, solve %.2f, output %.2f\n", seconds->mesh,
            seconds->assemble, seconds->setup, seconds->solve, seconds->output);
    if (outcome->result)
        fprintf(out, "Open %s in ParaView.\n", outcome->result);
}
