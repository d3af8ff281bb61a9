/* Any bytes as a case file: read it, check it, and pose it on a small square. */
#include "apps/options/options.h"
#include "mesh/generate/box.h"
#include "problems/groups.h"
#include "problems/pose.h"
#include "problems/vectors.h"

static Error *pose_on_square(Pool *pool, const Case *the_case) {
    Mesh mesh;
    TRY(mesh_unit_box(pool, 2, 2, &mesh));
    TRY(groups_add(pool, &the_case->groups, &mesh));
    SCRATCH_EXPRESSIONS(set);
    Posed posed;
    TRY(case_pose(pool, set, the_case, &mesh, NULL, &posed));
    double point[3];
    for (int i = 0; i < the_case->probes.count; i++)
        TRY(point_read(&mesh, the_case->probes.items[i].text, point));
    return NULL;
}

static Error *read_and_pose(const uint8_t *data, size_t size) {
    SCRATCH(scratch);
    Text bytes;
    TRY(text_copy(scratch, data, size, &bytes));
    Options options;
    TRY(options_read_case(scratch, "folder/case.ini", bytes, &options));
    if (!options.the_case.problem && !options.the_case.mesh)
        options.the_case.mesh = "square.msh";
    TRY(case_complete(scratch, &options.the_case));
    return pose_on_square(scratch, &options.the_case);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(read_and_pose(data, size));
    return 0;
}
