#include "pool.h"

#include <stdlib.h>
#include <string.h>

static void *take(pool *memory, size_t count, size_t size) {
    void *block = memory->count < (int)(sizeof memory->blocks / sizeof *memory->blocks) ? calloc(count + 1, size) : NULL;
    if (block) memory->blocks[memory->count++] = block;
    else memory->failed = 1;
    return block;
}

double *pool_doubles(pool *memory, int rows, int columns) { return take(memory, (size_t)rows * (size_t)columns, sizeof(double)); }

int *pool_ints(pool *memory, int count) { return take(memory, (size_t)count, sizeof(int)); }

double *pool_copy(pool *memory, const double *source, int rows, int columns) {
    double *copy = pool_doubles(memory, rows, columns);
    if (copy && rows > 0 && columns > 0) memcpy(copy, source, (size_t)rows * (size_t)columns * sizeof(double));
    return copy;
}

void pool_release(pool *memory) {
    while (memory->count > 0) free(memory->blocks[--memory->count]);
}
