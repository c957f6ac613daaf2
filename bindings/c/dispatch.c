/* Code that is compiled ahead of time has one vector width. This loads the widest build beside it that the processor can run. */
#define _GNU_SOURCE
#include "dsgefast.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <pthread.h>
#endif

static void *core;
static const char *instruction_set = "baseline";
static char failure[4400];

static const char *choose(void) {
    const char *most = getenv("DSGEFAST_CPU");
    int avx2 = 0, avx512 = 0;
#if defined(_M_X64)
    avx2 = IsProcessorFeaturePresent(PF_AVX2_INSTRUCTIONS_AVAILABLE);
    avx512 = IsProcessorFeaturePresent(PF_AVX512F_INSTRUCTIONS_AVAILABLE);
#elif defined(__x86_64__)
    avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
    avx512 = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") &&
             __builtin_cpu_supports("avx512vl");
#endif
    if (!avx2 || (most && !strcmp(most, "baseline"))) return "baseline";
    return !avx512 || (most && !strcmp(most, "avx2")) ? "avx2" : "avx512";
}

static void *open_beside(const char *part) {
    char own[4096] = "", path[4200];
#ifdef _WIN32
    HMODULE module;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, failure, &module);
    GetModuleFileNameA(module, own, sizeof own);
#else
    Dl_info info;
    if (dladdr(failure, &info)) snprintf(own, sizeof own, "%s", info.dli_fname);
#endif
    const char *name = own;
    for (const char *c = own; *c; c++)
        if (*c == '/' || *c == '\\') name = c + 1;
    snprintf(path, sizeof path, "%.*s" CORE_PREFIX "dsgefast_%s" CORE_SUFFIX, (int)(name - own), own, part);
    snprintf(failure, sizeof failure, "%s cannot be loaded.", path);
#ifdef _WIN32
    return LoadLibraryA(path);
#else
    return dlopen(path, RTLD_NOW | RTLD_LOCAL);
#endif
}

static void load(void) {
    open_beside("native"); /* The core asks for it by name alone, and then finds it loaded. */
    core = open_beside(instruction_set = choose());
}

#ifdef _WIN32
static BOOL CALLBACK load_once(PINIT_ONCE once, PVOID parameter, PVOID *context) {
    (void)once, (void)parameter, (void)context;
    load();
    return TRUE;
}

static void *find(const char *name) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, load_once, NULL, NULL);
    return core ? (void *)GetProcAddress(core, name) : NULL;
}
#else
static void *find(const char *name) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return core ? dlsym(core, name) : NULL;
}
#endif

const char *dsgefast_version(void) { return VERSION; }

const char *dsgefast_instruction_set(void) {
    find("dsgefast_free");
    return instruction_set;
}

const char *dsgefast_last_error(void) {
    const char *(*target)(void) = (const char *(*)(void))find("dsgefast_last_error");
    return target ? target() : failure;
}

#define FORWARD(name, parameters, arguments)                             \
    int dsgefast_##name parameters {                                     \
        static _Thread_local int(*target) parameters;                    \
        if (!target) target = (int(*) parameters)find("dsgefast_" #name); \
        return target ? target arguments : DSGEFAST_FAILED;              \
    }

typedef dsgefast_matrix M;
typedef dsgefast_handle H;

FORWARD(free, (H a), (a))
FORWARD(model_load, (const char *a, H *b), (a, b))
FORWARD(model_parse, (const char *a, H *b), (a, b))
FORWARD(posterior_load, (H a, const char *b, H *c), (a, b, c))
FORWARD(posterior_create, (H a, M b, H *c), (a, b, c))
FORWARD(count, (H a, int b, int *c), (a, b, c))
FORWARD(name, (H a, int b, int c, char *d, int e), (a, b, c, d, e))
FORWARD(starting_values, (H a, M b), (a, b))
FORWARD(evaluate, (H a, M b, M c, dsgefast_evaluation *d), (a, b, c, d))
FORWARD(evaluate_batch, (H a, M b, int c, dsgefast_evaluation *d, int e), (a, b, c, d, e))
FORWARD(solve, (H a, M b, int *c, M d, M e, M f), (a, b, c, d, e, f))
FORWARD(smooth, (H a, M b, M c, M d), (a, b, c, d))
FORWARD(solve_structural, (M a, M b, M c, M d, M e, double f, int *g, M h, M i, M j), (a, b, c, d, e, f, g, h, i, j))
FORWARD(solve_klein, (M a, M b, M c, M d, int e, double f, int *g, M h, M i, M j, M k), (a, b, c, d, e, f, g, h, i, j, k))
FORWARD(gensys, (M a, M b, M c, M d, M e, double f, dsgefast_gensys_verdict *g, M h, M i, M j, M k, M l, M m, M n),
        (a, b, c, d, e, f, g, h, i, j, k, l, m, n))
FORWARD(qz, (M a, M b, double c, int *d, int *e, M f, M g, M h, M i, M j), (a, b, c, d, e, f, g, h, i, j))
FORWARD(lyapunov, (M a, M b, M c), (a, b, c))
FORWARD(state_space, (M a, M b, M c, M d, M e, M f, int g, M h, dsgefast_evaluation *i, M j, M k), (a, b, c, d, e, f, g, h, i, j, k))
FORWARD(structural_create, (int a, int b, const int *c, M d, const int *e, M f, int g, H *h), (a, b, c, d, e, f, g, h))
FORWARD(structural_evaluate, (H a, M b, M c, dsgefast_evaluation *d), (a, b, c, d))
