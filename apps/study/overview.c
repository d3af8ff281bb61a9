/* Sorting records by problem, size and method, and into scans. */
#include "apps/study/overview.h"

#include <math.h>
#include <string.h>

#include "apps/study/paper_table.h"
#include "problems/choice.h"

static Error *numbers_include(Pool *pool, Numbers *numbers, double number) {
    int at = 0;
    double *items = numbers->items;
    for (int k = 0; k < numbers->count; k++) {
        if (same_number(items[k], number))
            return NULL;
        at += isnan(items[k]) || items[k] < number;
    }
    RESERVE(pool, items, numbers->count + 1);
    memmove(&items[at + 1], &items[at], (numbers->count++ - at) * sizeof *items);
    items[at] = number;
    numbers->items = items;
    return NULL;
}

static Error *texts_include(Pool *pool, Texts *texts, const char *text) {
    return texts_find(texts, text) < 0 ? texts_add(pool, texts, text) : NULL;
}

/* Moves the names that are in `order` to the front, in that order. */
static void arrange(Texts *texts, NameList *order) {
    for (int k = 0, placed = 0; order(k); k++) {
        int at = texts_find(texts, order(k));
        if (at < 0)
            continue;
        texts->items[at] = texts->items[placed];
        texts->items[placed++] = order(k);
    }
}

static bool in_group(const Record *record, const ScanGroup *scan) {
    Record moved = *record;
    memcpy(moved.scan_value, scan->name.scan_value, sizeof moved.scan_value);
    return records_find(&(Records){1, &moved}, &scan->name);
}

static Error *include_scanned(Pool *pool, const Record *record, Overview *overview) {
    ScanGroup *scans = overview->scans;
    int at = 0;
    while (at < overview->scan_count && !in_group(record, &scans[at]))
        at++;
    if (at == overview->scan_count) {
        RESERVE(pool, scans, at + 1);
        scans[overview->scan_count++] = (ScanGroup){.name = *record};
        overview->scans = scans;
    }
    for (int k = 0; k < SCANS_MAX; k++)
        TRY(numbers_include(pool, &scans[at].values[k], record->scan_value[k]));
    return NULL;
}

Error *overview_create(Pool *pool, const Records *records, bool paper, Overview *overview) {
    *overview = (Overview){.records = records};
    for (int i = 0; i < records->count; i++) {
        const Record *record = &records->items[i];
        if (*record->scan_key[0]) {
            TRY(include_scanned(pool, record, overview));
            continue;
        }
        TRY(texts_include(pool, &overview->problems, record->problem));
        TRY(texts_include(pool, &overview->methods, record->method));
        TRY(numbers_include(pool, &overview->sizes, record->size));
    }
    if (paper) {
        arrange(&overview->problems, paper_problem);
        arrange(&overview->methods, paper_method);
    }
    return NULL;
}

const Record *overview_run(const Overview *overview, int problem, int size, int method) {
    Record name = record_blank();
    name.problem = overview->problems.items[problem];
    name.size = overview->sizes.items[size];
    name.method = overview->methods.items[method];
    return records_find(overview->records, &name);
}

const Record *overview_scanned(const Overview *overview, const ScanGroup *scan, int first,
                               int second) {
    Record name = scan->name;
    name.scan_value[0] = scan->values[0].items[first];
    name.scan_value[1] = scan->values[1].items[second];
    return records_find(overview->records, &name);
}

char *scan_title(Pool *pool, const ScanGroup *scan) {
    return pool_format(pool, "%s on %s, %.0f unknowns", scan->name.method, scan->name.problem,
                       scan->name.unknowns);
}
