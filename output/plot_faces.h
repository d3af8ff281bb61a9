/* A picture of a mesh's boundary as a PNG file, with its groups and faces in colours and by name.
 */
#pragma once

#include "mesh/naming/naming.h"

/* For one rank to call, with a whole mesh whose `naming` is settled, and a path that plot_check
 * has passed. */
Error *plot_write_faces(const char *path, const Mesh *whole, const Naming *naming,
                        const char *title);
