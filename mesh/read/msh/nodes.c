/* The $Nodes section, and the map from node tags to our indices. */
#include <inttypes.h>
#include <stdlib.h>

#include "mesh/read/msh/file.h"

/* A table this many times as long as the list of nodes still beats a search. */
enum { TABLE_SLACK = 16 };

static Error *make_room(MshFile *file, int32_t count) {
    NEW(file->pool, file->nodes.points, (size_t)count * 3);
    NEW(file->pool, file->nodes.tags, count);
    return NULL;
}

/* How the records of a run of nodes are laid out. */
typedef struct {
    const MshFile *file;
    int32_t first;
    bool has_tag, has_point;
    bool has_entity; /* and so as many parameters as that needs, in version 2 */
    int parameters;
} Layout;

static void read_records(const void *context, Scanner *s, Range records) {
    const Layout *layout = context;
    const FileNodes *nodes = &layout->file->nodes;
    int32_t end = layout->first + records.end;
    for (int32_t node = layout->first + records.begin; node < end && !s->error; node++) {
        if (layout->has_tag)
            nodes->tags[node] = (NodeTag){scan_integer(s, msh_tag_bytes(layout->file)), node};
        if (!layout->has_point)
            continue;
        scan_point(s, &nodes->points[(size_t)node * 3]);
        int parameters = layout->parameters;
        if (layout->has_entity) {
            parameters = scan_int(s) % 3;
            scan_int(s);
        }
        for (int k = 0; k < parameters; k++)
            scan_real(s);
        scan_line_end(s);
    }
}

static void read_run(Scanner *s, int32_t count, Layout layout) {
    int bytes = layout.has_tag * msh_tag_bytes(layout.file) +
                layout.has_point * 8 * (3 + layout.parameters);
    scan_records(s, count, bytes, read_records, &layout);
}

static Error *read_list(MshFile *file, Scanner *s, bool parametric) {
    file->nodes.count = msh_scan_text_count(s, 4);
    TRY(s->error);
    TRY(make_room(file, file->nodes.count));
    read_run(s, file->nodes.count,
             (Layout){file, .has_tag = true, .has_point = true, .has_entity = parametric});
    return scan_finish(s);
}

static Error *read_blocks(MshFile *file, Scanner *s) {
    Totals totals = msh_scan_totals(file, s, 4);
    TRY(s->error);
    TRY(make_room(file, totals.records));
    for (int32_t block = 0; block < totals.blocks && !s->error; block++) {
        BlockHeader header = msh_scan_block_header(file, s, &totals);
        if (file->version == 41)
            read_run(s, header.count, (Layout){file, file->nodes.count, .has_tag = true});
        read_run(s, header.count,
                 (Layout){file, file->nodes.count, .has_tag = file->version == 40,
                          .has_point = true, .parameters = header.kind ? header.dim : 0});
        file->nodes.count += header.count;
    }
    if (totals.records)
        scanner_expected(s, "as many nodes as the section announces");
    return scan_finish(s);
}

static int by_tag(const void *a, const void *b) {
    int64_t p = ((const NodeTag *)a)->tag, q = ((const NodeTag *)b)->tag;
    return (p > q) - (p < q);
}

int32_t msh_search_node(const FileNodes *nodes, int64_t tag) {
    if (nodes->table)
        return -1;
    const NodeTag *found =
        bsearch(&(NodeTag){.tag = tag}, nodes->tags, nodes->count, sizeof *found, by_tag);
    return found ? found->index : -1;
}

/* Some writers list a node once for each entity or partition that it touches. */
static Error *check_repeat(const FileNodes *nodes, NodeTag node, int32_t earlier) {
    for (int k = 0; k < 3; k++)
        if (nodes->points[(size_t)node.index * 3 + k] != nodes->points[(size_t)earlier * 3 + k])
            return error_input("this section gives node %" PRId64 " two positions: the file is "
                               "damaged; export it again",
                               node.tag);
    return NULL;
}

static Error *sort_tags(FileNodes *nodes) {
    NodeTag *tags = nodes->tags;
    qsort(tags, nodes->count, sizeof *tags, by_tag);
    for (int32_t i = 1; i < nodes->count; i++)
        if (tags[i].tag == tags[i - 1].tag)
            TRY(check_repeat(nodes, tags[i], tags[i - 1].index));
    return NULL;
}

static Error *index_tags(Pool *pool, FileNodes *nodes) {
    const NodeTag *tags = nodes->tags;
    int64_t lowest = INT64_MAX, highest = INT64_MIN;
    for (int32_t i = 0; i < nodes->count; i++) {
        lowest = tags[i].tag < lowest ? tags[i].tag : lowest;
        highest = tags[i].tag > highest ? tags[i].tag : highest;
    }
    if ((uint64_t)highest - (uint64_t)lowest >= (uint64_t)nodes->count * TABLE_SLACK)
        return sort_tags(nodes);

    nodes->lowest = lowest;
    nodes->span = highest - lowest + 1;
    NEW(pool, nodes->table, nodes->span);
    memset(nodes->table, -1, nodes->span * sizeof *nodes->table);
    for (int32_t i = 0; i < nodes->count; i++) {
        int32_t *entry = &nodes->table[tags[i].tag - lowest];
        if (*entry >= 0)
            TRY(check_repeat(nodes, tags[i], *entry));
        *entry = i;
    }
    return NULL;
}

Error *msh_read_nodes(MshFile *file) {
    bool parametric = !file->sections[SECTION_NODES].begin;
    Scanner s = msh_scanner(file, parametric ? SECTION_PARAMETRIC_NODES : SECTION_NODES);
    const char *start = s.at;
    TRY(file->version < 40 ? read_list(file, &s, parametric) : read_blocks(file, &s));
    Error *error = index_tags(file->pool, &file->nodes);
    return error ? scanner_locate(&s, start, error) : NULL;
}
