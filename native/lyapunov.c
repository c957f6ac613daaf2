/* The discrete Lyapunov equation on a real Schur form, after Bartels, Stewart and Barraud. */
#include "dsgefast_native.h"
#include "lapack.h"
#include "pool.h"

#include <math.h>

/* Overwrites a with its Schur form T = U' a U, the roots beyond the cutoff first. */
static int ordered_schur(pool *memory, int n, double *a, double cutoff, double *u, int *beyond) {
    int length = 66 * n + 4160, one = 1, integer_work, info;
    double *re = pool_doubles(memory, n, 2), *work = pool_doubles(memory, length, 1), unused;
    int *selected = pool_ints(memory, n);
    if (memory->failed) return DSGE_FAILURE;
    lapack.dgees("V", "N", NULL, &n, a, &n, beyond, re, re + n, u, &n, work, &length, selected, &info, 1, 1);
    if (info != 0) return DSGE_FAILURE;
    for (int i = 0; i < n; i++) selected[i] = hypot(re[i], re[n + i]) > cutoff;
    lapack.dtrsen("N", "V", selected, &n, a, &n, u, &n, re, re + n, beyond, &unused, &unused, work, &length, &integer_work, &one, &info,
                  1, 1);
    return info == 0 ? DSGE_OK : DSGE_FAILURE;
}

/* Overwrites c (rows by columns, each 1 or 2) with the x of x = left x right' + c. */
static void solve_small(int rows, int columns, const double *left, const double *right, int ld, double *c, int ldc) {
    int count = rows * columns;
    double m[4][5];
    for (int p = 0; p < count; p++) {
        for (int q = 0; q < count; q++) m[p][q] = (p == q) - AT(left, ld, p % rows, q % rows) * AT(right, ld, p / rows, q / rows);
        m[p][count] = AT(c, ldc, p % rows, p / rows);
    }
    for (int k = 0; k < count; k++) {
        int best = k;
        for (int p = k + 1; p < count; p++)
            if (fabs(m[p][k]) > fabs(m[best][k])) best = p;
        for (int q = 0; q <= count; q++) {
            double held = m[k][q];
            m[k][q] = m[best][q];
            m[best][q] = held;
        }
        for (int p = 0; p < count; p++)
            for (int q = count; p != k && q >= k; q--) m[p][q] -= m[p][k] / m[k][k] * m[k][q];
    }
    for (int p = 0; p < count; p++) AT(c, ldc, p % rows, p / rows) = m[p][count] / m[p][p];
}

/* The size of the diagonal block of t that ends just before `end`. */
static int block_before(const double *t, int ld, int end) { return end > 1 && AT(t, ld, end - 1, end - 2) != 0 ? 2 : 1; }

/* Overwrites x with the solution of x = t x t' + x, one block column at a time from the right. `work` holds 2 n numbers. */
static int solve_triangular(int n, const double *t, int ld, double *x, double *work) {
    for (int right = n, width; right > 0; right -= width) {
        width = block_before(t, ld, right);
        int j = right - width;
        if (right < n) {
            multiply("N", "T", n, width, n - right, 1, &AT(x, n, 0, right), n, &AT(t, ld, j, right), ld, 0, work, n);
            multiply("N", "N", n, width, n, 1, t, ld, work, n, 1, &AT(x, n, 0, j), n);
        }
        for (int bottom = n, height; bottom > 0; bottom -= height) {
            height = block_before(t, ld, bottom);
            int i = bottom - height;
            solve_small(height, width, &AT(t, ld, i, i), &AT(t, ld, j, j), ld, &AT(x, n, i, j), n);
            for (int p = i; p < bottom; p++)
                for (int q = j; q < right; q++) {
                    double carried = 0;
                    for (int k = j; k < right; k++) carried += AT(x, n, p, k) * AT(t, ld, q, k);
                    for (int above = 0; above < i; above++) AT(x, n, above, q) += AT(t, ld, above, p) * carried;
                }
        }
        if (!all_finite(&AT(x, n, 0, j), (size_t)n * (size_t)width)) return DSGE_FAILURE;
    }
    return DSGE_OK;
}

static int lyapunov(pool *memory, int n, const double *a, double *q, double cutoff, double *u, int *unit_roots) {
    if (!all_finite(a, (size_t)n * (size_t)n) || !all_finite(q, (size_t)n * (size_t)n)) return DSGE_FAILURE;
    double *t = pool_copy(memory, a, n, n), *x = pool_doubles(memory, n, n), *work = pool_doubles(memory, n, n + 2);
    if (memory->failed || ordered_schur(memory, n, t, cutoff, u, unit_roots) != DSGE_OK) return DSGE_FAILURE;
    int k = *unit_roots, rest = n - k;
    const double *stable = &AT(u, n, 0, k);
    multiply("N", "N", n, rest, n, 1, q, n, stable, n, 0, work, n);
    multiply("T", "N", rest, rest, n, 1, stable, n, work, n, 0, x, rest);
    if (rest > 0 && solve_triangular(rest, &AT(t, n, k, k), n, x, work) != DSGE_OK) return DSGE_FAILURE;
    multiply("N", "N", n, rest, rest, 1, stable, n, x, rest, 0, work, n);
    multiply("N", "T", n, n, rest, 1, work, n, stable, n, 0, q, n);
    return DSGE_OK;
}

int dsge_lyapunov(int n, const double *a, double *q, double cutoff, double *basis, int *unit_roots) {
    pool memory = {0};
    *unit_roots = 0;
    lapack_enter();
    int status = n == 0 ? DSGE_OK : lyapunov(&memory, n, a, q, cutoff, basis, unit_roots);
    lapack_leave();
    pool_release(&memory);
    return status;
}
