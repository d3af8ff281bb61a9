/* The inner loops, for one thread's share of the work. They are written once, in the *_loops.h of
 * this folder, and compiled for each instruction set; the best is chosen at run time.
 * sliced.h, mixed.h and dense.h say what they compute. */
#pragma once

#include "sparse/patches.h"
#include "sparse/sliced_layout.h"

typedef struct {
    size_t begin, end;
} Span;

typedef void ProductKernel(const Sliced *m, Range slices, float scale, const float *x,
                           const float *base, float *y);
typedef void SweepKernel(const Sliced *m, Range slices, Sweep how, const float *b, float *x);

typedef struct {
    const char *name;
    ProductKernel *product, *block_product; /* the second of each pair is for d x d blocks */
    SweepKernel *sweep, *block_sweep;
    void (*project_held)(const Sliced *m, Range slices, float *x);
    void (*add_border)(const SlicedBorder *border, Range rows, BlockShape shape, double scale,
                       float *y);

    /* `x` has the ghosts too. The pair leaves out the entries that are not in `columns`. */
    void (*mixed_product)(const Matrix *m, Range rows, BlockShape shape, double scale,
                          const float *x, bool add, double *y);
    void (*mixed_pair)(const Matrix *m, Range rows, Range columns, const float *u, const float *p,
                       double *of_rows, double *of_columns);

    void (*dots)(Span span, int count, double *const *v, const double *w, double *products);
    /* Returns the sum of squares. */
    double (*subtract)(Span span, int count, double *const *v, const double *c, double scale,
                       double *w, float *rounded);
    void (*add_floats)(Span span, int count, float *const *z, const double *c, double *x);

    /* One part's patches: see patches.h. `u` gets the components of each entry of patches->node.
     * A patch has one seed, or three in 2D. */
    void (*solve_patches)(const Patches *patches, int part, const float *f, const float *g,
                          float *u, float *p);
} Kernels;

extern const Kernels kernels_generic, kernels_avx2, kernels_avx512;

/* The sets that this build has and this processor runs, best first; NULL past the last. */
const Kernels *kernels_available(int index);

/* The set in use: the best, unless a test or benchmark has selected another. */
const Kernels *kernels(void);
void kernels_select(const Kernels *set);

#define KERNEL_TABLE(name)                                                                         \
    {                                                                                              \
        name, product, block_product, sweep, block_sweep, project_held, add_border, mixed_product, \
            mixed_pair, dots, subtract, add_floats, solve_patches                                  \
    }
