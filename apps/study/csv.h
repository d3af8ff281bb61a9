/* The CSV file that keeps the records of a study. Nothing here is collective. */
#pragma once

#include "apps/study/records.h"

Error *csv_write(const char *path, const Records *records);

/* Adds the file's rows to `records`, which lives in `pool`. */
Error *csv_read(Pool *pool, const char *path, Records *records);
