// A busy handle refuses every caller, and separate handles share nothing.
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <pthread.h>

static void *try_everything(void *solver) {
    snugpack_number number;
    CHECK_EQ(snugpack_add_rect(solver, 1, 1, 0, NULL), SNUGPACK_ERROR_BUSY);
    CHECK_EQ(snugpack_set_width(solver, 99), SNUGPACK_ERROR_BUSY);
    CHECK_EQ(snugpack_set_threads(solver, 3), SNUGPACK_ERROR_BUSY);
    CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_BUSY);
    CHECK_EQ(snugpack_solver_objective(solver, &number), SNUGPACK_ERROR_BUSY);
    CHECK_RESULT(solver, UNKNOWN, NONE);
    CHECK_DETAIL(solver, "busy");
    snugpack_solver_free(solver);
    return NULL;
}

static void on_another_thread(void *(*job)(void *), void *argument) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, job, argument));
    CHECK(!pthread_join(thread, NULL));
}

static pthread_t caller;

static int intrude(const snugpack_solution *solution, void *solver) {
    CHECK(pthread_equal(pthread_self(), caller));
    try_everything(solver);
    on_another_thread(try_everything, solver);
    check_squares(solution, 7);

    snugpack_solver *other = squares(4);
    CHECK_TEXT(optimum(other), "35");
    snugpack_solver_free(other);
    return 0;
}

static void a_busy_handle_is_unharmed(void) {
    snugpack_solver *solver = squares(7);
    CHECK_OK(snugpack_set_threads(solver, 2));
    CHECK_OK(snugpack_solve(solver, intrude, solver));
    CHECK_EQ(snugpack_solver_answers(solver), 2);
    CHECK_TEXT(optimum(solver), "154");
    snugpack_solver_free(solver);
}

static void *cancel(void *token) {
    CHECK_OK(snugpack_cancel_token_cancel(token));
    return NULL;
}

static int cancel_from_afar(const snugpack_progress *progress, void *token) {
    CHECK(pthread_equal(pthread_self(), caller));
    if (snugpack_progress_nodes(progress) > 0) on_another_thread(cancel, token);
    return 0;
}

static void another_thread_cancels(void) {
    snugpack_solver *solver = squares(TOO_MANY_SQUARES);
    snugpack_cancel_token *token = snugpack_cancel_token_new();
    CHECK_OK(snugpack_set_threads(solver, 2));
    CHECK_OK(snugpack_set_cancel_token(solver, token));
    CHECK_OK(snugpack_set_progress_callback(solver, cancel_from_afar, token));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, CANCELLED);
    snugpack_cancel_token_free(token);
    snugpack_solver_free(solver);
}

static void *solve(void *solver) {
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    return NULL;
}

static void handles_run_side_by_side_on_small_stacks(void) {
    enum { COUNT = 4 };
    snugpack_solver *solvers[COUNT];
    pthread_t threads[COUNT];
    pthread_attr_t small_stack;
    CHECK(!pthread_attr_init(&small_stack) && !pthread_attr_setstacksize(&small_stack, 128 << 10));
    for (int i = 0; i < COUNT; i++) {
        solvers[i] = squares(10);
        CHECK(!pthread_create(&threads[i], &small_stack, solve, solvers[i]));
    }
    for (int i = 0; i < COUNT; i++) {
        CHECK(!pthread_join(threads[i], NULL));
        CHECK_RESULT(solvers[i], OPTIMAL, COMPLETE);
        CHECK_EQ(snugpack_solution_width(kept(solvers[i], 0)), 27);
        CHECK_EQ(snugpack_solver_nodes(solvers[i]), snugpack_solver_nodes(solvers[0]));
    }
    for (int i = 0; i < COUNT; i++) snugpack_solver_free(solvers[i]);
    pthread_attr_destroy(&small_stack);
}

int main(void) {
    caller = pthread_self();
    a_busy_handle_is_unharmed();
    another_thread_cancels();
    handles_run_side_by_side_on_small_stacks();
    return 0;
}
