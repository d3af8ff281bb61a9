#include "support/msh_writer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

typedef struct {
    FILE *file;
    const Mesh *mesh;
    MshStyle style;
    int version, tag_bytes;
    int64_t elements;
} Writer;

static void put(Writer *w, int bytes, int64_t value) {
    if (!w->style.size_bytes)
        fprintf(w->file, "%" PRId64 " ", value);
    for (int i = 0; i < bytes && w->style.size_bytes; i++)
        fputc((int)((uint64_t)value >> 8 * (w->style.big_endian ? bytes - 1 - i : i)), w->file);
}

static void put_count(Writer *w, int64_t count) {
    put(w, w->style.size_bytes, count);
}

static void put_real(Writer *w, double value) {
    int64_t bits;
    memcpy(&bits, &value, sizeof bits);
    if (w->style.size_bytes)
        put(w, 8, bits);
    else
        fprintf(w->file, "%.17g ", value);
}

static void end_line(Writer *w) {
    if (!w->style.size_bytes)
        fputc('\n', w->file);
}

static void put_node_tag(Writer *w, int32_t vertex) {
    put(w, w->tag_bytes, w->style.first_tag + vertex * w->style.tag_step);
}

static void put_totals(Writer *w, int blocks, int64_t records) {
    if (w->version < 40) {
        fprintf(w->file, "%" PRId64 "\n", records);
        return;
    }
    put_count(w, blocks);
    for (int i = w->version == 41 ? 3 : 1; i > 0; i--)
        put_count(w, records);
    end_line(w);
}

static void put_block_header(Writer *w, int dim, int entity, int kind, int64_t count) {
    if (w->version < 40)
        return;
    put(w, 4, w->version == 41 ? dim : entity);
    put(w, 4, w->version == 41 ? entity : dim);
    put(w, 4, kind);
    put_count(w, count);
    end_line(w);
}

/* One for each group and one for the cells, each with its own tag as its physical tag. */
static void put_entities(Writer *w) {
    int groups = w->mesh->boundary.group_count;
    fputs("$Entities\n", w->file);
    for (int dim = 0; dim <= 3; dim++)
        put_count(w, dim == w->mesh->dim - 1 ? groups : dim == w->mesh->dim);
    for (int tag = 1; tag <= groups + 1; tag++) {
        end_line(w);
        put(w, 4, tag);
        for (int k = 0; k < 6; k++)
            put_real(w, 0);
        put_count(w, 1);
        put(w, 4, tag);
        put_count(w, 0);
    }
    fputs("\n$EndEntities\n", w->file);
}

static void put_nodes(Writer *w) {
    const Mesh *mesh = w->mesh;
    fputs("$Nodes\n", w->file);
    put_totals(w, 1, mesh->vertex_count);
    put_block_header(w, mesh->dim, mesh->boundary.group_count + 1, 0, mesh->vertex_count);
    for (int32_t v = 0; v < mesh->vertex_count && w->version == 41; v++) {
        put_node_tag(w, v);
        end_line(w);
    }
    for (int32_t v = 0; v < mesh->vertex_count; v++) {
        if (w->version != 41)
            put_node_tag(w, v);
        for (int k = 0; k < 3; k++)
            put_real(w, k < mesh->dim ? mesh_vertex(mesh, v)[k] : 0);
        end_line(w);
    }
    fputs("\n$EndNodes\n", w->file);
}

static const int SIMPLEX_TYPES[] = {15, 1, 2, 4};

/* A cell, less the corner `omit` if it has one. */
static void put_element(Writer *w, int tag, int32_t cell, int omit) {
    int type = SIMPLEX_TYPES[w->mesh->dim - (omit >= 0)];
    int64_t number = ++w->elements;
    const int64_t binary[] = {type, 1, 2, number, tag, tag}, ascii[] = {number, type, 2, tag, tag};
    if (w->version >= 40)
        put(w, w->tag_bytes, number);
    for (int i = 0; w->version < 40 && i < (w->style.size_bytes ? 6 : 5); i++)
        put(w, 4, w->style.size_bytes ? binary[i] : ascii[i]);
    for (int k = 0; k <= w->mesh->dim; k++)
        if (k != omit)
            put_node_tag(w, mesh_cell(w->mesh, cell)[k]);
    end_line(w);
}

static void put_elements(Writer *w) {
    const Mesh *mesh = w->mesh;
    const Group *groups = mesh->boundary.groups;
    int count = mesh->boundary.group_count, corners = mesh->dim + 1;
    int64_t total = mesh->cell_count;
    for (int g = 0; g < count; g++)
        total += groups[g].facets;
    fputs("$Elements\n", w->file);
    put_totals(w, count + 1, total);
    for (int g = 0; g < count; g++) {
        put_block_header(w, mesh->dim - 1, g + 1, SIMPLEX_TYPES[mesh->dim - 1], groups[g].facets);
        for (int32_t face = 0; face < mesh->cell_count * corners; face++)
            if (mesh->face_label[face] == g)
                put_element(w, g + 1, face / corners, face % corners);
    }
    put_block_header(w, mesh->dim, count + 1, SIMPLEX_TYPES[mesh->dim], mesh->cell_count);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        put_element(w, count + 1, cell, -1);
    fputs("\n$EndElements\n", w->file);
}

Text msh_write(Pool *pool, const Mesh *mesh, MshStyle style) {
    Text stream, text;
    Writer w = {.file = open_memstream(&stream.bytes, &stream.size), .mesh = mesh, .style = style};
    w.version = (int)lround(10 * strtod(style.version, NULL));
    w.tag_bytes = w.version == 41 ? style.size_bytes : 4;
    fprintf(w.file, "$MeshFormat\n%s %d %d\n", style.version, style.size_bytes > 0,
            style.size_bytes ? style.size_bytes : 8);
    if (style.size_bytes)
        put(&w, 4, 1);
    fprintf(w.file, "\n$EndMeshFormat\n$PhysicalNames\n%d\n", mesh->boundary.group_count);
    for (int g = 0; g < mesh->boundary.group_count; g++) {
        if (w.version > 20)
            fprintf(w.file, "%d ", mesh->dim - 1);
        fprintf(w.file, "%d \"%s\"\n", g + 1, mesh->boundary.groups[g].name);
    }
    fputs("$EndPhysicalNames\n", w.file);
    if (w.version >= 40)
        put_entities(&w);
    put_nodes(&w);
    put_elements(&w);
    fclose(w.file);
    assert_ok(text_copy(pool, stream.bytes, stream.size, &text));
    free(stream.bytes);
    return text;
}
