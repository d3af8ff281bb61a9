/* The growing mesh of bisection. The cells of a vertex are a list that runs through the cells. */
#include "mesh/refine/bisect_draft.h"

#include "mesh/allocate.h"

static Error *add_vertex(Draft *draft, DraftVertex vertex) {
    RESERVE(draft->pool, draft->vertices, draft->vertex_count + 1);
    RESERVE(draft->pool, draft->twins, (size_t)(draft->vertex_count + 1) * draft->shifts);
    vertex.first = DRAFT_NONE;
    for (int shift = 0; shift < draft->shifts; shift++)
        *draft_twin(draft, draft->vertex_count, shift) = DRAFT_NONE;
    draft->vertices[draft->vertex_count++] = vertex;
    return NULL;
}

static void enlist(Draft *draft, int32_t cell, int corner) {
    DraftVertex *vertex = &draft->vertices[draft->cells[cell].vertex[corner]];
    draft->cells[cell].next[corner] = vertex->first;
    vertex->first = cell;
}

static Error *add_cell(Draft *draft, DraftCell cell) {
    TRY(mesh_check_size(draft->dim, draft->cell_count + 1));
    RESERVE(draft->pool, draft->cells, draft->cell_count + 1);
    draft->cells[draft->cell_count] = cell;
    for (int k = 0; k <= draft->dim; k++)
        enlist(draft, draft->cell_count, k);
    draft->cell_count++;
    return NULL;
}

Error *draft_create(Pool *pool, const Mesh *mesh, const double *demand, const double *pace,
                    int shifts, Draft *draft) {
    *draft = (Draft){.pool = pool, .dim = mesh->dim, .shifts = shifts};
    for (int32_t v = 0; v < mesh->vertex_count; v++) {
        DraftVertex vertex = {.weight = {1},
                              .source = {v, DRAFT_NONE, DRAFT_NONE, DRAFT_NONE},
                              .pace = pace ? (float)pace[v] : 1};
        for (int k = 0; k < mesh->dim; k++)
            vertex.x[k] = mesh_vertex(mesh, v)[k];
        TRY(add_vertex(draft, vertex));
    }
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        DraftCell cell = {.vertex[3] = DRAFT_NONE, .parent = c, .demand = (float)demand[c]};
        for (int k = 0; k <= mesh->dim; k++) {
            cell.vertex[k] = mesh_cell(mesh, c)[k];
            cell.label[k] = mesh_face_label(mesh, c, k);
        }
        TRY(add_cell(draft, cell));
    }
    return NULL;
}

static int32_t *link_after(const Draft *draft, int32_t vertex, int32_t cell) {
    if (cell == DRAFT_NONE)
        return &draft->vertices[vertex].first;
    return &draft->cells[cell].next[draft_corner(&draft->cells[cell], vertex)];
}

int32_t draft_next_around(const Draft *draft, DraftEdge edge, int32_t cell) {
    do
        cell = *link_after(draft, edge.b, cell);
    while (cell != DRAFT_NONE && draft_corner(&draft->cells[cell], edge.a) == DRAFT_NONE);
    return cell;
}

static bool is_on_boundary(const Draft *draft, DraftEdge edge) {
    for (int32_t c = DRAFT_NONE; (c = draft_next_around(draft, edge, c)) != DRAFT_NONE;) {
        const DraftCell *cell = &draft->cells[c];
        for (int k = 0; k <= draft->dim; k++)
            if (cell->label[k] != FACE_INTERIOR && cell->vertex[k] != edge.a &&
                cell->vertex[k] != edge.b)
                return true;
    }
    return false;
}

/* Both ends lie in one coarse cell, so together they have at most four sources. */
static DraftVertex middle_of(const Draft *draft, DraftEdge edge) {
    const DraftVertex *a = &draft->vertices[edge.a], *b = &draft->vertices[edge.b];
    DraftVertex middle = *a;
    for (int k = 0; k < 3; k++)
        middle.x[k] = (a->x[k] + b->x[k]) / 2;
    for (int i = 0; i < 4; i++)
        middle.weight[i] /= 2;
    for (int i = 0; i < 4 && b->source[i] != DRAFT_NONE; i++) {
        int at = 0;
        while (at < 3 && middle.source[at] != b->source[i] && middle.source[at] != DRAFT_NONE)
            at++;
        middle.source[at] = b->source[i];
        middle.weight[at] += b->weight[i] / 2;
    }
    middle.pace = a->pace > b->pace ? a->pace : b->pace;
    if (middle.pace < 1 && (draft->dim == 2 || !is_on_boundary(draft, edge)))
        middle.pace = 1;
    return middle;
}

/* The half at the corner `kept`, whose opposite face is the cut. */
static DraftCell half_of(const Draft *draft, DraftCell cell, int kept, int lost, int32_t middle) {
    cell.vertex[lost] = middle;
    cell.label[kept] = FACE_INTERIOR;
    float pace = 1;
    for (int k = 0; k <= draft->dim; k++)
        if (draft->vertices[cell.vertex[k]].pace < pace)
            pace = draft->vertices[cell.vertex[k]].pace;
    cell.demand -= pace;
    return cell;
}

Error *draft_split(Draft *draft, DraftEdge edge) {
    const int32_t middle = draft->vertex_count;
    TRY(add_vertex(draft, middle_of(draft, edge)));

    /* First the cells move from the list of edge.b to that of the middle. */
    for (int32_t *link = link_after(draft, edge.b, DRAFT_NONE); *link != DRAFT_NONE;) {
        const int32_t c = *link;
        DraftCell *cell = &draft->cells[c];
        const int b = draft_corner(cell, edge.b);
        if (draft_corner(cell, edge.a) == DRAFT_NONE) {
            link = &cell->next[b];
            continue;
        }
        *link = cell->next[b];
        cell->vertex[b] = middle;
        enlist(draft, c, b);
    }
    /* New cells join that list at its head, behind this walk. */
    for (int32_t c = DRAFT_NONE; (c = *link_after(draft, middle, c)) != DRAFT_NONE;) {
        DraftCell whole = draft->cells[c];
        const int a = draft_corner(&whole, edge.a), b = draft_corner(&whole, middle);
        whole.vertex[b] = edge.b;
        draft->cells[c] = half_of(draft, whole, a, b, middle);
        TRY(add_cell(draft, half_of(draft, whole, b, a, middle)));
    }
    return NULL;
}
