#include "support/folder.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char folder[PATH_MAX], home[PATH_MAX];

int folder_enter(void **state) {
    (void)state;
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/stokes-test-XXXXXX", parent ? parent : "/tmp");
    return getcwd(home, sizeof home) && mkdtemp(folder) ? chdir(folder) : -1;
}

int folder_count_entries(const char *path) {
    DIR *listing = opendir(path);
    if (!listing)
        return -1;
    int count = -2; /* for . and .. */
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int folder_remove(void **state) {
    (void)state;
    return chdir(home) ? -1 : nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}
