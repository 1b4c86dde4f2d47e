// The calls for a live scheduler, for choices and for links, on problems whose answers are known.
#include "check.h"

#define WHOLE(value) ((snugpack_fraction){value, 1})

static snugpack_solver *solver;

static void start(int32_t goal) {
    snugpack_solver_free(solver);
    solver = snugpack_solver_new();
    CHECK_OK(snugpack_set_minimize(solver, goal));
}

static uint64_t add(int64_t duration, int64_t demand) {
    size_t index;
    uint64_t key;
    CHECK_OK(snugpack_add_job(solver, duration, demand, 0, &index));
    CHECK_OK(snugpack_get_rect_key(solver, index, &key));
    return key;
}

static void set(size_t index, const char *name, int64_t value) {
    CHECK_OK(snugpack_set_rect_by_name(solver, index, name, &WHOLE(value)));
}

static void check_choice(size_t index, int64_t mode, int64_t machine, int64_t pool) {
    int64_t own[3];
    CHECK_OK(snugpack_solution_choice(kept(solver, 0), index, &own[0], &own[1], &own[2]));
    CHECK(own[0] == mode && own[1] == machine && own[2] == pool);
}

static void keys_last_through_removals(void) {
    size_t index = 77;
    start(SNUGPACK_MINIMIZE_BOX);
    const uint64_t first = add(1, 1), second = add(2, 1), third = add(3, 1);
    CHECK_OK(snugpack_set_height(solver, 1));
    CHECK_TEXT(optimum(solver), "6");
    CHECK_OK(snugpack_remove_rects(solver, 2, (size_t[]){2, 0}));
    const uint64_t fourth = add(4, 1);
    CHECK(first && first < second && second < third && third < fourth);
    CHECK_EQ(snugpack_find_rect(solver, third, &index), SNUGPACK_ERROR_NO_VALUE);
    CHECK_EQ(snugpack_find_rect(solver, 0, &index), SNUGPACK_ERROR_NO_VALUE);
    CHECK_EQ(snugpack_find_rect(solver, UINT64_MAX, &index), SNUGPACK_ERROR_NO_VALUE);
    CHECK_EQ(snugpack_find_placement(solver, fourth, &index), SNUGPACK_ERROR_NO_VALUE);
    CHECK_EQ(index, 77);
    CHECK(!snugpack_find_rect(solver, second, &index) && index == 0);
    CHECK(!snugpack_find_placement(solver, third, &index) &&
          placed(kept(solver, 0), index).width == 3);
    CHECK_OK(snugpack_clear_rects(solver));
    CHECK(add(1, 1) > fourth);
}

static void one_block_moves_drains_and_goes(void) {
    uint64_t key;
    size_t index;
    start(SNUGPACK_MINIMIZE_BOX);
    add(4, 2), add(1, 2);
    CHECK_OK(snugpack_set_height(solver, 2));
    CHECK_OK(snugpack_add_block(solver, 90, 0, 1, 1, 0, NULL, NULL));
    CHECK_OK(snugpack_add_block(solver, 90, 0, 1, 1, 0, NULL, "rack"));
    CHECK_OK(snugpack_get_block_key(solver, 1, &key));
    CHECK_OK(snugpack_remove_block(solver, 0));
    CHECK(!snugpack_find_block(solver, key, &index) && index == 0);
    CHECK_REFUSED(snugpack_move_block(solver, 0, WHOLE(-2), WHOLE(0), WHOLE(4), WHOLE(1)),
                  INVALID_VALUE, "rack");
    CHECK_OK(snugpack_move_block(solver, 0, WHOLE(2), WHOLE(0), WHOLE(4), WHOLE(1)));
    CHECK_TEXT(optimum(solver), "10");
    set(0, "x", 0), set(0, "y", 0);
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_TEXT(snugpack_status_text(snugpack_solver_status(solver)), "infeasible");
    CHECK_OK(snugpack_set_block_drain(solver, 0, 1));
    CHECK_TEXT(optimum(solver), "7");
    CHECK_REFUSED(snugpack_remove_block(solver, 1), BAD_INDEX, "no block 1");
}

static void a_clone_goes_its_own_way(void) {
    const char *name;
    size_t size;
    start(SNUGPACK_MINIMIZE_BOX);
    const uint64_t key = add(2, 1);
    CHECK_OK(snugpack_set_rect_name(solver, 0, "größe"));
    CHECK_TEXT(optimum(solver), "2");
    snugpack_solver *clone = snugpack_solver_clone(solver);
    CHECK_OK(snugpack_set_rect_size(solver, 0, 5, 1));
    CHECK_TEXT(optimum(solver), "5");
    start(SNUGPACK_MINIMIZE_BOX);
    CHECK(!snugpack_find_placement(clone, key, &size) && placed(kept(clone, 0), size).width == 2);
    CHECK_OK(snugpack_get_rect_name(clone, 0, &name, &size));
    CHECK(size == strlen("größe") && !memcmp(name, "größe", size));
    CHECK_TEXT(optimum(clone), "2");
    CHECK(!snugpack_solver_clone(NULL));
    snugpack_solver_free(clone);
}

static void every_status_and_stop_has_a_text(void) {
    CHECK_TEXT(snugpack_status_text(SNUGPACK_STATUS_UNKNOWN), "unknown");
    CHECK_TEXT(snugpack_status_text(SNUGPACK_STATUS_FEASIBLE), "feasible");
    CHECK_TEXT(snugpack_stop_text(SNUGPACK_STOP_TIME_LIMIT), "time_limit");
    CHECK_TEXT(snugpack_stop_text(SNUGPACK_STOP_MEMORY_LIMIT), "memory_limit");
    CHECK_TEXT(snugpack_stop_text(8), "invalid");
    CHECK_TEXT(snugpack_status_text(-1), "invalid");
}

static void the_clock_keeps_ages_and_a_move_has_a_price(void) {
    start(SNUGPACK_MINIMIZE_WAIT);
    CHECK_OK(snugpack_set_height(solver, 1));
    CHECK_OK(snugpack_set_by_name(solver, "now", &WHOLE(10)));
    add(5, 1);
    CHECK_TEXT(optimum(solver), "10");
    CHECK_OK(snugpack_warm_start(solver));
    add(1, 1), set(1, "release", 10);
    CHECK_OK(snugpack_set_by_name(solver, "move_cost", &(snugpack_fraction){7, 2}));
    CHECK_TEXT(optimum(solver), "14.5");
    set(0, "move_cost", 9);
    CHECK_TEXT(optimum(solver), "15");
    CHECK_OK(snugpack_set_minimize(solver, SNUGPACK_MINIMIZE_MAX_WAIT));
    CHECK_REFUSED(snugpack_solve(solver, NULL, NULL), CONFLICT, "move cost");
}

static void links_may_form_cycles(void) {
    const size_t *rects;
    size_t count;
    start(SNUGPACK_MINIMIZE_BOX);
    add(3, 0), add(1, 0), add(2, 0);
    CHECK_OK(snugpack_add_link(solver, 0, 2, SNUGPACK_LINK_FINISH_START, WHOLE(2), NULL));
    CHECK_OK(snugpack_add_link(solver, 2, 0, SNUGPACK_LINK_START_START, WHOLE(-5), NULL));
    CHECK_TEXT(optimum(solver), "7");
    CHECK_REFUSED(snugpack_add_link(solver, 0, 3, 0, WHOLE(0), NULL), BAD_INDEX, "no rectangle 3");
    CHECK_OK(snugpack_add_link(solver, 0, 2, SNUGPACK_LINK_FINISH_FINISH, WHOLE(0), &WHOLE(3)));
    CHECK_OK(snugpack_set_explain(solver, 1));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_OK(snugpack_solver_conflict(solver, &rects, &count));
    CHECK(count == 2 && rects[0] == 0 && rects[1] == 2);
    CHECK_OK(snugpack_remove_rect(solver, 0));
    CHECK_EQ(snugpack_solver_link_count(solver), 0);
}

// Job 0 is quick only on machine 1, in pool 1 and with all the fuel. Job 1 costs less to leave out.
static void state_choices(void) {
    start(SNUGPACK_MINIMIZE_COST);
    CHECK_OK(snugpack_add_machine(solver, "old", NULL) ||
             snugpack_add_machine(solver, "new", NULL));
    CHECK_OK(snugpack_add_pool(solver, "small", WHOLE(1), NULL));
    CHECK_OK(snugpack_add_pool(solver, "large", WHOLE(3), NULL));
    CHECK_OK(snugpack_add_budget(solver, "fuel", WHOLE(2), NULL));
    add(6, 1), add(1, 1), add(1, 2);
    CHECK_OK(snugpack_set_mode_cost(solver, 0, 0, &WHOLE(10)));
    CHECK_OK(snugpack_add_mode(solver, 0, WHOLE(2), WHOLE(3), NULL));
    CHECK_OK(snugpack_set_mode_name(solver, 0, 1, "quick"));
    CHECK_OK(snugpack_set_mode_machines(solver, 0, 1, 1, &(size_t){1}));
    CHECK_OK(snugpack_set_mode_amount(solver, 0, 1, 0, WHOLE(2)));
    CHECK_OK(snugpack_set_mode_amount(solver, 1, 0, 0, WHOLE(1)));
    set(1, "skip_cost", 4);
}

static void choices_are_made_and_hinted(void) {
    const size_t *left_out;
    size_t count;
    int64_t mode, machine;
    const char *svg;
    snugpack_solution *copy;
    state_choices();
    CHECK_TEXT(optimum(solver), "4");
    check_choice(0, 1, 1, 1), check_choice(1, 0, SNUGPACK_NONE, 1);
    CHECK_OK(snugpack_solver_left_out(solver, &left_out, &count));
    CHECK(count == 1 && left_out[0] == 1);
    CHECK_OK(snugpack_solution_new_with_choices(kept(solver, 0), (int64_t[]){1, 0},
                                                (int64_t[]){1, -1}, (int64_t[]){1, 1}, &copy));
    CHECK_OK(snugpack_draw_svg(solver, copy, SNUGPACK_VIEW_AUTO, NULL, NULL, &svg));
    CHECK_OK(snugpack_set_hints_from(solver, copy));
    snugpack_solution_free(copy);
    CHECK(!snugpack_get_rect_hint_choice(solver, 0, &mode, &machine, NULL) && mode == 1 &&
          machine == 1);
    CHECK_EQ(snugpack_get_rect_hint(solver, 1, NULL, NULL, NULL), SNUGPACK_ERROR_NO_VALUE);

    CHECK_REFUSED(snugpack_set_mode_pools(solver, 0, 1, 1, &(size_t){2}), BAD_INDEX, "pool 2");
    CHECK_REFUSED(snugpack_set_mode_cost(solver, 0, 2, NULL), BAD_INDEX, "no mode 2");
    CHECK_REFUSED(snugpack_set_mode_cost(solver, 0, 1, &WHOLE(-1)), INVALID_VALUE, "quick");
    CHECK_REFUSED(snugpack_clear_machines(solver), CONFLICT, "rectangle 0");

    // A warm start drops what has been cleared since the plan was made.
    CHECK_OK(snugpack_clear_modes(solver, 0) || snugpack_clear_hints(solver));
    CHECK_OK(snugpack_clear_machines(solver) || snugpack_clear_pools(solver));
    CHECK_OK(snugpack_set_mode_amount(solver, 1, 0, 0, WHOLE(0)) || snugpack_clear_budgets(solver));
    CHECK_OK(snugpack_warm_start(solver) || snugpack_set_height(solver, 3));
    CHECK_TEXT(optimum(solver), "10");
}

static void a_checkpoint_holds_choices_and_priced_hints(void) {
    const uint8_t *bytes;
    size_t size;
    state_choices();
    CHECK_OK(snugpack_set_rect_hint(solver, 0, 1, 0, 0));
    CHECK_OK(snugpack_set_rect_hint_choice(solver, 0, 0, SNUGPACK_NONE, 0));
    set(0, "move_cost", 3);
    CHECK_TEXT(optimum(solver), "7");
    CHECK_OK(snugpack_save_checkpoint(solver, &bytes, &size));
    snugpack_solver *other = snugpack_solver_new();
    CHECK_OK(snugpack_restore_checkpoint(other, bytes, size));
    CHECK_TEXT(optimum(other), "7");
    CHECK_OK(snugpack_set_rect_hint(solver, 0, 2, 0, 0));
    CHECK_REFUSED(snugpack_restore_checkpoint(solver, bytes, size), BAD_CHECKPOINT,
                  "another problem");
    snugpack_solver_free(other);
}

static void the_limits_hold(void) {
    start(SNUGPACK_MINIMIZE_BOX);
    add(1, 1);
    for (int i = 1; i < 1000; i++) CHECK_OK(snugpack_add_mode(solver, 0, WHOLE(i), WHOLE(1), NULL));
    CHECK_REFUSED(snugpack_add_mode(solver, 0, WHOLE(1), WHOLE(1), NULL), TOO_LARGE, "1000 modes");
    for (int i = 0; i < 10000; i++) CHECK_OK(snugpack_add_machine(solver, "", NULL));
    CHECK_REFUSED(snugpack_add_machine(solver, "", NULL), TOO_LARGE, "10000 machines");
    for (int i = 0; i < 64; i++) {
        CHECK_OK(snugpack_add_pool(solver, "", WHOLE(1), NULL) ||
                 snugpack_add_budget(solver, "", WHOLE(1), NULL));
    }
    CHECK_REFUSED(snugpack_add_pool(solver, "", WHOLE(1), NULL), TOO_LARGE, "64 pools");
    CHECK_REFUSED(snugpack_add_budget(solver, "", WHOLE(1), NULL), TOO_LARGE, "64 budgets");
}

int main(void) {
    keys_last_through_removals();
    one_block_moves_drains_and_goes();
    a_clone_goes_its_own_way();
    every_status_and_stop_has_a_text();
    the_clock_keeps_ages_and_a_move_has_a_price();
    links_may_form_cycles();
    choices_are_made_and_hinted();
    a_checkpoint_holds_choices_and_priced_hints();
    the_limits_hold();
    snugpack_solver_free(solver);
    return 0;
}
