/* The records of a study, arranged for its tables and figures. Nothing here is collective. */
#pragma once

#include "apps/study/records.h"

/* Distinct numbers, ascending, with NaN first. */
typedef struct {
    int count;
    double *items;
} Numbers;

/* The runs of one method on one problem and size, over the values of one or two parameters. */
typedef struct {
    Record name; /* one of those runs */
    Numbers values[SCANS_MAX];
} ScanGroup;

/* The records, arranged. Names are in the order in which they first come. */
typedef struct {
    const Records *records;
    Texts problems, methods; /* of the runs that scan nothing */
    Numbers sizes;           /* likewise */
    int scan_count;
    ScanGroup *scans;
} Overview;

/* With `paper`, names are in the order of the paper's tables. */
Error *overview_create(Pool *pool, const Records *records, bool paper, Overview *overview);

/* Both return NULL if there is no such run. */
const Record *overview_run(const Overview *overview, int problem, int size, int method);
const Record *overview_scanned(const Overview *overview, const ScanGroup *scan, int first,
                               int second);

/* "dc-all/vanka on step, 20000 unknowns". NULL when out of memory. */
char *scan_title(Pool *pool, const ScanGroup *scan);
