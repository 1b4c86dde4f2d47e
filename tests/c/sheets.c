// The calls for sheets, subsets and powers of two, on problems whose answers are known.
#include "check.h"

#define HALVES(count) ((snugpack_fraction){count, 2})

static void the_cheapest_sheets_are_used(void) {
    snugpack_solver *solver = squares(4);
    CHECK_REFUSED(snugpack_add_sheet(solver, 0, 5, SNUGPACK_ANY, 1), INVALID_VALUE, "width");
    CHECK_REFUSED(snugpack_add_sheet(solver, 5, 5, -2, 1), INVALID_VALUE, "count");
    CHECK_REFUSED(snugpack_add_sheet(solver, 5, 5, 1, -2), INVALID_VALUE, "cost");
    CHECK_EQ(snugpack_add_sheet(NULL, 5, 5, 1, 1), SNUGPACK_ERROR_NULL);
    CHECK_EQ(snugpack_solver_sheet_count(solver), 0);
    CHECK_OK(snugpack_add_sheet(solver, 5, 5, SNUGPACK_ANY, SNUGPACK_USUAL_COST));
    CHECK_TEXT(optimum(solver), "2");
    CHECK_OK(snugpack_add_sheet_fraction(solver, HALVES(9), HALVES(9), 1, HALVES(1)));
    CHECK_TEXT(optimum(solver), "25.5");

    const snugpack_solution *plan = kept(solver, 0);
    size_t sheet_of[4];
    int64_t width, height;
    snugpack_number bound;
    CHECK_EQ(snugpack_solution_sheet_count(plan), 2);
    CHECK_EQ(snugpack_solution_sheet_indices(plan, 3, sheet_of), SNUGPACK_ERROR_INVALID_VALUE);
    CHECK_OK(snugpack_solution_sheet_indices(plan, 4, sheet_of));
    CHECK(sheet_of[2] != sheet_of[3]);
    CHECK_OK(snugpack_solution_sheet_size(plan, sheet_of[3], &width, &height));
    CHECK(width == 9 && height == 9 && snugpack_solution_denominator(plan) == 2);
    CHECK_EQ(snugpack_solution_sheet_size(plan, 2, &width, &height), SNUGPACK_ERROR_BAD_INDEX);
    CHECK_EQ(snugpack_solver_upper_bound(solver, &bound), SNUGPACK_ERROR_NO_VALUE);

    CHECK_OK(snugpack_set_trim(solver, 1));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, INFEASIBLE, COMPLETE);
    CHECK_DETAIL(solver, "4x4, fits on no sheet");
    CHECK_OK(snugpack_clear_sheets(solver));
    CHECK_TEXT(optimum(solver), "63");
    CHECK_OK(snugpack_clear_setting(solver, SNUGPACK_SETTING_TRIM));
    CHECK_TEXT(optimum(solver), "35");
    CHECK_EQ(snugpack_solution_sheet_indices(kept(solver, 0), 4, sheet_of), SNUGPACK_ERROR_NO_VALUE);
    CHECK_OK(snugpack_set_power_of_two(solver, 1));
    CHECK_TEXT(optimum(solver), "64");
    snugpack_solver_free(solver);
}

static int meddle(const snugpack_progress *progress, void *solver) {
    snugpack_number value, bound;
    CHECK_EQ(snugpack_add_copies(solver, 0, 1), SNUGPACK_ERROR_BUSY);
    CHECK_EQ(snugpack_progress_lower_bound(progress, &bound), SNUGPACK_ERROR_NO_VALUE);
    if (snugpack_progress_objective(progress, &value)) return 0;
    CHECK_OK(snugpack_progress_upper_bound(progress, &bound));
    CHECK(value.approximate <= bound.approximate);
    return 0;
}

static void the_most_valuable_are_chosen(void) {
    snugpack_solver *solver = squares(3);
    CHECK_REFUSED(snugpack_add_copies(solver, 1, SNUGPACK_ANY), CONFLICT, "both sides");
    CHECK_REFUSED(snugpack_add_copies(solver, 3, 1), BAD_INDEX, "3");
    CHECK_REFUSED(snugpack_add_copies(solver, 0, INT64_MAX), TOO_LARGE, "rectangles");
    CHECK_REFUSED(snugpack_set_rect_value(solver, 0, -1), INVALID_VALUE, "value");
    CHECK_EQ(snugpack_solver_rect_count(solver), 3);
    CHECK_OK(snugpack_set_rect_value(solver, 0, 0));
    CHECK_REFUSED(snugpack_solve(solver, NULL, NULL), CONFLICT, "no subset is selected");
    CHECK_OK(snugpack_set_select(solver, 1));
    CHECK_OK(snugpack_set_width(solver, 5));
    CHECK_OK(snugpack_set_height(solver, 4));
    CHECK_OK(snugpack_add_copies(solver, 1, SNUGPACK_ANY));
    CHECK_OK(snugpack_set_progress_callback(solver, meddle, solver));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, OPTIMAL, COMPLETE);

    snugpack_number value, bound;
    size_t chosen[4];
    CHECK_OK(snugpack_solver_objective(solver, &value));
    CHECK_OK(snugpack_solver_upper_bound(solver, &bound));
    CHECK(value.approximate == 17 && bound.approximate == 17);
    CHECK_OK(snugpack_solution_rect_indices(kept(solver, 0), 4, chosen));
    const size_t first = chosen[0] == 0;  // The square that is worth nothing may be there.
    CHECK(chosen[first] == 1 && chosen[first + 1] == 2 && chosen[first + 2] == 3);
    snugpack_solver_free(solver);
}

static void a_plan_that_was_kept_can_be_drawn(void) {
    snugpack_solver *solver = squares(2);
    const snugpack_placement at[] = {{0, 0, 1, 1, 0}, {0, 0, 2, 2, 0}};
    const int64_t sides[] = {2, 2};
    snugpack_solution *plain, *made = NULL;
    const char *svg;
    CHECK_OK(snugpack_solution_new(1, 2, 2, 2, at, &plain));
    CHECK_EQ(snugpack_solution_new_on_sheets(plain, 2, sides, sides, (size_t[]){0, 2}, &made),
             SNUGPACK_ERROR_BAD_INDEX);
    CHECK(snugpack_solution_new_subset(plain, (size_t[]){1, 1}, &made) && !made);
    CHECK_OK(snugpack_solution_new_on_sheets(plain, 2, sides, sides, (size_t[]){1, 0}, &made));
    CHECK_OK(snugpack_draw_svg(solver, made, 0, NULL, NULL, &svg));
    CHECK(strstr(svg, "25.0% full"));
    snugpack_solution_free(made);
    CHECK_OK(snugpack_solution_new_subset(plain, (size_t[]){0, 7}, &made));
    CHECK_OK(snugpack_set_select(solver, 1));
    CHECK(snugpack_draw_svg(solver, made, 0, NULL, NULL, &svg));
    snugpack_solution_free(made);
    snugpack_solution_free(plain);
    snugpack_solver_free(solver);
}

int main(void) {
    the_cheapest_sheets_are_used();
    the_most_valuable_are_chosen();
    a_plan_that_was_kept_can_be_drawn();
    return 0;
}
