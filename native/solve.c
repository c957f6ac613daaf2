/* The first-order solution by ordered QZ. The caller scales the model so that its largest coefficients are about 1. */
#include "dsgefast_native.h"
#include "lapack.h"
#include "pool.h"

#include <math.h>
#include <string.h>

/* Singular values and both parts of a root that are this small count as zero. */
static const double NEGLIGIBLE = 1e-12;

static int index_of(const int *list, int count, int value) {
    for (int i = 0; i < count; i++)
        if (list[i] == value) return i;
    return -1;
}

/* Overwrites b with a^-1 b. */
static int divide(pool *memory, int n, double *a, int columns, double *b) {
    if (n == 0) return DSGE_OK;
    int *pivots = pool_ints(memory, 2 * n), info;
    double *work = pool_doubles(memory, n, 4), unit_norm = 1, smallest;
    if (memory->failed || !all_finite(a, (size_t)n * (size_t)n)) return DSGE_FAILURE;
    lapack.dgetrf(&n, &n, a, &n, pivots, &info);
    if (info != 0) return info > 0 ? DSGE_SINGULAR : DSGE_FAILURE;
    lapack.dgecon("1", &n, a, &n, &unit_norm, &smallest, work, pivots + n, &info, 1); /* 1 / |a^-1| */
    if (info != 0 || !(smallest > NEGLIGIBLE)) return DSGE_SINGULAR;
    lapack.dgetrs("N", &n, &columns, a, &n, pivots, b, &n, &info, 1);
    return info == 0 && all_finite(b, (size_t)n * (size_t)columns) ? DSGE_OK : DSGE_FAILURE;
}

/* Rotates the equations so that only the first `*count` hold static variables. */
static int separate_statics(pool *memory, const dsge_model *model, double *system, int *count) {
    int n = model->variables, columns = model->states + n + model->forwards, length = 64 * columns + 4160, info;
    double *qr = pool_doubles(memory, n, n), *tau = pool_doubles(memory, n, 1), *work = pool_doubles(memory, length, 1);
    if (memory->failed) return DSGE_FAILURE;
    *count = 0;
    for (int j = 0; j < n; j++)
        if (index_of(model->state_variables, model->states, j) < 0 && index_of(model->forward_variables, model->forwards, j) < 0)
            memcpy(&AT(qr, n, 0, (*count)++), &AT(system, n, 0, model->states + j), (size_t)n * sizeof(double));
    if (*count == 0) return DSGE_OK;
    lapack.dgeqrf(&n, count, qr, &n, tau, work, &length, &info);
    if (info != 0) return DSGE_FAILURE;
    for (int j = 0; j < *count; j++)
        if (fabs(AT(qr, n, j, j)) <= NEGLIGIBLE) return DSGE_SINGULAR;
    lapack.dormqr("L", "T", &n, &columns, count, qr, &n, tau, system, &n, work, &length, &info, 1, 1);
    return info == 0 ? DSGE_OK : DSGE_FAILURE;
}

/* next [s(t); f(t+1)] = now [s(t-1); f(t)], with an identity for each variable that is in both s and f. */
static void fill_pencil(const dsge_model *model, const double *system, int statics, double *now, double *next) {
    int n = model->variables, s = model->states, order = s + model->forwards, identity = n - statics;
    for (int j = 0; j < s; j++)
        for (int i = statics; i < n; i++) {
            AT(next, order, i - statics, j) = AT(system, n, i, s + model->state_variables[j]);
            AT(now, order, i - statics, j) = -AT(system, n, i, j);
        }
    for (int j = 0; j < model->forwards; j++) {
        int as_state = index_of(model->state_variables, s, model->forward_variables[j]);
        for (int i = statics; i < n; i++) {
            AT(next, order, i - statics, s + j) = AT(system, n, i, s + n + j);
            if (as_state < 0) AT(now, order, i - statics, s + j) = -AT(system, n, i, s + model->forward_variables[j]);
        }
        if (as_state >= 0) {
            AT(next, order, identity, as_state) = 1;
            AT(now, order, identity++, s + j) = 1;
        }
    }
}

/* Leaves the stable roots first in z. They are counted before the reordering, which can hide a 0/0 root or fail by itself. */
static int ordered_qz(pool *memory, const dsge_model *model, double *now, double *next, double *z, double *roots, int *explosive) {
    int order = model->states + model->forwards, length = 72 * order + 80, zero = 0, one = 1, count, info;
    double *re = pool_doubles(memory, order, 3), *work = pool_doubles(memory, length, 1), unused[2];
    int *stable = pool_ints(memory, order);
    if (memory->failed) return DSGE_FAILURE;
    double *im = re + order, *beta = im + order;
    lapack.dgges("N", "V", "N", NULL, &order, now, &order, next, &order, &count, re, im, beta, unused, &one, z, &order, work, &length,
                 stable, &info, 1, 1, 1);
    if (info != 0) return DSGE_FAILURE;
    count = 0;
    for (int i = 0; i < order; i++) {
        double top = hypot(re[i], im[i]), bottom = fabs(beta[i]);
        if (top <= 100 * NEGLIGIBLE && bottom <= 100 * NEGLIGIBLE) return DSGE_SINGULAR;
        int is_infinite = bottom <= NEGLIGIBLE * top;
        roots[i] = is_infinite ? INFINITY : re[i] / beta[i];
        roots[order + i] = is_infinite ? 0 : im[i] / beta[i];
        stable[i] = im[i] < 0 && i > 0 ? stable[i - 1] : top < model->cutoff * bottom;
        count += !stable[i];
    }
    *explosive = count;
    if (count != model->forwards) return count < model->forwards ? DSGE_INDETERMINATE : DSGE_NO_STABLE_SOLUTION;
    int integer_work;
    lapack.dtgsen(&zero, &zero, &one, stable, &order, now, &order, next, &order, re, im, beta, unused, &one, z, &order, &count, unused,
                  unused, unused, work, &length, &integer_work, &one, &info);
    return info == 0 && count == model->states ? DSGE_OK : DSGE_FAILURE;
}

/* Fills x of f(t) = x s(t-1). */
static int forward_rule(pool *memory, const dsge_model *model, double *x, double *roots, int *explosive) {
    int n = model->variables, s = model->states, f = model->forwards, order = s + f, statics;
    double *system = pool_copy(memory, model->coefficients, n, s + n + f), *z22 = pool_doubles(memory, f, f);
    double *now = pool_doubles(memory, order, order), *next = pool_doubles(memory, order, order), *z = pool_doubles(memory, order, order);
    int status = memory->failed ? DSGE_FAILURE : separate_statics(memory, model, system, &statics);
    if (status != DSGE_OK) return status;
    if (order == 0) {
        *explosive = 0;
        return DSGE_OK;
    }
    fill_pencil(model, system, statics, now, next);
    status = ordered_qz(memory, model, now, next, z, roots, explosive);
    if (status != DSGE_OK) return status;

    /* No explosive component: z12' s + z22' f = 0. The rank condition is that z22 is invertible. */
    for (int i = 0; i < f; i++) {
        for (int j = 0; j < f; j++) AT(z22, f, i, j) = AT(z, order, s + j, s + i);
        for (int j = 0; j < s; j++) AT(x, f, i, j) = -AT(z, order, j, s + i);
    }
    return divide(memory, f, z22, s, x);
}

/* (current + lead x) y(t) = -lagged s(t-1) - impact e(t). */
static int solve(pool *memory, const dsge_model *model, double *rule, double *roots, int *explosive) {
    int n = model->variables, s = model->states, f = model->forwards;
    const double *all = model->coefficients;
    if (!all_finite(all, (size_t)n * (size_t)(s + n + f + model->shocks))) return DSGE_FAILURE;
    double *x = pool_doubles(memory, f, s), *feedback = pool_doubles(memory, n, s), *current = pool_copy(memory, &AT(all, n, 0, s), n, n);
    int status = memory->failed ? DSGE_FAILURE : forward_rule(memory, model, x, roots, explosive);
    if (status != DSGE_OK) return status;
    multiply("N", "N", n, s, f, 1, &AT(all, n, 0, s + n), n, x, f, 0, feedback, n);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < s; j++) AT(current, n, i, model->state_variables[j]) += AT(feedback, n, i, j);
        for (int j = 0; j < s + model->shocks; j++) AT(rule, n, i, j) = -AT(all, n, i, j < s ? j : n + f + j);
    }
    return divide(memory, n, current, s + model->shocks, rule);
}

int dsge_solve(const dsge_model *model, double *rule, double *roots, int *explosive) {
    pool memory = {0};
    *explosive = -1;
    lapack_enter();
    int status = solve(&memory, model, rule, roots, explosive);
    lapack_leave();
    pool_release(&memory);
    return status;
}
