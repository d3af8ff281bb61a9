/* One run of stokes_solve: read the options, solve, and deliver the results. */
#include "apps/command.h"

#include "apps/destinations.h"
#include "apps/info.h"
#include "apps/machine.h"
#include "apps/options/manual.h"
#include "apps/report.h"
#include "apps/summary.h"
#include "base/clock.h"
#include "base/threads.h"
#include "output/export.h"
#include "output/plot.h"
#include "output/result.h"
#include "problems/thousands.h"

#include <string.h>

typedef struct {
    const Options *options;
    Console *console;
    Pipeline *pipeline;
    const char *result; /* the file to open, if there is to be one */
    double start;
} Command;

static Error *describe(const Command *command) {
    SCRATCH(scratch);
    MeshInfo info;
    TRY(info_gather(scratch, command->pipeline, &info));
    if (command->options->report)
        TRY(report_write_info(command->options->report, &info, command->console));
    if (command->console->out || !command->options->report)
        info_print(command->console->out ? command->console->out : stdout, &info);
    return NULL;
}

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

/* A system that did not converge is still exported, without a solution, so that it can be studied.
 */
static Error *write_files(const Command *command, Outcome *outcome) {
    const Options *options = command->options;
    const Log *log = command->pipeline->log;
    if (options->output && outcome->flow) {
        log_message(log, LOG_STAGE, "writing %s", command->result);
        TRY(result_write(options->output, outcome->flow));
        outcome->result = command->result;
    }
    if (options->plot && outcome->flow) {
        log_message(log, LOG_STAGE, "drawing %s", options->plot);
        TRY(draw(options->plot, outcome));
    }
    if (options->export_system) {
        log_message(log, LOG_STAGE, "exporting %s", options->export_system);
        TRY(export_write(options->export_system, command->pipeline->discrete,
                         outcome->flow ? outcome->solution->x : NULL));
    }
    return NULL;
}

static Error *not_converged(const Solution *solution, Discretization disc) {
    const SolveResult *result = &solution->result;
    const char *mend = "Check the conditions and the quality of the mesh, or try another --solver";
    const char *other_disc =
        disc == DISC_SV ? ". Stretched cells are hard for --disc sv; there, use --disc th" : "";
    if (result->stop == STOP_ITERATION_LIMIT) {
        mend = "Raise --max-iter, or try another --solver";
    } else if (result->stop == STOP_STAGNATION && result->residual < 1e-11) {
        mend = "That is near the limit of double precision, so raise --rtol";
        other_disc = "";
    }
    return error_new(ERROR_NOT_CONVERGED,
                     "not converged (%s): the residual is %.2e at iteration %d, and --rtol is "
                     "%g. No result was written. %s%s",
                     solver_stop_name(result->stop), result->residual, result->iterations,
                     solution->settings.rtol, mend, other_disc);
}

static void take_stock(const Command *command, double output_start, Outcome *outcome) {
    const Pipeline *pipeline = command->pipeline;
    const SolveResult *result = &outcome->solution->result;
    double now = clock_seconds();
    outcome->seconds = (Seconds){.mesh = pipeline->mesh_seconds,
                                 .assemble = pipeline->assemble_seconds,
                                 .setup = pipeline->partition_seconds + result->setup_seconds,
                                 .solve = result->solve_seconds,
                                 .output = now - output_start,
                                 .total = now - command->start};
    outcome->peak_mb = machine_peak_mb();
}

/* If a file cannot be written, the summary and the report still give the figures. */
static Error *deliver(const Command *command, const Solution *solution) {
    const Pipeline *pipeline = command->pipeline;
    const Comm *comm = pipeline->comm;
    double output_start = clock_seconds();
    SCRATCH(scratch);
    Flow flow;
    Outcome outcome = {.pipeline = pipeline, .solution = solution};
    if (solution->result.stop == STOP_CONVERGED) {
        TRY(flow_create(scratch, pipeline->discrete, solution->x, &flow));
        for (int i = 0; i < pipeline->the_case->probes.count; i++)
            probe_evaluate(&flow, &pipeline->probes[i]);
        outcome.flow = &flow;
    }
    Error *error = write_files(command, &outcome);
    /* A rank that ran out of memory has left the others waiting, and must go on alone. */
    const Comm *in_step = error ? comm_self() : comm;
    take_stock(command, output_start, &outcome);
    comm_max(in_step, &outcome.peak_mb, 1);

    console_settle(command->console);
    if (outcome.flow && command->console->out)
        summary_print(command->console->out, &outcome);
    if (command->options->report && comm->rank == 0)
        error =
            error_first(error, report_write(command->options->report, &outcome, command->console));
    TRY(comm_agree(in_step, error));
    return outcome.flow ? NULL : not_converged(solution, pipeline->the_case->discretization);
}

static void note_straight_cells(const Case *the_case, const Log *log) {
    bool asked_for_curved = the_case->cells && strcmp(the_case->cells, "curved") == 0;
    if (the_case->straight_cells && (asked_for_curved || !the_case->cells))
        log_message(log, asked_for_curved ? LOG_WARNING : LOG_NOTE,
                    "the cells of --disc %s stay straight; only --disc th has curved cells",
                    case_disc_name(the_case->discretization));
}

static Error *solve(const Command *command) {
    Pipeline *pipeline = command->pipeline;
    const SolverSettings *settings = &command->options->solver;
    TRY(options_check_solver(command->options, pipeline->the_case->extension));
    note_straight_cells(pipeline->the_case, pipeline->log);
    TRY(pipeline_mesh(pipeline, settings));
    TRY(options_check_solver(command->options, pipeline->posed.extension));
    TRY(pipeline_assemble(pipeline));

    SolverSettings resolved = *settings;
    TRY(solver_resolve(&resolved, pipeline->mesh.dim, pipeline->the_case->discretization,
                       pipeline->comm->size));
    command->console->rtol = resolved.rtol;
    SCRATCH(scratch);
    Solution solution;
    TRY(pipeline_solve(scratch, pipeline, settings, &solution));
    return deliver(command, &solution);
}

static Console open_console(Pool *pool, const Comm *comm, const Options *options) {
    Console console = {.pool = pool, .verbose = options->verbose};
    if (comm->rank == 0)
        console.warnings = stderr;
    if (comm->rank == 0 && !options->quiet)
        console.out = destinations_take_stdout(options) ? stderr : stdout;
    return console;
}

static void greet(FILE *out, const Comm *comm, const Case *the_case) {
    fprintf(out, "stokes_solve %s: %s, on ", STOKES_VERSION,
            the_case->built_in ? the_case->built_in->description : the_case->mesh);
    if (comm->size > 1)
        fprintf(out, "%d ranks of ", comm->size);
    fprintf(out, "%d thread%s\n", threads_count(), threads_count() == 1 ? "" : "s");
    fflush(out);
}

static Error *run_case(Pool *pool, const Comm *comm, Options *options, double start) {
    TRY(case_complete(pool, &options->the_case));
    if (options->info) {
        options->output = options->plot = options->export_system = NULL;
        options->no_output = true;
    }
    Console console = open_console(pool, comm, options);
    Log log = console_log(&console);
    PIPELINE(pipeline, comm, &log, &options->the_case);
    Command command = {options, &console, pipeline, NULL, start};
    TRY(destinations_check(pool, comm, options, &command.result));

    if (options->threads == 0)
        TRY(machine_threads(comm, &options->threads));
    threads_set_count(options->threads);
    if (options->info)
        return comm_agree(comm, comm->rank == 0 ? describe(&command) : NULL);
    if (console.out)
        greet(console.out, comm, &options->the_case);
    Error *error = solve(&command);
    console_settle(&console);
    return error;
}

Error *command_run(const Comm *comm, int argc, const char *const *argv) {
    double start = clock_seconds();
    SCRATCH(scratch);
    Options options;
    TRY(comm_agree(comm, options_read(scratch, argc, argv, &options)));
    if (!options.help && !options.version)
        return run_case(scratch, comm, &options, start);
    if (comm->rank == 0 && options.help)
        manual_print_help(stdout);
    else if (comm->rank == 0)
        puts("stokes_solve " STOKES_VERSION);
    return NULL;
}
