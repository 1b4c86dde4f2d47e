// Every early stop gives its reason, and leaves a packing and a proved bound.
#include "check.h"

#include <math.h>
#include <signal.h>

static void check_best_so_far(const snugpack_solver *solver) {
    snugpack_number objective, bound;
    check_squares(kept(solver, 0), TOO_MANY_SQUARES);
    CHECK_OK(snugpack_solver_objective(solver, &objective));
    CHECK_OK(snugpack_solver_lower_bound(solver, &bound));
    CHECK(bound.numerator_low >= 22140);  // The squares' own area.
    CHECK(bound.numerator_low < objective.numerator_low);
}

static void limits(void) {
    snugpack_solver *solver = squares(TOO_MANY_SQUARES);
    CHECK_OK(snugpack_set_time_limit(solver, 0.02));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, TIME_LIMIT);
    check_best_so_far(solver);

    CHECK_OK(snugpack_set_time_limit(solver, INFINITY));
    CHECK_OK(snugpack_set_node_limit(solver, 500));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, NODE_LIMIT);
    CHECK(snugpack_solver_nodes(solver) >= 500 && snugpack_solver_boxes_tested(solver) > 0);
    check_best_so_far(solver);
    snugpack_solver_free(solver);
}

static void huge_limits_are_none(void) {
    snugpack_solver *solver = squares(7);
    CHECK_OK(snugpack_set_node_limit(solver, 0));
    CHECK_OK(snugpack_set_node_limit(solver, UINT64_MAX));
    CHECK_OK(snugpack_set_time_limit(solver, 1.8e19));
    CHECK_TEXT(optimum(solver), "154");
    snugpack_solver_free(solver);
}

static void an_early_cancel_is_not_lost(void) {
    snugpack_solver *solver = squares(TOO_MANY_SQUARES);
    snugpack_cancel_token *token = snugpack_cancel_token_new();
    CHECK_OK(snugpack_cancel_token_cancel(token));
    CHECK_OK(snugpack_set_cancel_token(solver, token));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, CANCELLED);
    check_best_so_far(solver);
    CHECK(snugpack_cancel_token_is_cancelled(token));

    CHECK_OK(snugpack_cancel_token_reset(token));
    CHECK_OK(snugpack_set_time_limit(solver, 0));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, TIME_LIMIT);

    // The solver's own reference keeps the token alive, and set.
    CHECK_OK(snugpack_cancel_token_cancel(token));
    snugpack_cancel_token_free(token);
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, CANCELLED);
    CHECK_OK(snugpack_clear_cancel_token(solver));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, TIME_LIMIT);
    snugpack_solver_free(solver);
}

static snugpack_cancel_token *volatile interrupt;

static void on_signal(int number) {
    (void)number;
    snugpack_cancel_token_cancel(interrupt);
}

static int raise_signal(const snugpack_progress *progress, void *user_data) {
    (void)progress, (void)user_data;
    return signal(SIGINT, on_signal) == SIG_ERR || raise(SIGINT);
}

static void a_signal_handler_cancels(void) {
    snugpack_solver *solver = squares(TOO_MANY_SQUARES);
    interrupt = snugpack_cancel_token_new();
    CHECK_OK(snugpack_set_cancel_token(solver, interrupt));
    CHECK_OK(snugpack_set_progress_callback(solver, raise_signal, NULL));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, CANCELLED);
    snugpack_solver_free(solver);
    snugpack_cancel_token_free(interrupt);
}

static int stop_at_once(const snugpack_solution *solution, void *calls) {
    (void)solution;
    return ++*(int *)calls;
}

static void the_solution_callback_stops(void) {
    snugpack_solver *solver = squares(7);
    int calls = 0;
    CHECK_OK(snugpack_solve(solver, stop_at_once, &calls));
    CHECK_RESULT(solver, OPTIMAL, CALLBACK);
    CHECK_EQ(calls, 1);
    snugpack_solver_free(solver);
}

// Follows the improvements, and stops once the exact search has begun.
static int follow(const snugpack_progress *progress, void *user_data) {
    uint64_t *best = user_data;
    snugpack_number objective, bound;
    if (!snugpack_progress_best(progress)) return 0;
    CHECK_OK(snugpack_progress_objective(progress, &objective));
    CHECK_OK(snugpack_progress_lower_bound(progress, &bound));
    CHECK(bound.numerator_low <= objective.numerator_low && objective.numerator_low <= *best);
    CHECK_EQ(snugpack_progress_improved(progress), objective.numerator_low < *best);
    CHECK(snugpack_progress_gap(progress) > 0 && snugpack_progress_gap(progress) < 1);
    CHECK(snugpack_progress_seconds(progress) > 0);
    CHECK_EQ(snugpack_progress_answers(progress), 0);
    check_squares(snugpack_progress_best(progress), TOO_MANY_SQUARES);
    *best = objective.numerator_low;
    return snugpack_progress_nodes(progress) > 0 && snugpack_progress_boxes_tested(progress) > 0;
}

static void the_progress_callback_stops(void) {
    snugpack_solver *solver = squares(TOO_MANY_SQUARES);
    uint64_t best = UINT64_MAX;
    CHECK_OK(snugpack_set_progress_callback(solver, follow, &best));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, CALLBACK);
    check_best_so_far(solver);

    best = 0;  // `follow` would now fail, if it were still called.
    CHECK_OK(snugpack_set_progress_callback(solver, NULL, NULL));
    CHECK_OK(snugpack_set_time_limit(solver, 0.02));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    snugpack_solver_free(solver);
}

static int stop_on_a_plan(const snugpack_progress *progress, void *user_data) {
    (void)user_data;
    return snugpack_progress_best(progress) != NULL;
}

// Checks a stopped solve of a queue, which must be no worse than its hint, and hints the next.
static void check_round(snugpack_solver *solver, snugpack_stop stop, uint64_t *best) {
    snugpack_number objective, bound;
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_EQ(snugpack_solver_stop_reason(solver), stop);
    CHECK_OK(snugpack_solver_objective(solver, &objective));
    CHECK_OK(snugpack_solver_lower_bound(solver, &bound));
    CHECK(bound.numerator_low < objective.numerator_low && objective.numerator_low <= *best);
    *best = objective.numerator_low;
    CHECK_OK(snugpack_warm_start(solver));
}

static void no_stop_loses_the_hint(snugpack_solver *solver) {
    snugpack_cancel_token *token = snugpack_cancel_token_new();
    uint64_t best = UINT64_MAX;
    CHECK_OK(snugpack_set_node_limit(solver, 500));
    check_round(solver, SNUGPACK_STOP_NODE_LIMIT, &best);
    CHECK_OK(snugpack_set_node_limit(solver, UINT64_MAX));
    CHECK_OK(snugpack_set_progress_callback(solver, stop_on_a_plan, NULL));
    check_round(solver, SNUGPACK_STOP_CALLBACK, &best);
    CHECK_OK(snugpack_set_progress_callback(solver, NULL, NULL));
    CHECK_OK(snugpack_set_time_limit(solver, 0));
    check_round(solver, SNUGPACK_STOP_TIME_LIMIT, &best);
    CHECK_OK(snugpack_set_cancel_token(solver, token));
    CHECK_OK(snugpack_cancel_token_cancel(token));
    check_round(solver, SNUGPACK_STOP_CANCELLED, &best);
    snugpack_solver_free(solver);
    snugpack_cancel_token_free(token);
}

static void a_stopped_explanation_claims_less(void) {
    snugpack_solver *solver = queue(9);
    const size_t *rects;
    size_t count;
    CHECK_OK(snugpack_set_rect_demand(solver, 4, 0, 10));
    CHECK_OK(snugpack_set_explain(solver, 1));
    CHECK_OK(snugpack_set_time_limit(solver, 0));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_OK(snugpack_solver_conflict(solver, &rects, &count));
    CHECK(count == 9 && !snugpack_solver_conflict_is_minimal(solver));
    snugpack_solver_free(solver);
}

int main(void) {
    limits();
    huge_limits_are_none();
    an_early_cancel_is_not_lost();
    a_signal_handler_cancels();
    the_solution_callback_stops();
    the_progress_callback_stops();
    no_stop_loses_the_hint(queue(60));
    no_stop_loses_the_hint(shop(60));
    a_stopped_explanation_claims_less();
    return 0;
}
