#include "apps/blas.h"

#include <cblas.h>
#include <sys/mman.h>

enum { WORKSPACE_BYTES = 129 << 20 };

/* While it loads, before main could set OPENBLAS_NUM_THREADS, OpenBLAS asks this function for that
 * variable, and then starts a spinning thread with a workspace on every other core. We use none of
 * them, and a program's definition takes the place of a library's. */
int openblas_num_threads_env(void);
int openblas_num_threads_env(void) {
    return 1;
}

Error *blas_claim_workspace(void) {
    static bool claimed;
    if (claimed)
        return NULL;
    void *room =
        mmap(NULL, WORKSPACE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        return error_system("out of memory: there is no room for OpenBLAS's workspace of 128 MB; "
                            "raise the limit that ulimit -v shows");
    munmap(room, WORKSPACE_BYTES);
    double one = 1, x = 1;
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, 1, &one, 1, &x, 1);
    claimed = true;
    return NULL;
}
