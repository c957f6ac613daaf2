/* The covariance Kalman filter on the states alone. The gain is never frozen. */
#include "dsgefast_native.h"
#include "lapack.h"
#include "pool.h"

#include <math.h>
#include <string.h>

/* A variance this small against the series' own before any observation of the period, or against the largest that it has had,
 * is rounding error. */
static const double DETERMINED = 1e-11, VANISHED = 1e-14;
static const double LOG_TWO_PI = 1.8378770664093454836;

typedef struct {
    int n, m, order;
    double *mean, *joint; /* of [s; y], before the period's data */
    double *largest;      /* each series' variance so far */
    double *upper;        /* the Cholesky factor of the series in use, m by m */
    double *surprise;     /* their standardised forecast errors */
    int *used;
} filter;

/* Takes the series in turn and passes over those that are missing or that the earlier ones determine, as Dynare's univariate
 * filter does. Returns how many are in use, or -1 on a negative variance. */
static int factor_observations(filter *f, const double *data, double *minus_twice_log_density) {
    int count = 0;
    for (int i = 0; i < f->m; i++) {
        double own = AT(f->joint, f->order, f->n + i, f->n + i), variance = own, error = data[i] - f->mean[f->n + i];
        f->largest[i] = fmax(f->largest[i], own);
        if (isnan(data[i])) continue;
        double *column = &AT(f->upper, f->m, 0, count), least = fmax(DETERMINED * own, VANISHED * f->largest[i]);
        for (int j = 0; j < count; j++) {
            double value = AT(f->joint, f->order, f->n + f->used[j], f->n + i);
            for (int k = 0; k < j; k++) value -= AT(f->upper, f->m, k, j) * column[k];
            column[j] = value / AT(f->upper, f->m, j, j);
            variance -= column[j] * column[j];
            error -= column[j] * f->surprise[j];
        }
        if (!(variance >= -1e4 * least)) return -1;
        if (variance <= least) continue;
        column[count] = sqrt(variance);
        f->surprise[count] = error / column[count];
        *minus_twice_log_density += LOG_TWO_PI + log(variance) + error * error / variance;
        f->used[count++] = i;
    }
    return count;
}

static int kalman(pool *memory, const dsge_state_space *space, double *log_likelihood) {
    int n = space->states, m = space->observables, order = n + m;
    size_t area = (size_t)order * (size_t)order;
    filter f = {n, m, order, pool_doubles(memory, order, 1), pool_copy(memory, space->first, order, order), pool_doubles(memory, m, 1),
                pool_doubles(memory, m, m), pool_doubles(memory, m, 1), pool_ints(memory, m)};
    double *gain = pool_doubles(memory, n, m), *state = pool_doubles(memory, n, 1), *p = pool_doubles(memory, n, n);
    double *half = pool_doubles(memory, order, n), one = 1;
    if (memory->failed || !all_finite(space->transition, (size_t)order * (size_t)n) || !all_finite(space->noise, area)) return DSGE_FAILURE;
    *log_likelihood = 0;
    for (int t = 0; t < space->periods; t++) {
        double term = 0;
        int count = all_finite(f.joint, area) ? factor_observations(&f, &AT(space->data, m, 0, t), &term) : -1;
        if (count < 0 || !isfinite(term)) return DSGE_FAILURE;
        if (t >= space->presample) *log_likelihood -= term / 2;
        if (t == 0 && space->first_is_wide) memset(f.largest, 0, (size_t)m * sizeof(double));

        for (int i = 0; i < n; i++) {
            state[i] = f.mean[i];
            for (int j = 0; j < count; j++) AT(gain, n, i, j) = AT(f.joint, order, i, n + f.used[j]);
            for (int j = 0; j < n; j++) AT(p, n, i, j) = (AT(f.joint, order, i, j) + AT(f.joint, order, j, i)) / 2;
        }
        if (n > 0 && count > 0) lapack.dtrsm("R", "U", "N", "N", &n, &count, &one, f.upper, &m, gain, &n, 1, 1, 1, 1);
        multiply("N", "N", n, 1, count, 1, gain, n, f.surprise, m, 1, state, n);
        multiply("N", "T", n, n, count, -1, gain, n, gain, n, 1, p, n);

        multiply("N", "N", order, 1, n, 1, space->transition, order, state, n, 0, f.mean, order);
        multiply("N", "N", order, n, n, 1, space->transition, order, p, n, 0, half, order);
        memcpy(f.joint, space->noise, area * sizeof(double));
        multiply("N", "T", order, order, n, 1, half, order, space->transition, order, 1, f.joint, order);
    }
    return DSGE_OK;
}

int dsge_kalman(const dsge_state_space *space, double *log_likelihood) {
    pool memory = {0};
    lapack_enter();
    int status = kalman(&memory, space, log_likelihood);
    lapack_leave();
    pool_release(&memory);
    return status;
}
