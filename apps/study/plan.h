/* The runs that a request comes to. */
#pragma once

#include "apps/options/options.h"
#include "apps/study/records.h"

typedef struct {
    Record record;   /* what names the run, and its flags */
    Options options; /* with the case completed */
} Run;

/* Runs of one problem and size are next to each other. */
typedef struct {
    int count;
    Run *runs;
} Plan;

/* Finds every mistake that shows without a mesh. There is at least one run. */
Error *plan_create(Pool *pool, const Request *request, Plan *plan);
