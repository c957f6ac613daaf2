#include "lapack.h"
#include "dsgefast_native.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
static SRWLOCK mutex = SRWLOCK_INIT;
#define LOCK() AcquireSRWLockExclusive(&mutex)
#define UNLOCK() ReleaseSRWLockExclusive(&mutex)
#define OPEN(name) ((void *)LoadLibraryA(name))
#define FIND(library, name) ((void *)GetProcAddress((HMODULE)(library), name))
static const char *const candidates[] = {"mkl_rt.2.dll", "mkl_rt.dll", "libopenblas.dll", "openblas.dll", "liblapack.dll"};
#else
#include <dlfcn.h>
#include <pthread.h>
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
#define LOCK() pthread_mutex_lock(&mutex)
#define UNLOCK() pthread_mutex_unlock(&mutex)
#define OPEN(name) dlopen(name, RTLD_LAZY | RTLD_LOCAL)
#define FIND(library, name) dlsym(library, name)
#ifdef __APPLE__
static const char *const candidates[] = {"libmkl_rt.dylib", "libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
                                         "/System/Library/Frameworks/Accelerate.framework/Accelerate", "liblapack.dylib"};
#else
static const char *const candidates[] = {"libmkl_rt.so.2", "libmkl_rt.so", "libopenblas.so.0", "libopenblas.so", "liblapack.so.3",
                                         "liblapack.so"};
#endif
#endif

lapack_routines lapack;

/* A serial OpenBLAS may be built without locking, and cannot be asked. It then gives wrong numbers to concurrent callers. */
static int one_caller_at_a_time;

/* MKL and OpenMP builds keep their thread count for each calling thread. */
static int (*set_local_mkl_threads)(int);
static void (*set_openmp_threads)(int);

void lapack_enter(void) {
    if (set_local_mkl_threads) set_local_mkl_threads(1);
    if (set_openmp_threads) set_openmp_threads(1);
    if (one_caller_at_a_time) LOCK();
}

void lapack_leave(void) {
    if (one_caller_at_a_time) UNLOCK();
}

void multiply(flag op_a, flag op_b, int rows, int columns, int depth, double alpha, input a, int lda, input b, int ldb, double beta,
              double *c, int ldc) {
    if (rows == 0 || columns == 0) return;
    lda = lda > 0 ? lda : 1;
    ldb = ldb > 0 ? ldb : 1;
    lapack.dgemm(op_a, op_b, &rows, &columns, &depth, &alpha, a, &lda, b, &ldb, &beta, c, &ldc, 1, 1);
}

int all_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i])) return 0;
    return 1;
}

/* ISO C has no cast from an object pointer to a function pointer. */
static int bind_symbol(void *library, const char *name, void *slot) {
    void *address = FIND(library, name);
    memcpy(slot, &address, sizeof address);
    return address != NULL;
}

#define BIND(name) bind_symbol(library, #name "_", &lapack.name)

/* k(t) = 0.5 k(t-1) + e(t) and p(t) = 0.5 p(t+1) + k(t) give p = 4/3 k. */
static int passes_self_test(void) {
    static const int state = 0, forward = 1;
    static const double coefficients[] = {-0.5, 0, 1, -1, 0, 1, 0, -0.5, -1, 0};
    const dsge_model model = {2, 1, 1, 1, &state, &forward, coefficients, 1};
    double rule[4], roots[4];
    int explosive;
    return dsge_solve(&model, rule, roots, &explosive) == DSGE_OK && fabs(rule[1] - 2.0 / 3) < 1e-12 && fabs(rule[3] - 4.0 / 3) < 1e-12;
}

/* Returns the reason why the library will not do, or NULL with its description in `text`. */
static const char *try_library(const char *name, char *text, int capacity) {
    void *library = OPEN(name);
    if (!library) return "cannot be loaded";
    if (!(BIND(dgemm) && BIND(dtrsm) && BIND(dgeqrf) && BIND(dormqr) && BIND(dgetrf) && BIND(dgetrs) && BIND(dgecon) && BIND(dgees) &&
          BIND(dtrsen) && BIND(dgges) && BIND(dtgsen)))
        return "lacks some LAPACK or BLAS routines";

    const char *(*configuration)(void);
    int (*threading)(void);
    void (*set_threads)(int);
    const char *kind = bind_symbol(library, "MKL_Set_Num_Threads_Local", &set_local_mkl_threads) ? "MKL" : "LAPACK";
    one_caller_at_a_time = 0;
    set_openmp_threads = NULL;
    if (bind_symbol(library, "openblas_get_config", &configuration) && bind_symbol(library, "openblas_get_parallel", &threading) &&
        bind_symbol(library, "openblas_set_num_threads", &set_threads)) {
        kind = configuration();
        if (strstr(kind, "USE64BITINT")) return "uses 64-bit integers";
        set_threads(1);
        one_caller_at_a_time = threading() == 0;
        if (threading() == 2) set_openmp_threads = set_threads;
    }
    if (!passes_self_test()) return "gives wrong answers";
    snprintf(text, (size_t)capacity, "%s (%s%s)", kind, name, one_caller_at_a_time ? ", one caller at a time" : "");
    return NULL;
}

int dsge_load_lapack(const char *path, char *text, int capacity) {
    if (path && *path) {
        const char *reason = try_library(path, text, capacity);
        if (reason) snprintf(text, (size_t)capacity, "%s %s", path, reason);
        return !reason;
    }
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++)
        if (!try_library(candidates[i], text, capacity)) return 1;
    snprintf(text, (size_t)capacity, "no working LAPACK library was found");
    return 0;
}
