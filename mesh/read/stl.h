#pragma once

#include "base/text.h"
#include "mesh/generate/surface/soup.h"

/* Reads an STL file, ASCII or binary; `format` says which. */
Error *stl_read(Pool *pool, Text text, Soup *soup, const char **format);
