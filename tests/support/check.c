#include "support/check.h"

#include <string.h>

#include "apps/cores.h"
#include "base/hash.h"

/* Tests run side by side, and share the cores as the programs do. */
__attribute__((constructor)) static void share_cores(void) {
    cores_share();
}

void check_ok(Error *error, const char *file, int line) {
    if (!error)
        return;
    print_error("unexpected error: %s\n", error->message);
    error_free(error);
    _fail(file, line);
}

void check_fails(Error *error, ErrorKind kind, const char *words, const char *file, int line) {
    bool expected = error && error->kind == kind && strstr(error->message, words);
    if (!expected)
        print_error("wanted error %d with \"%s\", got: %s\n", kind, words,
                    error ? error->message : "success");
    error_free(error);
    if (!expected)
        _fail(file, line);
}

void check_near(double value, double expected, double tolerance, const char *file, int line) {
    if (fabs(value - expected) <= tolerance)
        return;
    print_error("%.17g is not within %g of %.17g\n", value, tolerance, expected);
    _fail(file, line);
}

double random_real(uint64_t *seed) {
    return hash_to_real(hash_mix((*seed)++));
}

int32_t random_below(uint64_t *seed, int32_t bound) {
    return (int32_t)(hash_mix((*seed)++) % (uint64_t)bound);
}
