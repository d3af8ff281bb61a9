/* The iteration counts that the paper publishes, and the options that it names for them. */
#include "apps/study/paper_table.h"

#include "problems/choice.h"

#include <string.h>

enum { STEP, CAVITY, CYLINDER, CHANNEL, ARTERY, STEP_SV, CYLINDER_SV, AIRFOIL, PROBLEM_COUNT };

static const char *const PROBLEMS[PROBLEM_COUNT] = {"step",   "cavity",  "cylinder",    "channel",
                                                    "artery", "step:sv", "cylinder:sv", "airfoil"};

/* FGMRES(20) to 1e-10, with 0.5 to 1.8 million unknowns. */
// clang-format off
static const struct {
    const char *method;
    int counts[PROBLEM_COUNT];
} ROWS[] = {
    {"ho-amg/vanka",      {18, 15, 22, 20,  18}},
    {"dc-skip1/vanka",    {19, 14, 19, 20,  18}},
    {"dc-skip0/vanka",    {22, 26, 25, 38}},
    {"dc-all/vanka",      {17, 11, 15, 16,   0,  26,  22, 25}},
    {"ho-amg/dlsc",       {15, 36, 15, 16,  19}},
    {"dc-skip1/dlsc",     {13, 34, 13, 16,  18}},
    {"dc-all/dlsc",       {11, 16, 10, 14}},
    {"dc-all/vanka-dlsc", { 0,  0,  0,  0,   0,  24,  22, 56}},
    {"btp",               {61, 62, 78, 47, 900, 100, 118, 91}},
};
// clang-format on

enum { BTP_ON_ARTERY_MOST = 1500 };

const char *paper_problem(int index) {
    return index < LENGTH(PROBLEMS) ? PROBLEMS[index] : NULL;
}

const char *paper_method(int index) {
    return index < LENGTH(ROWS) ? ROWS[index].method : NULL;
}

PaperCell paper_cell(const char *problem, const char *method) {
    int column = choice_find(paper_problem, problem), row = choice_find(paper_method, method);
    if (column < 0 || row < 0)
        return (PaperCell){0};
    PaperCell cell = {ROWS[row].counts[column], ROWS[row].counts[column], NULL};
    bool dlsc = strstr(ROWS[row].method, "dlsc");
    if (column == ARTERY && strcmp(ROWS[row].method, "btp") == 0)
        cell.most = BTP_ON_ARTERY_MOST;
    if (column == ARTERY && dlsc)
        cell.options = "dlsc-pressure=amg:dlsc-mass=identity:pre-sweeps=3:post-sweeps=3";
    if (column == AIRFOIL && dlsc)
        cell.options = "dlsc-pressure=amg";
    return cell;
}

bool paper_agrees(PaperCell cell, int iterations) {
    return iterations <= 1.25 * cell.most + 2;
}
