/* Scratch memory for one call, released all at once. */
#ifndef DSGEFAST_POOL_H
#define DSGEFAST_POOL_H

#include <stddef.h>

typedef struct {
    void *blocks[32];
    int count;
    int failed; /* set where a request returned NULL; check it once after a group of them */
} pool;

/* A zeroed rows by columns array, also valid when empty. */
double *pool_doubles(pool *memory, int rows, int columns);
int *pool_ints(pool *memory, int count);
double *pool_copy(pool *memory, const double *source, int rows, int columns);
void pool_release(pool *memory);

/* The entry of a column-major matrix. */
#define AT(matrix, rows, i, j) ((matrix)[(size_t)(j) * (size_t)(rows) + (size_t)(i)])

#endif
