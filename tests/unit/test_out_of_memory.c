/* Fails each allocation of a whole run in turn: ours, which the linker sends through the wrappers
 * below, and Jansson's. */
#include "support/check.h"
#include "support/folder.h"

#include "apps/command.h"
#include "apps/solve.h"
#include "output/plot.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The time goes as the square of the allocations, and the sanitizer multiplies it. So there the
 * further cases fail only a sample of them; the plain build fails every one. */
#ifdef __SANITIZE_ADDRESS__
enum { STRIDE = 7 };
#else
enum { STRIDE = 1 };
#endif

static struct {
    long made, doomed; /* the allocation with the number `doomed` fails */
    int live_count;
    void *live[1 << 14];
} heap;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
void *__real_heap_take(size_t bytes);
void __real_heap_give(void *memory, size_t bytes);

void *__wrap_heap_take(size_t bytes) {
    void *memory = NULL;
#pragma omp critical(heap)
    if (++heap.made != heap.doomed && heap.live_count < LENGTH(heap.live)) {
        memory = __real_heap_take(bytes);
        if (memory)
            heap.live[heap.live_count++] = memory;
    }
    return memory;
}

void __wrap_heap_give(void *memory, size_t bytes) {
#pragma omp critical(heap)
    for (int i = heap.live_count - 1; i >= 0; i--)
        if (heap.live[i] == memory) {
            heap.live[i] = heap.live[--heap.live_count];
            break;
        }
    __real_heap_give(memory, bytes);
}
// NOLINTEND(bugprone-reserved-identifier)

/* Jansson frees without a size, so the size is kept before the memory. */
static void *allocate_for_jansson(size_t size) {
    size_t *memory = __wrap_heap_take(size + 2 * sizeof(size_t));
    if (!memory)
        return NULL;
    memory[0] = size + 2 * sizeof(size_t);
    return memory + 2;
}

static void free_for_jansson(void *pointer) {
    size_t *memory = (size_t *)pointer - 2;
    __wrap_heap_give(memory, memory[0]);
}

static void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

/* Removes the whole files that a run may leave, and returns how many there were. */
static int remove_outputs(void) {
    const char *outputs[] = {"r.vtu", "r.xdmf", "r.h5", "system.h5", "r.png", "r.json"};
    int count = 0;
    for (int i = 0; i < LENGTH(outputs); i++)
        count += unlink(outputs[i]) == 0;
    return count;
}

/* When nothing fails, `run` must write `outputs` files. */
static void fail_allocations(int stride, Error *(*run)(const void *context), const void *context,
                             int outputs) {
    int live = heap.live_count;
    int files = folder_count_entries("."), descriptors = folder_count_entries("/proc/self/fd");
    for (heap.doomed = 1;; heap.doomed += stride) {
        heap.made = 0;
        Error *error = run(context);
        int written = remove_outputs();
        assert_int_equal(heap.live_count, live);
        assert_int_equal(folder_count_entries("."), files);
        assert_int_equal(folder_count_entries("/proc/self/fd"), descriptors);
        if (heap.made < heap.doomed) {
            assert_ok(error);
            assert_int_equal(written, outputs);
            break;
        }
        if (!error)
            fail_msg("the failure of allocation %ld went unnoticed", heap.doomed);
        assert_fails(error, ERROR_SYSTEM, "out of memory");
    }
    assert_true(heap.made > 0);
    print_message("failed %ld of %ld allocations\n", (heap.doomed - 1) / stride, heap.made);
    heap.doomed = 0;
}

static const char SQUARE[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                             "$PhysicalNames\n2\n1 1 \"inlet\"\n1 2 \"wall\"\n$EndPhysicalNames\n"
                             "$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 .5 .5 0\n$EndNodes\n"
                             "$Elements\n7\n1 1 2 1 1 4 1\n2 1 2 2 2 1 2\n3 1 2 2 2 3 4\n"
                             "4 2 2 9 1 1 2 5\n5 2 2 9 1 2 3 5\n6 2 2 9 1 3 4 5\n7 2 2 9 1 4 1 5\n"
                             "$EndElements\n";

static Error *run_case_file(const void *path) {
    const char *arguments[] = {"", "--case", path, "--quiet", "--threads", "1"};
    return command_run(comm_self(), LENGTH(arguments), arguments);
}

static void starve_command(int stride, const char *case_text, int outputs) {
    write_file("square.msh", SQUARE);
    write_file("case.ini", case_text);
    fail_allocations(stride, run_case_file, "case.ini", outputs);
}

static void on_a_users_mesh(void **state) {
    (void)state;
    starve_command(1,
                   "mesh = square.msh\nrefine = 1\ngroup = outlet=x>0.99\nforce = y,0\n"
                   "bc = inlet=flow:2\nprobe = 0.3,0.3\noutput = r.vtu\nreport = r.json\n",
                   2);
}

static void with_scott_vogelius_and_hdf5(void **state) {
    (void)state;
    starve_command(STRIDE,
                   "mesh = square.msh\ndisc = sv\nbc = untagged=pressure:1\n"
                   "output = r.xdmf\nexport-system = system.h5\n",
                   3);
}

static void when_describing_a_mesh(void **state) {
    (void)state;
    starve_command(1, "mesh = square.msh\ninfo\nreport = r.json\n", 1);
}

/* The steps below start from an assembled system, so that it can afford to have several levels. */
typedef struct {
    const Pipeline *pipeline;
    SolverSettings settings;
} Attempt;

static Error *solve(const void *context) {
    const Attempt *attempt = context;
    SCRATCH(scratch);
    Solution solution;
    TRY(pipeline_solve(scratch, attempt->pipeline, &attempt->settings, &solution));
    assert_true(solution.result.level_count > 1);
    return NULL;
}

static void starve_solver(const char *disc, const char *solver, const char *relax) {
    SCRATCH(scratch);
    Case step = {.problem = "step", .disc = disc, .dofs = 1200};
    assert_ok(case_complete(scratch, &step));
    PIPELINE(pipeline, comm_self(), NULL, &step);
    Attempt attempt = {pipeline, {.solver = solver, .relax = relax, .max_iterations = 1}};
    assert_ok(pipeline_mesh(pipeline, &attempt.settings));
    assert_ok(pipeline_assemble(pipeline));
    fail_allocations(STRIDE, solve, &attempt, 0);
}

static void in_each_kind_of_solver(void **state) {
    (void)state;
    starve_solver("th", "auto", NULL);
    starve_solver("th", "btp", NULL);
    starve_solver("sv", "dc-all", "vanka-dlsc");
}

static Error *draw(const void *flow) {
    return plot_write("r.png", flow, &(PlotNotes){"cavity", NULL, (double[]){1, 0.1}, 1});
}

static void when_drawing(void **state) {
    (void)state;
    SCRATCH(scratch);
    Case cavity = {.problem = "cavity", .dofs = 400};
    assert_ok(case_complete(scratch, &cavity));
    PIPELINE(pipeline, comm_self(), NULL, &cavity);
    Solution solution = {0};
    Flow flow;
    assert_ok(pipeline_mesh(pipeline, &(SolverSettings){0}));
    assert_ok(pipeline_assemble(pipeline));
    assert_ok(pipeline_solve(scratch, pipeline, &(SolverSettings){0}, &solution));
    assert_ok(flow_create(scratch, pipeline->discrete, solution.x, &flow));
    fail_allocations(STRIDE, draw, &flow, 1);
}

int main(void) {
    json_set_alloc_funcs(allocate_for_jansson, free_for_jansson);
    const struct CMUnitTest tests[] = {
        in_empty_folder(on_a_users_mesh),        in_empty_folder(with_scott_vogelius_and_hdf5),
        in_empty_folder(when_describing_a_mesh), in_empty_folder(in_each_kind_of_solver),
        in_empty_folder(when_drawing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
