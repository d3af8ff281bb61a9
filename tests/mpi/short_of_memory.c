/* Linked into stokes_solve, this fails the allocation with the number $FAIL_ALLOCATION, counted
 * from when the file $FAIL_ONCE_THERE_IS exists. For one thread. */
#include <stdlib.h>
#include <unistd.h>

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
void *__real_heap_take(size_t bytes);

void *__wrap_heap_take(size_t bytes) {
    static long counted;
    const char *file = getenv("FAIL_ONCE_THERE_IS"), *number = getenv("FAIL_ALLOCATION");
    if (file && number && access(file, F_OK) == 0 && ++counted == strtol(number, NULL, 10))
        return NULL;
    return __real_heap_take(bytes);
}
// NOLINTEND(bugprone-reserved-identifier)
