// A thread solves through dlopen, closes the library, and only then ends. Usage: unload LIBRARY
#define _POSIX_C_SOURCE 200809L
#include "../c/check.h"

#include <dlfcn.h>
#include <pthread.h>

#define CALL(function, ...) ((__typeof__(&function))dlsym(library, #function))(__VA_ARGS__)

static void *use_and_close(void *path) {
    void *library = dlopen(path, RTLD_NOW);
    if (!library) FAIL("%s\n", dlerror());
    snugpack_solver *solver = CALL(snugpack_solver_new, );
    for (int side = 1; side <= 16; side++) {
        CHECK_OK(CALL(snugpack_add_rect, solver, side, side, 0, NULL));
    }
    CHECK_OK(CALL(snugpack_set_threads, solver, 2));
    CHECK_OK(CALL(snugpack_solve, solver, NULL, NULL));
    CHECK_EQ(CALL(snugpack_solver_status, solver), SNUGPACK_STATUS_OPTIMAL);
    CALL(snugpack_solver_free, solver);
    CHECK(!dlclose(library));
    return NULL;
}

int main(int argc, char **argv) {
    CHECK_EQ(argc, 2);
    for (int round = 0; round < 3; round++) {
        pthread_t thread;
        CHECK(!pthread_create(&thread, NULL, use_and_close, argv[1]) && !pthread_join(thread, NULL));
    }
    return 0;
}
