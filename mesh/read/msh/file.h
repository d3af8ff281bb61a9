/* An MSH file while it is read, and the steps that read it. */
#pragma once

#include "base/log.h"
#include "mesh/read/elements/elements.h"
#include "mesh/read/point_numbers.h"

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

enum { GHOST_PARTITION = -1 };

typedef struct {
    int dim, tag;
    TagSet physicals;
    int partition;
} Entity;

typedef struct {
    Elements elements; /* its scanner is the pattern for one of any section */
    int version;       /* times ten */
    Section sections[SECTION_COUNT];

    int32_t entity_count;
    Entity *entities; /* sorted by dimension and tag */
    int partition_count;
    bool partitions_meet; /* some entity is shared between partitions, or is a ghost */
    bool has_volumes;     /* the model has, whether or not they have cells */
    PointNumbers nodes;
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
Error *msh_check_whole(const MshFile *file, const ElementList *cells, const Log *log);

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
    return file->version == 41 ? file->elements.scanner.size_bytes : 4;
}

/* NULL if there is none. */
const Entity *msh_find_entity(const MshFile *file, int dim, int tag);
