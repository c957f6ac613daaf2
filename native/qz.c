/* The real generalised Schur form, with the stable roots first. */
#include "dsgefast_native.h"
#include "lapack.h"
#include "pool.h"

#include <math.h>

static double largest(const double *values, size_t count) {
    double size = 0;
    for (size_t i = 0; i < count; i++) size = fmax(size, fabs(values[i]));
    return size;
}

static int decompose(pool *memory, int n, double *a, double *b, double cutoff, double *q, double *z, double *roots, int *stable_roots) {
    const size_t entries = (size_t)n * (size_t)n;
    int length = 72 * n + 80, zero = 0, one = 1, count, integer_work, info;
    double *work = pool_doubles(memory, length, 1), *re = roots, *im = roots + n, *beta = roots + 2 * (size_t)n, unused[2];
    int *stable = pool_ints(memory, n);
    if (memory->failed || !all_finite(a, entries) || !all_finite(b, entries)) return DSGE_FAILURE;
    const double least_top = 1e-11 * largest(a, entries), least_bottom = 1e-11 * largest(b, entries);
    lapack.dgges("V", "V", "N", NULL, &n, a, &n, b, &n, &count, re, im, beta, q, &n, z, &n, work, &length, stable, &info, 1, 1, 1);
    if (info != 0) return DSGE_FAILURE;
    for (int i = 0; i < n; i++) {
        double top = hypot(re[i], im[i]), bottom = fabs(beta[i]);
        if (top <= least_top && bottom <= least_bottom) return DSGE_SINGULAR;
        stable[i] = im[i] < 0 && i > 0 ? stable[i - 1] : bottom > least_bottom && top < cutoff * bottom;
    }
    lapack.dtgsen(&zero, &one, &one, stable, &n, a, &n, b, &n, re, im, beta, q, &n, z, &n, stable_roots, unused, unused, unused, work,
                  &length, &integer_work, &one, &info);
    for (int i = 0; i < n; i++)
        if (fabs(beta[i]) <= least_bottom) beta[i] = 0;
    return info == 0 ? DSGE_OK : DSGE_FAILURE;
}

int dsge_qz(int n, double *a, double *b, double cutoff, double *q, double *z, double *roots, int *stable_roots) {
    pool memory = {0};
    *stable_roots = 0;
    if (n == 0) return DSGE_OK;
    lapack_enter();
    int status = decompose(&memory, n, a, b, cutoff, q, z, roots, stable_roots);
    lapack_leave();
    pool_release(&memory);
    return status;
}
