/* The names that we make up for a geometry that has none: face1, face2, ..., wall, and for the open
 * ends of a surface inlet, outlet1, outlet2, ...
 *
 * A mesher leaves every face as a group of its mesh, with the tag of group_tag_of_face and inside
 * the group "wall". Once the user's own groups are added, naming_settle keeps only the faces that
 * are used, and takes out of "wall" whatever has got another name. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

#define GROUP_WALL "wall"

/* A mesh whose areas or volume are further than this from its geometry's gets a warning. */
static const double NAMING_AREA_TOLERANCE = 0.01;

/* Faces end where the boundary turns by over 40 degrees: a coarsely faceted cylinder turns by less,
 * and a chamfer by more. */
static const double NAMING_SHARP_COSINE = 0.766;

/* A face is flat if its mean normal is this long: its facets then tilt by about 0.25 degrees. */
static const double NAMING_FLAT_NORMAL = 1 - 1e-5;

/* A smooth or flat part of a geometry, in the user's x, y, z. It is measured on the geometry, so
 * it does not depend on the size of the cells. */
typedef struct {
    char name[16]; /* "face1" */
    bool flat;
    double area, centre[3];
    double normal[3];   /* of a flat face: of length 1, and out of the fluid. Otherwise zero */
    double meshed_area; /* if the mesher has measured that; else 0 */
    int tag;            /* the mesher's own number for it, and at first the tag of its group */
} Face;

/* An opening of a surface, which we capped and named by its size. */
typedef struct {
    const char *name;
    double area, centre[3];
    bool may_be_flaw; /* it looks like a missing triangle */
} OpenEnd;

enum { NO_FACE = -1 };

/* {0} stands for a mesh whose names are all its own. */
typedef struct {
    int face_count, end_count;
    Face *faces;           /* face1 first; together they are the wall that we made up */
    OpenEnd *ends;         /* by falling area */
    bool rest_is_untagged; /* the faces are those of a ready-made mesh, and there is no wall */

    /* Set by naming_settle if there are faces: like mesh->face_label, an index into `faces` or
     * NO_FACE. It holds the unused faces too, for a picture of them. */
    int32_t *facet_face;
} Naming;

/* Sorts and names faces: flat ones first, then by falling area, and equal ones by place. It needs
 * no mesh and no memory, so a mesher may ask which face a name means before it meshes. */
void naming_number_faces(Face *faces, int count);

/* For a whole mesh in `pool` that has a group with the tag of each of naming->faces. Gives those
 * groups their faces' names and the tags of group_tag_of_face, and adds all their facets to "wall".
 */
Error *naming_label_faces(Pool *pool, const Naming *naming, Mesh *mesh);

/* For the whole mesh in `pool`, after the user's groups are added. `used` lists the names or tags
 * that the case refers to, as the user wrote them; unknown ones are passed over. Drops the faces
 * that are not among them, and leaves in "wall" only what has no other name. Then warns of each
 * guess that the user has not answered. Groups change their indices. */
Error *naming_settle(Pool *pool, Naming *naming, const char *const *used, int used_count,
                     const Log *log, Mesh *mesh);
