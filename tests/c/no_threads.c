// Where no thread can start, a solve goes on alone.
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <errno.h>
#include <pthread.h>

static int refusals;

// On Linux this takes the place of the system's, for the library too.
int pthread_create(pthread_t *thread, const pthread_attr_t *how, void *(*job)(void *), void *data) {
    (void)thread, (void)how, (void)job, (void)data;
    refusals++;
    return EAGAIN;
}

int main(void) {
    snugpack_solver *solver = squares(18);
    CHECK_OK(snugpack_set_threads(solver, 4));
    CHECK_TEXT(optimum(solver), "2139");
#ifdef __linux__
    CHECK(refusals > 0);
#endif
    snugpack_solver_free(solver);
    return 0;
}
