/* Drives native/ on seeded problems of every small size, with buffers of exactly the documented length, for the sanitisers to watch. */
#include "../../native/dsgefast_native.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *blocks[64];
static int taken, solved;

static void *keep(size_t bytes) { return blocks[taken++] = calloc(1, bytes); }

static double *draw(int count, double size) {
    double *values = keep((size_t)count * sizeof(double));
    for (int i = 0; i < count; i++) values[i] = size * (2.0 * rand() / RAND_MAX - 1);
    return values;
}

static double *identity(int n) {
    double *values = draw(n * n, 0);
    for (int i = 0; i < n; i++) values[i * n + i] = 1;
    return values;
}

static double *copy(const double *values, int count) { return memcpy(draw(count, 0), values, (size_t)count * sizeof(double)); }

/* One entry of left middle right'. */
static double sandwich(int n, const double *left, const double *middle, const double *right, int entry) {
    double sum = 0;
    for (int k = 0; k < n * n; k++) sum += left[k % n * n + entry % n] * middle[k] * right[k / n * n + entry / n];
    return sum;
}

static void solve(int n, int states, int forwards, int shocks) {
    int *first = keep((size_t)states * sizeof(int)), *last = keep((size_t)forwards * sizeof(int)), explosive;
    for (int i = 0; i < states; i++) first[i] = i;
    for (int i = 0; i < forwards; i++) last[i] = n - forwards + i;
    double *all = draw(n * (states + n + forwards + shocks), 0.4), *rule = draw(n * (states + shocks), 0);
    for (int i = 0; i < n; i++) all[(states + i) * n + i] += 1;
    if (dsge_solve(&(dsge_model){n, states, forwards, shocks, first, last, all, 1}, rule, draw(2 * (states + forwards), 0), &explosive)) return;
    solved++;
    for (int k = 0; k < n * states; k++) {
        double residual = all[k];
        for (int j = 0; j < n; j++) residual += all[(states + j) * n + k % n] * rule[k / n * n + j];
        for (int j = 0; j < forwards * states; j++)
            residual += all[(states + n + j / states) * n + k % n] * rule[j % states * n + last[j / states]] * rule[k / n * n + j % states];
        assert(fabs(residual) < 1e-7);
    }
}

static void decompose(int n) {
    int count;
    double *a = draw(n * n, 0.9 / (n + 1)), *s = copy(a, n * n), *q = draw(n * n, 0), *z = draw(n * n, 0), *p = identity(n);
    assert(dsge_qz(n, s, draw(n * n, 0.9 / (n + 1)), 1, q, z, draw(3 * n, 0), &count) == DSGE_OK);
    for (int k = 0; k < n * n; k++) assert(fabs(sandwich(n, q, s, z, k) - a[k]) < 1e-12);
    assert(dsge_lyapunov(n, a, p, 1, z, &count) == DSGE_OK && count == 0);
    for (int k = 0; k < n * n; k++) assert(fabs(sandwich(n, a, p, a, k) + (k % (n + 1) == 0) - p[k]) < 1e-12);
    assert(dsge_lyapunov(n, draw(n * n, 1), identity(n), 0.999, z, &count) == DSGE_OK);
    assert(n == 0 || dsge_qz(n, draw(n * n, NAN), s, 1, q, z, draw(3 * n, 0), &count) == DSGE_FAILURE);
}

static void filter(int n, int m, int periods) {
    double *data = draw(m * periods, 1), value;
    if (periods > 1) data[m] = NAN;
    dsge_state_space space = {n, m, periods, 0, draw((n + m) * n, 0.3), identity(n + m), identity(n + m), data, 0};
    assert(dsge_kalman(&space, &value) == DSGE_OK && value <= 0);
}

int main(void) {
    char text[512];
    assert(dsge_load_lapack(NULL, text, sizeof text));
    for (int trial = 0; trial < 3000; trial++) {
        int n = trial % 100 == 99 ? 40 : trial % 10;
        solve(n, rand() % (n + 1), rand() % (n + 1), rand() % 3);
        decompose(n);
        filter(n, 1 + rand() % 4, rand() % 6);
        while (taken > 0) free(blocks[--taken]);
    }
    assert(solved > 1000);
}
