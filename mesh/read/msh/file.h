/* What an MSH file holds, in one form for every version, and the steps that read it. */
#pragma once

#include "mesh/check/build.h"
#include "mesh/read/scanner.h"
#include "mesh/source.h"

typedef enum {
    SECTION_FORMAT,
    SECTION_NAMES,
    SECTION_ENTITIES,
    SECTION_PARTITIONS,
    SECTION_NODES,
    SECTION_PARAMETRIC_NODES,
    SECTION_ELEMENTS,
    SECTION_PERIODIC,
    SECTION_COUNT
} SectionKind;

/* Between the line "$Name" and the "$" of "$EndName". `begin` is NULL if the file has none. */
typedef struct {
    const char *begin, *end;
} Section;

typedef struct {
    int dim, tag;
    const char *name;
    bool any_dim; /* the file gave no dimension, so it is listed under each */
} PhysicalName;

/* The physical tags physicals[first .. first + count] of a file. */
typedef struct {
    int32_t first, count;
} Physicals;

enum { NO_PARTITION = 0, GHOST_PARTITION = -1 };

typedef struct {
    int dim, tag;
    Physicals physicals;
    int partition;
} Entity;

/* The simplices begin .. end are in the same physical groups and partition. */
typedef struct {
    int32_t begin, end;
    Physicals physicals;
    int partition;
} Block;

/* The elements of one dimension. */
typedef struct {
    int32_t count, capacity, block_count;
    int32_t *corners;   /* dim + 1 nodes for each */
    const char **place; /* of each in the file */
    Block *blocks;
    int64_t quadrilaterals, curved;
} Simplices;

typedef struct {
    int64_t tag;
    int32_t index;
} NodeTag;

typedef struct {
    int32_t count;
    double *points; /* x, y, z for each */
    NodeTag *tags;  /* sorted, unless there is a table */
    int32_t *table; /* for dense tags: the node with each of `span` tags from `lowest`, or -1 */
    uint64_t lowest, span;
} FileNodes;

typedef struct {
    Pool *pool;
    Scanner format; /* the pattern for a scanner of any section */
    int version;    /* times ten */
    Section sections[SECTION_COUNT];

    int32_t name_count, entity_count, physical_count;
    PhysicalName *names; /* sorted by dimension and tag, as are the entities */
    Entity *entities;
    int *physicals;
    int partition_count;
    bool partitions_meet; /* some entity is shared between partitions, or is a ghost */
    bool has_volumes;     /* the model has, whether or not they have cells */

    FileNodes nodes;
    Simplices simplices[4]; /* by dimension */
} MshFile;

/* The steps, in the order in which they are taken. */
Error *msh_find_sections(MshFile *file, Text text);
Error *msh_read_names(MshFile *file);
Error *msh_read_entities(MshFile *file);
Error *msh_read_nodes(MshFile *file);
Error *msh_read_elements(MshFile *file);

/* Gmsh may put partition 3's share of group 5 in a new group that it names
 * "_part{3}_physical{5}_dim{2}". This puts such elements back. */
void msh_restore_groups(MshFile *file);

/* A piece of a split partition would be solved with walls where it was cut. */
Error *msh_check_whole(const MshFile *file, const Simplices *cells, const Log *log);

/* These two fill in `arrays`, whose `dim` is set, from the file's pool. */
Error *msh_choose_cells(Pool *pool, MshFile *file, const char *region, MeshArrays *arrays,
                        MeshOrigin *origin);
Error *msh_list_facets(MshFile *file, MeshArrays *arrays);

Scanner msh_scanner(const MshFile *file, SectionKind section);

/* The count that opens a section of version 2, which is ASCII even in a binary file. */
int32_t msh_scan_text_count(Scanner *scanner, int values);

/* The blocks and records that a section of version 4 announces. */
typedef struct {
    int32_t blocks, records;
} Totals;
Totals msh_scan_totals(const MshFile *file, Scanner *scanner, int values);

/* What opens a block of nodes or elements in version 4. */
typedef struct {
    int dim, entity;
    int kind; /* the element type, or whether nodes are parametric */
    int32_t count;
} BlockHeader;

/* Takes the block's records off `totals`. */
BlockHeader msh_scan_block_header(const MshFile *file, Scanner *scanner, Totals *totals);

/* The size of a binary node or element tag. */
static inline int msh_tag_bytes(const MshFile *file) {
    return file->version == 41 ? file->format.size_bytes : 4;
}

/* NULL if there is none. */
const char *msh_find_name(const MshFile *file, int dim, int tag);
const Entity *msh_find_entity(const MshFile *file, int dim, int tag);

/* Appends a tag to `physicals`, which ends the file's list or is empty. Ignores 0, "no group". */
Error *msh_add_physical(MshFile *file, int tag, Physicals *physicals);

/* -1 if there is none. */
int32_t msh_search_node(const FileNodes *nodes, int64_t tag);

static inline int32_t msh_find_node(const FileNodes *nodes, int64_t tag) {
    uint64_t place = (uint64_t)tag - nodes->lowest;
    return place < nodes->span ? nodes->table[place] : msh_search_node(nodes, tag);
}
