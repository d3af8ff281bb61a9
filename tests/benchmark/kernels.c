/* The machine's streaming bandwidth, and what share of it each main kernel reaches on the system of
 * a case. Takes the flags of stokes_solve. A kernel is credited with the bytes that it cannot
 * avoid: its matrix as stored, and each of its vectors once. */
#include <math.h>
#include <stdio.h>

#include "apps/options/options.h"
#include "apps/pipeline.h"
#include "apps/program.h"
#include "base/clock.h"
#include "solver/sliced_saddle.h"
#include "sparse/dense.h"
#include "sparse/kernels/kernels.h"
#include "sparse/mixed.h"
#include "sparse/vector.h"

enum { STREAM_SIZE = 1 << 23, STREAMS = 8, BASIS = 8, REPEATS = 25 };

typedef struct {
    const Saddle *assembled;
    SlicedSaddle k;
    MixedPair pair;
    float *x, *y;
    double *basis[BASIS + 1], coefficients[BASIS];
    double *streams[STREAMS];
} Bench;

typedef struct {
    const char *name;
    void (*run)(Bench *bench);
    double bytes;
} Kernel;

/* Reads far more than any cache holds, so it also evicts what the last kernel left there. */
static void stream(Bench *b) {
    double products[STREAMS];
    error_free(dense_dots(comm_self(), STREAM_SIZE, STREAMS, b->streams, b->streams[0], products));
}

static void sweep(Bench *b) {
    sliced_sweep(&b->k.a, (Sweep){.weight = 1.2F}, b->y, b->x);
}

static void laplacian(Bench *b) {
    sliced_product(&b->k.a, 1, b->x, NULL, b->y);
}

static void divergence(Bench *b) {
    sliced_product(&b->k.b, 1, b->x, NULL, b->y + b->k.velocity_size);
}

static void gradient(Bench *b) {
    sliced_product(&b->k.bt, 1, b->x + b->k.velocity_size, NULL, b->y);
}

static void exact_product(Bench *b) {
    double *w = b->basis[BASIS];
    size_t p = b->k.velocity_size;
    error_free(mixed_product(&b->assembled->a, b->k.components, 1, b->x, false, w));
    error_free(mixed_pair_products(&b->pair, b->x, b->x + p, w + p, w));
}

static void orthogonalize(Bench *b) {
    double products[BASIS];
    error_free(dense_dots(comm_self(), b->k.size, BASIS, b->basis, b->basis[BASIS], products));
    dense_subtract(comm_self(), b->k.size, BASIS, b->basis, b->coefficients, 1, b->basis[BASIS],
                   b->y);
}

static double best_seconds(Bench *bench, void (*run)(Bench *)) {
    double best = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        stream(bench);
        double start = clock_seconds();
        run(bench);
        best = fmin(best, clock_seconds() - start);
    }
    return best;
}

static double assembled_bytes(const Matrix *m) {
    return (double)matrix_entries(m) *
               (double)(sizeof(int32_t) + matrix_width(m) * sizeof(double)) +
           (double)m->rows * sizeof(int64_t);
}

static void print_table(Bench *bench) {
    const SlicedSaddle *k = &bench->k;
    double u = (double)k->velocity_size * sizeof(float), all = (double)k->size * sizeof(float);
    const Kernel list[] = {
        {"Gauss-Seidel sweep", sweep, (double)sliced_bytes(&k->a) + 3 * u},
        {"A u", laplacian, (double)sliced_bytes(&k->a) + 2 * u},
        {"B u", divergence, (double)sliced_bytes(&k->b) + all},
        {"B^T p", gradient, (double)sliced_bytes(&k->bt) + all},
        {"K z in double precision", exact_product,
         assembled_bytes(&bench->assembled->a) + assembled_bytes(&bench->assembled->b) + 3 * all},
        {"Gram-Schmidt against 8 vectors", orthogonalize, (4 * BASIS + 7) * all},
    };
    double bandwidth = (double)STREAM_SIZE * STREAMS * sizeof(double) / best_seconds(bench, stream);
    printf("Streaming bandwidth on %d threads: %.0f GB/s\n\n| kernel | MB |", threads_count(),
           bandwidth / 1e9);
    for (int set = 0; kernels_available(set); set++)
        printf(" %s |", kernels_available(set)->name);
    printf("\n| --- | --- |");
    for (int set = 0; kernels_available(set); set++)
        printf(" --- |");
    for (int i = 0; i < LENGTH(list); i++) {
        printf("\n| %s | %.0f |", list[i].name, list[i].bytes / 1e6);
        for (int set = 0; kernels_available(set); set++) {
            kernels_select(kernels_available(set));
            double seconds = best_seconds(bench, list[i].run);
            printf(" %.2f ms, %.0f%% |", 1e3 * seconds, 100 * list[i].bytes / seconds / bandwidth);
        }
    }
    printf("\n");
}

static Error *measure(const Saddle *k) {
    SCRATCH(pool);
    Bench bench = {.assembled = k};
    TRY(mixed_pair_create(pool, &k->b, &bench.pair));
    TRY(sliced_saddle_create(pool, k, SLICED_SWEEPS, &bench.k));
    TRY(vector_new(pool, bench.k.size, &bench.x));
    TRY(vector_new(pool, bench.k.size, &bench.y));
    for (int v = 0; v <= BASIS; v++)
        NEW_ZERO(pool, bench.basis[v], bench.k.size);
    for (int s = 0; s < STREAMS; s++)
        NEW_ZERO(pool, bench.streams[s], STREAM_SIZE);
    print_table(&bench);
    return NULL;
}

static Error *run(const Comm *comm, int argc, const char *const *argv) {
    SCRATCH(pool);
    Options options;
    TRY(options_read(pool, argc, argv, &options));
    TRY(case_complete(pool, &options.the_case));
    if (options.threads)
        threads_set_count(options.threads);
    PIPELINE(pipeline, comm, NULL, &options.the_case);
    TRY(pipeline_mesh(pipeline, &options.solver));
    TRY(pipeline_assemble(pipeline));
    return measure(&discrete_system(pipeline->discrete)->k);
}

int main(int argc, char **argv) {
    return program_main(run, argc, argv);
}
