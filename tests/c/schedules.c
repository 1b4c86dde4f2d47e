// The calls for schedules, on problems whose answers are known.
#include "check.h"

#define THIRDS(count) ((snugpack_fraction){count, 3})

// `count` jobs of one size, on a height of `capacity`.
static snugpack_solver *jobs(int count, int64_t duration, int64_t demand, int64_t capacity) {
    snugpack_solver *solver = snugpack_solver_new();
    CHECK_OK(snugpack_set_height(solver, capacity));
    while (count--) CHECK_OK(snugpack_add_job(solver, duration, demand, 0, NULL));
    return solver;
}

static int64_t start(const snugpack_solver *solver, size_t index) {
    return placed(kept(solver, 0), index).x / snugpack_solution_denominator(kept(solver, 0));
}

static void only_a_job_may_have_a_size_of_zero(void) {
    snugpack_solver *solver = jobs(1, 2, 1, 1);
    const int64_t durations[] = {2, 0}, demands[] = {0, 9};
    CHECK_REFUSED(snugpack_add_rect(solver, 0, 1, 0, NULL), INVALID_VALUE, "is 0");
    CHECK_REFUSED(snugpack_add_rects(solver, 2, durations, demands, 0), INVALID_VALUE, "is 0");
    CHECK_OK(snugpack_add_jobs(solver, 2, durations, demands, 0));
    CHECK_TEXT(optimum(solver), "2");
    CHECK_OK(snugpack_add_job_fraction(solver, THIRDS(7), THIRDS(0), 0, NULL));
    CHECK_TEXT(optimum(solver), "7/3");
    snugpack_solver_free(solver);
}

static void a_bulk_call_adds_all_or_none(void) {
    snugpack_solver *solver = jobs(1, 1, 1, 1);
    const snugpack_fraction sides[] = {{1, 3}, {2, 3}, {1, 0}};
    CHECK_REFUSED(snugpack_add_rects_fraction(solver, 3, sides, sides, 0), INVALID_VALUE,
                  "rectangle 3");
    CHECK_REFUSED(snugpack_add_jobs_fraction(solver, 2, sides, NULL, 0), NULL, "heights");
    CHECK_REFUSED(snugpack_remove_rects(solver, SIZE_MAX, &(size_t){0}), INVALID_VALUE, "elements");
    CHECK_OK(snugpack_add_rects(solver, 0, NULL, NULL, 0));
    CHECK_EQ(snugpack_solver_rect_count(solver), 1);
    CHECK_OK(snugpack_add_rects_fraction(solver, 2, sides, sides, 0));
    CHECK_TEXT(optimum(solver), "5/3");

    snugpack_placement all[3] = {{0, 0, 77, 0, 0}};
    CHECK_EQ(snugpack_solution_placements(kept(solver, 0), 2, all), SNUGPACK_ERROR_INVALID_VALUE);
    CHECK_EQ(all[0].width, 77);
    CHECK_OK(snugpack_solution_placements(kept(solver, 0), 3, all));
    CHECK(all[0].width == 3 && all[1].width == 1 && all[2].width == 2);
    snugpack_solver_free(solver);
}

static void a_further_resource_binds(void) {
    snugpack_solver *solver = jobs(2, 3, 1, 2);
    CHECK_REFUSED(snugpack_set_rect_demand(solver, 0, 0, 0), BAD_INDEX, "no resource 0");
    CHECK_OK(snugpack_add_resource_fraction(solver, THIRDS(2), NULL));
    CHECK_OK(snugpack_set_resource_name(solver, 0, "memory"));
    CHECK_OK(snugpack_set_rect_demand_fraction(solver, 0, 0, THIRDS(1)));
    CHECK_OK(snugpack_set_rect_demand_fraction(solver, 1, 0, THIRDS(2)));
    CHECK_TEXT(optimum(solver), "6");
    CHECK_OK(snugpack_set_resource_capacity_fraction(solver, 0, THIRDS(3)));
    CHECK_REFUSED(snugpack_set_resource_capacity(solver, 0, -1), INVALID_VALUE, "memory");
    CHECK_TEXT(optimum(solver), "3");

    const snugpack_fraction none = {SNUGPACK_NO_Y, 1}, zero = {0, 1}, third = THIRDS(1);
    CHECK_OK(snugpack_add_block_fraction(solver, zero, none, third, zero, 1, &third, NULL));
    CHECK_TEXT(optimum(solver), "10/3");
    for (int i = 1; i < 64; i++) CHECK_OK(snugpack_add_resource(solver, 1, NULL));
    CHECK_REFUSED(snugpack_add_resource(solver, 1, NULL), TOO_LARGE, "64");
    snugpack_solver_free(solver);
}

static void a_block_is_no_job(void) {
    snugpack_solver *solver = jobs(2, 5, 4, 4);
    CHECK_OK(snugpack_add_block(solver, 100, 0, 10, 4, 0, NULL, NULL));
    CHECK_TEXT(optimum(solver), "10");
    CHECK_REFUSED(snugpack_add_block(solver, -3, 0, 1, 1, 0, NULL, "flaw"), INVALID_VALUE, "flaw");
    CHECK_OK(snugpack_add_block(solver, 7, 3, 1, 1, 0, NULL, "flaw"));
    CHECK_TEXT(optimum(solver), "13");
    CHECK_EQ(snugpack_solution_rect_count(kept(solver, 0)), 2);
    snugpack_solver_free(solver);
}

static void weights_and_due_dates_count(void) {
    snugpack_solver *solver = jobs(2, 2, 1, 1);
    CHECK_OK(snugpack_set_constraint_fraction(solver, 1, SNUGPACK_CONSTRAINT_WEIGHT, THIRDS(1)));
    CHECK_REFUSED(snugpack_set_rect_weight(solver, 0, -1), INVALID_VALUE, "weight");
    CHECK_REFUSED(snugpack_solve(solver, NULL, NULL), CONFLICT, "weight");
    CHECK_OK(snugpack_set_minimize(solver, SNUGPACK_MINIMIZE_WAIT));
    CHECK_TEXT(optimum(solver), "2/3");
    CHECK_OK(snugpack_set_minimize(solver, SNUGPACK_MINIMIZE_TARDINESS));
    CHECK_OK(snugpack_set_rect_due(solver, 0, 2));
    CHECK_OK(snugpack_set_constraint_fraction(solver, 1, SNUGPACK_CONSTRAINT_DUE, THIRDS(2)));
    CHECK_TEXT(optimum(solver), "10/9");
    snugpack_solver_free(solver);
}

// Every order of these jobs is optimal, so only the hints decide it.
static void a_warm_start_follows_the_jobs(void) {
    snugpack_solver *solver = jobs(5, 1, 1, 1);
    const snugpack_placement plan[] = {
        {2, 0, 0, 0, 0}, {8, 0, 0, 0, 0}, {4, 0, 0, 0, 0}, {6, 0, 0, 0, 0}, {0, 0, 0, 0, 0}};
    CHECK_REFUSED(snugpack_warm_start(solver), NO_VALUE, "no packing");
    CHECK_REFUSED(snugpack_set_hints(solver, 4, plan, 2), INVALID_VALUE, "4 placements for 5");
    CHECK_OK(snugpack_set_hints(solver, 5, plan, 2));
    CHECK_TEXT(optimum(solver), "5");
    for (size_t i = 0; i < 5; i++) CHECK_EQ(start(solver, i), plan[i].x / 2);

    CHECK_OK(snugpack_clear_hints(solver));
    CHECK_OK(snugpack_remove_rect(solver, 1));
    CHECK_OK(snugpack_add_job(solver, 1, 1, 0, NULL));
    CHECK_OK(snugpack_remove_rect(solver, 1));
    CHECK_OK(snugpack_set_rect_hint_fraction(solver, 3, THIRDS(6), THIRDS(0), 0));
    CHECK_OK(snugpack_warm_start(solver));
    CHECK_TEXT(optimum(solver), "4");
    CHECK(start(solver, 0) == 1 && start(solver, 1) == 3 && start(solver, 2) == 0);
    snugpack_solver_free(solver);
}

static void a_conflict_names_the_jobs(void) {
    snugpack_solver *solver = jobs(5, 2, 2, 3);
    const size_t *rects;
    size_t count;
    for (size_t i = 0; i < 5; i += 2) CHECK_OK(snugpack_set_rect_deadline(solver, i, 5));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_EQ(snugpack_solver_conflict(solver, &rects, &count), SNUGPACK_ERROR_NO_VALUE);
    CHECK_OK(snugpack_set_explain(solver, 1));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_OK(snugpack_solver_conflict(solver, &rects, &count));
    CHECK(count == 3 && rects[0] == 0 && rects[1] == 2 && rects[2] == 4);
    CHECK(snugpack_solver_conflict_is_minimal(solver));
    CHECK_OK(snugpack_remove_rects(solver, count, rects));
    CHECK_TEXT(optimum(solver), "4");
    snugpack_solver_free(solver);
}

static void a_kept_plan_is_drawn(void) {
    snugpack_solver *solver = jobs(1, 2, 1, 1);
    snugpack_placement at = {-1, 0, 4, 2, 0};
    snugpack_solution *plan;
    const char *svg;
    CHECK_EQ(snugpack_solution_new(2, 5, 2, 1, &at, &plan), SNUGPACK_ERROR_INVALID_VALUE);
    at.x = 1;
    CHECK_OK(snugpack_solution_new(2, 5, 2, 1, &at, &plan));
    CHECK_OK(snugpack_set_rect_name(solver, 0, "a<b"));
    CHECK_OK(snugpack_draw_svg(solver, plan, SNUGPACK_VIEW_SCHEDULE, NULL, "today", &svg));
    CHECK(strstr(svg, "makespan 2.5") && strstr(svg, ">today<") && strstr(svg, ">a&lt;b<"));
    CHECK_OK(snugpack_draw_svg(solver, plan, SNUGPACK_VIEW_AUTO, "Plan", NULL, &svg));
    CHECK(strstr(svg, ">Plan<"));
    CHECK_OK(snugpack_clear_rects(solver));
    CHECK_REFUSED(snugpack_draw_svg(solver, plan, 0, NULL, NULL, &svg), INVALID_VALUE, "1 place");
    snugpack_solution_free(plan);
    snugpack_solver_free(solver);
}

int main(void) {
    only_a_job_may_have_a_size_of_zero();
    a_bulk_call_adds_all_or_none();
    a_further_resource_binds();
    a_block_is_no_job();
    weights_and_due_dates_count();
    a_warm_start_follows_the_jobs();
    a_conflict_names_the_jobs();
    a_kept_plan_is_drawn();
    return 0;
}
