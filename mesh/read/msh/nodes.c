/* The $Nodes section. */
#include "mesh/read/msh/file.h"

static Error *make_room(MshFile *file, int32_t count) {
    NEW(file->elements.pool, file->elements.points, (size_t)count * 3);
    NEW(file->elements.pool, file->nodes.list, count);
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
    const MshFile *file = layout->file;
    int32_t end = layout->first + records.end;
    for (int32_t node = layout->first + records.begin; node < end && !s->error; node++) {
        if (layout->has_tag)
            file->nodes.list[node] = (NumberedPoint){scan_integer(s, msh_tag_bytes(file)), node};
        if (!layout->has_point)
            continue;
        scan_point(s, &file->elements.points[(size_t)node * 3]);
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

Error *msh_read_nodes(MshFile *file) {
    bool parametric = !file->sections[SECTION_NODES].begin;
    Scanner s = msh_scanner(file, parametric ? SECTION_PARAMETRIC_NODES : SECTION_NODES);
    const char *start = s.at;
    TRY(file->version < 40 ? read_list(file, &s, parametric) : read_blocks(file, &s));
    file->elements.point_count = file->nodes.count;
    Error *error = point_numbers_index(file->elements.pool, file->elements.points, &file->nodes);
    return error ? scanner_locate(&s, start, error) : NULL;
}
