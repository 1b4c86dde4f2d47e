// A host that is short of stack, threads or address space gets an answer or an error code.
#define _GNU_SOURCE
#include "cap.h"

#include <glob.h>
#include <pthread.h>
#include <time.h>

enum { KINDS = 6 };

// Squares, strips, jobs in both modes, buffers and large sides: between them, every search.
static snugpack_solver *instance(int kind, size_t count) {
    snugpack_solver *solver = snugpack_solver_new();
    unsigned seed = 1;
    snugpack_error error = SNUGPACK_OK;
    for (size_t i = 0; i < count && !error; i++) {
        int most = kind == 5 ? 1000000 : 20;
        int64_t width = 1 + rand_r(&seed) % most, height = 1 + rand_r(&seed) % most;
        error = snugpack_add_rect(solver, width, kind ? height : width, kind == 1, NULL);
        int64_t start = rand_r(&seed) % (int)count;
        if (!error && (kind == 2 || kind == 3)) error = snugpack_set_rect_release(solver, i, start);
        if (!error && kind == 4) error = snugpack_set_rect_x(solver, i, start);
    }
    CHECK(!error || error == SNUGPACK_ERROR_OUT_OF_MEMORY);
    if (kind == 1 || kind == 4) CHECK_OK(snugpack_set_width(solver, 60 + (int64_t)count));
    if (kind == 2 || kind == 3) CHECK_OK(snugpack_set_height(solver, 31));
    CHECK_OK(snugpack_set_cumulative(solver, kind == 3));
    CHECK_OK(snugpack_set_time_limit(solver, 0.05));
    return solver;
}

static void *solve_every_kind(void *unused) {
    for (int variant = 0; variant < 4 * KINDS; variant++) {
        static const size_t counts[] = {28, 20, 200, 5000};
        snugpack_solver *solver = instance(variant % KINDS, counts[variant / KINDS]);
        CHECK_OK(snugpack_set_strategy(solver, variant / KINDS == 1));
        CHECK_OK(snugpack_solve(solver, NULL, NULL));
        snugpack_solver_free(solver);
    }
    return unused;
}

static void a_small_stack_is_enough(void) {
    pthread_t thread;
    pthread_attr_t small;
    CHECK(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, 128 * 1024));
    CHECK(!pthread_create(&thread, &small, solve_every_kind, NULL) && !pthread_join(thread, NULL));
    pthread_attr_destroy(&small);
}

// Counted by name, since a checker may have threads of its own.
static int helpers(void) {
    glob_t paths;
    int count = 0;
    CHECK(!glob("/proc/self/task/*/comm", 0, NULL, &paths));
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        char name[32];
        FILE *file = fopen(paths.gl_pathv[i], "r");
        if (!file) continue;
        count += fgets(name, sizeof name, file) && !strcmp(name, "snugpack\n");
        fclose(file);
    }
    globfree(&paths);
    return count;
}

static int stop_with_company(const snugpack_progress *progress, void *unused) {
    (void)progress, (void)unused;
    return helpers() >= 3;
}

static void no_thread_outlives_its_solve(void) {
    snugpack_solver *solver = squares(TOO_MANY_SQUARES);
    CHECK_OK(snugpack_set_threads(solver, 4));
    CHECK_OK(snugpack_set_progress_callback(solver, stop_with_company, NULL));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, CALLBACK);
    // The kernel lists a joined thread for a moment longer.
    for (int tries = 0; tries < 1000 && helpers(); tries++) {
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    CHECK_EQ(helpers(), 0);
    snugpack_solver_free(solver);
}

static void little_address_space_is_no_abort(void) {
    int refused = 0, solved = 0;
    for (long megabytes = 2; megabytes <= 128; megabytes *= 4) {
        for (int variant = 0; variant < 2 * KINDS; variant++) {
            snugpack_solver *solver = instance(variant % KINDS, variant < KINDS ? 100 : 30000);
            CHECK_OK(snugpack_set_threads(solver, 4));
            cap(megabytes);
            snugpack_error error = snugpack_solve(solver, NULL, NULL);
            lift_cap();
            CHECK(!error || error == SNUGPACK_ERROR_OUT_OF_MEMORY);
            error ? refused++ : solved++;
            snugpack_solver_free(solver);
        }
    }
    CHECK(refused && solved);

    snugpack_solver *solver = squares(16);
    CHECK_OK(snugpack_set_threads(solver, 4));
    cap(32);
    CHECK_TEXT(optimum(solver), "1512");
    lift_cap();
    snugpack_solver_free(solver);
}

// This goes first, since the heap that earlier solves have freed could hold all the rectangles.
static void a_full_heap_refuses_a_rectangle(void) {
    snugpack_solver *solver = snugpack_solver_new();
    snugpack_error error = SNUGPACK_OK;
    cap(1);
    while (!error) error = snugpack_add_rect(solver, 1, 1, 0, NULL);
    lift_cap();
    CHECK_EQ(error, SNUGPACK_ERROR_OUT_OF_MEMORY);
    snugpack_solver_free(solver);
}

int main(void) {
    // A checker of memory needs address space of its own.
    if (!getenv("SNUGPACK_C_RUNNER")) {
        a_full_heap_refuses_a_rectangle();
        little_address_space_is_no_abort();
    }
    no_thread_outlives_its_solve();
    a_small_stack_is_enough();
    return 0;
}
