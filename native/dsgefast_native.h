/* The LAPACK engine. Matrices are column-major without padding, and any size may be zero.
 * After one successful dsge_load_lapack, every function may be called from many threads at once. */
#ifndef DSGEFAST_NATIVE_H
#define DSGEFAST_NATIVE_H

#ifdef _WIN32
#define DSGE_EXPORT __declspec(dllexport)
#else
#define DSGE_EXPORT __attribute__((visibility("default")))
#endif

/* The values of SolveStatus in C#. */
enum { DSGE_OK = 0, DSGE_INDETERMINATE = 1, DSGE_NO_STABLE_SOLUTION = 2, DSGE_SINGULAR = 3, DSGE_FAILURE = 5 };

/* Loads and tests the library named by `path`, or else the best that is installed.
 * Returns 1 and its description, or 0 and the reason, in `text`. */
DSGE_EXPORT int dsge_load_lapack(const char *path, char *text, int capacity);

/* lagged s(t-1) + current y(t) + lead f(t+1) + impact e(t) = 0, where s and f are parts of y. */
typedef struct {
    int variables, states, forwards, shocks;
    const int *state_variables, *forward_variables;
    const double *coefficients; /* [lagged current lead impact], a row for each equation */
    double cutoff;              /* roots of smaller modulus are stable */
} dsge_model;

/* Fills `rule` with [P Q] of y(t) = P s(t-1) + Q e(t). Where the states + forwards roots are found, `roots` takes all real parts
 * and then all imaginary parts, and `explosive` their count beyond the cutoff; else it is -1. */
DSGE_EXPORT int dsge_solve(const dsge_model *model, double *rule, double *roots, int *explosive);

/* Overwrites a and b with s and t of a = q s z' and b = q t z', with the finite roots of modulus below `cutoff` first.
 * `roots` takes the real parts of the numerators, their imaginary parts, and the denominators. */
DSGE_EXPORT int dsge_qz(int n, double *a, double *b, double cutoff, double *q, double *z, double *roots, int *stable_roots);

/* Solves P = A P A' + Q, overwriting Q, on the part of the state that the roots of modulus up to `cutoff` span.
 * The first `*unit_roots` columns of the orthogonal `basis` span the invariant subspace of the other roots, on which P is zero. */
DSGE_EXPORT int dsge_lyapunov(int n, const double *a, double *q, double cutoff, double *basis, int *unit_roots);

/* [s(t); y(t)] = transition s(t-1) + noise(t). */
typedef struct {
    int states, observables, periods, presample;
    const double *transition; /* states + observables by states */
    const double *noise;      /* its covariance, measurement errors included */
    const double *first;      /* the covariance of [s; y] in the first period, whose mean is zero */
    const double *data;       /* observables by periods, less their means; NaN where missing */
    int first_is_wide;        /* whether `first` says nothing about the size of the data */
} dsge_state_space;

DSGE_EXPORT int dsge_kalman(const dsge_state_space *space, double *log_likelihood);

#endif
