/* The tables of a study. Not collective. */
#pragma once

#include "apps/study/overview.h"

/* With `paper`, the authors' counts stand beside ours. */
Error *markdown_write(const char *path, const Overview *overview, bool paper);
