/* Each run is spelled out as a command line and read by stokes_solve's own parser, so that the two
 * programs take, check and explain their options alike. */
#include "apps/study/plan.h"

#include <string.h>

#include "apps/study/paper_table.h"
#include "problems/choice.h"
#include "problems/typed.h"

/* One point of the study. */
typedef struct {
    const char *problem, *size, *method; /* `size` is empty for the problem's own */
    const char *scanned[SCANS_MAX];
} Choice;

static Error *add_flag(Pool *pool, const char *name, const char *value, Texts *words) {
    return texts_add(pool, words, pool_format(pool, "--%s=%s", name, value));
}

static const char *geometry_flag(const char *name) {
    if (!*file_format_ending(name))
        return strchr(name, '/') ? "mesh" : "problem";
    static const char *const CASE_ENDINGS[] = {".ini", ".case", ".cfg", ".txt"};
    for (int k = 0; k < LENGTH(CASE_ENDINGS); k++)
        if (file_has_ending(name, CASE_ENDINGS[k]))
            return "case";
    return "mesh";
}

/* NAME[:DISC]. A colon before a file's ending is part of its name. */
static Error *add_problem(Pool *pool, const char *problem, Texts *words) {
    const char *colon = strrchr(problem, ':');
    if (colon && !strchr(colon, '.')) {
        TRY(add_flag(pool, "disc", colon + 1, words));
        REQUIRE_MEMORY(problem = typed_trim(pool, problem, colon - problem));
    }
    return add_flag(pool, geometry_flag(problem), problem, words);
}

/* KEY=VALUE:KEY=VALUE... */
static Error *add_options(Pool *pool, const char *options, Texts *words) {
    Texts parts = {0};
    TRY(texts_split(pool, options, ':', &parts));
    for (int k = 0; k < parts.count; k++)
        TRY(texts_add(pool, words, pool_format(pool, "--%s", parts.items[k])));
    return NULL;
}

/* SOLVER[/RELAX][:KEY=VALUE...] */
static Error *add_method(Pool *pool, const char *method, Texts *words) {
    size_t names = strcspn(method, ":"), solver = strcspn(method, "/:");
    TRY(texts_add(pool, words, pool_format(pool, "--solver=%.*s", (int)solver, method)));
    if (solver < names)
        TRY(texts_add(
            pool, words,
            pool_format(pool, "--relax=%.*s", (int)(names - solver - 1), method + solver + 1)));
    return method[names] ? add_options(pool, method + names + 1, words) : NULL;
}

/* A method may differ from the others only in the solver, since they share one assembled system. */
static Error *check_method(Pool *pool, const char *method) {
    Texts words = {0};
    Options options;
    TRY(texts_add(pool, &words, "stokes_study"));
    TRY(add_method(pool, method, &words));
    TRY(options_read(pool, words.count, words.items, &options));
    const Case *c = &options.the_case;
    if (c->problem || c->mesh || c->region || c->disc || c->dofs != 0 || c->refine || c->cells ||
        c->accuracy != 0 || c->density != 0 || c->permeability || c->viscosities.count ||
        c->force.text || c->groups.count || c->conditions.count || options.case_file)
        return error_input("a method takes only options of the solver; give the others as flags");
    return NULL;
}

static Error *add_scanned(Pool *pool, const Request *request, const Choice *choice, Texts *words,
                          Record *record) {
    for (int k = 0; k < request->scan_count; k++) {
        const char *key = record->scan_key[k] = request->scans[k].key;
        TRY(error_context(typed_number(choice->scanned[k], &record->scan_value[k]), "--scan"));
        bool both = strcmp(key, "eta") == 0;
        TRY(add_flag(pool, both ? "eta-u" : key, choice->scanned[k], words));
        if (both)
            TRY(add_flag(pool, "eta-p", choice->scanned[k], words));
    }
    return NULL;
}

static Error *spell_out(Pool *pool, const Request *request, const Choice *choice, Texts *words,
                        Record *record) {
    const char *options = paper_cell(choice->problem, choice->method).options;
    TRY(texts_add(pool, words, "stokes_study"));
    if (request->paper && options)
        TRY(add_options(pool, options, words));
    for (int k = 0; k < request->common.count; k++)
        if (strcmp(request->common.items[k], "--quiet") != 0)
            TRY(texts_add(pool, words, request->common.items[k]));
    REQUIRE_MEMORY(record->flags = choice_join(pool, words->items + 1, words->count - 1, " "));
    if (texts_find(&request->common, "--quiet") >= 0)
        TRY(texts_add(pool, words, "--quiet"));

    TRY(add_problem(pool, choice->problem, words));
    if (*choice->size) {
        TRY(error_context(typed_number(choice->size, &record->size), "--sizes"));
        TRY(add_flag(pool, "dofs", choice->size, words));
    }
    TRY(add_method(pool, choice->method, words));
    return add_scanned(pool, request, choice, words, record);
}

static Error *add_run(Pool *pool, const Request *request, const Choice *choice, Plan *plan) {
    Run run = {.record = record_blank()}, *runs = plan->runs;
    run.record.problem = choice->problem;
    run.record.method = choice->method;
    Texts words = {0};
    TRY(spell_out(pool, request, choice, &words, &run.record));
    TRY(options_read(pool, words.count, words.items, &run.options));
    if (request->paper && !run.options.the_case.cells)
        run.options.the_case.cells = "straight"; /* as in the paper */
    TRY(case_complete(pool, &run.options.the_case));
    RESERVE(pool, runs, plan->count + 1);
    runs[plan->count++] = run;
    plan->runs = runs;
    return NULL;
}

/* A run for each combination of the scanned values. */
static Error *add_runs(Pool *pool, const Request *request, Choice choice, Plan *plan) {
    const Texts *across = &request->scans[0].values, *down = &request->scans[1].values;
    for (int j = 0; j == 0 || j < down->count; j++)
        for (int i = 0; i == 0 || i < across->count; i++) {
            choice.scanned[0] = across->count ? across->items[i] : NULL;
            choice.scanned[1] = down->count ? down->items[j] : NULL;
            TRY(add_run(pool, request, &choice, plan));
        }
    return NULL;
}

/* All of the paper's names if the list is empty; else checks that it has no others. */
static Error *narrow(Pool *pool, const char *what, NameList *names, Texts *list) {
    for (int k = 0, index = 0; k < list->count; k++) {
        TRY(error_context(choice_read(what, names, list->items[k], &index), "--paper"));
        list->items[k] = names(index);
    }
    for (int k = 0, given = list->count; given == 0 && names(k); k++)
        TRY(texts_add(pool, list, names(k)));
    return NULL;
}

static Error *fill_defaults(Pool *pool, Request *request) {
    if (request->paper) {
        TRY(narrow(pool, "problem", paper_problem, &request->problems));
        TRY(narrow(pool, "method", paper_method, &request->methods));
        return request->sizes.count ? NULL : texts_split(pool, "1.5e5,1e6", ',', &request->sizes);
    }
    if (request->methods.count == 0)
        TRY(texts_split(pool, "auto,auto/vanka,btp", ',', &request->methods));
    return request->sizes.count ? NULL : texts_add(pool, &request->sizes, "");
}

Error *plan_create(Pool *pool, const Request *request, Plan *plan) {
    Request full = *request;
    TRY(fill_defaults(pool, &full));
    for (int m = 0; m < full.methods.count; m++)
        TRY(error_context(check_method(pool, full.methods.items[m]), "--methods '%s'",
                          full.methods.items[m]));
    *plan = (Plan){0};
    for (int s = 0; s < full.sizes.count; s++)
        for (int p = 0; p < full.problems.count; p++)
            for (int m = 0; m < full.methods.count; m++) {
                Choice choice = {.problem = full.problems.items[p],
                                 .size = full.sizes.items[s],
                                 .method = full.methods.items[m]};
                if (!full.paper || paper_cell(choice.problem, choice.method).most > 0)
                    TRY(add_runs(pool, &full, choice, plan));
            }
    return plan->count ? NULL
                       : error_input("the paper runs none of these methods on these problems; "
                                     "widen the lists, or leave --paper out");
}
