/* What the runs of a study gave. Nothing here is collective. */
#pragma once

#include "apps/study/request.h"

/* No text is NULL. Numbers are NaN where there are none. */
typedef struct {
    /* Together these name the run. */
    const char *problem, *method;
    double size; /* as asked for */
    const char *scan_key[SCANS_MAX];
    double scan_value[SCANS_MAX];

    const char *flags; /* all else that the run was given */
    const char *stop;  /* from solver_stop_name */
    double unknowns, threads, ranks, levels, iterations, residual;
    double setup_seconds, solve_seconds;
    double patch_bytes, dense_patch_bytes; /* Vanka's factors, and dense inverses in their place */

    /* Set by records_compare: times over those of btp on the same problem and size. */
    double relative_setup, relative_solve, relative_iteration, relative_total;
} Record;

typedef struct {
    int count;
    Record *items;
} Records;

/* With every number NaN and every text empty. */
Record record_blank(void);

bool record_converged(const Record *record);

/* Whether two numbers of a record are equal, or both missing. */
bool same_number(double a, double b);

/* The record of the run that `like` names, or NULL. */
Record *records_find(const Records *records, const Record *like);

/* Adds a record, or replaces that of the same run. Its texts are not copied. */
Error *records_put(Pool *pool, Records *records, const Record *record);

void records_compare(Records *records);
