/* The $Elements section. Every element becomes one or two simplices, by its corners. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "mesh/read/msh/file.h"
#include "mesh/vec3.h"

typedef struct {
    int dim, corners, nodes; /* `nodes` is 0 for a type that is not read */
} ElementType;

/* By Gmsh's number, up to order five. */
static const ElementType TYPES[] = {
    [15] = {0, 1, 1},  [1] = {1, 2, 2},   [8] = {1, 2, 3},   [26] = {1, 2, 4},  [27] = {1, 2, 5},
    [28] = {1, 2, 6},  [2] = {2, 3, 3},   [9] = {2, 3, 6},   [20] = {2, 3, 9},  [21] = {2, 3, 10},
    [22] = {2, 3, 12}, [23] = {2, 3, 15}, [24] = {2, 3, 15}, [25] = {2, 3, 21}, [3] = {2, 4, 4},
    [16] = {2, 4, 8},  [10] = {2, 4, 9},  [36] = {2, 4, 16}, [37] = {2, 4, 25}, [38] = {2, 4, 36},
    [4] = {3, 4, 4},   [11] = {3, 4, 10}, [29] = {3, 4, 20}, [30] = {3, 4, 35}, [31] = {3, 4, 56}};

static const char *family_name(int type) {
    static const char *const NAMES[] = {[5] = "hexahedra", [12] = "hexahedra", [17] = "hexahedra",
                                        [6] = "prisms",    [13] = "prisms",    [18] = "prisms",
                                        [7] = "pyramids",  [14] = "pyramids",  [19] = "pyramids"};
    return type >= 0 && type < LENGTH(NAMES) && NAMES[type] ? NAMES[type] : "elements";
}

static Error *find_type(Scanner *s, const char *place, int number, ElementType *type) {
    if (number >= 0 && number < LENGTH(TYPES) && TYPES[number].nodes)
        *type = TYPES[number];
    else
        scanner_fail(s, place,
                     error_input("the mesh has %s (type %d), which are not read: mesh it with "
                                 "tetrahedra, or in 2D with triangles or quadrilaterals, of order "
                                 "five at most (in Gmsh, leave out Recombine)",
                                 family_name(number), number));
    return s->error;
}

static Error *make_room(Pool *pool, Simplices *list, int dim, int64_t more) {
    int64_t wanted = list->count + more;
    if (wanted <= list->capacity)
        return NULL;
    if (wanted > MESH_CELLS_MAX)
        return error_input("the mesh has more than the %d cells that one process can index: give "
                           "a coarser one, and reach the size with --refine on several ranks",
                           MESH_CELLS_MAX);
    RESERVE(pool, list->corners, wanted * (dim + 1));
    RESERVE(pool, list->place, wanted);
    list->capacity = (int32_t)wanted;
    return NULL;
}

/* Along the shorter diagonal, unless that leaves a much thinner or a reversed triangle. */
static int diagonal_start(const double *points, const int32_t corner[4]) {
    Vec3 x[4];
    for (int k = 0; k < 4; k++)
        x[k] = vec3_at(points, corner[k]);
    Vec3 diagonals[2] = {vec3_minus(x[2], x[0]), vec3_minus(x[3], x[1])};
    Vec3 normal = vec3_cross(diagonals[0], diagonals[1]);
    double ear[4];
    for (int k = 0; k < 4; k++)
        ear[k] = vec3_dot(normal, triangle_normal(x[k], x[(k + 1) % 4], x[(k + 3) % 4]));
    double thinner[2] = {fmin(ear[1], ear[3]), fmin(ear[0], ear[2])};
    if (thinner[0] < thinner[1] / 2 || thinner[1] < thinner[0] / 2)
        return thinner[0] < thinner[1];
    return vec3_length(diagonals[1]) < (1 - 1e-6) * vec3_length(diagonals[0]);
}

static int simplices_of(ElementType type) {
    return type.corners - type.dim;
}

/* Reads an element's nodes into the simplices from `index` on, for which there is room. */
static inline void read_element(const MshFile *file, Scanner *s, ElementType type, int32_t index,
                                const char *place) {
    int32_t corner[4] = {0};
    int bytes = msh_tag_bytes(file);
    for (int k = 0; k < type.nodes; k++) {
        int64_t tag = scan_integer(s, bytes);
        int32_t node = msh_find_node(&file->nodes, tag);
        if (node < 0)
            scanner_fail(s, place,
                         error_input("an element uses node %" PRId64 ", which is missing from "
                                     "$Nodes: the file is damaged; export it again",
                                     tag));
        if (k < type.corners)
            corner[k] = node;
    }
    scan_line_end(s);
    if (s->error)
        return;
    const Simplices *list = &file->simplices[type.dim];
    int start = simplices_of(type) == 2 ? diagonal_start(file->nodes.points, corner) : 0;
    for (int half = 0; half < simplices_of(type); half++, index++) {
        for (int k = 0; k <= type.dim; k++)
            list->corners[(size_t)index * (type.dim + 1) + k] = corner[(start + 2 * half + k) & 3];
        list->place[index] = place;
    }
}

/* Adds elements that have been read to the last block. */
static void count_elements(Simplices *list, ElementType type, int32_t count) {
    list->count += count * simplices_of(type);
    list->blocks[list->block_count - 1].end = list->count;
    list->quadrilaterals += simplices_of(type) == 2 ? count : 0;
    list->curved += type.nodes > type.corners ? count : 0;
}

/* The simplices that follow belong to this block. */
static Error *open_block(MshFile *file, Simplices *list, Physicals physicals, int partition) {
    RESERVE(file->pool, list->blocks, list->block_count + 1);
    list->blocks[list->block_count++] = (Block){list->count, list->count, physicals, partition};
    return NULL;
}

typedef struct {
    const MshFile *file;
    ElementType type;
} BlockJob;

static void read_records(const void *context, Scanner *s, Range records) {
    BlockJob job = *(const BlockJob *)context;
    int32_t first = job.file->simplices[job.type.dim].count;
    for (int32_t i = records.begin; i < records.end && !s->error; i++) {
        const char *place = scan_place(s);
        scan_integer(s, msh_tag_bytes(job.file));
        read_element(job.file, s, job.type, first + i * simplices_of(job.type), place);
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

    const Entity *found = msh_find_entity(file, type.dim, header.entity);
    Entity entity = found ? *found : (Entity){0};
    Simplices *list = &file->simplices[type.dim];
    TRY(make_room(file->pool, list, type.dim, (int64_t)header.count * simplices_of(type)));
    TRY(open_block(file, list, entity.physicals, entity.partition));
    scan_records(s, header.count, msh_tag_bytes(file) * (1 + type.nodes), read_records,
                 &(BlockJob){file, type});
    if (entity.partition != GHOST_PARTITION) /* those are copies of another partition's cells */
        count_elements(list, type, header.count);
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
 */
static Error *read_tagged(MshFile *file, Scanner *s, ElementType type, int tag_count,
                          const char *place) {
    int tags[4] = {0};
    for (int k = 0; k < tag_count && !s->error; k++) {
        int tag = scan_int(s);
        if (k < LENGTH(tags))
            tags[k] = abs(tag);
    }
    TRY(s->error);
    Simplices *list = &file->simplices[type.dim];
    const Block *last = list->block_count ? &list->blocks[list->block_count - 1] : NULL;
    if (!last || last->partition != tags[3] ||
        (last->physicals.count ? file->physicals[last->physicals.first] : 0) != tags[0]) {
        Physicals physicals = {0};
        TRY(msh_add_physical(file, tags[0], &physicals));
        TRY(open_block(file, list, physicals, tags[3]));
    }
    TRY(make_room(file->pool, list, type.dim, simplices_of(type)));
    read_element(file, s, type, list->count, place);
    count_elements(list, type, 1);
    return s->error;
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
    for (int dim = 2; dim <= 3; dim++) /* untouched room costs nothing, and growing does */
        TRY(make_room(file->pool, &file->simplices[dim], dim, left));
    while (left > 0)
        TRY(read_run(file, &s, &left));
    return scan_finish(&s);
}
