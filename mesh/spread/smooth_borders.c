/* Shortens the borders between parts by greedy moves.
 *
 * A move hands over all the cells that one part has around a vertex. Each move that is made
 * lowers the number of copies of vertices, so the process ends. */
#include "mesh/spread/smooth_borders.h"

#include "base/buckets.h"

/* The largest part sets the pace of every iteration, so this is what shorter borders may cost. */
static const double IMBALANCE_MAX = 0.02;

/* Larger moves seldom pay, and take long to judge. */
enum { MOVED_CELLS_MAX = 24 };

typedef struct {
    const Mesh *mesh;
    Buckets stars; /* the corners of cells at each vertex */
    int32_t *part_of, *size;
    double mean_size;
    bool *unsettled; /* the vertices around which a move may pay */
} Borders;

typedef struct {
    int32_t from, to, count;
    int32_t cells[MOVED_CELLS_MAX];
} Move;

static int32_t cell_at(const Borders *borders, int32_t at) {
    int32_t corner = borders->stars.item[at];
    return borders->mesh->dim == 2 ? corner / 3 : corner / 4; /* constants divide faster */
}

/* How many of the move's two parts have the vertex. */
static int copies_of(const Borders *borders, const Move *move, int32_t vertex) {
    bool in_from = false, in_to = false;
    for (int32_t at = borders->stars.start[vertex]; at < borders->stars.start[vertex + 1]; at++) {
        int32_t part = borders->part_of[cell_at(borders, at)];
        in_from |= part == move->from;
        in_to |= part == move->to;
    }
    return in_from + in_to;
}

static int list_vertices(const Mesh *mesh, const Move *move, int32_t *vertices) {
    int count = 0;
    for (int i = 0; i < move->count; i++)
        for (int k = 0; k <= mesh->dim; k++) {
            int at = 0;
            vertices[count] = mesh_cell(mesh, move->cells[i])[k];
            while (vertices[at] != vertices[count])
                at++;
            count += at == count;
        }
    return count;
}

static void assign(Borders *borders, const Move *move, int32_t part) {
    for (int i = 0; i < move->count; i++) {
        borders->size[borders->part_of[move->cells[i]]]--;
        borders->part_of[move->cells[i]] = part;
        borders->size[part]++;
    }
}

static bool make_if_it_pays(Borders *borders, const Move *move) {
    if (borders->size[move->to] + move->count > (1 + IMBALANCE_MAX) * borders->mean_size ||
        borders->size[move->from] - move->count < (1 - IMBALANCE_MAX) * borders->mean_size)
        return false;
    int32_t vertices[4 * MOVED_CELLS_MAX];
    int count = list_vertices(borders->mesh, move, vertices), saved = 0;
    for (int i = 0; i < count; i++)
        saved += copies_of(borders, move, vertices[i]);
    assign(borders, move, move->to);
    for (int i = 0; i < count; i++)
        saved -= copies_of(borders, move, vertices[i]);
    if (saved <= 0) {
        assign(borders, move, move->from);
        return false;
    }
    for (int i = 0; i < count; i++)
        borders->unsettled[vertices[i]] = true;
    return true;
}

static bool try_move(Borders *borders, int32_t vertex, int32_t from, int32_t to) {
    Move move = {.from = from, .to = to};
    for (int32_t at = borders->stars.start[vertex]; at < borders->stars.start[vertex + 1]; at++) {
        if (borders->part_of[cell_at(borders, at)] != from)
            continue;
        if (move.count == MOVED_CELLS_MAX)
            return false;
        move.cells[move.count++] = cell_at(borders, at);
    }
    return make_if_it_pays(borders, &move);
}

/* Tries both ways between the first two parts that meet at the vertex. */
static bool settle(Borders *borders, int32_t vertex) {
    int32_t at = borders->stars.start[vertex], one = borders->part_of[cell_at(borders, at)];
    borders->unsettled[vertex] = false;
    while (++at < borders->stars.start[vertex + 1]) {
        int32_t other = borders->part_of[cell_at(borders, at)];
        if (other != one)
            return try_move(borders, vertex, one, other) || try_move(borders, vertex, other, one);
    }
    return false;
}

Error *mesh_smooth_borders(const Mesh *mesh, int parts, int32_t *part_of) {
    SCRATCH(scratch);
    Borders borders = {mesh, .part_of = part_of, .mean_size = (double)mesh->cell_count / parts};
    TRY(buckets_create(scratch, mesh->cells, mesh->cell_count * (mesh->dim + 1), mesh->vertex_count,
                       &borders.stars));
    NEW_ZERO(scratch, borders.size, parts);
    NEW(scratch, borders.unsettled, mesh->vertex_count);
    for (int32_t c = 0; c < mesh->cell_count; c++)
        borders.size[part_of[c]]++;
    for (bool first = true, moved = true; moved; first = false) {
        moved = false;
        for (int32_t v = 0; v < mesh->vertex_count; v++)
            if (first || borders.unsettled[v])
                moved |= settle(&borders, v);
    }
    return NULL;
}
