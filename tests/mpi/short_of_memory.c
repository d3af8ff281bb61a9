/* Linked into stokes_solve, this fails the allocation with the number $FAIL_ALLOCATION, counted
 * from when the file $FAIL_ONCE_THERE_IS exists. For one thread. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
int __real_posix_memalign(void **memory, size_t alignment, size_t size);

int __wrap_posix_memalign(void **memory, size_t alignment, size_t size) {
    static long counted;
    const char *file = getenv("FAIL_ONCE_THERE_IS"), *number = getenv("FAIL_ALLOCATION");
    if (file && number && access(file, F_OK) == 0 && ++counted == strtol(number, NULL, 10))
        return ENOMEM;
    return __real_posix_memalign(memory, alignment, size);
}
// NOLINTEND(bugprone-reserved-identifier)
