/* I-DEAS universal files: datasets between lines of "-1", each opening with its number. */
#include "mesh/read/formats.h"
#include "mesh/read/point_numbers.h"
#include "mesh/read/unv/groups.h"

enum { DATASET_OLD_NODES = 781, DATASET_NODES = 2411, DATASET_ELEMENTS = 2412, NODES_MAX = 64 };

/* A parabolic element lists its nodes ring by ring, each corner followed by the middle of the next
 * edge. `from` gives the place in that list of each node in VTK's order. */
typedef struct {
    ElementKind kind;
    int nodes, from[20];
} Parabolic;

static const Parabolic PARABOLIC[] = {
    {ELEMENT_LINE, 3, {0, 2, 1}},
    {ELEMENT_TRIANGLE, 6, {0, 2, 4, 1, 3, 5}},
    {ELEMENT_QUADRILATERAL, 8, {0, 2, 4, 6, 1, 3, 5, 7}},
    {ELEMENT_TETRAHEDRON, 10, {0, 2, 4, 9, 1, 3, 5, 6, 7, 8}},
    {ELEMENT_PYRAMID, 13, {0, 2, 4, 6, 12, 1, 3, 5, 7, 8, 9, 10, 11}},
    {ELEMENT_PRISM, 15, {0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8}},
    {ELEMENT_HEXAHEDRON, 20, {0, 2, 4,  6,  12, 14, 16, 18, 1,  3,
                              5, 7, 13, 15, 17, 19, 8,  9,  10, 11}},
};

typedef struct {
    Elements *elements;
    PointNumbers labels;
    UnvGroups groups;
    TagSet last_tags;
} UnvFile;

/* By an element's descriptor: rods and beams; plane elements and shells; solids. The others are
 * springs, masses and their like, which count as points. */
static int dimension_of(int descriptor) {
    if (descriptor <= 32)
        return 1;
    if (descriptor <= 96)
        return 2;
    return descriptor <= 119 || (descriptor >= 311 && descriptor <= 319) ? 3 : 0;
}

/* Finds the type, if there is one, and puts `listed` in its order. */
static ElementType arrange_nodes(int dim, int count, const int32_t *listed, int32_t *nodes) {
    for (const Parabolic *row = PARABOLIC; row < PARABOLIC + LENGTH(PARABOLIC); row++) {
        bool linear = count == TOPOLOGIES[row->kind].corners;
        if (TOPOLOGIES[row->kind].dim != dim || !(linear || count == row->nodes))
            continue;
        for (int k = 0; k < count; k++)
            nodes[k] = listed[linear ? k : row->from[k]];
        return (ElementType){row->kind, linear ? 1 : 2, count, NUMBERING_VTK};
    }
    return (ElementType){0};
}

static void scan_nodes(const UnvFile *file, Scanner *s, int count, int32_t nodes[NODES_MAX]) {
    for (int k = 0; k < count && !s->error; k++) {
        const char *place = scan_place(s);
        int label = scan_int(s);
        nodes[k % NODES_MAX] = point_numbers_find(&file->labels, label);
        if (nodes[k % NODES_MAX] < 0)
            scanner_fail(s, place,
                         error_input("an element uses node %d, which is missing: the file is "
                                     "damaged; export it again",
                                     label));
    }
}

static void skip_integers(Scanner *s, int count) {
    for (int k = 0; k < count; k++)
        scan_int(s);
}

static Error *read_element(UnvFile *file, Scanner *s) {
    const char *place = s->at;
    int label = scan_int(s), descriptor = scan_int(s), dim = dimension_of(descriptor);
    skip_integers(s, 3); /* its tables of properties, and its colour */
    int32_t count = scan_count(s, 1), listed[NODES_MAX] = {0}, nodes[NODES_MAX];
    skip_integers(s, dim == 1 ? 3 : 0); /* a beam's orientation and cross-sections */
    scan_nodes(file, s, count, listed);
    scan_line_end(s);
    if (s->error || dim == 0)
        return s->error;
    ElementType type = arrange_nodes(dim, count, listed, nodes);
    if (!type.nodes)
        return scanner_locate(s, place,
                              error_input("elements of type %d with %d nodes are not read: export "
                                          "the mesh with linear or parabolic ones",
                                          descriptor, count));
    TRY(unv_tag_element(&file->groups, label, file->elements, &file->last_tags));
    return elements_add_one(file->elements, (ElementRun){type, .tags = file->last_tags}, NO_TAG,
                            nodes, place);
}

static Error *read_node(UnvFile *file, Scanner *s) {
    Elements *elements = file->elements;
    int32_t node = elements->point_count;
    TRY(elements_check_count(node));
    RESERVE(elements->pool, elements->points, ((size_t)node + 1) * 3);
    RESERVE(elements->pool, file->labels.list, node + 1);
    file->labels.list[node] = (NumberedPoint){scan_int(s), node};
    skip_integers(s, 3); /* its systems of coordinates, and its colour */
    scan_point(s, &elements->points[(size_t)node * 3]);
    scan_line_end(s);
    file->labels.count = elements->point_count = node + 1;
    return s->error;
}

/* How many numbers a dataset of groups gives for each member; 0 for any other dataset. */
static int values_of_member(int dataset) {
    if (dataset == 2435 || dataset == 2452 || dataset == 2467 || dataset == 2477)
        return 4;
    return dataset == 2417 || dataset == 2429 || dataset == 2430 || dataset == 2432 ? 2 : 0;
}

typedef Error *DatasetReader(UnvFile *file, int number, Scanner *dataset);

static Error *read_nodes_or_groups(UnvFile *file, int number, Scanner *s) {
    if (values_of_member(number))
        return unv_read_groups(file->elements->pool, s, values_of_member(number), &file->groups);
    while ((number == DATASET_NODES || number == DATASET_OLD_NODES) && scan_place(s) < s->end)
        TRY(read_node(file, s));
    return NULL;
}

static Error *read_elements(UnvFile *file, int number, Scanner *s) {
    while (number == DATASET_ELEMENTS && scan_place(s) < s->end)
        TRY(read_element(file, s));
    return NULL;
}

/* The "-1" of the next line that holds nothing else, or NULL. */
static const char *find_delimiter(const Scanner *s) {
    for (const char *at = s->at; (at = memmem(at, s->end - at, "-1", 2)); at += 2) {
        const char *before = at, *after = at + 2 + strspn(at + 2, " \t");
        while (before > s->file && (before[-1] == ' ' || before[-1] == '\t'))
            before--;
        if ((before == s->file || is_line_end(before[-1])) && (is_line_end(*after) || !*after))
            return at;
    }
    return NULL;
}

static Error *walk_datasets(UnvFile *file, DatasetReader *read) {
    Scanner s = file->elements->scanner;
    for (const char *opening; (opening = find_delimiter(&s));) {
        s.at = opening + 2;
        const char *closing = find_delimiter(&s);
        if (!closing)
            return scanner_locate(&s, s.end,
                                  error_input("the file is cut off inside a dataset: export or "
                                              "copy it again"));
        Scanner dataset = s;
        dataset.end = closing;
        int number = scan_int(&dataset);
        TRY(dataset.error);
        scan_past_line(&dataset);
        TRY(read(file, number, &dataset));
        s.at = closing + 2;
    }
    return NULL;
}

Error *unv_parse(Text text, const Log *log, Elements *elements) {
    TRY(text_decode_wide(elements->pool, &text));
    elements->scanner = scanner_of_text(text);
    elements->scanner.fortran = true;
    elements->format = "UNV";
    elements->repeats_cells = true;
    UnvFile file = {.elements = elements};
    TRY(walk_datasets(&file, read_nodes_or_groups));
    if (!elements->point_count) {
        TRY(foreign_refuse_content(text));
        return error_input("this is not a UNV mesh, as it has no nodes (dataset 2411): check the "
                           "file and its ending");
    }
    TRY(point_numbers_index(elements->pool, elements->points, &file.labels));
    TRY(unv_finish_groups(&file.groups, log, elements));
    return walk_datasets(&file, read_elements);
}
