/* Tables of iterations, costs and scans, in Markdown. */
#include "apps/study/markdown.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "apps/study/paper_table.h"
#include "output/staged.h"

/* So that a user's name can neither end a cell nor become markup. */
static Error *print_escaped(StagedFile *file, const char *text) {
    for (; *text; text++)
        TRY(staged_print(file, "%s%c", strchr("\\`*_[]<>|&#~$", *text) ? "\\" : "",
                         iscntrl((unsigned char)*text) ? ' ' : *text));
    return NULL;
}

static Error *text_cell(StagedFile *file, const char *text) {
    TRY(staged_print(file, "| "));
    TRY(print_escaped(file, text));
    return staged_print(file, " ");
}

static Error *number_cell(StagedFile *file, int decimals, double number) {
    return isfinite(number) ? staged_print(file, "| %.*f ", decimals, number)
                            : staged_print(file, "| ");
}

/* Ends the heading row. Columns after the first `texts` hold numbers. */
static Error *print_rule(StagedFile *file, int texts, int numbers) {
    TRY(staged_print(file, "|\n"));
    for (int c = 0; c < texts + numbers; c++)
        TRY(staged_print(file, c < texts ? "| --- " : "| ---: "));
    return staged_print(file, "|\n");
}

static Error *count_cell(StagedFile *file, const Record *record, bool paper) {
    if (!record)
        return staged_print(file, "| ");
    PaperCell cell = paper ? paper_cell(record->problem, record->method) : (PaperCell){0};
    bool converged = record_converged(record);
    bool misses = cell.most > 0 && !(converged && paper_agrees(cell, (int)record->iterations));
    const char *bold = misses ? "**" : "";
    TRY(staged_print(file, "| %s%s%s%.0f%s ", bold, converged ? "" : record->stop,
                     converged ? "" : " at ", record->iterations, bold));
    if (cell.least < cell.most)
        return staged_print(file, "(%d to %d) ", cell.least, cell.most);
    return cell.most > 0 ? staged_print(file, "(%d) ", cell.most) : NULL;
}

static double unknowns_of(const Overview *overview, int problem, int size) {
    for (int m = 0; m < overview->methods.count; m++)
        if (overview_run(overview, problem, size, m))
            return overview_run(overview, problem, size, m)->unknowns;
    return NAN;
}

static Error *print_counts(StagedFile *file, const Overview *overview, int size, bool paper) {
    int problems = overview->problems.count;
    double asked = overview->sizes.items[size];
    TRY(isnan(asked)
            ? staged_print(file, "## Iterations\n\n| method ")
            : staged_print(file, "## Iterations at about %.0f unknowns\n\n| method ", asked));
    for (int p = 0; p < problems; p++)
        TRY(text_cell(file, overview->problems.items[p]));
    TRY(print_rule(file, 1, problems));
    TRY(text_cell(file, "unknowns"));
    for (int p = 0; p < problems; p++)
        TRY(number_cell(file, 0, unknowns_of(overview, p, size)));
    for (int m = 0; m < overview->methods.count; m++) {
        TRY(staged_print(file, "|\n"));
        TRY(text_cell(file, overview->methods.items[m]));
        for (int p = 0; p < problems; p++)
            TRY(count_cell(file, overview_run(overview, p, size, m), paper));
    }
    return staged_print(file, "|\n\n");
}

static Error *print_cost(StagedFile *file, const Record *r) {
    TRY(text_cell(file, r->problem));
    TRY(text_cell(file, r->method));
    TRY(number_cell(file, 0, r->unknowns));
    TRY(count_cell(file, r, false));
    const double numbers[] = {r->setup_seconds,
                              r->solve_seconds,
                              r->relative_setup,
                              r->relative_solve,
                              r->relative_iteration,
                              r->relative_total,
                              r->dense_patch_bytes / r->patch_bytes};
    for (int k = 0; k < LENGTH(numbers); k++)
        TRY(number_cell(file, 2, numbers[k]));
    return staged_print(file, "|\n");
}

static Error *print_costs(StagedFile *file, const Overview *overview) {
    TRY(staged_print(file, "## Costs\n\nThe last column is what dense inverses of Vanka's patches "
                           "would take, over what their factors take.\n\n"
                           "| problem | method | unknowns | iterations | set-up, s | solve, s "
                           "| set-up / btp | solve / btp | iteration / btp | total / btp "
                           "| dense / factored "));
    TRY(print_rule(file, 2, 9));
    for (int p = 0; p < overview->problems.count; p++)
        for (int s = 0; s < overview->sizes.count; s++)
            for (int m = 0; m < overview->methods.count; m++)
                if (overview_run(overview, p, s, m))
                    TRY(print_cost(file, overview_run(overview, p, s, m)));
    return staged_print(file, "\n");
}

/* The first parameter runs along each row, and the second down the table. */
static Error *print_scan(StagedFile *file, const Overview *overview, const ScanGroup *scan) {
    SCRATCH(scratch);
    const Numbers *across = &scan->values[0], *down = &scan->values[1];
    const char *title = scan_title(scratch, scan), *second = scan->name.scan_key[1];
    REQUIRE_MEMORY(title);
    TRY(staged_print(file, "## Scan of "));
    TRY(print_escaped(file, title));
    TRY(staged_print(file, "\n\n"));
    TRY(text_cell(file, scan->name.scan_key[0]));
    for (int i = 0; i < across->count; i++)
        TRY(staged_print(file, "| %g ", across->items[i]));
    TRY(print_rule(file, 1, across->count));
    for (int j = 0; j < down->count; j++) {
        TRY(*second ? staged_print(file, "| %s = %g ", second, down->items[j])
                    : text_cell(file, "iterations"));
        for (int i = 0; i < across->count; i++)
            TRY(count_cell(file, overview_scanned(overview, scan, i, j), false));
        TRY(staged_print(file, "|\n"));
    }
    return staged_print(file, "\n");
}

static Error *print_all(StagedFile *file, const Overview *overview, bool paper) {
    TRY(staged_print(file, "# Study\n\n"));
    if (paper)
        TRY(staged_print(file, "The authors' counts are in brackets. Ours is bold where it exceeds "
                               "theirs by more than a quarter and two iterations.\n\n"));
    for (int s = 0; s < overview->sizes.count; s++)
        TRY(print_counts(file, overview, s, paper));
    if (overview->sizes.count > 0)
        TRY(print_costs(file, overview));
    for (int k = 0; k < overview->scan_count; k++)
        TRY(print_scan(file, overview, &overview->scans[k]));
    return NULL;
}

Error *markdown_write(const char *path, const Overview *overview, bool paper) {
    StagedFile file;
    Error *error = staged_open(path, &file);
    return staged_finish(comm_self(), &file, 1, error ? error : print_all(&file, overview, paper));
}
