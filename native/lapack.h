/* The routines in use, bound at run time. Integers have 32 bits, and each character argument has a hidden length at the end. */
#ifndef DSGEFAST_LAPACK_H
#define DSGEFAST_LAPACK_H

#include <stddef.h>

typedef const char *flag;
typedef const int *size;
typedef const double *input;

typedef struct {
    void (*dgemm)(flag, flag, size, size, size, input, input, size, input, size, input, double *, size, size_t, size_t);
    void (*dtrsm)(flag, flag, flag, flag, size, size, input, input, size, double *, size, size_t, size_t, size_t, size_t);
    void (*dgeqrf)(size, size, double *, size, double *, double *, size, int *);
    void (*dormqr)(flag, flag, size, size, size, double *, size, input, double *, size, double *, size, int *, size_t, size_t);
    void (*dgetrf)(size, size, double *, size, int *, int *);
    void (*dgetrs)(flag, size, size, input, size, const int *, double *, size, int *, size_t);
    void (*dgecon)(flag, size, input, size, input, double *, double *, int *, int *, size_t);
    void (*dgees)(flag, flag, void *, size, double *, size, int *, double *, double *, double *, size, double *, size, int *, int *,
                  size_t, size_t);
    void (*dtrsen)(flag, flag, const int *, size, double *, size, double *, size, double *, double *, int *, double *, double *,
                   double *, size, int *, size, int *, size_t, size_t);
    void (*dgges)(flag, flag, flag, void *, size, double *, size, double *, size, int *, double *, double *, double *, double *, size,
                  double *, size, double *, size, int *, int *, size_t, size_t, size_t);
    void (*dtgsen)(size, const int *, const int *, const int *, size, double *, size, double *, size, double *, double *, double *,
                   double *, size, double *, size, int *, double *, double *, double *, double *, size, int *, size, int *);
} lapack_routines;

extern lapack_routines lapack;

/* Every use of `lapack` lies between these two calls. */
void lapack_enter(void);
void lapack_leave(void);

/* c = alpha op(a) op(b) + beta c, for any sizes including zero. */
void multiply(flag op_a, flag op_b, int rows, int columns, int depth, double alpha, input a, int lda, input b, int ldb, double beta,
              double *c, int ldc);

/* LAPACK can loop for ever, or end the process, on a NaN. */
int all_finite(const double *values, size_t count);

#endif
