// A forked child can go on with an idle solver, even while another thread of its parent solves.
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static enum { STARTING, SOLVING, FORKED } stage;

static void reach(int next) {
    pthread_mutex_lock(&lock);
    stage = next;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
}

static void await(int wanted) {
    pthread_mutex_lock(&lock);
    while ((int)stage != wanted) pthread_cond_wait(&changed, &lock);
    pthread_mutex_unlock(&lock);
}

static int stop_after_the_fork(const snugpack_progress *progress, void *unused) {
    (void)progress, (void)unused;
    if (stage == STARTING) reach(SOLVING);
    await(FORKED);
    return 1;
}

static void *solve(void *solver) {
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    return NULL;
}

// In a child, `idle` must solve, and `busy`, unless it is NULL, must be refused.
static void check_in_a_child(snugpack_solver *idle, snugpack_solver *busy) {
    int status;
    pid_t child = fork();
    CHECK(child >= 0);
    if (!child) {
        if (busy) CHECK_EQ(snugpack_solve(busy, NULL, NULL), SNUGPACK_ERROR_BUSY);
        CHECK_TEXT(optimum(idle), "1512");
        // At an exit, a leak checker would report the busy solver.
        execlp("true", "true", (char *)NULL);
        FAIL("there is no program `true`\n");
    }
    CHECK(waitpid(child, &status, 0) == child);
    CHECK_EQ(status, 0);
}

int main(void) {
    snugpack_solver *idle = squares(16), *busy = squares(TOO_MANY_SQUARES);
    CHECK_OK(snugpack_set_threads(idle, 2));
    CHECK_TEXT(optimum(idle), "1512");
    check_in_a_child(idle, NULL);

    // Neither qemu nor the race detector can start a thread in the child of several threads.
    CHECK_OK(snugpack_set_threads(idle, 1));
    CHECK_OK(snugpack_set_progress_callback(busy, stop_after_the_fork, NULL));
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, solve, busy));
    await(SOLVING);
    check_in_a_child(idle, busy);
    reach(FORKED);
    CHECK(!pthread_join(thread, NULL));
    snugpack_solver_free(idle);
    snugpack_solver_free(busy);
    return 0;
}
