/* Formats that are not read, so that a refusal can at least name them. */
#pragma once

#include "base/text.h"

/* The refusal of a file whose ending, or else whose first bytes, show such a format. NULL if
 * neither does, and for a Gmsh mesh under any name. */
Error *foreign_refuse(const char *path, Text text);

/* The same by the first bytes alone, for a parser that finds another format under its ending.
 * Both refuse an empty file too. */
Error *foreign_refuse_content(Text text);
