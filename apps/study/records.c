/* The list of records: finding a run, and comparing times with those of btp. */
#include "apps/study/records.h"

#include <math.h>
#include <string.h>

#include "solver/solver.h"

Record record_blank(void) {
    _Static_assert(SCANS_MAX == 2, "every scan starts blank");
    // clang-format off
    return (Record){
        .problem = "", .method = "", .size = NAN, .scan_key = {"", ""}, .scan_value = {NAN, NAN},
        .flags = "", .stop = "", .unknowns = NAN, .threads = NAN, .ranks = NAN, .levels = NAN,
        .iterations = NAN, .residual = NAN, .setup_seconds = NAN, .solve_seconds = NAN,
        .patch_bytes = NAN, .dense_patch_bytes = NAN, .relative_setup = NAN, .relative_solve = NAN,
        .relative_iteration = NAN, .relative_total = NAN};
    // clang-format on
}

bool record_converged(const Record *record) {
    return strcmp(record->stop, solver_stop_name(STOP_CONVERGED)) == 0;
}

bool same_number(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static bool same_run(const Record *a, const Record *b) {
    bool same = strcmp(a->problem, b->problem) == 0 && strcmp(a->method, b->method) == 0 &&
                same_number(a->size, b->size);
    for (int k = 0; k < SCANS_MAX; k++)
        same &= strcmp(a->scan_key[k], b->scan_key[k]) == 0 &&
                same_number(a->scan_value[k], b->scan_value[k]);
    return same;
}

Record *records_find(const Records *records, const Record *like) {
    for (int i = 0; i < records->count; i++)
        if (same_run(&records->items[i], like))
            return &records->items[i];
    return NULL;
}

Error *records_put(Pool *pool, Records *records, const Record *record) {
    Record *place = records_find(records, record), *items = records->items;
    if (!place) {
        RESERVE(pool, items, records->count + 1);
        records->items = items;
        place = &items[records->count++];
    }
    *place = *record;
    return NULL;
}

void records_compare(Records *records) {
    const Record blank = record_blank();
    for (int i = 0; i < records->count; i++) {
        Record *r = &records->items[i], name = blank;
        name.problem = r->problem;
        name.size = r->size;
        name.method = "btp";
        const Record *btp = records_find(records, &name);
        if (!btp || !record_converged(btp) || !record_converged(r))
            btp = &blank;
        r->relative_setup = r->setup_seconds / btp->setup_seconds;
        r->relative_solve = r->solve_seconds / btp->solve_seconds;
        r->relative_iteration = r->relative_solve * btp->iterations / r->iterations;
        r->relative_total =
            (r->setup_seconds + r->solve_seconds) / (btp->setup_seconds + btp->solve_seconds);
    }
}
