/* Finds the sections of a file before any is read, so that their order does not matter. */
#include <math.h>

#include "mesh/read/foreign.h"
#include "mesh/read/msh/file.h"

static const char *const TITLES[SECTION_COUNT] = {
    "MeshFormat", "PhysicalNames",   "Entities", "PartitionedEntities",
    "Nodes",      "ParametricNodes", "Elements", "Periodic"};

#define CONVERT "convert it with: gmsh OLD.msh -save -format msh41 -o NEW.msh"

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* FreeFEM's first line counts the vertices, the triangles and the boundary edges. */
static bool is_freefem(const char *line) {
    int counts = 0;
    for (size_t digits; (digits = strspn(line, "0123456789")) > 0; counts++)
        line += digits + strspn(line + digits, " \t");
    return counts == 3 && is_line_end(*line);
}

/* Other programs end their files in .msh too. */
static Error *refuse_foreign(Text text, const char *start) {
    TRY(foreign_refuse_content(text));
    if (starts_with("$MeshFormat", start))
        return error_input("the file is empty or cut off: export or copy it again");
    if (starts_with(start, "$NOD"))
        return error_input("this is MSH version 1, which is not read: " CONVERT);
    if (is_freefem(start))
        return error_input("this is FreeFEM's .msh format, not Gmsh's: save the mesh in FreeFEM as "
                           "NAME.mesh, which is read");
    return error_input("this is not a Gmsh mesh, as it has no $MeshFormat section: export it from "
                       "Gmsh as MSH 4.1 or 2.2");
}

/* The next "$" with only blanks before it on its line, or NULL. */
static const char *next_mark(const char *file, const char *at, const char *end) {
    for (; (at = memchr(at, '$', end - at)); at++) {
        const char *before = at;
        while (before > file && (before[-1] == ' ' || before[-1] == '\t'))
            before--;
        if (before == file || is_line_end(before[-1]))
            return at;
    }
    return NULL;
}

/* Some writers put no line end between binary data and this mark. */
static const char *find_end_mark(const char *name, size_t length, const char *end) {
    for (const char *at = name; (at = memchr(at, '$', end - at)); at++)
        if (starts_with(at, "$End") && strncmp(at + 4, name, length) == 0 &&
            (unsigned char)at[4 + length] <= ' ')
            return at;
    return NULL;
}

static Error *read_format(MshFile *file) {
    Scanner s = msh_scanner(file, SECTION_FORMAT);
    const char *place = scan_place(&s);
    double version = scan_real(&s);
    bool binary = scan_int(&s) != 0;
    int size = scan_int(&s);
    TRY(s.error);
    file->version = version >= 2 && version < 5 ? (int)lround(10 * version) : 0;
    if (!(file->version >= 20 && file->version <= 22) && file->version != 40 && file->version != 41)
        return scanner_locate(
            &s, place,
            error_input("MSH version %g is not read, only 2.0 to 2.2, 4.0 and 4.1: " CONVERT,
                        version));
    if (!binary)
        return NULL;
    scan_past_line(&s);
    s.binary = s.by_offset = true;
    uint64_t one = scan_bits(&s, 4);
    s.swapped = one != 1;
    s.size_bytes = size;
    if ((s.swapped && one != 1 << 24) || (size != 8 && !(size == 4 && file->version == 41)))
        scanner_fail(&s, place,
                     error_input("the binary header gives no known byte order and data size: "
                                 "export the mesh again, or as ASCII"));
    file->elements.scanner = s;
    return s.error;
}

static Error *keep_section(MshFile *file, const char *name, size_t length, Section section) {
    for (SectionKind kind = 0; kind < SECTION_COUNT; kind++) {
        const char *known = TITLES[kind];
        if (strlen(known) != length || !starts_with(name, known))
            continue;
        if (!file->sections[kind].begin) {
            file->sections[kind] = section;
            return kind == SECTION_FORMAT ? read_format(file) : NULL;
        }
        if (kind != SECTION_FORMAT) /* appended results repeat that one */
            return scanner_locate(&file->elements.scanner, name,
                                  error_input("a second $%s section is not read: save the mesh "
                                              "from Gmsh in one go, and not by joining files",
                                              known));
    }
    return NULL;
}

static Error *walk_sections(MshFile *file, const char *start, const char *end) {
    for (const char *at = start; (at = next_mark(start, at, end));) {
        const char *name = ++at;
        if (starts_with(name, "End"))
            continue;
        while (*at > ' ' && *at <= '~')
            at++;
        int length = at - name < INT32_MAX ? (int)(at - name) : 0;
        const char *mark = find_end_mark(name, length, end);
        if (!mark)
            return scanner_locate(&file->elements.scanner, end,
                                  error_input("the file is cut off inside its section $%.*s: "
                                              "export or copy it again",
                                              length < 40 ? length : 40, name));
        Scanner body = {.at = name, .end = mark};
        scan_past_line(&body);
        TRY(keep_section(file, name, length, (Section){body.at, mark}));
        at = mark + 1;
    }
    return NULL;
}

Error *msh_find_sections(MshFile *file, Text text) {
    const char *end = text.bytes + text.size;
    file->elements.scanner.file = text.bytes;
    if (memmem(text.bytes, text.size, "$MeshFormat", strlen("$MeshFormat")))
        TRY(walk_sections(file, text.bytes, end));
    const Section *found = file->sections;
    if (!found[SECTION_FORMAT].begin) {
        const char *start = text.bytes + strspn(text.bytes, " \t\r\n");
        return scanner_locate(&file->elements.scanner, start, refuse_foreign(text, start));
    }
    bool nodes = found[SECTION_NODES].begin || found[SECTION_PARAMETRIC_NODES].begin;
    if (nodes && found[SECTION_ELEMENTS].begin)
        return NULL;
    return scanner_locate(&file->elements.scanner, end,
                          error_input("there is no $%s section: the file is cut off, or was saved "
                                      "before meshing; mesh the geometry and export it again",
                                      nodes ? "Elements" : "Nodes"));
}

Scanner msh_scanner(const MshFile *file, SectionKind section) {
    Scanner scanner = file->elements.scanner;
    scanner.at = file->sections[section].begin;
    scanner.end = file->sections[section].end;
    return scanner;
}

int32_t msh_scan_text_count(Scanner *s, int values) {
    bool binary = s->binary;
    s->binary = false;
    int32_t count = scan_count(s, values);
    scan_line_end(s);
    scan_past_line(s);
    s->binary = binary;
    return count;
}

Totals msh_scan_totals(const MshFile *file, Scanner *s, int values) {
    Totals totals;
    totals.blocks = scan_count(s, 4);
    totals.records = scan_count(s, values);
    for (int i = 0; i < 2 && file->version == 41; i++)
        scan_integer(s, s->size_bytes); /* the range of tags, which not every writer gets right */
    return totals;
}

BlockHeader msh_scan_block_header(const MshFile *file, Scanner *s, Totals *totals) {
    const char *place = scan_place(s);
    int first = scan_int(s), second = scan_int(s);
    BlockHeader header = {.dim = file->version == 41 ? first : second,
                          .entity = file->version == 41 ? second : first};
    header.kind = scan_int(s);
    header.count = scan_count(s, 2);
    if (header.dim < 0 || header.dim > 3 || header.count > totals->records)
        scanner_fail(s, place,
                     error_input("a block of dimension %d and %d entries does not fit its section: "
                                 "the file is damaged; export it again",
                                 header.dim, header.count));
    if (s->error)
        return (BlockHeader){0};
    totals->records -= header.count;
    return header;
}
