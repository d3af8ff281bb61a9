/* Writing what a run found. */
#include "apps/delivery.h"

#include "apps/failure.h"
#include "apps/launcher.h"
#include "apps/machine.h"
#include "apps/report.h"
#include "apps/summary.h"
#include "base/clock.h"
#include "output/export.h"
#include "output/plot.h"
#include "output/result.h"
#include "problems/thousands.h"

static Error *draw(const char *path, const Outcome *outcome) {
    SCRATCH(scratch);
    const Pipeline *pipeline = outcome->pipeline;
    const SolveResult *result = &outcome->solution->result;
    const char *facts = pool_format(scratch, "%s, %s unknowns",
                                    case_disc_elements(pipeline->the_case->discretization),
                                    thousands(discrete_dofs(pipeline->discrete)).text);
    REQUIRE_MEMORY(facts);
    PlotNotes notes = {pipeline->the_case->name, facts, result->history, result->iterations};
    return plot_write(path, outcome->flow, &notes);
}

/* A system that did not converge is exported without a solution, to be studied. */
static Error *write_files(const Options *options, const char *result, Outcome *outcome) {
    const Log *log = outcome->pipeline->log;
    if (options->output && outcome->flow) {
        log_message(log, LOG_STAGE, "writing %s", result);
        TRY(result_write(options->output, outcome->flow));
        outcome->result = result;
    }
    if (options->plot && outcome->flow) {
        log_message(log, LOG_STAGE, "drawing %s", options->plot);
        TRY(draw(options->plot, outcome));
    }
    if (options->export_system) {
        log_message(log, LOG_STAGE, "exporting %s", options->export_system);
        TRY(export_write(options->export_system, outcome->pipeline->discrete, outcome->solution->x,
                         outcome->flow != NULL));
    }
    return NULL;
}

static void take_stock(double start, double output_start, Outcome *outcome) {
    const Pipeline *pipeline = outcome->pipeline;
    const SolveResult *result = &outcome->solution->result;
    double now = clock_seconds();
    outcome->seconds = (Seconds){.mesh = pipeline->mesh_seconds,
                                 .assemble = pipeline->assemble_seconds,
                                 .setup = pipeline->partition_seconds + result->setup_seconds,
                                 .solve = result->solve_seconds,
                                 .check = outcome->seconds.check,
                                 .output = outcome->seconds.output + now - output_start,
                                 .total = now - start};
    outcome->peak_mb = machine_peak_mb();
}

Error *deliver(const Options *options, Console *console, const char *result, double start,
               Outcome *outcome) {
    const Pipeline *pipeline = outcome->pipeline;
    const Comm *comm = pipeline->comm;
    double output_start = clock_seconds();
    for (int i = 0; outcome->flow && i < pipeline->the_case->probes.count; i++)
        probe_evaluate(outcome->flow, &pipeline->probes[i]);
    Error *error = write_files(options, result, outcome);
    /* A rank that ran out of memory has left the others waiting, and must go on alone. */
    const Comm *in_step = error ? comm_self() : comm;
    take_stock(start, output_start, outcome);
    comm_max(in_step, &outcome->peak_mb, 1);

    console_settle(console);
    if (outcome->flow && console->out)
        summary_print(console->out, outcome);
    if (options->report && comm->rank == 0 && comm->size > 1)
        launcher_await_errors();
    if (options->report && comm->rank == 0)
        error = error_first(error, report_write(options->report, outcome, console));
    TRY(comm_agree(in_step, error));
    return outcome->flow ? NULL : failure_explain(pipeline, outcome->solution);
}
