#include "support/check.h"

#include "apps/admission.h"
#include "mesh/generate/box.h"

static const SolverSettings DEFAULTS = {0};

/* Refining a box of n cubes a side twice gives the nodes of a box of 4 n. */
static void refined_unknowns_are_predicted_exactly(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Mesh mesh;
        assert_ok(mesh_unit_box(pool, dim, 3, &mesh));
        Admission admission = {comm_self(), &(Case){.refine = 2}, &DEFAULTS};
        assert_near(admission_unknowns(&admission, &mesh, admission_estimate_edges(&mesh)),
                    dim * pow(25, dim) + pow(13, dim), 0);
    }
}

static void only_several_ranks_mesh_a_large_size_coarsely(void **state) {
    (void)state;
    const Comm eight = {.size = 8, .size_on_machine = 8};
    const Case small = {.dofs = 1e5, .refine = 1}, large = {.dofs = 3e7, .refine = 1};
    assert_int_equal(admission_refinements(&(Admission){comm_self(), &large, &DEFAULTS}, 2), 1);
    assert_int_equal(admission_refinements(&(Admission){&eight, &small, &DEFAULTS}, 2), 1);
    assert_int_equal(admission_refinements(&(Admission){&eight, &large, &DEFAULTS}, 2), 4);
    assert_int_equal(admission_refinements(&(Admission){&eight, &large, &DEFAULTS}, 3), 3);
}

static void the_index_limit_is_for_each_rank(void **state) {
    (void)state;
    const Comm many = {.size = 100000, .size_on_machine = 1};
    assert_fails(admission_check(&(Admission){comm_self(), &(Case){0}, &DEFAULTS}, 3, 3e9),
                 ERROR_INPUT, "32-bit");
    assert_ok(admission_check(&(Admission){&many, &(Case){0}, &DEFAULTS}, 3, 3e9));
}

static void ranks_on_one_machine_share_its_memory(void **state) {
    (void)state;
    const Comm crowded = {.size = 100000, .size_on_machine = 100000};
    assert_fails(admission_check(&(Admission){&crowded, &(Case){0}, &DEFAULTS}, 3, 3e11),
                 ERROR_SYSTEM, "for each rank");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refined_unknowns_are_predicted_exactly),
        cmocka_unit_test(only_several_ranks_mesh_a_large_size_coarsely),
        cmocka_unit_test(the_index_limit_is_for_each_rank),
        cmocka_unit_test(ranks_on_one_machine_share_its_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
