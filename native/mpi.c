/* Messages between ranks. It is a library of its own, so that nothing else needs MPI. MPI's default error handler ends the whole
 * job on any failure, so no call here returns one. */
#define _POSIX_C_SOURCE 200809L
#include "dsgefast_native.h"

#include <mpi.h>

#ifdef _WIN32
#include <windows.h>
static void rest(void) { Sleep(1); }
#else
#include <time.h>
static void rest(void) { nanosleep(&(struct timespec){0, 100000}, NULL); }
#endif

/* False where MPI cannot be called from one thread after another. */
DSGE_EXPORT int dsge_mpi_start(int *rank, int *size) {
    int level;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, rank);
    MPI_Comm_size(MPI_COMM_WORLD, size);
    return level >= MPI_THREAD_SERIALIZED;
}

DSGE_EXPORT void dsge_mpi_finish(void) { MPI_Finalize(); }

DSGE_EXPORT void dsge_mpi_send(int rank, const void *bytes, int length) { MPI_Send(bytes, length, MPI_BYTE, rank, 0, MPI_COMM_WORLD); }

/* The length of a rank's next message. A blocking probe would spin, and take a core from a rank that shares it. */
DSGE_EXPORT int dsge_mpi_await(int rank) {
    MPI_Status status;
    int has_come = 0, length;
    for (double start = MPI_Wtime(); !has_come;) {
        MPI_Iprobe(rank, 0, MPI_COMM_WORLD, &has_come, &status);
        if (!has_come && MPI_Wtime() - start > 0.005) rest();
    }
    MPI_Get_count(&status, MPI_BYTE, &length);
    return length;
}

DSGE_EXPORT void dsge_mpi_receive(int rank, void *bytes, int length) {
    MPI_Recv(bytes, length, MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}
