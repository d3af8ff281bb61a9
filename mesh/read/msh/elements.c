/* The $Elements section. */
#include <inttypes.h>
#include <stdlib.h>

#include "mesh/read/msh/file.h"

/* Gmsh's number of each type, and its count of nodes, for the orders one to five. Incomplete
 * elements have nodes only on their edges. */
static const struct {
    ElementKind kind;
    int number[ELEMENT_ORDER_MAX], nodes[ELEMENT_ORDER_MAX];
} FAMILIES[] = {
    {ELEMENT_TETRAHEDRON, {4, 11, 29, 30, 31}, {4, 10, 20, 35, 56}},
    {ELEMENT_TRIANGLE, {2, 9, 21, 23, 25}, {3, 6, 10, 15, 21}},
    {ELEMENT_QUADRILATERAL, {3, 10, 36, 37, 38}, {4, 9, 16, 25, 36}},
    {ELEMENT_PYRAMID, {7, 14, 118, 119, 120}, {5, 14, 30, 55, 91}},
    {ELEMENT_PRISM, {6, 13, 90, 91, 106}, {6, 18, 40, 75, 126}},
    {ELEMENT_HEXAHEDRON, {5, 12, 92, 93, 94}, {8, 27, 64, 125, 216}},
    {ELEMENT_LINE, {1, 8, 26, 27, 28}, {2, 3, 4, 5, 6}},
    {ELEMENT_POINT, {15}, {1}},
    /* Incomplete. */
    {ELEMENT_TETRAHEDRON, {0, 0, 137, 32, 33}, {0, 0, 16, 22, 28}},
    {ELEMENT_TRIANGLE, {0, 0, 20, 22, 24}, {0, 0, 9, 12, 15}},
    {ELEMENT_QUADRILATERAL, {0, 16, 39, 40, 41}, {0, 8, 12, 16, 20}},
    {ELEMENT_PYRAMID, {0, 19, 125, 126, 127}, {0, 13, 21, 29, 37}},
    {ELEMENT_PRISM, {0, 18, 111, 112, 113}, {0, 15, 24, 33, 42}},
    {ELEMENT_HEXAHEDRON, {0, 17, 99, 100, 101}, {0, 20, 32, 44, 56}},
};

static Error *find_type(Scanner *s, const char *place, int number, ElementType *type) {
    for (int f = 0; f < LENGTH(FAMILIES) && number > 0; f++)
        for (int k = 0; k < ELEMENT_ORDER_MAX; k++)
            if (FAMILIES[f].number[k] == number) {
                *type =
                    (ElementType){FAMILIES[f].kind, k + 1, FAMILIES[f].nodes[k], NUMBERING_GMSH};
                return s->error;
            }
    scanner_fail(s, place,
                 error_input("the mesh has elements of type %d, which are not read: mesh it with "
                             "ordinary elements, of order five at most",
                             number));
    return s->error;
}

static inline void read_nodes(const MshFile *file, Scanner *s, int count, const char *place,
                              int32_t *nodes) {
    int bytes = msh_tag_bytes(file);
    for (int k = 0; k < count; k++) {
        int64_t tag = scan_integer(s, bytes);
        nodes[k] = point_numbers_find(&file->nodes, tag);
        if (nodes[k] < 0)
            scanner_fail(s, place,
                         error_input("an element uses node %" PRId64 ", which is missing from "
                                     "$Nodes: the file is damaged; export it again",
                                     tag));
    }
    scan_line_end(s);
}

typedef struct {
    const MshFile *file;
    int nodes;
    ElementSlots slots;
} BlockJob;

static void read_records(const void *context, Scanner *s, Range records) {
    BlockJob job = *(const BlockJob *)context;
    for (int32_t i = records.begin; i < records.end && !s->error; i++) {
        const char *place = job.slots.places[i] = scan_place(s);
        scan_integer(s, msh_tag_bytes(job.file));
        read_nodes(job.file, s, job.nodes, place, &job.slots.nodes[(size_t)i * job.nodes]);
    }
}

static Error *read_block(MshFile *file, Scanner *s, Totals *totals) {
    const char *place = scan_place(s);
    BlockHeader header = msh_scan_block_header(file, s, totals);
    if (header.count == 0)
        return s->error;
    ElementType type = {0};
    TRY(find_type(s, place, header.kind, &type));
    scanner_check_count(s, header.count, 1 + type.nodes);
    TRY(s->error);

    const Entity *found = msh_find_entity(file, TOPOLOGIES[type.kind].dim, header.entity);
    Entity entity = found ? *found : (Entity){0};
    SCRATCH(scratch);
    Elements ghosts = {.pool = scratch}; /* copies of another partition's cells */
    BlockJob job = {.file = file, .nodes = type.nodes};
    TRY(elements_add(entity.partition == GHOST_PARTITION ? &ghosts : &file->elements,
                     (ElementRun){type, entity.physicals, .partition = entity.partition},
                     header.count, &job.slots));
    scan_records(s, header.count, msh_tag_bytes(file) * (1 + type.nodes), read_records, &job);
    return s->error;
}

static Error *read_blocks(MshFile *file, Scanner *s) {
    Totals totals = msh_scan_totals(file, s, 2);
    for (int32_t block = 0; block < totals.blocks; block++)
        TRY(read_block(file, s, &totals));
    if (totals.records)
        scanner_expected(s, "as many elements as the section announces");
    return scan_finish(s);
}

/* In version 2 an element's tags are its group, its entity, and its partitions after their count.
 * Group 0 means none, unless it has a name. */
static Error *read_tagged(MshFile *file, Scanner *s, ElementType type, int tag_count,
                          const char *place) {
    int tags[4] = {0};
    for (int k = 0; k < tag_count && !s->error; k++) {
        int tag = scan_int(s);
        if (k < LENGTH(tags))
            tags[k] = abs(tag);
    }
    int32_t nodes[ELEMENT_NODES_MAX];
    read_nodes(file, s, type.nodes, place, nodes);
    TRY(s->error);
    bool grouped =
        tags[0] || (tag_count && elements_find_name(&file->elements, TOPOLOGIES[type.kind].dim, 0));
    return elements_add_one(&file->elements, (ElementRun){type, .partition = tags[3]},
                            grouped ? tags[0] : NO_TAG, nodes, place);
}

/* In binary, a run of elements shares its type and its number of tags. In ASCII each has its own.
 */
static Error *read_run(MshFile *file, Scanner *s, int32_t *left) {
    const char *place = scan_place(s);
    if (!s->binary)
        scan_integer(s, 4);
    ElementType type = {0};
    TRY(find_type(s, place, scan_int(s), &type));
    int32_t run = s->binary ? scan_int(s) : 1;
    int tag_count = scan_int(s);
    if (run < 0 || run > *left || tag_count < 0)
        scanner_expected(s, "counts that fit the section");
    TRY(s->error);
    *left -= run;
    for (int32_t i = 0; i < run; i++) {
        if (s->binary) {
            place = s->at;
            scan_integer(s, 4);
        }
        TRY(read_tagged(file, s, type, tag_count, place));
    }
    return NULL;
}

Error *msh_read_elements(MshFile *file) {
    Scanner s = msh_scanner(file, SECTION_ELEMENTS);
    if (file->version >= 40)
        return read_blocks(file, &s);
    int32_t left = msh_scan_text_count(&s, 2);
    TRY(s.error);
    while (left > 0)
        TRY(read_run(file, &s, &left));
    return scan_finish(&s);
}
