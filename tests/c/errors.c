// Bad calls get a code and a detail, and change nothing.
#include "check.h"

#include <math.h>

#define CHECK_NULL(call) CHECK_EQ(call, SNUGPACK_ERROR_NULL)
#define CHECK_INVALID(call) CHECK_EQ(call, SNUGPACK_ERROR_INVALID_VALUE)
#define CHECK_BAD_INDEX(call) CHECK_EQ(call, SNUGPACK_ERROR_BAD_INDEX)

static const snugpack_fraction HALF = {1, 2}, BY_ZERO = {1, 0};

static void null_handles(void) {
    snugpack_number number;
    snugpack_placement placement;
    const snugpack_solution *solution;
    snugpack_solver_free(NULL);
    snugpack_solution_free(NULL);
    snugpack_cancel_token_free(NULL);
    CHECK_NULL(snugpack_add_rect(NULL, 1, 1, 0, NULL));
    CHECK_NULL(snugpack_set_width(NULL, 1));
    CHECK_NULL(snugpack_set_rect_x(NULL, 0, 1));
    CHECK_NULL(snugpack_set_threads(NULL, 1));
    CHECK_NULL(snugpack_set_progress_callback(NULL, NULL, NULL));
    CHECK_NULL(snugpack_solve(NULL, NULL, NULL));
    CHECK_NULL(snugpack_solver_solution(NULL, 0, &solution));
    CHECK_NULL(snugpack_solver_objective(NULL, &number));
    CHECK_NULL(snugpack_progress_lower_bound(NULL, &number));
    CHECK_NULL(snugpack_solution_area(NULL, &number));
    CHECK_NULL(snugpack_solution_placement(NULL, 0, &placement));
    CHECK_NULL(snugpack_cancel_token_cancel(NULL));
    CHECK_NULL(snugpack_cancel_token_reset(NULL));
    CHECK_RESULT(NULL, UNKNOWN, NONE);
    CHECK_DETAIL(NULL, "NULL");
    CHECK(!snugpack_solution_clone(NULL) && !snugpack_progress_best(NULL));
    CHECK(!snugpack_solution_width(NULL) && !snugpack_solution_height(NULL));
    CHECK(!snugpack_solver_nodes(NULL) && !snugpack_progress_nodes(NULL));
}

static void refused_edits_change_nothing(void) {
    snugpack_solver *solver = squares(4);
    size_t index = 99;
    CHECK_INVALID(snugpack_add_rect(solver, 5, -7, 0, &index));
    CHECK_DETAIL(solver, "height of rectangle 4 is -7");
    CHECK_INVALID(snugpack_add_rect(solver, 0, 1, 0, &index));
    CHECK_INVALID(snugpack_add_rect(solver, 1, 1, 2, &index));
    CHECK_INVALID(snugpack_add_rect_fraction(solver, BY_ZERO, HALF, 0, &index));
    CHECK_DETAIL(solver, "width of rectangle 4: 1/0");
    CHECK_EQ(index, 99);
    CHECK_EQ(snugpack_solver_rect_count(solver), 4);

    CHECK_OK(snugpack_set_rect_name(solver, 2, "b\xc3\xa4r"));
    CHECK_INVALID(snugpack_set_rect_release(solver, 2, -1));
    CHECK_DETAIL(solver, "b\xc3\xa4r");
    CHECK_INVALID(snugpack_set_rect_name(solver, 2, "b\xe4r"));
    CHECK_NULL(snugpack_set_rect_name(solver, 2, NULL));
    CHECK_INVALID(snugpack_set_rect_size(solver, 2, 9, INT64_MIN));
    CHECK_INVALID(snugpack_set_rect_align(solver, 2, 0));
    CHECK_BAD_INDEX(snugpack_set_rect_x(solver, 4, 0));
    CHECK_BAD_INDEX(snugpack_add_after(solver, 0, SIZE_MAX));

    CHECK_INVALID(snugpack_set_width(solver, 0));
    CHECK_INVALID(snugpack_set_gap(solver, -1));
    CHECK_INVALID(snugpack_set_max_aspect(solver, HALF));
    CHECK_INVALID(snugpack_set_time_limit(solver, -1));
    CHECK_INVALID(snugpack_set_time_limit(solver, NAN));
    CHECK_NULL(snugpack_set_cancel_token(solver, NULL));

    CHECK_INVALID(snugpack_set_strategy(solver, 77));
    CHECK_DETAIL(solver, "77");
    CHECK_INVALID(snugpack_set_enumerate(solver, -1));
    CHECK_INVALID(snugpack_clear_setting(solver, 77));
    CHECK_INVALID(snugpack_set_constraint_fraction(solver, 0, 77, HALF));

    CHECK_TEXT(optimum(solver), "35");
    snugpack_solver_free(solver);
}

static void refused_solves_keep_the_results(void) {
    snugpack_solver *solver = squares(4);
    CHECK_TEXT(optimum(solver), "35");

    CHECK_OK(snugpack_add_after(solver, 1, 2));
    CHECK_OK(snugpack_add_after(solver, 2, 1));
    CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_CYCLE);
    CHECK_DETAIL(solver, "rectangle 1");
    CHECK_DETAIL(solver, "rectangle 2");
    CHECK_OK(snugpack_clear_after(solver, 1));

    CHECK_OK(snugpack_set_width(solver, 9));
    CHECK_OK(snugpack_set_max_width(solver, 8));
    CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_CONFLICT);
    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_WIDTH));

    CHECK_OK(snugpack_add_rect(solver, INT64_MAX, 1, 0, NULL));
    CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_TOO_LARGE);
    CHECK_DETAIL(solver, "9223372036854775807");

    check_squares(kept(solver, 0), 4);
    snugpack_solver_free(solver);
}

static void refused_reads_write_nothing(void) {
    snugpack_solver *solver = squares(4);
    const snugpack_solution *solution = NULL;
    snugpack_placement placement = {99, 0, 0, 0, 0};
    snugpack_fraction value = HALF;
    snugpack_number number;
    char text[3] = "?";
    CHECK_BAD_INDEX(snugpack_solver_solution(solver, 0, &solution));
    CHECK_EQ(snugpack_solver_objective(solver, &number), SNUGPACK_ERROR_NO_VALUE);
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_BAD_INDEX(snugpack_solver_solution(solver, 1, &solution));
    CHECK_BAD_INDEX(snugpack_solution_placement(kept(solver, 0), 4, &placement));
    CHECK_NULL(snugpack_solution_placement(kept(solver, 0), 0, NULL));
    CHECK_NULL(snugpack_solver_objective(solver, NULL));

    CHECK_OK(snugpack_solver_objective(solver, &number));
    CHECK_INVALID(snugpack_number_format(&number, text, 2));
    CHECK_NULL(snugpack_number_format(&number, NULL, 3));
    CHECK_INVALID(snugpack_fraction_parse("1,5", &value));
    CHECK_EQ(snugpack_fraction_parse("1e-30", &value), SNUGPACK_ERROR_TOO_LARGE);
    CHECK_NULL(snugpack_fraction_parse(NULL, &value));
    CHECK(!solution && placement.x == 99 && text[0] == '?' && value.denominator == 2);
    CHECK_OK(snugpack_number_format(&number, text, 3));
    snugpack_solver_free(solver);
}

static void each_code_has_its_own_text(void) {
    // -1 stands for every unknown code.
    for (int32_t code = SNUGPACK_OK; code <= SNUGPACK_ERROR_INTERNAL; code++) {
        for (int32_t other = -1; other < code; other++) {
            CHECK(strcmp(snugpack_error_message(code), snugpack_error_message(other)));
        }
    }
}

int main(void) {
    null_handles();
    refused_edits_change_nothing();
    refused_solves_keep_the_results();
    refused_reads_write_nothing();
    each_code_has_its_own_text();
    return 0;
}
