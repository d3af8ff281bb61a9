/* The loop over factorized patches. Vectors run past the end of a short panel or column, into
 * numbers whose results are not used. */
#pragma once

#include "sparse/kernels/kernels.h"
#include "sparse/kernels/pack.h"

#if defined(__AVX512F__)
enum { LANES = 16 };
#elif defined(__AVX__)
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif

/* May be read and written anywhere in an array of floats. */
typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));

/* y = panel f, for each of the interleaved components of f. Those of y lie `stride` apart. */
INLINE void multiply_panel(const float *panel, size_t rows, size_t m, const float *f, float *y,
                           size_t stride, int components) {
    enum { PER_PANEL = PANEL_ROWS / LANES };
    Lanes sum[3][PER_PANEL] = {0};
    for (size_t j = 0; j < m; j++) {
        __builtin_prefetch(&panel[j * rows] + 1024);
        UNROLL_PACKS for (int c = 0; c < components; c++) {
            UNROLL_PACKS for (int k = 0; k < PER_PANEL; k++) sum[c][k] +=
                *(const Lanes *)&panel[j * rows + k * LANES] * f[j * components + c];
        }
    }
    UNROLL_PACKS for (int c = 0; c < components; c++) {
        UNROLL_PACKS for (int k = 0; k < PER_PANEL; k++) {
            *(Lanes *)&y[c * stride + k * LANES] = sum[c][k];
        }
    }
}

INLINE void solve_patch(const float *factors, size_t m, const float *f, const float *g, float *y,
                        size_t stride, float *p, int components, int seeds) {
    size_t rows = m + (size_t)seeds * components;
    for (size_t top = 0; top < rows; top += PANEL_ROWS)
        multiply_panel(&factors[top * m], rows - top < PANEL_ROWS ? rows - top : PANEL_ROWS, m, f,
                       &y[top], stride, components);

    const float *u_hat = &factors[rows * m], *s_inverse = &u_hat[m * seeds * components];
    float pressure[PATCH_SEEDS_MAX] = {0};
    UNROLL_PACKS for (int s = 0; s < seeds; s++) {
        UNROLL_PACKS for (int c = 0; c < components; c++) pressure[s] +=
            y[c * stride + m + s * components + c];
        UNROLL_PACKS for (int t = 0; t < seeds; t++) pressure[s] += s_inverse[s * seeds + t] * g[t];
        p[s] = pressure[s];
    }
    for (size_t i = 0; i < m; i += LANES)
        UNROLL_PACKS for (int c = 0; c < components; c++) {
            UNROLL_PACKS for (int s = 0; s < seeds; s++) {
                *(Lanes *)&y[c * stride + i] +=
                    *(const Lanes *)&u_hat[(s * components + c) * m + i] * pressure[s];
            }
        }
}

INLINE void solve_patch_range(Patches patches, int part, const float *f, const float *g, float *u,
                              float *p, int components, int seeds) {
    size_t stride = patch_column_size(&patches);
    float *local_f = &patches.workspace[part * patch_workspace_size(&patches)];
    float *y = &local_f[stride * components];
    Range range = range_part_by_size(patches.factor_start, patches.count, part, patches.parts);
    for (size_t index = range.begin; index < (size_t)range.end; index++) {
        size_t first = patches.node_start[index], m = patches.node_start[index + 1] - first;
        for (size_t i = 0; i < m; i++)
            memcpy(&local_f[i * components], &f[(size_t)patches.node[first + i] * components],
                   components * sizeof *f);
        solve_patch(&patches.factors[patches.factor_start[index]], m, local_f, &g[index * seeds], y,
                    stride, &p[index * seeds], components, seeds);
        for (size_t i = 0; i < m; i++)
            UNROLL_PACKS for (int c = 0; c < components; c++) u[(first + i) * components + c] =
                y[c * stride + i];
    }
}

static void solve_patches(const Patches *patches, int part, const float *f, const float *g,
                          float *u, float *p) {
    unsigned mode = flush_denormals();
    if (patches->components == 3)
        solve_patch_range(*patches, part, f, g, u, p, 3, 1);
    else if (patches->seeds == 1)
        solve_patch_range(*patches, part, f, g, u, p, 2, 1);
    else
        solve_patch_range(*patches, part, f, g, u, p, 2, 3);
    restore_denormals(mode);
}
