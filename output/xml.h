/* Text for the XML of result files. */
#pragma once

#include "base/pool.h"

/* Printable UTF-8 as the text or an attribute of an element. NULL when there is no memory. */
char *xml_escape(Pool *pool, const char *text);
