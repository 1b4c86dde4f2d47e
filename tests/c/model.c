// Each setting and constraint reaches the search, and can be lifted again.
#include "check.h"

static snugpack_fraction fraction(const char *text) {
    snugpack_fraction value;
    CHECK_OK(snugpack_fraction_parse(text, &value));
    return value;
}

// Two rectangles, 3 x 1 and 2 x 1, under a box of this height.
static snugpack_solver *two_bars(int64_t height) {
    snugpack_solver *solver = snugpack_solver_new();
    CHECK_OK(snugpack_add_rect(solver, 3, 1, 0, NULL));
    CHECK_OK(snugpack_add_rect(solver, 2, 1, 0, NULL));
    CHECK_OK(snugpack_set_height(solver, height));
    return solver;
}

static void fractions_are_exact(void) {
    snugpack_solver *solver = snugpack_solver_new();
    CHECK_OK(snugpack_add_rect_fraction(solver, fraction("1/3"), fraction("0.5"), 0, NULL));
    CHECK_OK(snugpack_add_rect_fraction(solver, fraction("1/4"), fraction("5e-1"), 0, NULL));
    CHECK_OK(snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_HEIGHT, fraction("2/4")));
    CHECK_TEXT(optimum(solver), "7/12");
    CHECK_EQ(snugpack_solution_denominator(kept(solver, 0)), 12);
    CHECK_EQ(placed(kept(solver, 0), 0).width, 4);

    CHECK_OK(snugpack_set_rect_size_fraction(solver, 0, fraction("0.1"), fraction("0.5")));
    CHECK_TEXT(optimum(solver), "0.35");
    CHECK_OK(snugpack_set_constraint_fraction(solver, 1, SNUGPACK_CONSTRAINT_X, fraction("1.5")));
    CHECK_TEXT(optimum(solver), "1.75");
    snugpack_solver_free(solver);
}

static void an_area_may_pass_64_bits(void) {
    snugpack_solver *solver = snugpack_solver_new();
    snugpack_number area;
    CHECK_OK(snugpack_add_rect(solver, (INT64_C(1) << 40) + 1, INT64_C(1) << 40, 0, NULL));
    CHECK_TEXT(optimum(solver), "1208925819615728686333952");
    CHECK_OK(snugpack_solver_objective(solver, &area));
    CHECK(area.numerator_high == 1 << 16 && area.numerator_low == UINT64_C(1) << 40);
    CHECK(area.denominator_high == 0 && area.denominator_low == 1);
    CHECK(area.approximate > 1.2089e24 && area.approximate < 1.209e24);
    snugpack_solver_free(solver);
}

static void maxima_and_aspect(void) {
    snugpack_solver *solver = two_bars(1);
    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_HEIGHT));
    CHECK_TEXT(optimum(solver), "5");
    CHECK_OK(snugpack_set_max_width(solver, 4));
    CHECK_TEXT(optimum(solver), "6");
    CHECK_OK(snugpack_set_max_height(solver, 1));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, INFEASIBLE, COMPLETE);
    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_MAX_WIDTH));
    CHECK_TEXT(optimum(solver), "5");
    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_MAX_HEIGHT));
    CHECK_OK(snugpack_set_max_aspect(solver, fraction("1")));
    CHECK_TEXT(optimum(solver), "9");
    snugpack_solver_free(solver);
}

static void gap_size_and_rotation(void) {
    snugpack_solver *solver = two_bars(1);
    CHECK_OK(snugpack_set_gap(solver, 2));
    CHECK_TEXT(optimum(solver), "7");
    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_GAP));
    CHECK_OK(snugpack_set_rect_size(solver, 1, 1, 4));
    CHECK_OK(snugpack_set_rect_flags(solver, 1, SNUGPACK_ROTATABLE));
    CHECK_TEXT(optimum(solver), "7");
    CHECK(placed(kept(solver, 0), 1).rotated);
    snugpack_solver_free(solver);
}

static void windows_and_precedence(void) {
    snugpack_solver *solver = two_bars(2);
    CHECK_OK(snugpack_set_rect_release(solver, 1, 4));
    CHECK_TEXT(optimum(solver), "6");
    CHECK_OK(snugpack_add_after(solver, 0, 1));
    CHECK_TEXT(optimum(solver), "9");
    CHECK_OK(snugpack_clear_after(solver, 0));

    CHECK_OK(snugpack_set_rect_name(solver, 1, "backup"));
    CHECK_OK(snugpack_set_rect_deadline(solver, 1, 5));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, INFEASIBLE, COMPLETE);
    CHECK_DETAIL(solver, "backup");

    CHECK_OK(snugpack_clear_constraint(solver, 1, SNUGPACK_CONSTRAINT_RELEASE));
    CHECK_TEXT(optimum(solver), "3");
    CHECK_TEXT(snugpack_solver_detail(solver), "");
    snugpack_solver_free(solver);
}

static void pins_and_alignment(void) {
    snugpack_solver *solver = two_bars(1);
    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_HEIGHT));
    CHECK_OK(snugpack_set_width(solver, 4));
    CHECK_OK(snugpack_set_rect_x(solver, 1, 2));
    CHECK_OK(snugpack_set_rect_y(solver, 0, 0));
    CHECK_OK(snugpack_set_rect_align(solver, 1, 8));
    CHECK_TEXT(optimum(solver), "9");
    CHECK(placed(kept(solver, 0), 1).x == 2 && placed(kept(solver, 0), 1).y == 8);
    CHECK_OK(snugpack_clear_constraint(solver, 0, SNUGPACK_CONSTRAINT_Y));
    CHECK_TEXT(optimum(solver), "2");
    snugpack_solver_free(solver);
}

static void cumulative_mode_has_no_y(void) {
    snugpack_solver *solver = two_bars(2);
    CHECK_OK(snugpack_set_cumulative(solver, 1));
    CHECK_TEXT(optimum(solver), "3");
    CHECK_EQ(placed(kept(solver, 0), 0).y, SNUGPACK_NO_Y);
    CHECK_OK(snugpack_set_cumulative(solver, 0));
    CHECK_TEXT(optimum(solver), "3");
    CHECK(placed(kept(solver, 0), 0).y >= 0);
    snugpack_solver_free(solver);
}

static void scalars_go_by_name(void) {
    snugpack_solver *solver = two_bars(1);
    snugpack_fraction value = {6, 4};
    CHECK_OK(snugpack_set_by_name(solver, "gap", &value));
    CHECK_OK(snugpack_set_rect_by_name(solver, 1, "x", &(snugpack_fraction){1, 1}));
    CHECK_TEXT(optimum(solver), "7.5");
    CHECK_OK(snugpack_get_by_name(solver, "gap", &value));
    CHECK(value.numerator == 3 && value.denominator == 2);
    CHECK_OK(snugpack_get_rect_by_name(solver, 1, "x", &value));
    CHECK_EQ(value.numerator, 1);
    CHECK_EQ(snugpack_get_rect_by_name(solver, 0, "x", &value), SNUGPACK_ERROR_NO_VALUE);
    CHECK_EQ(snugpack_get_rect_by_name(solver, 2, "x", &value), SNUGPACK_ERROR_BAD_INDEX);
    CHECK_EQ(snugpack_get_by_name(solver, "x", &value), SNUGPACK_ERROR_INVALID_VALUE);

    CHECK_OK(snugpack_set_by_name(solver, "gap", NULL));
    CHECK_OK(snugpack_set_rect_by_name(solver, 1, "x", NULL));
    CHECK_OK(snugpack_set_by_name(solver, "power-of-two", &value));
    CHECK_TEXT(optimum(solver), "8");
    value.numerator = 2;
    CHECK_REFUSED(snugpack_set_by_name(solver, "select", &value), INVALID_VALUE, "select");
    CHECK_REFUSED(snugpack_set_by_name(solver, "kerf", &value), INVALID_VALUE, "max_width");
    CHECK_REFUSED(snugpack_set_rect_by_name(solver, 0, NULL, &value), NULL, "the name");
    snugpack_solver_free(solver);
}

int main(void) {
    scalars_go_by_name();
    fractions_are_exact();
    an_area_may_pass_64_bits();
    maxima_and_aspect();
    gap_size_and_rotation();
    windows_and_precedence();
    pins_and_alignment();
    cumulative_mode_has_no_y();
    return 0;
}
