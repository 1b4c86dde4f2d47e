// The three questions, the callback, the kept results and the one-call form.
#include "check.h"

#include <math.h>

typedef struct {
    snugpack_solution *clones[4];
    size_t count;
} Answers;

static int keep(const snugpack_solution *solution, void *user_data) {
    Answers *answers = user_data;
    CHECK(answers->count < 4);
    answers->clones[answers->count++] = snugpack_solution_clone(solution);
    return 0;
}

static void both_boxes_of_seven_squares(int32_t strategy, uint32_t threads) {
    snugpack_solver *solver = squares(7);
    Answers answers = {{NULL}, 0};
    CHECK_OK(snugpack_set_strategy(solver, strategy));
    CHECK_OK(snugpack_set_threads(solver, threads));
    CHECK_OK(snugpack_solve(solver, keep, &answers));
    CHECK_RESULT(solver, OPTIMAL, COMPLETE);
    CHECK_EQ(snugpack_solver_answers(solver), 2);
    CHECK_EQ(snugpack_solver_solution_count(solver), 2);
    CHECK_EQ(snugpack_solution_width(kept(solver, 0)), 14);
    CHECK_EQ(snugpack_solution_width(kept(solver, 1)), 22);
    CHECK(snugpack_solver_seconds(solver) > 0);
    snugpack_solver_free(solver);

    // The clones outlive the solver.
    CHECK_EQ(answers.count, 2);
    CHECK(snugpack_solution_width(answers.clones[0]) != snugpack_solution_width(answers.clones[1]));
    for (size_t i = 0; i < answers.count; i++) {
        snugpack_solution *clone = answers.clones[i];
        snugpack_number area;
        CHECK_OK(snugpack_solution_area(clone, &area));
        CHECK_EQ(area.numerator_low, 154);
        CHECK_EQ(snugpack_solution_width(clone) * snugpack_solution_height(clone), 154);
        CHECK_EQ(snugpack_solution_denominator(clone), 1);
        check_squares(clone, 7);
        snugpack_solution_free(clone);
    }
}

static void one_handle_answers_each_question(void) {
    snugpack_solver *solver = squares(4);
    snugpack_number number;
    CHECK_RESULT(solver, UNKNOWN, NONE);
    CHECK_TEXT(optimum(solver), "35");

    CHECK_OK(snugpack_set_width(solver, 4));
    CHECK_EQ(snugpack_solution_width(kept(solver, 0)), 7);  // An edit keeps the results.
    CHECK_TEXT(optimum(solver), "9");

    CHECK_OK(snugpack_set_height(solver, 9));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, COMPLETE);
    CHECK_EQ(snugpack_solver_objective(solver, &number), SNUGPACK_ERROR_NO_VALUE);
    check_squares(kept(solver, 0), 4);

    CHECK_OK(snugpack_set_height(solver, 8));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, INFEASIBLE, COMPLETE);
    CHECK_EQ(snugpack_solver_solution_count(solver), 0);

    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_WIDTH));
    CHECK_TEXT(optimum(solver), "5");

    size_t index;
    CHECK_OK(snugpack_clear_rects(solver));
    CHECK_OK(snugpack_add_rect(solver, 2, 3, 0, &index));
    CHECK_EQ(index, 0);
    CHECK_TEXT(optimum(solver), "2");
    snugpack_solver_free(solver);
}

static void enumeration(void) {
    snugpack_solver *solver = squares(7);
    CHECK_OK(snugpack_set_enumerate(solver, SNUGPACK_ENUMERATE_FIRST));
    CHECK_TEXT(optimum(solver), "154");
    CHECK_EQ(snugpack_solver_answers(solver), 1);

    // Three bars of different lengths lie end to end in 3! orders.
    CHECK_OK(snugpack_clear_rects(solver));
    for (int width = 1; width <= 3; width++) CHECK_OK(snugpack_add_rect(solver, width, 1, 0, NULL));
    CHECK_OK(snugpack_set_height(solver, 1));
    CHECK_OK(snugpack_set_enumerate(solver, SNUGPACK_ENUMERATE_PACKINGS));
    CHECK_TEXT(optimum(solver), "6");
    CHECK_EQ(snugpack_solver_answers(solver), 6);
    CHECK_EQ(snugpack_solver_solution_count(solver), 1);
    snugpack_solver_free(solver);
}

static void one_call(void) {
    const int64_t widths[] = {3, 2}, heights[] = {4, 3};
    int64_t width = 3, height = 0;
    snugpack_placement at[2];
    snugpack_status status;
    CHECK_OK(snugpack_pack(2, widths, heights, SNUGPACK_ROTATABLE, INFINITY, &width, &height, at,
                           &status));
    CHECK_EQ(status, SNUGPACK_STATUS_OPTIMAL);
    CHECK(width == 3 && height == 6 && are_apart(at[0], at[1]));
    CHECK(!at[0].rotated && at[1].rotated && at[1].width == 3 && at[1].height == 2);
    CHECK_TEXT(snugpack_pack_detail(), "");

    width = 2, height = 0;
    CHECK_OK(snugpack_pack(2, widths, heights, 0, 60, &width, &height, at, &status));
    CHECK_EQ(status, SNUGPACK_STATUS_INFEASIBLE);
    CHECK(width == 2 && height == 0);
    CHECK(strstr(snugpack_pack_detail(), "rectangle 0"));

    const int64_t faulty[] = {4, -7};
    CHECK_EQ(snugpack_pack(2, widths, faulty, 0, 1, &width, &height, at, &status),
             SNUGPACK_ERROR_INVALID_VALUE);
    CHECK(strstr(snugpack_pack_detail(), "the height of rectangle 1 is -7"));

    CHECK_EQ(snugpack_pack(2, widths, NULL, 0, 1, &width, &height, at, &status),
             SNUGPACK_ERROR_NULL);
    CHECK_EQ(snugpack_pack(2, widths, heights, 0, -1, &width, &height, at, &status),
             SNUGPACK_ERROR_INVALID_VALUE);
    CHECK_EQ(snugpack_pack(1000001, widths, heights, 0, 1, &width, &height, at, &status),
             SNUGPACK_ERROR_TOO_LARGE);
}

static void a_proof_has_a_certificate(void) {
    snugpack_solver *solver = squares(7);
    const char *text = NULL;
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_EQ(snugpack_solver_certificate(solver, &text), SNUGPACK_ERROR_NO_VALUE);
    CHECK_OK(snugpack_set_certificate(solver, 1));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_OK(snugpack_solver_certificate(solver, &text));
    CHECK(strstr(text, "claim least-area 154 every-box\npacking 14 11 "));
    CHECK_EQ(snugpack_solver_certificate(solver, NULL), SNUGPACK_ERROR_NULL);
    CHECK_EQ(snugpack_solver_certificate(NULL, &text), SNUGPACK_ERROR_NULL);
    CHECK_OK(snugpack_set_rect_deadline(solver, 0, 5));
    CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_CONFLICT);
    CHECK(strstr(snugpack_solver_detail(solver), "deadlines"));
    snugpack_solver_free(solver);
}

static void version(void) {
    char text[32];
    snprintf(text, sizeof text, "%d.%d.%d", SNUGPACK_VERSION_MAJOR, SNUGPACK_VERSION_MINOR,
             SNUGPACK_VERSION_PATCH);
    CHECK_TEXT(snugpack_version(), SNUGPACK_VERSION);
    CHECK(!strncmp(snugpack_version(), text, strlen(text)));
}

int main(void) {
    both_boxes_of_seven_squares(SNUGPACK_STRATEGY_AUTO, 1);
    both_boxes_of_seven_squares(SNUGPACK_STRATEGY_AUTO, 0);
    both_boxes_of_seven_squares(SNUGPACK_STRATEGY_PAPER, 2);
    one_handle_answers_each_question();
    enumeration();
    one_call();
    a_proof_has_a_certificate();
    version();
    return 0;
}
