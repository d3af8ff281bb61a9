/* What control groups leave to us, and how the team of threads follows the load. */
#include "support/check.h"
#include "support/folder.h"

#include "apps/cores.h"
#include "apps/machine.h"
#include "base/threads.h"

#include <omp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* Makes the folders on the way too. */
static void put(const char *path, const char *text) {
    char folder[256];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0700);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static void version_1_gives_the_quota_and_the_memory_that_is_left(void **state) {
    (void)state;
    put("proc/self/cgroup", "5:cpuset:/other\n4:memory:/job/step\n3:cpuacct,cpu:/job\n0::/\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "125000\n");
    put("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "50000\n");
    put("sys/fs/cgroup/memory/job/step/memory.limit_in_bytes", "9223372036854771712\n");
    put("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "8000\n");
    put("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "5000\n");
    put("sys/fs/cgroup/memory/job/memory.stat",
        "inactive_file 1\ntotal_inactive_file 300\ntotal_active_file 20\n");
    GroupRoom room = machine_group_room(".");
    assert_near(room.cores, 2.5, 0);
    assert_near(room.bytes, 3320, 0);
}

static void in_version_2_the_fullest_group_decides(void **state) {
    (void)state;
    put("proc/self/cgroup", "0::/a/b\n");
    put("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/a/cpu.max", "300000 100000\n");
    put("sys/fs/cgroup/a/b/memory.max", "4000\n");
    put("sys/fs/cgroup/a/b/memory.current", "1000\n");
    put("sys/fs/cgroup/a/memory.max", "9000\n");
    put("sys/fs/cgroup/a/memory.current", "8000\n");
    put("sys/fs/cgroup/a/memory.stat", "anon 7000\ninactive_file 500\nactive_file 40\n");
    GroupRoom room = machine_group_room(".");
    assert_near(room.cores, 3, 0);
    assert_near(room.bytes, 1540, 0);
}

static void without_control_groups_there_is_no_limit(void **state) {
    (void)state;
    GroupRoom room = machine_group_room(".");
    assert_true(isinf(room.cores) && isinf(room.bytes));
}

/* The mean team of a run of eight threads on eight cores, of which others keep `taken` busy. The
 * scheduler is fair, so each thread has the same chance of a core. */
static double mean_team(Bench *bench, int taken, int looks) {
    enum { CORES = 8 };
    int team = CORES - bench->benched, sum = 0;
    for (int look = 0; look < looks; look++) {
        double in_line = team * fmax(1 - (double)CORES / (team + taken), 0);
        team = cores_choose_team(bench, CORES, 0.01, in_line + 0.05);
        sum += team;
    }
    return (double)sum / looks;
}

static void the_team_shrinks_to_the_free_cores_and_comes_back(void **state) {
    (void)state;
    Bench bench = {0};
    assert_near(mean_team(&bench, 0, 100), 8, 0);
    assert_near(mean_team(&bench, 4, 1000), 4, 0.3);
    assert_near(mean_team(&bench, 8, 1000), 1, 0.1);
    assert_near(mean_team(&bench, 30, 1000), 1, 0);
    mean_team(&bench, 0, 200);
    assert_near(mean_team(&bench, 0, 100), 8, 0);
}

static void a_passing_disturbance_costs_one_look(void **state) {
    (void)state;
    Bench bench = {0};
    for (int turn = 0; turn < 5; turn++) {
        assert_int_equal(cores_choose_team(&bench, 2, 0.1, 0.5), 1);
        assert_int_equal(cores_choose_team(&bench, 2, 0.1, 0), 2);
        assert_int_equal(cores_choose_team(&bench, 2, 0.1, 0), 2);
    }
}

static int one_thread(int count) {
    (void)count;
    return 1;
}

static Error *note_team(void *context, int part, int parts) {
    ((int *)context)[part] = 100 * parts + omp_get_num_threads();
    return NULL;
}

static void a_smaller_team_runs_the_same_parts(void **state) {
    (void)state;
    int seen[3] = {0};
    threads_follow(one_thread);
    threads_set_count(3);
    assert_ok(threads_run(threads_parts(1000000), note_team, seen));
    assert_memory_equal(seen, ((int[]){301, 301, 301}), sizeof seen);
    assert_int_equal(threads_count(), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        in_empty_folder(version_1_gives_the_quota_and_the_memory_that_is_left),
        in_empty_folder(in_version_2_the_fullest_group_decides),
        in_empty_folder(without_control_groups_there_is_no_limit),
        cmocka_unit_test(the_team_shrinks_to_the_free_cores_and_comes_back),
        cmocka_unit_test(a_passing_disturbance_costs_one_look),
        cmocka_unit_test(a_smaller_team_runs_the_same_parts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
