/* The JSON reports, with the console's warnings. The path "-" is standard output. */
#pragma once

#include "apps/info.h"
#include "apps/outcome.h"

Error *report_write(const char *path, const Outcome *outcome, const Console *console);

/* For --info. */
Error *report_write_info(const char *path, const MeshInfo *info, const Console *console);
