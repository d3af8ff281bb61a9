/* One run of stokes_solve: read the options, solve, and deliver the results. */
#include "apps/command.h"

#include "apps/accuracy_check.h"
#include "apps/delivery.h"
#include "apps/destinations.h"
#include "apps/info.h"
#include "apps/machine.h"
#include "apps/options/manual.h"
#include "apps/report.h"
#include "apps/solver_flags.h"
#include "base/clock.h"
#include "base/threads.h"
#include "output/plot_faces.h"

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
    const char *plot = command->options->plot;
    if (!plot)
        return NULL;
    log_message(command->pipeline->log, LOG_STAGE, "drawing %s", plot);
    return plot_write_faces(plot, &info.mesh, &info.origin.naming, info.the_case->name);
}

static void note_straight_cells(const Pipeline *pipeline) {
    const Case *the_case = pipeline->the_case;
    bool asked_for_curved = the_case->cells && strcmp(the_case->cells, "curved") == 0;
    if (the_case->straight_cells && (asked_for_curved || !the_case->cells))
        log_message(pipeline->log, asked_for_curved ? LOG_WARNING : LOG_NOTE,
                    "the cells of --disc %s stay straight; only --disc th has curved cells",
                    case_disc_name(the_case->discretization));
    else if (asked_for_curved && !pipeline->mesh.cell_bend && the_case->mesh &&
             mesh_is_ready_made(the_case->mesh))
        log_message(pipeline->log, LOG_WARNING,
                    "the cells stay straight, as %s holds no curved ones. Give the geometry "
                    "itself, or a mesh of second order",
                    the_case->mesh);
}

/* Sets `flow` only if the solver converges. */
static Error *solve_once(Pool *pool, const Command *command, Solution *solution, Flow *flow,
                         Seconds *seconds) {
    Pipeline *pipeline = command->pipeline;
    TRY(pipeline_assemble(pipeline));
    TRY(pipeline_solve(pool, pipeline, &command->options->solver, solution));
    if (solution->result.stop != STOP_CONVERGED)
        return NULL;
    double start = clock_seconds();
    TRY(flow_create(pool, pipeline->discrete, solution->x, flow));
    seconds->output = clock_seconds() - start;
    TRY(accuracy_check(pipeline, solution, flow));
    seconds->check = clock_seconds() - start - seconds->output;
    return NULL;
}

static Error *solve(const Command *command) {
    Pipeline *pipeline = command->pipeline;
    const SolverSettings *settings = &command->options->solver;
    TRY(options_check_solver(command->options, pipeline->the_case->extension));
    TRY(pipeline_mesh(pipeline, settings));
    note_straight_cells(pipeline);
    TRY(options_check_solver(command->options, pipeline->posed.extension));

    SolverSettings resolved = *settings;
    TRY(solver_flags_resolve(&resolved, solver_flags_traits(pipeline->mesh.dim,
                                                            pipeline->the_case->discretization,
                                                            pipeline->comm->size)));
    command->console->rtol = resolved.rtol;

    SCRATCH(scratch);
    Solution solution;
    Flow flow;
    Accuracy accuracy;
    Outcome outcome = {.pipeline = pipeline, .solution = &solution};
    bool adaptive = pipeline->the_case->accuracy > 0;
    TRY(adaptive ? accuracy_solve(pipeline, settings, &solution, &flow, &accuracy)
                 : solve_once(scratch, command, &solution, &flow, &outcome.seconds));
    if (solution.result.stop == STOP_CONVERGED) {
        outcome.flow = &flow;
        outcome.accuracy = adaptive ? &accuracy : NULL;
    }
    return deliver(command->options, command->console, command->result, command->start, &outcome);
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
        options->output = options->export_system = NULL;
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
