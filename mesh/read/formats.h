/* The formats that hold elements, and all that reading one takes. MSH has msh/msh.h, and STL
 * stl.h. */
#pragma once

#include "base/log.h"
#include "mesh/read/elements/convert.h"
#include "mesh/read/foreign.h"
#include "mesh/read/gzip.h"

/* `text` is the whole file, unpacked, and must outlive `elements`, of which the caller sets only
 * the pool. elements/convert.h takes it from there. */
typedef Error *ElementParser(Text text, const Log *log, Elements *elements);

/* I-DEAS universal files, with their groups of elements. */
ElementParser unv_parse;

/* Medit's .mesh and binary .meshb. References are the tags of groups. */
ElementParser medit_parse;

/* VTK's XML files of one piece, .vtu and .vtp. The values of a cell array are the tags. */
ElementParser vtk_parse;
