// Plays seeded random calls against a model of the handle: random_calls [CALLS [SEED]]
#define _POSIX_C_SOURCE 200809L
#include "random/boxes.h"
#include "random/buffers.h"
#include "random/cuts.h"

#include <pthread.h>

static const family *const FAMILIES[] = {&BOXES, &SCHEDULES, &CHOICES, &CUTS, &BUFFERS};
enum { FAMILY_COUNT = sizeof FAMILIES / sizeof *FAMILIES };

static long solves, early_stops, conflicts, certificates;
// How many solves gave a packing, for each family, and the index of the one that is played.
static long plans[FAMILY_COUNT], family_index;

static void *any_call(void *unused) {
    played->any_call();
    return unused;
}

static void *cancel(void *unused) {
    CHECK_OK(snugpack_cancel_token_cancel(token));
    return unused;
}

static void here_or_on_a_thread(void *(*job)(void *)) {
    pthread_t thread;
    if (one_in(8)) {
        CHECK(!pthread_create(&thread, NULL, job, NULL) && !pthread_join(thread, NULL));
    } else {
        job(NULL);
    }
}

// What every callback does: meddle with the busy handle, and perhaps stop it.
static int meddle(int *has_stopped) {
    CHECK(!*has_stopped);
    here_or_on_a_thread(any_call);
    if (one_in(20)) here_or_on_a_thread(cancel);
    if (one_in(20)) CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_BUSY);
    if (one_in(20)) snugpack_solver_free(solver);
    return *has_stopped = one_in(12);
}

static int has_stopped;
static double least_cost;

static int on_solution(const snugpack_solution *solution, void *data) {
    CHECK(played->checked_cost(solution) == least_cost);
    return meddle(data);
}

static int on_progress(const snugpack_progress *progress, void *data) {
    const snugpack_solution *best = snugpack_progress_best(progress);
    if (best) played->checked_cost(best);
    return meddle(data);
}

// A settled question has a certificate if one was asked for, and no other has.
static void check_certificate(void) {
    int is_fit = SETTING(&problem, WIDTH) != UNSET && SETTING(&problem, HEIGHT) != UNSET;
    int is_settled =
        last_status == SNUGPACK_STATUS_FEASIBLE ? is_fit : last_status != SNUGPACK_STATUS_UNKNOWN;
    const char *text = NULL;
    snugpack_error code = snugpack_solver_certificate(solver, &text);
    CHECK_EQ(code, certifies && is_settled ? SNUGPACK_OK : SNUGPACK_ERROR_NO_VALUE);
    if (code) return;
    CHECK(strstr(text, "\nclaim "));
    certificates++;
}

// Whatever stopped the solve, it claims nothing that `truth` denies.
static void check_results(const snugpack_solver *truth) {
    snugpack_status due = snugpack_solver_status(truth);
    snugpack_stop stop = snugpack_solver_stop_reason(solver);
    size_t count = snugpack_solver_solution_count(solver);
    last_status = snugpack_solver_status(solver);
    has_plan = count > 0;
    plans[family_index] += has_plan;
    early_stops += stop != SNUGPACK_STOP_COMPLETE;
    CHECK_EQ(count > 0,
             last_status == SNUGPACK_STATUS_OPTIMAL || last_status == SNUGPACK_STATUS_FEASIBLE);
    CHECK(last_status == due || stop != SNUGPACK_STOP_COMPLETE);
    CHECK(last_status == due || last_status == SNUGPACK_STATUS_UNKNOWN ||
          (last_status == SNUGPACK_STATUS_FEASIBLE && due == SNUGPACK_STATUS_OPTIMAL));
    CHECK(stop != SNUGPACK_STOP_CALLBACK || has_stopped);
    CHECK(stop != SNUGPACK_STOP_CANCELLED ||
          (has_token && snugpack_cancel_token_is_cancelled(token)));
    for (size_t i = 0; i < count; i++) {
        const double cost = played->checked_cost(kept(solver, i));
        CHECK(last_status != due || cost == least_cost);
    }
    snugpack_number bound, least;
    if (!snugpack_solver_lower_bound(solver, &bound) && !snugpack_solver_objective(truth, &least)) {
        CHECK(bound.approximate <= least.approximate);
    }
    if (!snugpack_solver_upper_bound(solver, &bound) && !snugpack_solver_objective(truth, &least)) {
        CHECK(bound.approximate >= least.approximate);
    }
    if (played->cost_is_objective() && has_plan) {
        CHECK_OK(snugpack_solver_objective(solver, &least));
        CHECK(least.approximate == played->checked_cost(kept(solver, 0)));
    }
    const size_t *rects;
    int is_explained = explains && last_status == SNUGPACK_STATUS_INFEASIBLE;
    CHECK_EQ(snugpack_solver_conflict(solver, &rects, &count),
             is_explained ? 0 : SNUGPACK_ERROR_NO_VALUE);
    if (!is_explained) return;
    played->check_conflict(rects, count);
    conflicts++;
}

static void restore_own_checkpoint(void) {
    const uint8_t *bytes;
    size_t size;
    CHECK_OK(snugpack_save_checkpoint(solver, &bytes, &size));
    size_t part = (size_t)between(0, (int64_t)size - 1);
    CHECK_EQ(snugpack_restore_checkpoint(solver, bytes, part), SNUGPACK_ERROR_BAD_CHECKPOINT);
    CHECK_OK(snugpack_restore_checkpoint(solver, bytes, size));
    calls += 3;
}

static void solve(void) {
    call c = new_call();
    if (lacks_memory) c.causes |= 1u << SNUGPACK_ERROR_OUT_OF_MEMORY;
    snugpack_solver *truth = played->solved_apart(&c);
    least_cost = snugpack_solver_solution_count(truth) ? played->checked_cost(kept(truth, 0)) : -1;
    if (!one_in(4)) CHECK_OK(snugpack_cancel_token_reset(token));
    CHECK_OK(snugpack_set_progress_callback(solver, one_in(2) ? on_progress : NULL, &has_stopped));
    for (int goes_on = 1; goes_on;) {
        // A cancel may also come at any moment.
        pthread_t canceller;
        int is_raced = one_in(10) && !pthread_create(&canceller, NULL, cancel, NULL);
        is_solving = 1, has_stopped = 0;
        snugpack_solution_fn listener = lists_packings || one_in(2) ? on_solution : NULL;
        goes_on = worked(c, snugpack_solve(c.solver, listener, &has_stopped));
        is_solving = 0;
        if (is_raced) CHECK(!pthread_join(canceller, NULL));
        if (goes_on) solves++, check_results(truth), check_certificate();
        if ((goes_on = goes_on && one_in(3))) restore_own_checkpoint();
    }
    snugpack_solver_free(truth);
}

static void start_afresh(void) {
    // The two may be freed in either order.
    if (one_in(2)) snugpack_solver_free(solver), solver = NULL;
    snugpack_cancel_token_free(token);
    snugpack_solver_free(solver);
    solver = snugpack_solver_new(), token = snugpack_cancel_token_new();
    has_token = lists_packings = lacks_memory = explains = certifies = has_plan = 0;
    family_index = (long)between(0, FAMILY_COUNT - 1);
    played = FAMILIES[family_index];
    played->start();
    last_status = SNUGPACK_STATUS_UNKNOWN;
    CHECK_OK(snugpack_set_node_limit(solver, 20000));
}

int main(int argc, char **argv) {
    long wanted = argc > 1 ? atol(argv[1]) : 40000;
    state = argc > 2 ? (uint64_t)atol(argv[2]) : 1;
    while (calls < wanted) {
        if (!solver || one_in(150)) start_afresh();
        if (one_in(12)) solve(); else here_or_on_a_thread(any_call);
    }
    snugpack_solver_free(solver);
    snugpack_solver_free(twin);
    snugpack_cancel_token_free(token);
    CHECK(solves > wanted / 50 && early_stops > solves / 10);
    for (int i = 0; i < FAMILY_COUNT; i++) CHECK(plans[i] > solves / 30);
    CHECK(conflicts > 0 && certificates > 0 && cuts_seen > 0 && offcuts_seen > 0 && repeats_seen > 0);
    CHECK(gaps_seen > 0 && pairs_seen > 0);
    if (argc > 1) {
        printf("%ld calls, %ld solves, %ld stopped early, %ld cuts\n", calls, solves, early_stops,
               cuts_seen);
    }
    return 0;
}
