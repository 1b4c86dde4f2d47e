// Cancels a search from another thread, and reads the best packing so far with its proved bound.
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <snugpack.h>
#include <stdio.h>
#include <time.h>

static void *cancel_soon(void *token) {
    const struct timespec delay = {0, 300 * 1000 * 1000};
    nanosleep(&delay, NULL);
    snugpack_cancel_token_cancel(token);  // A signal handler may call this too.
    return NULL;
}

static int report(const snugpack_progress *progress, void *user_data) {
    (void)user_data;
    if (snugpack_progress_improved(progress)) {
        printf("%.3f s: within %.2f%% of the bound\n", snugpack_progress_seconds(progress),
               100 * snugpack_progress_gap(progress));
    }
    return 0;
}

int main(void) {
    snugpack_solver *solver = snugpack_solver_new();
    snugpack_cancel_token *token = snugpack_cancel_token_new();
    snugpack_error error = snugpack_set_cancel_token(solver, token);
    if (!error) error = snugpack_set_progress_callback(solver, report, NULL);
    for (int side = 1; side <= 50 && !error; side++) {  // Far too many to prove.
        error = snugpack_add_rect(solver, side, side, 0, NULL);
    }

    pthread_t thread;
    if (!error && pthread_create(&thread, NULL, cancel_soon, token) == 0) {
        error = snugpack_solve(solver, NULL, NULL);
        pthread_join(thread, NULL);
    }

    // Being cancelled is a result, not an error.
    snugpack_number area, bound;
    if (error) {
        fprintf(stderr, "%s\n", snugpack_solver_detail(solver));
    } else if (snugpack_solver_stop_reason(solver) == SNUGPACK_STOP_CANCELLED &&
               snugpack_solver_objective(solver, &area) == SNUGPACK_OK &&
               snugpack_solver_lower_bound(solver, &bound) == SNUGPACK_OK) {
        printf("cancelled: area %.0f, and none is below %.0f\n", area.approximate,
               bound.approximate);
    }
    snugpack_cancel_token_free(token);
    snugpack_solver_free(solver);
    return error != SNUGPACK_OK;
}
