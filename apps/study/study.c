/* Carries out a plan. The CSV file is written anew after each run, so that a study that is
 * interrupted loses nothing. Only rank 0 keeps the records. */
#include "apps/study/study.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "apps/admission.h"
#include "apps/console.h"
#include "apps/machine.h"
#include "apps/solve.h"
#include "apps/study/csv.h"
#include "apps/study/figures.h"
#include "apps/study/manual.h"
#include "apps/study/markdown.h"
#include "apps/study/plan.h"
#include "base/threads.h"
#include "output/staged.h"

typedef struct {
    Pool *pool;
    const Comm *comm;
    const Request *request;
    Plan plan;
    Records records;
    const char *csv, *markdown, *stem; /* the stem is for the figures */
    Log progress;                      /* the study's own lines */
    Log detail; /* those of meshing and solving: only warnings, unless --verbose */
    int refused;
} Study;

/* Collective: whether a resumed file has this run already, made with the same flags. */
static bool is_done(const Study *study, const Run *run) {
    const Record *kept = records_find(&study->records, &run->record);
    bool done = kept && strcmp(kept->flags, run->record.flags) == 0;
    comm_broadcast(study->comm, 0, &done, sizeof done);
    return done;
}

static void take_result(const SolveResult *result, Record *record) {
    record->stop = solver_stop_name(result->stop);
    record->levels = result->level_count;
    record->iterations = result->iterations;
    record->residual = result->residual;
    record->setup_seconds = fmin(record->setup_seconds, result->setup_seconds);
    record->solve_seconds = fmin(record->solve_seconds, result->solve_seconds);
    double factored = 0, dense = 0;
    for (int l = 0; l < result->level_count; l++) {
        dense += (double)result->levels[l].dense_patch_bytes;
        factored += result->levels[l].dense_patch_bytes ? (double)result->levels[l].relax_bytes : 0;
    }
    record->patch_bytes = dense > 0 ? factored : NAN;
    record->dense_patch_bytes = dense > 0 ? dense : NAN;
}

static Error *keep(Study *study, const Record *record) {
    TRY(records_put(study->pool, &study->records, record));
    records_compare(&study->records);
    return csv_write(study->csv, &study->records);
}

static Error *measure(Study *study, const Pipeline *pipeline, const Run *run, const char *label) {
    Record record = run->record;
    record.unknowns = (double)discrete_dofs(pipeline->discrete);
    record.threads = threads_count();
    record.ranks = study->comm->size;
    for (int turn = 0; turn < study->request->repeats; turn++) {
        SCRATCH(scratch);
        Solution solution;
        TRY(pipeline_solve(scratch, pipeline, &run->options.solver, &solution));
        take_result(&solution.result, &record);
    }
    log_message(&study->progress, LOG_NOTE, "[%d/%d] %s: %s after %.0f iterations, %.2f + %.2f s",
                (int)(run - study->plan.runs) + 1, study->plan.count, label, record.stop,
                record.iterations, record.setup_seconds, record.solve_seconds);
    return comm_agree(study->comm, study->comm->rank == 0 ? keep(study, &record) : NULL);
}

/* A method that is refused on this problem leaves a gap in the tables, and the study goes on. */
static Error *try_run(Study *study, const Pipeline *pipeline, const Run *run) {
    SCRATCH(scratch);
    const Record *name = &run->record;
    const char *label = name->method;
    for (int k = 0; k < study->request->scan_count; k++)
        REQUIRE_MEMORY(label = pool_format(scratch, "%s %s=%g", label, name->scan_key[k],
                                           name->scan_value[k]));
    Admission admission = {study->comm, pipeline->the_case, &run->options.solver};
    double unknowns = (double)discrete_dofs(pipeline->discrete);
    Error *refusal = options_check_solver(&run->options, pipeline->posed.extension);
    if (!refusal)
        refusal =
            comm_agree(study->comm, admission_check(&admission, pipeline->mesh.dim, unknowns));
    if (!refusal)
        return measure(study, pipeline, run, label);
    if (refusal->kind != ERROR_INPUT || ++study->refused == study->plan.count)
        return error_context(refusal, "%s on %s", label, name->problem);
    log_message(&study->progress, LOG_WARNING, "skipping %s on %s: %s", label, name->problem,
                refusal->message);
    error_free(refusal);
    return NULL;
}

/* The runs from `first` to `end` share a problem and a size, and so one mesh and one system. */
static Error *run_group(Study *study, const Run *first, const Run *end) {
    PIPELINE(pipeline, study->comm, &study->detail, &first->options.the_case);
    for (const Run *run = first; run < end; run++) {
        if (is_done(study, run))
            continue;
        if (!pipeline->discrete) {
            log_message(&study->progress, LOG_STAGE, "problem %s", first->record.problem);
            TRY(pipeline_mesh(pipeline, &(SolverSettings){0}));
            TRY(pipeline_assemble(pipeline));
            log_message(&study->progress, LOG_NOTE, "%lld unknowns",
                        (long long)discrete_dofs(pipeline->discrete));
        }
        TRY(try_run(study, pipeline, run));
    }
    return NULL;
}

static Error *run_all(Study *study) {
    const Run *last = study->plan.runs + study->plan.count;
    for (const Run *first = study->plan.runs, *end = first; first < last; first = end) {
        while (end < last && end->record.problem == first->record.problem &&
               same_number(end->record.size, first->record.size))
            end++;
        TRY(run_group(study, first, end));
    }
    return NULL;
}

static Error *open_files(Study *study) {
    const char *name = study->request->name;
    bool has_ending = file_has_ending(name, ".csv") || file_has_ending(name, ".md");
    int length = (int)(has_ending ? (size_t)(file_format_ending(name) - name) : strlen(name));
    REQUIRE_MEMORY(study->stem = pool_format(study->pool, "%.*s", length, name));
    REQUIRE_MEMORY(study->csv = pool_format(study->pool, "%s.csv", study->stem));
    REQUIRE_MEMORY(study->markdown = pool_format(study->pool, "%s.md", study->stem));
    TRY(staged_check(study->csv));
    TRY(staged_check(study->markdown));
    if (study->request->resume && access(study->csv, F_OK) == 0)
        TRY(csv_read(study->pool, study->csv, &study->records));
    return NULL;
}

static Error *write_views(Study *study) {
    SCRATCH(scratch);
    Overview overview;
    records_compare(&study->records);
    TRY(overview_create(scratch, &study->records, study->request->paper, &overview));
    TRY(markdown_write(study->markdown, &overview, study->request->paper));
    log_message(&study->progress, LOG_STAGE, "wrote");
    log_message(&study->progress, LOG_NOTE, "%s\n  %s", study->csv, study->markdown);
    for (int k = overview.sizes.count > 0 ? 0 : 1; k <= overview.scan_count; k++) {
        const char *path = k == 0 ? pool_format(scratch, "%s.png", study->stem)
                                  : pool_format(scratch, "%s-scan%d.png", study->stem, k);
        REQUIRE_MEMORY(path);
        TRY(k == 0 ? figure_write_comparison(path, &overview)
                   : figure_write_scan(path, &overview, &overview.scans[k - 1]));
        log_message(&study->progress, LOG_NOTE, "%s", path);
    }
    return NULL;
}

static Error *carry_out(Pool *pool, const Comm *comm, const Request *request) {
    Study study = {.pool = pool, .comm = comm, .request = request};
    TRY(comm_agree(comm, plan_create(pool, request, &study.plan)));
    const Options *options = &study.plan.runs[0].options;
    bool speaks = comm->rank == 0;
    Console progress = {.out = speaks && !options->quiet ? stdout : NULL,
                        .warnings = speaks ? stderr : NULL,
                        .pool = pool};
    Console detail = progress;
    detail.verbose = options->verbose;
    detail.out = options->verbose ? progress.out : NULL;
    study.progress = console_log(&progress);
    study.detail = console_log(&detail);

    int threads = options->threads;
    if (threads == 0)
        TRY(machine_threads(comm, &threads));
    threads_set_count(threads);
    TRY(comm_agree(comm, speaks ? open_files(&study) : NULL));
    TRY(run_all(&study));
    return comm_agree(comm, speaks ? write_views(&study) : NULL);
}

Error *study_run(const Comm *comm, int argc, const char *const *argv) {
    SCRATCH(scratch);
    Request request;
    TRY(comm_agree(comm, request_read(scratch, argc, argv, &request)));
    if (!request.help && !request.version)
        return carry_out(scratch, comm, &request);
    if (comm->rank == 0 && request.help)
        study_print_help(stdout);
    else if (comm->rank == 0)
        puts("stokes_study " STOKES_VERSION);
    return NULL;
}
