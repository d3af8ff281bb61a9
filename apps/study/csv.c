/* Records as CSV (RFC 4180). Text is always quoted, and gets an apostrophe before a first character
 * that would make a spreadsheet take it for a formula. */
#include "apps/study/csv.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "output/staged.h"
#include "problems/typed.h"

#define COLUMN(name, member)                                                                       \
    {                                                                                              \
        name, offsetof(Record, member),                                                            \
            _Generic(((Record *)0)->member, double                                                 \
                     : false, default                                                              \
                     : true)                                                                       \
    }

static const struct {
    const char *name;
    size_t offset;
    bool is_text;
} COLUMNS[] = {
    COLUMN("problem", problem),
    COLUMN("size", size),
    COLUMN("method", method),
    COLUMN("scan1", scan_key[0]),
    COLUMN("value1", scan_value[0]),
    COLUMN("scan2", scan_key[1]),
    COLUMN("value2", scan_value[1]),
    COLUMN("flags", flags),
    COLUMN("unknowns", unknowns),
    COLUMN("threads", threads),
    COLUMN("ranks", ranks),
    COLUMN("levels", levels),
    COLUMN("stop", stop),
    COLUMN("iterations", iterations),
    COLUMN("residual", residual),
    COLUMN("setup_seconds", setup_seconds),
    COLUMN("solve_seconds", solve_seconds),
    COLUMN("relative_setup", relative_setup),
    COLUMN("relative_solve", relative_solve),
    COLUMN("relative_iteration", relative_iteration),
    COLUMN("relative_total", relative_total),
    COLUMN("patch_bytes", patch_bytes),
    COLUMN("dense_patch_bytes", dense_patch_bytes),
};

/* An apostrophe too, so that reading undoes exactly what writing did. */
static const char NEEDS_APOSTROPHE[] = "=+-@\t\r'";

static void *field_of(const Record *record, int column) {
    return (char *)record + COLUMNS[column].offset;
}

static Error *write_text(StagedFile *file, const char *text) {
    TRY(staged_print(file, "\"%s", *text && strchr(NEEDS_APOSTROPHE, *text) ? "'" : ""));
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1)
        TRY(staged_print(file, "%.*s\"\"", (int)(quote - text), text));
    return staged_print(file, "%s\"", text);
}

static Error *write_rows(StagedFile *file, const Records *records) {
    for (int i = -1; i < records->count; i++)
        for (int c = 0; c < LENGTH(COLUMNS); c++) {
            const void *field = i < 0 ? NULL : field_of(&records->items[i], c);
            if (!field)
                TRY(staged_print(file, "%s", COLUMNS[c].name));
            else if (COLUMNS[c].is_text)
                TRY(write_text(file, *(const char *const *)field));
            else if (isfinite(*(const double *)field))
                TRY(staged_print(file, "%.12g", *(const double *)field));
            TRY(staged_print(file, c + 1 < LENGTH(COLUMNS) ? "," : "\n"));
        }
    return NULL;
}

Error *csv_write(const char *path, const Records *records) {
    StagedFile file;
    Error *error = staged_open(path, &file);
    return staged_finish(comm_self(), &file, 1, error ? error : write_rows(&file, records));
}

/* Decodes the cell at *at in place, and moves past it. Returns the character that ended it. */
static char next_cell(char **at, const char **cell) {
    char *from = *at, *to = *at;
    *cell = to;
    for (bool quoted = false; *from && (quoted || (*from != ',' && *from != '\n')); from++) {
        if (*from == '"' && quoted && from[1] == '"')
            *to++ = *from++;
        else if (*from == '"')
            quoted = !quoted;
        else if (quoted || *from != '\r')
            *to++ = *from;
    }
    char end = *from;
    *to = '\0';
    *at = end ? from + 1 : from;
    return end;
}

/* With no `record`, checks the heading. */
static Error *read_row(char **at, Record *record) {
    for (int c = 0; c < LENGTH(COLUMNS); c++) {
        const char *cell;
        if ((next_cell(at, &cell) == ',') != (c + 1 < LENGTH(COLUMNS)))
            return error_input("it does not have %d cells", LENGTH(COLUMNS));
        if (!record && strcmp(cell, COLUMNS[c].name) != 0)
            return error_input("column %d is not '%s'", c + 1, COLUMNS[c].name);
        if (record && COLUMNS[c].is_text)
            *(const char **)field_of(record, c) = cell + (*cell == '\'');
        else if (record && *cell)
            TRY(typed_number(cell, field_of(record, c)));
    }
    return NULL;
}

Error *csv_read(Pool *pool, const char *path, Records *records) {
    Text text;
    TRY(text_read_file(pool, path, &text));
    TRY(text_decode_wide(pool, &text));
    char *at = text.bytes;
    for (int row = 1; at[strspn(at, "\r\n")]; row++) {
        Record record = record_blank();
        TRY(error_context(read_row(&at, row > 1 ? &record : NULL),
                          "cannot resume from %s (mend it, or choose another --output): row %d",
                          path, row));
        if (row > 1)
            TRY(records_put(pool, records, &record));
    }
    return NULL;
}
