/* Three remedies for a cell that folds, or nearly does, each for what the last one left:
 *
 * 1. A cell that lies flat against a wall is halved (off_wall.h).
 * 2. A thin cell along a wall is crossed by it. Its inner edges then bend too (carry.h).
 * 3. Else the cell's bulges are eased, step by step. A straight cell is valid, so this ends.
 *
 * Only the last changes the shape of the domain. */
#include "mesh/curved/unfold.h"

#include <string.h>

#include "mesh/curved/carry.h"
#include "mesh/curved/off_wall.h"
#include "mesh/curved/quality.h"
#include "mesh/points.h"

/* The free remedies are used early, which leaves refinement a margin. Easing costs accuracy. */
static const double QUALITY_WANTED = 0.2, QUALITY_MIN = 0.05;

/* A finer step would save little of the shape, and take more rounds. */
static const double EASING_STEP = 1.0 / 8;

/* Judging a cell costs as much as a hundred steps of a plain loop. */
enum { THREADED_CELLS = 256 };

typedef struct {
    Pool *pool;
    Sketch *sketch;
    float *quality; /* of each cell */
    bool *changed;  /* for each vertex: whether a bulge at it has, since `quality` was found */
} Unfolding;

static void note_change(const Unfolding *work, const VertexSet *simplex) {
    for (int k = 0; k < simplex->corners; k++)
        work->changed[simplex->vertex[k]] = true;
}

/* A changed bulge or a halved edge has two vertices at least. */
static bool is_stale(const Unfolding *work, int32_t cell) {
    const Mesh *mesh = work->sketch->mesh;
    int changed = 0;
    for (int k = 0; k <= mesh->dim; k++)
        changed += work->changed[mesh_cell(mesh, cell)[k]];
    return changed > 1;
}

static void judge_cells(const Unfolding *work) {
    const Mesh *mesh = work->sketch->mesh;
#pragma omp parallel for schedule(dynamic, THREADED_CELLS) if (mesh->cell_count > THREADED_CELLS)
    for (int32_t c = 0; c < mesh->cell_count; c++)
        if (is_stale(work, c))
            work->quality[c] = (float)sketch_quality(work->sketch, c);
    memset(work->changed, false, mesh->vertex_count * sizeof *work->changed);
}

static Error *halve_cells_on_walls(Pool *pool, Unfolding *work) {
    SCRATCH(scratch);
    const Mesh *mesh = work->sketch->mesh;
    for (VertexSet *edges = NULL;;) {
        int32_t count = 0, v = mesh->vertex_count;
        for (int32_t c = 0; c < mesh->cell_count; c++) {
            if (work->quality[c] >= QUALITY_WANTED)
                continue;
            RESERVE(scratch, edges, count + 1);
            edges[count] = off_wall_edge(work->sketch, c, QUALITY_WANTED);
            note_change(work, &edges[count]);
            count += edges[count].corners > 0;
        }
        if (count == 0)
            return NULL;
        TRY(off_wall_halve(pool, work->sketch, edges, count));
        RESERVE(work->pool, work->quality, mesh->cell_count);
        RESERVE(work->pool, work->changed, mesh->vertex_count);
        for (; v < mesh->vertex_count; v++)
            work->changed[v] = true;
        judge_cells(work);
    }
}

/* The new bulges count only if they help the cell. */
static Error *carry_into_cell(const Unfolding *work, int32_t cell, unsigned base) {
    Sketch *sketch = work->sketch;
    const int32_t first_new = sketch->bulge_count;
    const double before = sketch_quality(sketch, cell);
    TRY(carry_from_base(sketch, cell, base));
    const bool helps = sketch_quality(sketch, cell) > before;
    for (int32_t b = first_new; b < sketch->bulge_count; b++) {
        sketch->bulges[b].share = helps;
        note_change(work, &sketch->bulges[b].simplex);
    }
    return NULL;
}

/* The more settled a base is, the surer a guide, so those go first. */
static Error *carry_into_layers(const Unfolding *work) {
    const Mesh *mesh = work->sketch->mesh;
    for (int unsettled = 0; unsettled <= BASE_UNSETTLED_MAX;) {
        const int32_t bulges = work->sketch->bulge_count;
        for (int32_t c = 0; c < mesh->cell_count; c++) {
            const bool poor = work->quality[c] < QUALITY_WANTED;
            const unsigned base = poor ? carry_base(work->sketch, c, unsettled) : 0;
            if (base)
                TRY(carry_into_cell(work, c, base));
        }
        judge_cells(work);
        unsettled = work->sketch->bulge_count > bulges ? 0 : unsettled + 1;
    }
    return NULL;
}

static void ease_cell(const Unfolding *work, int32_t cell) {
    const Sketch *sketch = work->sketch;
    const int corners = sketch->mesh->dim + 1;
    for (unsigned part = 1; part < 1U << corners; part++) {
        const VertexSet simplex = vertex_set(mesh_cell(sketch->mesh, cell), corners, part);
        VertexSet twins[TWINS_MAX];
        const int count =
            sketch_bulge(sketch, &simplex) ? twins_list(&sketch->twins, &simplex, twins) : 0;
        for (int i = 0; i < count; i++) {
            Bulge *bulge = sketch_bulge(sketch, &twins[i]);
            if (bulge)
                bulge->share = fmax(0, bulge->share - EASING_STEP);
            note_change(work, &twins[i]);
        }
    }
}

/* Returns whether any cell needed it. */
static bool ease_folded_cells(const Unfolding *work) {
    for (bool eased = false;; eased = true) {
        bool any = false;
        for (int32_t c = 0; c < work->sketch->mesh->cell_count; c++)
            if (work->quality[c] < QUALITY_MIN) {
                any = true;
                if (!is_stale(work, c)) /* else a neighbour's easing may have done it */
                    ease_cell(work, c);
            }
        if (!any)
            return eased;
        judge_cells(work);
    }
}

static ShapeLoss measure_loss(const Sketch *sketch) {
    ShapeLoss loss = {0};
    for (int32_t b = 0; b < sketch->bulge_count; b++) {
        const Bulge *bulge = &sketch->bulges[b];
        const int32_t *end = bulge->simplex.vertex;
        Vec3 normal;
        if (bulge->simplex.corners > 2 || !sketch_is_rigid(sketch, &bulge->simplex, &normal))
            continue;
        const double offset = vec3_length(sketch_edge_offset(sketch, bulge));
        loss_add_edge(&loss, sketch->mesh->dim, mesh_point(sketch->mesh, end[0]),
                      mesh_point(sketch->mesh, end[1]), offset, (1 - bulge->share) * offset);
    }
    return loss;
}

Error *sketch_unfold(Pool *pool, Sketch *sketch, ShapeLoss *loss) {
    SCRATCH(scratch);
    const Mesh *mesh = sketch->mesh;
    Unfolding work = {.pool = scratch, .sketch = sketch};
    NEW(scratch, work.quality, mesh->cell_count);
    NEW(scratch, work.changed, mesh->vertex_count);
    memset(work.changed, true, mesh->vertex_count * sizeof *work.changed);
    judge_cells(&work);
    TRY(halve_cells_on_walls(pool, &work));
    TRY(carry_into_layers(&work));
    *loss = ease_folded_cells(&work) ? measure_loss(sketch) : (ShapeLoss){0};
    return NULL;
}
