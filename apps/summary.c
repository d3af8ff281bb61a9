/* The tables and sentences that end a run. */
#include "apps/summary.h"

#include "apps/console.h"
#include "apps/drops.h"
#include "problems/thousands.h"
#include "problems/vectors.h"

#include <string.h>

enum { COLUMN = 14 };

static void print_numbers(FILE *out, const double *numbers, int count) {
    for (int i = 0; i < count; i++)
        fprintf(out, "%*.7g", COLUMN, numbers[i] + 0.0); /* adding zero turns -0 into 0 */
}

/* Ends a sentence with it. */
static void print_vector(FILE *out, const double *vector, int dim) {
    for (int k = 0; k < dim; k++)
        fprintf(out, "%s%.5g", k ? ", " : " (", vector[k] + 0.0);
    fputs(").\n", out);
}

static const char *plural(int count) {
    return count == 1 ? "" : "s";
}

static void print_component_headings(FILE *out, const char *vector, const char *axes) {
    for (const char *axis = axes; *axis; axis++)
        fprintf(out, "%*s%c", COLUMN - 1, vector, *axis);
}

typedef enum { FIGURES = 1, FORCES = 2, TORQUES = 4 } Columns;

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
        print_component_headings(out, "force ", vector_axes(flow->mesh));
    int first_torque =
        flow->mesh->dim == 3 ? 0 : flow->mesh->frame.axis[2]; /* in 2D, the only one */
    int torques = flow->mesh->dim == 3 ? 3 : 1;
    for (int k = 0; (columns & TORQUES) && k < torques; k++)
        fprintf(out, "%*s%c", COLUMN - 1, "torque ", "xyz"[first_torque + k]);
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
        if (columns & TORQUES)
            print_numbers(out, figures->torque + first_torque, torques);
        fputc('\n', out);
    }
}

static bool wants_torques(const Outcome *outcome) {
    bool wanted = outcome->pipeline->the_case->torque_about.text;
    for (int group = 0; group < outcome->flow->mesh->boundary.group_count; group++)
        wanted |= outcome->flow->boundaries[group].moves;
    return wanted;
}

/* As many tables as it takes to fit a screen of 80 columns. */
static void print_boundary_tables(FILE *out, const Outcome *outcome) {
    const Flow *flow = outcome->flow;
    print_boundaries(out, flow, flow->mesh->dim == 2 ? FIGURES | FORCES : FIGURES);
    if (flow->mesh->dim == 3)
        print_boundaries(out, flow, FORCES);
    if (wants_torques(outcome))
        print_boundaries(out, flow, TORQUES);
}

static void print_fluid(FILE *out, const Flow *flow) {
    fprintf(out, "The fluid has %s %.7g and mean velocity",
            flow->mesh->dim == 2 ? "area" : "volume", flow->volume);
    print_vector(out, flow->mean_velocity, flow->mesh->dim);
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
    print_component_headings(out, "velocity ", vector_axes(&pipeline->mesh));
    fputc('\n', out);
    for (int i = 0; i < points->count; i++) {
        console_print_padded(out, points->items[i].text, width);
        print_numbers(out, &pipeline->probes[i].pressure, 1);
        print_numbers(out, pipeline->probes[i].velocity, pipeline->mesh.dim);
        fputc('\n', out);
    }
}

static void print_permeability(FILE *out, const Outcome *outcome) {
    const char *axes = vector_axes(outcome->flow->mesh), *title = "permeability";
    fprintf(out, "\n%s", title);
    print_component_headings(out, "", axes);
    for (int i = 0; axes[i]; i++) {
        fprintf(out, "\n%-*c", (int)strlen(title), axes[i]);
        print_numbers(out, outcome->solution->permeability[i], outcome->flow->mesh->dim);
    }
    fputs("\nThe other figures and the result are those of a unit force along", out);
    print_vector(out, outcome->flow->push, outcome->flow->mesh->dim);
}

static void print_convergence(FILE *out, const Solution *solution) {
    const SolveResult *result = &solution->result;
    fputs("\nConverged in ", out);
    if (solution->nonlinear_steps > 0)
        fprintf(out, "%d step%s, ", solution->nonlinear_steps, plural(solution->nonlinear_steps));
    fprintf(out, "%d iteration%s to a relative residual of %.1e (%s, %s).\n", result->iterations,
            plural(result->iterations), result->residual, result->solver, result->relax);
    if (!solution->reynolds_basis)
        return;
    fprintf(out, "Reynolds number %.4g, based on ", solution->reynolds);
    console_print_padded(out, solution->reynolds_basis, 0);
    fputs(".\n", out);
}

void summary_print(FILE *out, const Outcome *outcome) {
    const Seconds *seconds = &outcome->seconds;
    print_convergence(out, outcome->solution);
    print_boundary_tables(out, outcome);
    print_probes(out, outcome->pipeline);
    if (outcome->pipeline->the_case->permeability)
        print_permeability(out, outcome);
    fputc('\n', out);
    print_fluid(out, outcome->flow);
    drops_print(out, outcome);
    if (outcome->accuracy)
        fprintf(out, "Estimated error %.1e of the largest figure of each kind (asked for %g).\n",
                outcome->accuracy->estimated, outcome->accuracy->asked);
    fprintf(out, "\nTook %s MB%s and %.2f s:\n", thousands((int64_t)outcome->peak_mb).text,
            outcome->pipeline->comm->size > 1 ? " on the largest rank" : "", seconds->total);
    fprintf(out, "  mesh %.2f, assemble %.2f, setup %.2f, solve %.2f, check %.2f, output %.2f\n",
            seconds->mesh, seconds->assemble, seconds->setup, seconds->solve, seconds->check,
            seconds->output);
    if (outcome->result)
        fprintf(out, "Open %s in ParaView.\n", outcome->result);
}
