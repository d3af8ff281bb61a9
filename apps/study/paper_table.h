/* The runs of the paper's sections 4 and 5, with the iteration counts in its authors' logs. */
#pragma once

#include "apps/study/request.h"

typedef struct {
    int least, most;     /* the authors' iterations; 0 if they did not run this */
    const char *options; /* that the paper gives the method on this problem: "key=value:..." */
} PaperCell;

/* As --problems and --methods name them, by index from 0; NULL past the last. */
const char *paper_problem(int index);
const char *paper_method(int index);

PaperCell paper_cell(const char *problem, const char *method);

/* The count agrees with the authors' if it is at most a quarter and two iterations more. */
bool paper_agrees(PaperCell cell, int iterations);
