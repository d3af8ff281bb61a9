/* The library's calls: they check the handle and the order of calls, and turn errors into codes. */
#pragma GCC visibility push(default)
#include "solver/library/stokes.h"
#pragma GCC visibility pop

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/heap.h"
#include "base/threads.h"
#include "solver/library/options.h"
#include "solver/library/vectors.h"
#include "solver/methods.h"

_Static_assert(STOKES_ERROR_SYSTEM == (int)ERROR_SYSTEM && STOKES_ERROR_INPUT == (int)ERROR_INPUT &&
                   STOKES_NOT_CONVERGED == (int)ERROR_NOT_CONVERGED,
               "an error's kind is returned as the code");

/* An imbalance below this share of the right-hand side is rounding, whatever its signs. */
static const double IMBALANCE_OF_ROUNDING = 1e-10;

struct stokes_solver {
    Pool pool; /* of the communicator */
    Comm comm;
    LibraryOptions options, options_of_setup;
    Log log;
    Foreign *foreign; /* NULL until there is a set-up, as is `solver` */
    Solver *solver;
    SolveResult result;
    double setup_seconds, solve_seconds, imbalance;
    char message[1024];
};

static void keep_warning(void *context, LogKind kind, const char *text) {
    stokes_solver *self = context;
    size_t length = strlen(self->message);
    if (kind == LOG_WARNING)
        snprintf(self->message + length, sizeof self->message - length, length ? "; %s" : "%s",
                 text);
}

stokes_solver *stokes_create(void) {
    stokes_solver *self = calloc(1, sizeof *self);
    if (self) {
        self->comm = *comm_self();
        self->log = (Log){.message = keep_warning, .context = self};
    }
    return self;
}

static void free_foreign(Foreign *foreign) {
    if (foreign)
        pool_clear(&foreign->pool);
    free(foreign);
}

static void drop_setup(stokes_solver *self) {
    solver_destroy(&self->solver);
    free_foreign(self->foreign);
    self->foreign = NULL;
    self->result = (SolveResult){0};
}

void stokes_destroy(stokes_solver *solver) {
    if (!solver)
        return;
    drop_setup(solver);
    comm_close(&solver->comm);
    pool_clear(&solver->pool);
    free(solver);
    heap_trim();
}

/* Ranks that share a machine share its cores, unless OMP_NUM_THREADS says how many each has. */
static int threads_to_use(const stokes_solver *self) {
    if (self->options_of_setup.threads)
        return self->options_of_setup.threads;
    int share = threads_count() / (getenv("OMP_NUM_THREADS") ? 1 : self->comm.size_on_machine);
    return share > 1 ? share : 1;
}

/* Returns the caller's thread count, which `leave` puts back. */
static int enter(stokes_solver *self) {
    self->message[0] = '\0';
    int callers_threads = threads_count();
    threads_set_count(threads_to_use(self));
    return callers_threads;
}

static int leave(stokes_solver *self, int callers_threads, Error *error) {
    threads_set_count(callers_threads);
    int code = error ? (int)error->kind : STOKES_OK;
    if (error)
        snprintf(self->message, sizeof self->message, "%s", error->message);
    error_free(error);
    return code;
}

/* The body of each call that returns a code. */
#define RETURN_CODE(self, work)                                                                    \
    do {                                                                                           \
        if (!(self))                                                                               \
            return STOKES_ERROR_SYSTEM;                                                            \
        int callers_threads = enter(self);                                                         \
        return leave((self), callers_threads, (work));                                             \
    } while (0)

static Error *set_communicator(stokes_solver *self, int handle) {
    if (self->foreign)
        return error_input("the communicator must be set before stokes_setup");
    comm_close(&self->comm);
    return comm_open(&self->pool, handle, &self->comm);
}

int stokes_set_communicator(stokes_solver *solver, int fortran_handle) {
    RETURN_CODE(solver, set_communicator(solver, fortran_handle));
}

int stokes_set_option(stokes_solver *solver, const char *name, const char *value) {
    RETURN_CODE(solver, library_option_set(&solver->options, name, value));
}

static bool is_default_method(const SolverSettings *settings) {
    return (!settings->solver || setting_is(settings->solver, "auto")) &&
           (!settings->relax || setting_is(settings->relax, "uzawa"));
}

/* An input that is refused leaves the set-up before as it was. */
static Error *take_matrices(stokes_solver *self, int components, const stokes_matrix *matrices,
                            int count) {
    double start = clock_seconds();
    const SolverSettings *settings = &self->options_of_setup.solver;
    OperandList list = {&self->comm, matrices, count,
                        .for_default_method = is_default_method(settings)};
    Foreign *foreign = calloc(1, sizeof *foreign);
    REQUIRE_MEMORY(foreign);
    Error *error = foreign_create(list, components, self->foreign, foreign);
    if (error) {
        free_foreign(foreign);
        return error;
    }
    if (foreign->renumbered)
        solver_destroy(&self->solver);
    free_foreign(self->foreign);
    self->foreign = foreign;
    error = self->solver ? solver_update(self->solver, &foreign->system)
                         : solver_create(&foreign->system, settings, &self->log, &self->solver);
    if (error)
        drop_setup(self);
    self->setup_seconds = clock_seconds() - start;
    return error;
}

static Error *set_up(stokes_solver *self, int components, const stokes_matrix *matrices,
                     int count) {
    drop_setup(self);
    double range[] = {components, -(double)components};
    comm_max(&self->comm, range, LENGTH(range));
    if (range[0] != -range[1] || components < 2 || components > 3)
        return error_input("the velocity must have 2 or 3 components, on every rank alike, not %d",
                           components);
    return take_matrices(self, components, matrices, count);
}

int stokes_setup(stokes_solver *solver, int components, const stokes_matrix *matrices, int count) {
    if (solver)
        solver->options_of_setup = solver->options;
    RETURN_CODE(solver, set_up(solver, components, matrices, count));
}

static Error *no_setup(void) {
    return error_input("the solver has no matrices: stokes_setup must succeed first");
}

int stokes_update(stokes_solver *solver, const stokes_matrix *matrices, int count) {
    RETURN_CODE(solver, solver->foreign
                            ? take_matrices(solver, solver->foreign->system.dim, matrices, count)
                            : no_setup());
}

/* Makes the solver's right-hand side, and room for its x. */
static Error *prepare(Pool *pool, const stokes_solver *self, const double *f, const double *g,
                      const double *u, const double *p, Load *load, double **x) {
    if (!self->foreign)
        return no_setup();
    const Halo *space = self->foreign->operands.space;
    bool lacking = (!u && space[SPACE_VELOCITY].owned) || (!p && space[SPACE_PRESSURE].owned);
    TRY(comm_agree(&self->comm, lacking ? error_input("u or p is NULL") : NULL));
    NEW(pool, *x, saddle_size(&self->foreign->system.k));
    return vectors_load(pool, self->foreign, f, g, load);
}

static Error *judge_balance(stokes_solver *self, const Load *load, double rtol) {
    self->imbalance = load->imbalance;
    if (load->lopsided && load->imbalance > IMBALANCE_OF_ROUNDING)
        return error_input("there is no solution: the domain is closed, and g and the given "
                           "velocities have a net flow through its boundary. Balance them, or "
                           "leave an outlet free");
    if (load->imbalance > fmax(rtol, IMBALANCE_OF_ROUNDING))
        log_message(
            &self->log, LOG_WARNING,
            "no velocity can meet all of B u = g, so %.1e of the right-hand side was removed",
            load->imbalance);
    return NULL;
}

static Error *solve(stokes_solver *self, const double *f, const double *g, double *u, double *p,
                    bool from_guess) {
    SCRATCH(scratch);
    double start = clock_seconds(), *x = NULL;
    Load load = {0};
    TRY(prepare(scratch, self, f, g, u, p, &load, &x));
    const SolverSettings *asked = &self->options.solver;
    double rtol = asked->rtol ? asked->rtol : solver_settings(self->solver)->rtol;
    TRY(judge_balance(self, &load, rtol));
    if (from_guess)
        TRY(vectors_guess(self->foreign, &load, u, p, x));
    SolveRequest request = {.rhs = load.rhs,
                            .from_guess = from_guess,
                            .rtol = rtol,
                            .max_iterations = asked->max_iterations};
    TRY(solver_solve(scratch, self->solver, request, x, &self->result));
    self->result.history = NULL;
    vectors_return(self->foreign, &load, x, u, p);
    self->solve_seconds = clock_seconds() - start;
    if (self->result.velocity_in_doubt)
        log_message(&self->log, LOG_WARNING,
                    "the pressure bears so much of the load that u may be rounding noise: take the "
                    "hydrostatic part out of f");
    if (self->result.stop == STOP_CONVERGED)
        return NULL;
    return error_new(ERROR_NOT_CONVERGED,
                     "not converged (%s): the relative residual is %.1e after %d iterations",
                     solver_stop_name(self->result.stop), self->result.residual,
                     self->result.iterations);
}

int stokes_solve(stokes_solver *solver, const double *f, const double *g, double *u, double *p,
                 int from_guess) {
    RETURN_CODE(solver, solve(solver, f, g, u, p, from_guess));
}

static Error *apply(stokes_solver *self, const double *f, const double *g, double *u, double *p) {
    SCRATCH(scratch);
    double *x = NULL;
    Load load = {0};
    TRY(prepare(scratch, self, f, g, u, p, &load, &x));
    TRY(solver_apply(self->solver, load.rhs, x));
    vectors_return(self->foreign, &load, x, u, p);
    return NULL;
}

int stokes_apply(stokes_solver *solver, const double *f, const double *g, double *u, double *p) {
    RETURN_CODE(solver, apply(solver, f, g, u, p));
}

double stokes_statistic(const stokes_solver *solver, const char *name) {
    if (!solver || !solver->foreign || !name)
        return NAN;
    const Foreign *foreign = solver->foreign;
    const struct {
        const char *name;
        double value;
    } statistics[] = {
        {"iterations", solver->result.iterations},
        {"residual", solver->result.residual},
        {"residual_unscaled", solver->result.residual_unscaled},
        {"imbalance", solver->imbalance},
        {"setup_seconds", solver->setup_seconds},
        {"solve_seconds", solver->solve_seconds},
        {"given_velocities", (double)foreign->unit_rows.count},
        {"block_size", saddle_components(&foreign->system.k)},
        {"coupled", matrix_exists(&foreign->system.k.coupling)},
        {"symmetric", !foreign->system.convective},
        {"weighted", foreign->system.viscosity_varies},
        {"closed", foreign->closed},
    };
    for (int k = 0; k < LENGTH(statistics); k++)
        if (strcmp(name, statistics[k].name) == 0)
            return statistics[k].value;
    return NAN;
}

const char *stokes_message(const stokes_solver *solver) {
    return solver ? solver->message : "there is no solver: stokes_create found no memory";
}
