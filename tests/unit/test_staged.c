#include "support/check.h"
#include "support/folder.h"

#include "base/text.h"
#include "output/path.h"
#include "output/staged.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void assert_holds(const char *path, const char *expected) {
    SCRATCH(pool);
    Text text;
    assert_ok(text_read_file(pool, path, &text));
    assert_string_equal(text.bytes, expected);
}

static Error *save(const char *path, const char *text) {
    return staged_save(path, text, strlen(text));
}

static mode_t mode_of(const char *path) {
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status.st_mode;
}

static void begin_pair(StagedFile files[2], const char *text) {
    for (int k = 0; k < 2; k++) {
        assert_ok(staged_open(k ? "second" : "first", &files[k]));
        assert_ok(staged_print(&files[k], "%s", text));
    }
}

static void a_file_appears_only_when_finished(void **state) {
    (void)state;
    assert_ok(save("first", "old"));
    chmod("first", 0640);
    StagedFile files[2];
    begin_pair(files, "new");
    assert_holds("first", "old");
    assert_int_equal(access("second", F_OK), -1);
    assert_ok(staged_finish(comm_self(), files, 2, NULL));
    assert_holds("first", "new");
    assert_holds("second", "new");
    assert_int_equal(mode_of("first") & 0777, 0640);
    assert_int_equal(folder_count_entries("."), 2);
}

static void a_failed_rename_brings_back_the_files_before_it(void **state) {
    (void)state;
    for (int had_old = 0; had_old < 2; had_old++) {
        if (had_old)
            assert_ok(save("first", "old"));
        StagedFile files[2];
        begin_pair(files, "new");
        mkdir("second", 0700);
        assert_fails(staged_finish(comm_self(), files, 2, NULL), ERROR_INPUT, "second");
        rmdir("second");
        assert_int_equal(folder_count_entries("."), had_old);
    }
    assert_holds("first", "old");
}

static void a_write_that_does_not_fit_keeps_the_old_file(void **state) {
    (void)state;
    assert_ok(save("file", "old"));
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){5, before.rlim_max});
    Error *error = save("file", "more than five bytes");
    setrlimit(RLIMIT_FSIZE, &before);
    assert_fails(error, ERROR_SYSTEM, "cannot write file");
    assert_holds("file", "old");
    assert_int_equal(folder_count_entries("."), 1);
}

static void abandon_and_exit(int number) {
    staged_abandon_all(); /* NOLINT(bugprone-signal-handler): written to be safe here */
    _exit(number);
}

static void replace_pair_for_ever(void) {
    for (int turn = 1;; turn++) {
        StagedFile files[2];
        begin_pair(files, turn % 2 ? "odd" : "even");
        error_free(staged_finish(comm_self(), files, 2, NULL));
    }
}

static void a_signal_at_any_moment_leaves_a_matching_pair(void **state) {
    (void)state;
    uint64_t seed = 1;
    StagedFile files[2];
    begin_pair(files, "even");
    assert_ok(staged_finish(comm_self(), files, 2, NULL));
    signal(SIGTERM, abandon_and_exit);
    for (int trial = 0; trial < 40; trial++) {
        pid_t child = fork();
        assert_true(child >= 0);
        if (child == 0)
            replace_pair_for_ever();
        usleep(500 + random_below(&seed, 3000));
        kill(child, SIGTERM);
        int status;
        waitpid(child, &status, 0);
        assert_int_equal(WEXITSTATUS(status), SIGTERM);

        SCRATCH(pool);
        Text first;
        assert_ok(text_read_file(pool, "first", &first));
        assert_true(strcmp(first.bytes, "odd") == 0 || strcmp(first.bytes, "even") == 0);
        assert_holds("second", first.bytes);
        assert_int_equal(folder_count_entries("."), 2);
    }
    signal(SIGTERM, SIG_DFL);
}

static void links_are_followed_and_stay_links(void **state) {
    (void)state;
    mkdir("inner", 0700);
    assert_int_equal(symlink("../real", "inner/link") | symlink("inner/link", "link"), 0);
    assert_true(path_same_file("link", "./real"));
    assert_false(path_same_file("link", "inner/real"));
    assert_ok(save("link", "created"));
    assert_ok(save("link", "replaced"));
    assert_holds("real", "replaced");
    assert_true(S_ISLNK(mode_of("link")) && S_ISLNK(mode_of("inner/link")));
}

static void a_pipe_is_written_and_not_replaced(void **state) {
    (void)state;
    mkfifo("pipe", 0600);
    assert_ok(staged_check("pipe")); /* with no reader yet */
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    assert_ok(save("pipe", "through"));
    char text[16] = "";
    assert_int_equal(read(reader, text, sizeof text), 7);
    close(reader);
    assert_string_equal(text, "through");
    assert_true(S_ISFIFO(mode_of("pipe")));
}

static void an_open_descriptor_is_continued(void **state) {
    (void)state;
    int descriptor = open("log", O_WRONLY | O_CREAT, 0600);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    dprintf(descriptor, "before ");
    assert_ok(save(path, "saved"));
    dprintf(descriptor, " after");
    close(descriptor);
    assert_holds("log", "before saved after");
}

static void checking_finds_bad_paths_and_changes_nothing(void **state) {
    (void)state;
    assert_ok(save("file", "old"));
    assert_int_equal(symlink("loop", "loop"), 0);
    char name[NAME_MAX + 2] = "";
    memset(name, 'n', NAME_MAX);
    assert_ok(staged_check(name));
    assert_ok(staged_check("file"));

    name[NAME_MAX] = 'n';
    assert_fails(staged_check(name), ERROR_INPUT, "another name");
    assert_fails(staged_check("loop"), ERROR_INPUT, "another name");
    assert_fails(staged_check("missing/file"), ERROR_INPUT, "make its folder");
    assert_fails(staged_check("missing/"), ERROR_INPUT, "make its folder");
    assert_fails(staged_check("file/file"), ERROR_INPUT, "make its folder");
    assert_fails(staged_check("."), ERROR_INPUT, "a file inside it");
    assert_fails(staged_check(""), ERROR_INPUT, "empty");
    assert_holds("file", "old");
    assert_int_equal(folder_count_entries("."), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        in_empty_folder(a_file_appears_only_when_finished),
        in_empty_folder(a_failed_rename_brings_back_the_files_before_it),
        in_empty_folder(a_write_that_does_not_fit_keeps_the_old_file),
        in_empty_folder(a_signal_at_any_moment_leaves_a_matching_pair),
        in_empty_folder(links_are_followed_and_stay_links),
        in_empty_folder(a_pipe_is_written_and_not_replaced),
        in_empty_folder(an_open_descriptor_is_continued),
        in_empty_folder(checking_finds_bad_paths_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
