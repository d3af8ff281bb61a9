/* Medit's format, which libMeshb defines: keywords, each followed by a count and that many
 * records. A vertex or an element ends in its reference. */
#include <inttypes.h>
#include <math.h>

#include "mesh/read/formats.h"

/* The codes of keywords in a binary file. */
enum { CODE_DIMENSION = 3, CODE_VERTICES = 4, CODE_END = 54, CODE_OTHER = 0, CODE_UNREAD = -1 };

/* Those of elements of order three and four, and of tables that reorder nodes. */
static const Range UNREAD_CODES[] = {{86, 94}, {96, 104}, {127, 155}};

typedef struct {
    const char *name;
    int code;
    ElementType type;
} Keyword;

static const Keyword KEYWORDS[] = {
    {"Dimension", .code = CODE_DIMENSION},
    {"Vertices", .code = CODE_VERTICES},
    {"End", .code = CODE_END},
    {"Edges", 5, {ELEMENT_LINE, 1, 2, NUMBERING_VTK}},
    {"Triangles", 6, {ELEMENT_TRIANGLE, 1, 3, NUMBERING_VTK}},
    {"Quadrilaterals", 7, {ELEMENT_QUADRILATERAL, 1, 4, NUMBERING_VTK}},
    {"Tetrahedra", 8, {ELEMENT_TETRAHEDRON, 1, 4, NUMBERING_VTK}},
    {"Prisms", 9, {ELEMENT_PRISM, 1, 6, NUMBERING_VTK}},
    {"Pentahedra", 9, {ELEMENT_PRISM, 1, 6, NUMBERING_VTK}},
    {"Hexahedra", 10, {ELEMENT_HEXAHEDRON, 1, 8, NUMBERING_VTK}},
    {"Pyramids", 49, {ELEMENT_PYRAMID, 1, 5, NUMBERING_VTK}},
    {"EdgesP2", 25, {ELEMENT_LINE, 2, 3, NUMBERING_VTK}},
    {"TrianglesP2", 24, {ELEMENT_TRIANGLE, 2, 6, NUMBERING_VTK}},
    {"QuadrilateralsQ2", 27, {ELEMENT_QUADRILATERAL, 2, 9, NUMBERING_VTK}},
    {"TetrahedraP2", 30, {ELEMENT_TETRAHEDRON, 2, 10, NUMBERING_VTK}},
    {"HexahedraQ2", 33, {ELEMENT_HEXAHEDRON, 1, 27, NUMBERING_VTK}}, /* by its corners */
};

typedef struct {
    Elements *elements;
    Scanner s;
    int version, dim;
    const char *next; /* in a binary file, the keyword after this one */
} MeditFile;

static bool is_letter(char c) {
    return (c | ' ') >= 'a' && (c | ' ') <= 'z';
}

/* Goes past comments, and the numbers of a keyword that is not read. */
static void skip_to_word(Scanner *s) {
    while (scan_place(s) < s->end && !is_letter(*s->at)) {
        bool comment = *s->at == '#';
        while (s->at < s->end && !(comment ? is_line_end(*s->at) : is_blank(*s->at)))
            s->at++;
    }
}

static Keyword scan_word(Scanner *s) {
    for (int i = 0; i < LENGTH(KEYWORDS); i++)
        if (scan_keyword(s, KEYWORDS[i].name))
            return KEYWORDS[i];
    Keyword word = {.code = CODE_OTHER};
    for (int i = 0; i < LENGTH(KEYWORDS); i++) { /* TetrahedraP3, TrianglesP2Ordering */
        const char *rest = text_after_prefix(s->at, KEYWORDS[i].name);
        if (rest && (*rest == 'P' || *rest == 'Q') && rest[1] >= '1' && rest[1] <= '9')
            word.code = CODE_UNREAD;
    }
    while (s->at < s->end && !is_blank(*s->at))
        s->at++;
    return word;
}

static Keyword scan_code(MeditFile *file) {
    Scanner *s = &file->s;
    int code = scan_int(s);
    if (code == CODE_END)
        return (Keyword){.code = CODE_END};
    int64_t next = scan_integer(s, file->version >= 3 ? 8 : 4);
    if (next >= s->at - s->file && next <= s->end - s->file)
        file->next = s->file + next;
    else
        scanner_expected(s, "a keyword that ends within the file");
    for (int i = 0; i < LENGTH(KEYWORDS); i++)
        if (KEYWORDS[i].code == code)
            return KEYWORDS[i];
    for (int i = 0; i < LENGTH(UNREAD_CODES); i++)
        if (code >= UNREAD_CODES[i].begin && code < UNREAD_CODES[i].end)
            return (Keyword){.code = CODE_UNREAD};
    return (Keyword){.code = CODE_OTHER};
}

static Error *read_vertices(MeditFile *file) {
    Scanner *s = &file->s;
    Elements *elements = file->elements;
    if (elements->points || (file->dim != 2 && file->dim != 3))
        return scanner_locate(s, s->at,
                              error_input("there must be one list of Vertices, after a Dimension "
                                          "of 2 or 3: the file is damaged; export it again"));
    elements->point_count = scan_count(s, file->dim + 1);
    TRY(s->error);
    NEW_ZERO(elements->pool, elements->points, (size_t)3 * elements->point_count);
    for (int32_t i = 0; i < elements->point_count && !s->error; i++) {
        for (int k = 0; k < file->dim; k++)
            elements->points[(size_t)3 * i + k] = scan_coordinate(s, file->version == 1 ? 4 : 8);
        scan_integer(s, s->size_bytes);
    }
    return s->error;
}

static int count_words_on_line(Scanner s) {
    int words = 0;
    for (const char *at = scan_place(&s); at < s.end && !is_line_end(*at); at++)
        words += !is_blank(at[0]) && is_blank(at[1]);
    return words;
}

/* Gmsh 4.8 lists simplices of second order under the keywords of first order. */
static ElementType type_as_written(const Scanner *s, ElementType type) {
    int corners = TOPOLOGIES[type.kind].corners, quadratic = corners * (corners + 1) / 2;
    if (!s->binary && element_is_simplex(type.kind) && count_words_on_line(*s) == quadratic + 1)
        return (ElementType){type.kind, 2, quadratic, NUMBERING_VTK};
    return type;
}

static Error *read_elements(MeditFile *file, ElementType type) {
    Scanner *s = &file->s;
    int32_t count = scan_count(s, type.nodes + 1);
    type = type_as_written(s, type);
    for (int32_t left = count; left > 0; left--) {
        const char *place = scan_place(s);
        int32_t nodes[ELEMENT_NODES_MAX];
        for (int k = 0; k < type.nodes; k++) {
            int64_t vertex = scan_integer(s, s->size_bytes);
            if (vertex < 1 || vertex > file->elements->point_count)
                scanner_fail(s, place,
                             error_input("an element uses vertex %" PRId64 ", which is not among "
                                         "the %d before it: the file is damaged; export it again",
                                         vertex, file->elements->point_count));
            nodes[k] = s->error ? 0 : (int32_t)(vertex - 1);
        }
        double reference = fabs((double)scan_integer(s, s->size_bytes));
        TRY(s->error);
        TRY(elements_add_one(file->elements, (ElementRun){.type = type},
                             reference <= INT32_MAX ? (int)reference : NO_TAG, nodes, place));
    }
    return s->error;
}

static Error *read_records(MeditFile *file, Keyword keyword) {
    Scanner *s = &file->s;
    if (keyword.code == CODE_DIMENSION) {
        file->dim = scan_int(s);
        return s->error;
    }
    TRY(keyword.code == CODE_VERTICES ? read_vertices(file) : read_elements(file, keyword.type));
    if (s->binary ? s->at != file->next
                  : scan_place(s) < s->end && !is_letter(*s->at) && *s->at != '#')
        scanner_expected(s, "the next keyword, by the count of the last");
    return s->error;
}

static Error *read_keywords(MeditFile *file, const Log *log) {
    Scanner *s = &file->s;
    for (;;) {
        if (s->binary)
            s->at = file->next;
        else
            skip_to_word(s);
        if (s->at == s->end)
            break;
        const char *place = s->at;
        Keyword keyword = s->binary ? scan_code(file) : scan_word(s);
        TRY(s->error);
        if (keyword.code == CODE_END)
            return NULL;
        if (keyword.code == CODE_UNREAD)
            return scanner_locate(s, place,
                                  error_input("these high-order elements are not read from a Medit "
                                              "file: export the mesh as .msh, or of first order"));
        if (keyword.code != CODE_OTHER)
            TRY(read_records(file, keyword));
    }
    log_message(log, LOG_WARNING, "the file lacks its last keyword, End, so it may be cut off");
    return NULL;
}

/* A binary file starts with the number 1, in the byte order of the rest. */
static Error *read_header(MeditFile *file, Text text) {
    bool binary = text.size >= 8 && (memcmp(text.bytes, "\1\0\0\0", 4) == 0 ||
                                     memcmp(text.bytes, "\0\0\0\1", 4) == 0);
    if (!binary)
        TRY(text_decode_wide(file->elements->pool, &text));
    Scanner *s = &file->s;
    *s = scanner_of_text(text);
    s->binary = s->by_offset = binary;
    if (binary) {
        s->swapped = scan_bits(s, 4) != 1;
    } else {
        skip_to_word(s);
        if (!scan_keyword(s, "MeshVersionFormatted")) {
            TRY(foreign_refuse_content(text));
            return error_input("this is not a Medit mesh, as it does not start with "
                               "MeshVersionFormatted: check the file and its ending");
        }
    }
    file->version = scan_int(s);
    if (binary && (file->version < 1 || file->version > 4))
        scanner_expected(s, "a version from 1 to 4");
    s->size_bytes = file->version == 4 ? 8 : 4;
    file->next = s->at;
    return s->error;
}

Error *medit_parse(Text text, const Log *log, Elements *elements) {
    MeditFile file = {.elements = elements};
    TRY(read_header(&file, text));
    elements->scanner = file.s;
    elements->format = file.s.binary ? "Medit binary" : "Medit ASCII";
    elements->repeats_cells = true;
    return read_keywords(&file, log);
}
