#include "output/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINKS_MAX = 40 };

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *mend_for(int number) {
    switch (number) {
    case ENOENT:
    case ENOTDIR:
        return "make its folder first, or choose another";
    case EISDIR:
        return "name a file inside it";
    case EACCES:
    case EPERM:
    case EROFS:
        return "choose a place that you may write to";
    case ENAMETOOLONG:
    case ELOOP:
    case EBADF:
    case ENXIO:
        return "choose another name";
    default:
        return NULL;
    }
}

Error *path_write_error(const char *path, int number) {
    const char *mend = mend_for(number);
    if (mend)
        return error_input("cannot write %s: %s; %s", path, strerror(number), mend);
    return error_system("cannot write %s: %s", path, strerror(number));
}

static bool in_same_folder(const char *first, const char *second) {
    const char *paths[2] = {first, second};
    struct stat folders[2];
    for (int k = 0; k < 2; k++) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s.", (int)(path_base(paths[k]) - paths[k]), paths[k]);
        if (stat(folder, &folders[k]))
            return false;
    }
    return folders[0].st_dev == folders[1].st_dev && folders[0].st_ino == folders[1].st_ino;
}

/* The next three return 0 or an errno. */

static int follow_link(char path[PATH_MAX]) {
    char text[PATH_MAX];
    ssize_t length = readlink(path, text, sizeof text);
    if (length <= 0)
        return errno;
    size_t kept = text[0] == '/' ? 0 : (size_t)(path_base(path) - path);
    if (kept + length >= PATH_MAX)
        return ENAMETOOLONG;
    memcpy(path + kept, text, length);
    path[kept + length] = '\0';
    return 0;
}

static int adopt_descriptor(Target *target) {
    target->kind = TARGET_DESCRIPTOR;
    target->descriptor = (int)strtol(path_base(target->path), NULL, 10);
    int flags = fcntl(target->descriptor, F_GETFL);
    return flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? EBADF : 0;
}

static int classify(Target *target) {
    for (int links = 0; links < LINKS_MAX; links++) {
        struct stat status;
        if (lstat(target->path, &status))
            return errno == ENOENT && *path_base(target->path) ? 0 : errno;
        if (S_ISDIR(status.st_mode))
            return EISDIR;
        if (in_same_folder(target->path, "/dev/fd/"))
            return adopt_descriptor(target);
        if (!S_ISLNK(status.st_mode)) {
            target->kind = S_ISREG(status.st_mode) ? TARGET_FILE : TARGET_DEVICE;
            target->permissions = status.st_mode & ACCESSPERMS;
            return access(target->path, W_OK) ? errno : 0;
        }
        int number = follow_link(target->path);
        if (number)
            return number;
    }
    return ELOOP;
}

Error *path_resolve(const char *path, Target *target) {
    *target = (Target){.kind = TARGET_NEW};
    if (!*path)
        return error_input("the name of a file to write is empty; give one");
    bool fits = snprintf(target->path, PATH_MAX, "%s", path) < PATH_MAX;
    int number = fits ? classify(target) : ENAMETOOLONG;
    return number ? path_write_error(path, number) : NULL;
}

bool path_same_file(const char *first, const char *second) {
    Target a, b;
    Error *error = error_first(path_resolve(first, &a), path_resolve(second, &b));
    bool same = !error && !target_is_stream(&a) && in_same_folder(a.path, b.path) &&
                strcmp(path_base(a.path), path_base(b.path)) == 0;
    error_free(error);
    return same;
}
