/* An HDF5 file that all ranks fill and rank 0 writes. Rows stream through a small buffer, so no
 * rank holds more than its own, and a serial HDF5 library is enough.
 *
 * Every function but hdf_put is collective. After a failure the later calls do nothing but keep
 * the ranks in step, and hdf_close returns it. */
#pragma once

#include "fem/discretization.h"
#include "output/numbers.h"
#include "output/staged.h"

typedef struct Hdf Hdf;

/* staged_check, and that `path` is no stream, which HDF5 cannot write. Not collective. */
Error *hdf_check(const char *path);

/* Opens `staged` on rank 0, which the caller finishes after hdf_close, or after a failure here.
 * The same outcome on every rank. */
Error *hdf_open(Pool *pool, const Comm *comm, const char *path, StagedFile *staged, Hdf **hdf);

/* Rank 0's failure, if any; the other ranks learn of it in staged_finish. */
Error *hdf_close(Hdf *hdf);

/* Starts the data set `name`, which may be "group/name", with `rows` rows over all ranks. With one
 * column it has one dimension. */
void hdf_begin(Hdf *hdf, const char *name, NumberType type, int columns, int64_t rows);

/* Adds this rank's next rows. */
void hdf_put(Hdf *hdf, const void *rows, int64_t count);

/* Appends what each rank has put since the last time, in rank order. Call it at least once. */
void hdf_gather(Hdf *hdf);

/* Attributes of the group `group`, which is "/" or holds a data set. One number is a scalar. */
void hdf_set_numbers(Hdf *hdf, const char *group, const char *name, NumberType type,
                     const void *numbers, int count);
void hdf_set_text(Hdf *hdf, const char *group, const char *name, const char *text);

/* The attributes by which a reader knows what the file is. */
void hdf_set_format(Hdf *hdf, const char *format, int32_t version, int32_t dim,
                    Discretization disc);
