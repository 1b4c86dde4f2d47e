// Eight threads solve on their own handles while another cancels them at random: soak [SOLVES]
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <pthread.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { USERS = 8, ROUNDS = 10, FEWEST = 8, MOST = 17 };
static const int64_t LEAST_AREAS[] = {210, 300, 405, 513, 667, 836, 1035, 1265, 1512, 1794};

typedef struct {
    snugpack_solver *solver;
    snugpack_cancel_token *token;
    unsigned seed;
    long solves, cancelled;
} user;

static user users[USERS];
static long solves_in_a_round;
static snugpack_cancel_token *round_is_over;

static void *use(void *data) {
    user *self = data;
    for (long i = 0; i < solves_in_a_round; i++, self->solves++) {
        int count = FEWEST + rand_r(&self->seed) % (MOST - FEWEST + 1);
        CHECK_OK(snugpack_clear_rects(self->solver));
        for (int side = 1; side <= count; side++) {
            CHECK_OK(snugpack_add_rect(self->solver, side, side, 0, NULL));
        }
        CHECK_OK(snugpack_set_threads(self->solver, 1 + (uint32_t)rand_r(&self->seed) % 2));
        CHECK_OK(snugpack_cancel_token_reset(self->token));
        CHECK_OK(snugpack_solve(self->solver, NULL, NULL));
        const snugpack_solution *best = kept(self->solver, 0);
        int64_t area = snugpack_solution_width(best) * snugpack_solution_height(best);
        int is_optimal = snugpack_solver_status(self->solver) == SNUGPACK_STATUS_OPTIMAL;
        int is_cancelled = snugpack_solver_stop_reason(self->solver) == SNUGPACK_STOP_CANCELLED;
        check_squares(best, (size_t)count);
        CHECK(is_optimal ? area == LEAST_AREAS[count - FEWEST] : is_cancelled);
        self->cancelled += is_cancelled;
    }
    return NULL;
}

static void *cancel_at_random(void *seed) {
    while (!snugpack_cancel_token_is_cancelled(round_is_over)) {
        nanosleep(&(struct timespec){.tv_nsec = rand_r(seed) % 4000000}, NULL);
        CHECK_OK(snugpack_cancel_token_cancel(users[rand_r(seed) % USERS].token));
    }
    return NULL;
}

// 0 where the allocator does not tell.
static size_t bytes_in_use(void) {
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
    return mallinfo2().uordblks + mallinfo2().hblkhd;
#else
    return 0;
#endif
}

int main(int argc, char **argv) {
    solves_in_a_round = (argc > 1 ? atol(argv[1]) : 240) / USERS / ROUNDS;
    round_is_over = snugpack_cancel_token_new();
    for (unsigned i = 0; i < USERS; i++) {
        users[i] = (user){snugpack_solver_new(), snugpack_cancel_token_new(), i, 0, 0};
        CHECK_OK(snugpack_set_cancel_token(users[i].solver, users[i].token));
    }
    unsigned seed = 1;
    size_t first = 0;
    for (int round = 1; round <= ROUNDS; round++) {
        pthread_t threads[USERS], canceller;
        CHECK_OK(snugpack_cancel_token_reset(round_is_over));
        CHECK(!pthread_create(&canceller, NULL, cancel_at_random, &seed));
        for (int i = 0; i < USERS; i++) CHECK(!pthread_create(&threads[i], NULL, use, &users[i]));
        for (int i = 0; i < USERS; i++) CHECK(!pthread_join(threads[i], NULL));
        CHECK_OK(snugpack_cancel_token_cancel(round_is_over));
        CHECK(!pthread_join(canceller, NULL));
        if (round == 1) first = bytes_in_use();
        CHECK(bytes_in_use() <= first + 256 * 1024);
        if (argc > 1) printf("round %d: %zu bytes in use\n", round, bytes_in_use());
    }
    long solves = 0, cancelled = 0;
    for (int i = 0; i < USERS; i++) {
        solves += users[i].solves, cancelled += users[i].cancelled;
        snugpack_solver_free(users[i].solver);
        snugpack_cancel_token_free(users[i].token);
    }
    snugpack_cancel_token_free(round_is_over);
    CHECK(cancelled > 0);
    if (argc > 1) printf("%ld solves, %ld cancelled\n", solves, cancelled);
    return 0;
}
