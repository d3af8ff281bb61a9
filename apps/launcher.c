#include "apps/launcher.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

void launcher_send_whole_lines(void) {
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
}

void launcher_await_errors(void) {
    enum { NAPS_MAX = 1000, NAP_NANOSECONDS = 1000000 };
    struct stat status;
    fflush(stderr);
    if (fstat(STDERR_FILENO, &status) != 0 || !S_ISFIFO(status.st_mode))
        return;
    for (int naps = 0, unread = 0; naps < NAPS_MAX; naps++) {
        if (ioctl(STDERR_FILENO, FIONREAD, &unread) != 0 || unread == 0)
            return;
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    }
}
