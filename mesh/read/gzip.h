/* Files that gzip has packed. */
#pragma once

#include "base/text.h"

/* Replaces `text` by what it unpacks to, in `pool`. Leaves it alone if it is not gzip's. */
Error *gzip_unpack(Pool *pool, Text *text);
