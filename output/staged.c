#include "output/staged.h"

#include "output/path.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STAGES_MAX = 8, NAME_ROOM = PATH_MAX + 64 };

typedef enum {
    STAGE_FREE,
    STAGE_WRITING, /* the temporary file exists */
    STAGE_PLACED,  /* it has the target's name, and the old file, if any, has the backup's */
} StageState;

typedef struct Stage {
    StageState state;
    bool has_backup;
    Target target;
    char temporary[NAME_ROOM], backup[NAME_ROOM + 8];
} Stage;

/* Static, because a signal handler must reach them. */
static Stage stages[STAGES_MAX];
static atomic_flag stages_busy = ATOMIC_FLAG_INIT;
static atomic_bool abandoned;

/* A handler sees the stages and the disk agree: on this thread it is put off until the unlock,
 * and on any other it waits for it. */
static sigset_t lock_stages(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    while (atomic_flag_test_and_set(&stages_busy))
        continue;
    return before;
}

static void unlock_stages(const sigset_t *before) {
    atomic_flag_clear(&stages_busy);
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

static void undo(Stage *stage) {
    if (stage->state == STAGE_WRITING)
        unlink(stage->temporary);
    if (stage->state == STAGE_PLACED && !stage->has_backup)
        unlink(stage->target.path);
    /* Renaming one link of a file onto another succeeds and leaves both. */
    if (stage->has_backup && rename(stage->backup, stage->target.path) == 0)
        unlink(stage->backup);
    stage->state = STAGE_FREE;
    stage->has_backup = false;
}

static void keep(Stage *stage) {
    if (stage->has_backup)
        unlink(stage->backup);
    stage->state = STAGE_FREE;
    stage->has_backup = false;
}

void staged_abandon_all(void) {
    sigset_t before = lock_stages();
    abandoned = true;
    for (int k = 0; k < STAGES_MAX; k++)
        undo(&stages[k]);
    unlock_stages(&before);
}

/* The name is short, so that it fits wherever the target's does. Returns 0 or an errno. */
static int create_temporary(Stage *stage, int *descriptor) {
    static unsigned serial;
    const char *path = stage->target.path;
    do {
        snprintf(stage->temporary, NAME_ROOM, "%.*s.stokes-%ld-%u.tmp",
                 (int)(path_base(path) - path), path, (long)getpid(), serial++);
        *descriptor = open(stage->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (*descriptor < 0 && errno == EEXIST);
    if (*descriptor < 0)
        return errno;
    snprintf(stage->backup, sizeof stage->backup, "%s.old", stage->temporary);
    if (stage->target.kind == TARGET_FILE)
        fchmod(*descriptor, stage->target.permissions | S_IRUSR | S_IWUSR);
    return 0;
}

static int begin_stage(const Target *target, StagedFile *file) {
    if (abandoned)
        return EINTR;
    for (Stage *stage = stages; stage < stages + STAGES_MAX; stage++) {
        if (stage->state != STAGE_FREE)
            continue;
        stage->target = *target;
        int number = create_temporary(stage, &file->descriptor);
        if (!number) {
            stage->state = STAGE_WRITING;
            file->stage = stage;
        }
        return number;
    }
    return EMFILE;
}

Error *staged_open(const char *path, StagedFile *file) {
    *file = (StagedFile){0};
    Target target;
    TRY(path_resolve(path, &target));
    int number;
    if (target_is_stream(&target)) {
        file->descriptor = target.kind == TARGET_DESCRIPTOR
                               ? dup(target.descriptor)
                               : open(target.path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
        number = file->descriptor < 0 ? errno : 0;
    } else {
        sigset_t before = lock_stages();
        number = begin_stage(&target, file);
        unlock_stages(&before);
    }
    if (number)
        return path_write_error(path, number);
    file->path = path;
    return NULL;
}

const char *staged_temporary_name(const StagedFile *file) {
    return file->stage ? file->stage->temporary : NULL;
}

Error *staged_write(StagedFile *file, const void *data, size_t bytes) {
    for (size_t done = 0; done < bytes;) {
        ssize_t written = write(file->descriptor, (const char *)data + done, bytes - done);
        if (written >= 0)
            done += written;
        else if (errno != EINTR)
            return path_write_error(file->path, errno);
    }
    return NULL;
}

Error *staged_print(StagedFile *file, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int written = vdprintf(file->descriptor, format, arguments);
    va_end(arguments);
    return written < 0 ? path_write_error(file->path, errno) : NULL;
}

Error *staged_seek(StagedFile *file, int64_t offset, int whence) {
    return lseek(file->descriptor, offset, whence) < 0 ? path_write_error(file->path, errno) : NULL;
}

/* Keeps the old file under a second name, so that this can be undone. Returns 0 or an errno. */
static int place(Stage *stage) {
    const char *path = stage->target.path;
    struct stat status;
    if (lstat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode))
            return EISDIR;
        /* Some file systems have no hard links. */
        if (link(path, stage->backup) && rename(path, stage->backup))
            return errno;
        stage->has_backup = true;
    }
    if (rename(stage->temporary, path))
        return errno;
    stage->state = STAGE_PLACED;
    return 0;
}

static Error *place_all(StagedFile *files, int count) {
    for (int k = 0; k < count; k++) {
        if (!files[k].stage)
            continue;
        sigset_t before = lock_stages();
        int number = abandoned ? EINTR : place(files[k].stage);
        unlock_stages(&before);
        if (number)
            return path_write_error(files[k].path, number);
    }
    return NULL;
}

static void end_stages(StagedFile *files, int count, void (*end)(Stage *)) {
    sigset_t before = lock_stages();
    for (int k = 0; k < count; k++) {
        if (files[k].stage)
            end(files[k].stage);
        files[k] = (StagedFile){0};
    }
    unlock_stages(&before);
}

Error *staged_finish(const Comm *comm, StagedFile *files, int count, Error *error) {
    for (int k = 0; k < count; k++)
        if (files[k].path && close(files[k].descriptor))
            error = error_first(error, path_write_error(files[k].path, errno));
    error = comm_agree(comm, error);
    if (!error)
        error = comm_agree(comm, place_all(files, count));
    end_stages(files, count, error ? undo : keep);
    return error;
}

Error *staged_check(const char *path) {
    Target target;
    TRY(path_resolve(path, &target));
    if (target_is_stream(&target)) /* opening a pipe would wait for its reader, and then end it */
        return NULL;
    StagedFile file;
    TRY(staged_open(path, &file));
    close(file.descriptor);
    end_stages(&file, 1, undo);
    return NULL;
}

Error *staged_save(const char *path, const void *data, size_t bytes) {
    StagedFile file;
    TRY(staged_open(path, &file));
    return staged_finish(comm_self(), &file, 1, staged_write(&file, data, bytes));
}
