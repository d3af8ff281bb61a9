#include "output/plot/raster.h"

#include "output/plot/cells.h"

typedef struct {
    const Scene *scene;
    Raster *raster;
    Drafting drafting;
} Job;

/* Each thread draws every cell, into rows of its own. */
static Error *draw_band(void *context, int part, int parts) {
    const Job *job = context;
    Brush brush = {job->scene, job->raster, range_part(job->raster->height, part, parts)};
    for (int row = brush.rows.begin; row < brush.rows.end; row++)
        for (int column = 0; column < job->raster->width; column++)
            *raster_pixel(job->raster, column, row) = (Pixel){.value = NAN, .depth = -INFINITY};
    cells_draw(&brush, &job->drafting);
    return NULL;
}

/* The raster gets one row more than it shows, for receiving. */
static Error *draw_own_cells(Pool *pool, Job *job) {
    int64_t pixels = (int64_t)job->raster->width * job->raster->height;
    NEW(pool, job->raster->pixels, pixels + job->raster->width);
    return threads_run(threads_parts(pixels), draw_band, job);
}

static void receive_nearer(const Comm *comm, int from, Raster *raster) {
    Pixel *theirs = raster_pixel(raster, 0, raster->height);
    for (int row = 0; row < raster->height; row++) {
        comm_receive(comm, from, theirs, raster->width * sizeof *theirs);
        Pixel *ours = raster_pixel(raster, 0, row);
        for (int column = 0; column < raster->width; column++)
            if (theirs[column].depth > ours[column].depth)
                ours[column] = theirs[column];
    }
}

/* Up a binary tree to rank 0. */
static void merge_ranks(const Comm *comm, Raster *raster) {
    for (int step = 1; step < comm->size; step *= 2) {
        if (comm->rank & step) {
            for (int row = 0; row < raster->height; row++)
                comm_send(comm, comm->rank - step, raster_pixel(raster, 0, row),
                          raster->width * sizeof(Pixel));
            return;
        }
        if (comm->rank + step < comm->size)
            receive_nearer(comm, comm->rank + step, raster);
    }
}

Error *raster_render(Pool *pool, const Scene *scene, Raster *raster) {
    SCRATCH(scratch);
    Job job = {.scene = scene, .raster = raster};
    TRY(cells_prepare(scratch, scene, raster, &job.drafting));
    TRY(comm_agree(scene->mesh->comm, draw_own_cells(pool, &job)));
    merge_ranks(scene->mesh->comm, raster);
    return NULL;
}
