/* STL surfaces, in ASCII and binary. */
#pragma once

#include "base/log.h"
#include "base/text.h"
#include "mesh/generate/surface/soup.h"

/* `format` says which of the two it was. */
Error *stl_read(Pool *pool, Text text, const Log *log, Soup *soup, const char **format);
