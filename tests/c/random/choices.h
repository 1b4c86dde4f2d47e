// The random calls for jobs with choices. These have no model. Each edit is read back at once, and
// a solve is compared with that of a new handle, built from all that can be read back.
#ifndef RANDOM_CHOICES_H
#define RANDOM_CHOICES_H

#include "options.h"

enum { MOST_JOBS = 4, MOST_MODES = 3, MOST_LINKS = 3 };

static const char *const setting_names[] = {"now",       "gap_x",  "gap_y",
                                            "move_cost", "height", "cumulative"};
static const char *const attribute_names[] = {"release",   "deadline", "x",   "min_y",
                                              "max_y",     "weight",   "due", "late_weight",
                                              "move_cost", "skip_cost"};
enum { SETTING_NAMES = 6, ATTRIBUTE_NAMES = 10 };

// A clone from before the solve, to read while the solver is busy.
static snugpack_solver *twin;
static const snugpack_solver *held(void) { return is_solving ? twin : solver; }

// The handle's objective, and its blocks, which cannot be read back.
static int32_t goal;
static struct {
    int64_t x, y, width, height;
    int is_drain;
    size_t machine_count, machines[2], pool_count, pools[2];
} blocks[2];
static int64_t capacities[2], total;

// The whole number that a getter has written to `got`, or UNSET.
static snugpack_fraction got;
static int64_t value_of(snugpack_error code) {
    if (code == SNUGPACK_ERROR_NO_VALUE) return UNSET;
    CHECK(code == SNUGPACK_OK && got.denominator == 1);
    return got.numerator;
}

static int64_t attribute(const snugpack_solver *from, size_t index, const char *name) {
    return value_of(snugpack_get_rect_by_name(from, index, name, &got));
}

static size_t mode_count(const snugpack_solver *from, size_t index) {
    size_t count = 0;
    snugpack_get_mode_count(from, index, &count);
    return count;
}

static size_t below(call *c, size_t count) {
    return (size_t)argument(c, 0, (int64_t)count - 1, (int64_t)count, SNUGPACK_ERROR_BAD_INDEX);
}

static size_t some_job(call *c) { return below(c, snugpack_solver_rect_count(held())); }

static size_t some_indices(call *c, size_t count, size_t indices[2]) {
    const size_t wanted = count ? (size_t)between(0, 2) : (size_t)one_in(10);
    for (size_t i = 0; i < wanted; i++) indices[i] = below(c, count);
    return wanted;
}

static int lists(const size_t *indices, size_t count, int64_t index) {
    while (count--) {
        if ((int64_t)indices[count] == index) return 1;
    }
    return 0;
}

static void edit_jobs(void) {
    call c = new_call();
    if (snugpack_solver_rect_count(held()) < MOST_JOBS) {
        const int64_t width = length(&c, 0, 4), height = length(&c, 0, 3);
        worked(c, snugpack_add_job(c.solver, width, height, 0, NULL));
        return;
    }
    const size_t index = some_job(&c), count = mode_count(held(), index);
    if (one_in(4)) {
        worked(c, snugpack_remove_rect(c.solver, index));
    } else if (count == MOST_MODES) {
        if (worked(c, snugpack_clear_modes(c.solver, index)))
            CHECK_EQ(mode_count(solver, index), 1);
    } else {
        const int64_t width = length(&c, 0, 4), height = length(&c, 0, 3);
        size_t mode = 77;
        if (!worked(c, snugpack_add_mode(c.solver, index, whole(width), whole(height), &mode)))
            return;
        CHECK_EQ(mode, count);
        CHECK_EQ(value_of(snugpack_get_mode_size(solver, index, mode, &got, NULL)), width);
    }
}

static int is_sum(void) {
    return goal == SNUGPACK_MINIMIZE_WAIT || goal == SNUGPACK_MINIMIZE_TARDINESS ||
           goal == SNUGPACK_MINIMIZE_COST;
}

static void edit_mode(void) {
    call c = new_call();
    const size_t index = some_job(&c), mode = below(&c, mode_count(held(), index));
    const int kind = (int)between(is_sum() ? 0 : 1, 5);
    size_t wanted[2], count;
    const size_t *listed;
    if (kind >= 4) {
        const size_t size = some_indices(
            &c, (kind == 4 ? snugpack_solver_machine_count : snugpack_solver_pool_count)(held()),
            wanted);
        const snugpack_error code =
            (kind == 4 ? snugpack_set_mode_machines : snugpack_set_mode_pools)(c.solver, index,
                                                                               mode, size, wanted);
        if (!worked(c, code)) return;
        CHECK_OK((kind == 4 ? snugpack_get_mode_machines : snugpack_get_mode_pools)(
            solver, index, mode, &listed, &count));
        CHECK(count <= size);
        for (size_t i = 0; i < size; i++) CHECK(lists(listed, count, (int64_t)wanted[i]));
        return;
    }
    const snugpack_fraction value = whole(length(&c, 0, 3));
    const size_t which = kind == 1 || kind == 2 ? below(&c, 1) : 0;
    const snugpack_error code =
        kind == 0   ? snugpack_set_mode_cost(c.solver, index, mode, &value)
        : kind == 1 ? snugpack_set_mode_demand(c.solver, index, mode, which, value)
        : kind == 2 ? snugpack_set_mode_amount(c.solver, index, mode, which, value)
                    : snugpack_set_mode_size(c.solver, index, mode, whole(2), value);
    if (!worked(c, code)) return;
    CHECK_EQ(value_of(kind == 0   ? snugpack_get_mode_cost(solver, index, mode, &got)
                      : kind == 1 ? snugpack_get_mode_demand(solver, index, mode, 0, &got)
                      : kind == 2 ? snugpack_get_mode_amount(solver, index, mode, 0, &got)
                                  : snugpack_get_mode_size(solver, index, mode, NULL, &got)),
             value.numerator);
}

// Whether a solve would take this setting or attribute, so that most of them are not refused.
static int suits(const char *name) {
    const int is_late =
        goal == SNUGPACK_MINIMIZE_TARDINESS || goal == SNUGPACK_MINIMIZE_MAX_TARDINESS;
    if (strstr(name, "_cost")) return is_sum();
    if (strstr(name, "_y"))
        return value_of(snugpack_get_by_name(held(), "cumulative", &got)) == UNSET;
    if (!strcmp(name, "weight"))
        return goal != SNUGPACK_MINIMIZE_BOX && goal != SNUGPACK_MINIMIZE_COST;
    if (!strcmp(name, "late_weight")) return goal == SNUGPACK_MINIMIZE_WAIT;
    return strcmp(name, "due") || is_late || (goal == SNUGPACK_MINIMIZE_WAIT && one_in(4));
}

static void edit_by_name(void) {
    call c = new_call();
    const int is_setting = one_in(3);
    const char *name = is_setting ? setting_names[between(0, 3)]
                                  : attribute_names[between(0, ATTRIBUTE_NAMES - 1)];
    const int is_set = suits(name) ? !one_in(3) : one_in(40);
    const int64_t most = name[0] == 'g' ? 1 : strcmp(name, "deadline") ? 5 : 14;
    const snugpack_fraction value = whole(is_set ? length(&c, 0, most) : UNSET);
    if (one_in(25)) name = "colour", c.causes |= 1u << SNUGPACK_ERROR_INVALID_VALUE;
    if (is_setting) {
        if (!worked(c, snugpack_set_by_name(c.solver, name, is_set ? &value : NULL))) return;
        CHECK_EQ(value_of(snugpack_get_by_name(solver, name, &got)), value.numerator);
        return;
    }
    const size_t index = some_job(&c);
    if (!worked(c, snugpack_set_rect_by_name(c.solver, index, name, is_set ? &value : NULL)))
        return;
    CHECK_EQ(attribute(solver, index, name), value.numerator);
}

static void edit_links(void) {
    call c = new_call();
    const size_t count = snugpack_solver_link_count(held());
    if (count == MOST_LINKS || one_in(3)) {
        if (worked(c, snugpack_clear_links(c.solver)))
            CHECK_EQ(snugpack_solver_link_count(solver), 0);
        return;
    }
    const size_t from = some_job(&c), to = some_job(&c);
    const int32_t kind = choice(&c, 4);
    const snugpack_fraction min = whole(between(-4, 2)), max = whole(between(1, 9));
    const int has_max = one_in(2);
    if (from == to) c.causes |= 1u << SNUGPACK_ERROR_CYCLE;
    if (!worked(c, snugpack_add_link(c.solver, from, to, kind, min, has_max ? &max : NULL))) return;
    size_t ends[2];
    int32_t held_kind;
    CHECK_OK(snugpack_get_link(solver, count, &ends[0], &ends[1], &held_kind, &got));
    CHECK(ends[0] == from && ends[1] == to && held_kind == kind && got.numerator == min.numerator);
    CHECK_EQ(value_of(snugpack_get_link_max(solver, count, &got)), has_max ? max.numerator : UNSET);
}

static void edit_choice_hints(void) {
    call c = new_call();
    if (one_in(3)) {
        if (!snugpack_solver_solution_count(held())) c.causes |= 1u << SNUGPACK_ERROR_NO_VALUE;
        worked(c, snugpack_warm_start(c.solver));
        return;
    }
    const size_t index = some_job(&c);
    const int has_hint = !snugpack_get_rect_hint(held(), index, NULL, NULL, NULL);
    if (!has_hint && !one_in(10)) {
        const int64_t x = length(&c, 0, 6), y = suits("min_y") ? between(-1, 2) : SNUGPACK_NO_Y;
        worked(c, snugpack_set_rect_hint(c.solver, index, x, y, 0));
        return;
    }
    if (!has_hint) c.causes |= 1u << SNUGPACK_ERROR_NO_VALUE;
    const size_t counts[] = {mode_count(held(), index), snugpack_solver_machine_count(held()),
                             snugpack_solver_pool_count(held())};
    int64_t wanted[3], own[3];
    for (int i = 0; i < 3; i++) wanted[i] = (int64_t)below(&c, counts[i] + 1) - 1;
    if (!worked(c, snugpack_set_rect_hint_choice(c.solver, index, wanted[0], wanted[1], wanted[2])))
        return;
    CHECK_OK(snugpack_get_rect_hint_choice(solver, index, &own[0], &own[1], &own[2]));
    CHECK(!memcmp(own, wanted, sizeof own));
}

static void edit_capacities(void) {
    call c = new_call();
    const int64_t value = length(&c, 0, 6);
    if (one_in(2)) {
        const size_t pool = below(&c, snugpack_solver_pool_count(held()));
        if (worked(c, snugpack_set_pool_capacity(c.solver, pool, whole(value))))
            capacities[pool] = value;
    } else {
        const size_t budget = below(&c, 1);
        if (worked(c, snugpack_set_budget_total(c.solver, budget, whole(value)))) total = value;
    }
}

static void edit_choice_blocks(void) {
    call c = new_call();
    const size_t count = snugpack_solver_block_count(held());
    if (count < 2 && one_in(3)) {
        const int64_t x = length(&c, 0, 6), y = suits("min_y") ? between(0, 3) : SNUGPACK_NO_Y;
        const int64_t width = between(1, 3), height = between(0, 2);
        if (!worked(c, snugpack_add_block(c.solver, x, y, width, height, 0, NULL, NULL))) return;
        memset(&blocks[count], 0, sizeof *blocks);
        blocks[count].x = x, blocks[count].y = y, blocks[count].width = width,
        blocks[count].height = height;
        return;
    }
    const size_t index = below(&c, count);
    size_t wanted[2] = {0, 0}, size;
    switch (between(0, 3)) {
    case 0:
        if (worked(c, snugpack_remove_block(c.solver, index))) blocks[index] = blocks[1];
        break;
    case 1:
        size = (size_t)one_in(2);
        if (worked(c, snugpack_set_block_drain(c.solver, index, (int)size)))
            blocks[index].is_drain = (int)size;
        break;
    case 2:
        size = some_indices(&c, snugpack_solver_machine_count(held()), wanted);
        if (!worked(c, snugpack_set_block_machines(c.solver, index, size, wanted))) break;
        blocks[index].machine_count = size, memcpy(blocks[index].machines, wanted, sizeof wanted);
        break;
    default:
        size = some_indices(&c, snugpack_solver_pool_count(held()), wanted);
        if (!worked(c, snugpack_set_block_pools(c.solver, index, size, wanted))) break;
        blocks[index].pool_count = size, memcpy(blocks[index].pools, wanted, sizeof wanted);
    }
}

static void any_choice_call(void) {
    static void (*const kinds[])(void) = {edit_jobs,       edit_jobs,         edit_jobs,
                                          edit_mode,       edit_mode,         edit_by_name,
                                          edit_by_name,    edit_links,        edit_choice_hints,
                                          edit_capacities, edit_choice_blocks};
    kinds[between(0, 10)]();
}

// One resource, one budget, and these machines and pools.
static void furnish(snugpack_solver *empty, size_t machines, size_t pools) {
    CHECK_OK(snugpack_set_minimize(empty, goal));
    CHECK_OK(snugpack_add_resource(empty, 4, NULL));
    CHECK_OK(snugpack_add_budget(empty, "fuel", whole(total), NULL));
    while (machines--) CHECK_OK(snugpack_add_machine(empty, "lathe", NULL));
    for (size_t i = 0; i < pools; i++)
        CHECK_OK(snugpack_add_pool(empty, "quay", whole(capacities[i]), NULL));
}

static void start_with_choices(void) {
    const size_t pools = (size_t)between(0, 2);
    goal = (int32_t)between(0, 5), total = 5, capacities[0] = 4, capacities[1] = 3;
    furnish(solver, (size_t)between(0, 2), pools);
    if (!pools) CHECK_OK(snugpack_set_height(solver, 4));
    CHECK_OK(snugpack_set_cumulative(solver, one_in(2)));
}

static void copy_job(snugpack_solver *to, size_t index) {
    snugpack_fraction a, b;
    const size_t *listed;
    size_t count;
    int64_t own[3];
    CHECK_OK(snugpack_add_job(to, 0, 0, 0, NULL));
    for (int i = 0; i < ATTRIBUTE_NAMES; i++) {
        const int is_set = attribute(solver, index, attribute_names[i]) != UNSET;
        CHECK_OK(snugpack_set_rect_by_name(to, index, attribute_names[i], is_set ? &got : NULL));
    }
    for (size_t mode = 0; mode < mode_count(solver, index); mode++) {
        CHECK_OK(snugpack_get_mode_size(solver, index, mode, &a, &b));
        CHECK_OK(mode ? snugpack_add_mode(to, index, a, b, NULL)
                      : snugpack_set_mode_size(to, index, 0, a, b));
        CHECK_OK(snugpack_set_mode_cost(
            to, index, mode, snugpack_get_mode_cost(solver, index, mode, &a) ? NULL : &a));
        CHECK_OK(snugpack_get_mode_demand(solver, index, mode, 0, &a));
        CHECK_OK(snugpack_set_mode_demand(to, index, mode, 0, a));
        CHECK_OK(snugpack_get_mode_amount(solver, index, mode, 0, &a));
        CHECK_OK(snugpack_set_mode_amount(to, index, mode, 0, a));
        CHECK_OK(snugpack_get_mode_machines(solver, index, mode, &listed, &count));
        CHECK_OK(snugpack_set_mode_machines(to, index, mode, count, listed));
        CHECK_OK(snugpack_get_mode_pools(solver, index, mode, &listed, &count));
        CHECK_OK(snugpack_set_mode_pools(to, index, mode, count, listed));
    }
    if (snugpack_get_rect_hint(solver, index, &a, &b, NULL)) return;
    CHECK_OK(snugpack_set_rect_hint_fraction(to, index, a, b, 0));
    CHECK_OK(snugpack_get_rect_hint_choice(solver, index, &own[0], &own[1], &own[2]));
    CHECK_OK(snugpack_set_rect_hint_choice(to, index, own[0], own[1], own[2]));
}

// A new handle that holds the same problem, with no limits.
static snugpack_solver *rebuilt(void) {
    snugpack_solver *to = snugpack_solver_new();
    furnish(to, snugpack_solver_machine_count(solver), snugpack_solver_pool_count(solver));
    for (int i = 0; i < SETTING_NAMES; i++) {
        const int is_set = !snugpack_get_by_name(solver, setting_names[i], &got);
        CHECK_OK(snugpack_set_by_name(to, setting_names[i], is_set ? &got : NULL));
    }
    for (size_t i = 0; i < snugpack_solver_rect_count(solver); i++) copy_job(to, i);
    for (size_t i = 0, ends[2]; i < snugpack_solver_link_count(solver); i++) {
        snugpack_fraction min;
        int32_t kind;
        CHECK_OK(snugpack_get_link(solver, i, &ends[0], &ends[1], &kind, &min));
        const int has_max = !snugpack_get_link_max(solver, i, &got);
        CHECK_OK(snugpack_add_link(to, ends[0], ends[1], kind, min, has_max ? &got : NULL));
    }
    for (size_t i = 0; i < snugpack_solver_block_count(solver); i++) {
        CHECK_OK(snugpack_add_block(to, blocks[i].x, blocks[i].y, blocks[i].width, blocks[i].height,
                                    0, NULL, NULL));
        CHECK_OK(snugpack_set_block_drain(to, i, blocks[i].is_drain));
        CHECK_OK(snugpack_set_block_machines(to, i, blocks[i].machine_count, blocks[i].machines));
        CHECK_OK(snugpack_set_block_pools(to, i, blocks[i].pool_count, blocks[i].pools));
    }
    return to;
}

// What the job at `index` pays for leaving its hint. `at` is NULL if it is left out.
// The y of a job with no area means nothing.
static int64_t move_price(size_t index, const snugpack_placement *at, int64_t mode, int64_t pool) {
    snugpack_fraction x, y;
    int64_t own[3];
    if (snugpack_get_rect_hint(twin, index, &x, &y, NULL)) return 0;
    CHECK_OK(snugpack_get_rect_hint_choice(twin, index, &own[0], &own[1], &own[2]));
    const int is_kept = at && at->x == x.numerator &&
                        (or_else(y.numerator, at->y) == at->y || !at->width || !at->height) &&
                        or_else(own[0], mode) == mode && or_else(own[2], pool) == pool;
    const int64_t usual = or_else(value_of(snugpack_get_by_name(twin, "move_cost", &got)), 0);
    return is_kept ? 0 : or_else(attribute(twin, index, "move_cost"), usual);
}

// Checks that each placement has a choice that its job allows, and returns the plan's objective.
static int64_t check_choices(const snugpack_solution *plan) {
    size_t rects[MOST_JOBS], count = snugpack_solution_rect_count(plan), position = 0, size;
    int64_t sum = 0, greatest = 0, fuel = 0, mode, machine, pool;
    const size_t *listed;
    CHECK_OK(snugpack_solution_rect_indices(plan, MOST_JOBS, rects));
    for (size_t i = 0; i < snugpack_solver_rect_count(twin); i++) {
        if (position == count || rects[position] != i) {
            CHECK(attribute(twin, i, "skip_cost") != UNSET);
            sum += got.numerator;
            sum += move_price(i, NULL, 0, 0);
            continue;
        }
        const snugpack_placement at = placed(plan, position);
        CHECK_OK(snugpack_solution_choice(plan, position++, &mode, &machine, &pool));
        CHECK_EQ(value_of(snugpack_get_mode_size(twin, i, (size_t)mode, &got, NULL)), at.width);
        CHECK_EQ(value_of(snugpack_get_mode_size(twin, i, (size_t)mode, NULL, &got)), at.height);
        CHECK_OK(snugpack_get_mode_machines(twin, i, (size_t)mode, &listed, &size));
        CHECK(size ? lists(listed, size, machine) : machine == SNUGPACK_NONE);
        CHECK_OK(snugpack_get_mode_pools(twin, i, (size_t)mode, &listed, &size));
        CHECK(!size || lists(listed, size, pool));
        CHECK_EQ(pool == SNUGPACK_NONE, !snugpack_solver_pool_count(twin));
        CHECK(attribute(twin, i, "x") != UNSET ||
              at.x >= value_of(snugpack_get_by_name(twin, "now", &got)));
        fuel += value_of(snugpack_get_mode_amount(twin, i, (size_t)mode, 0, &got));

        const int64_t past = at.x + at.width - or_else(attribute(twin, i, "due"), INT32_MAX);
        const int64_t late = past > 0 ? past : 0,
                      wait = at.x - or_else(attribute(twin, i, "release"), 0);
        const int counts_wait =
            goal == SNUGPACK_MINIMIZE_WAIT || goal == SNUGPACK_MINIMIZE_MAX_WAIT;
        const int64_t term = or_else(attribute(twin, i, "weight"), 1) * (counts_wait ? wait : late);
        if (term > greatest) greatest = term;
        sum += term + late * or_else(attribute(twin, i, "late_weight"), 0);
        sum += or_else(value_of(snugpack_get_mode_cost(twin, i, (size_t)mode, &got)), 0);
        sum += move_price(i, &at, mode, pool);
    }
    CHECK(fuel <= total);
    return goal == SNUGPACK_MINIMIZE_BOX ? snugpack_solution_width(plan)
           : is_sum()                    ? sum
                                         : greatest;
}

// The jobs of a conflict cannot be placed even with all the others gone.
static void check_conflict_in(snugpack_solver *rest, const size_t *rects, size_t count) {
    for (size_t i = snugpack_solver_rect_count(rest); i-- > 0;) {
        if (!lists(rects, count, (int64_t)i)) CHECK_OK(snugpack_remove_rect(rest, i));
    }
    CHECK_OK(snugpack_solve(rest, NULL, NULL));
    CHECK_RESULT(rest, INFEASIBLE, COMPLETE);
    snugpack_solver_free(rest);
}

static void check_choice_conflict(const size_t *rects, size_t count) {
    check_conflict_in(rebuilt(), rects, count);
}

static void start_chooser(void) {
    start_with_choices();
    CHECK_OK(snugpack_set_explain(solver, explains = one_in(2)));
}

static void any_chooser_call(void) { one_in(8) ? edit_options() : any_choice_call(); }

static snugpack_solver *choices_solved_apart(call *c) {
    snugpack_solver *truth = rebuilt();
    const snugpack_error code = snugpack_solve(truth, NULL, NULL);
    if (code && code != SNUGPACK_ERROR_CONFLICT) FAIL("%s\n", snugpack_solver_detail(truth));
    // With a further resource, the packings cannot be listed.
    if (code || lists_packings) c->causes |= 1u << SNUGPACK_ERROR_CONFLICT;
    snugpack_solver_free(twin);
    twin = snugpack_solver_clone(solver);
    return truth;
}

static double choices_cost(const snugpack_solution *plan) { return (double)check_choices(plan); }

static int always(void) { return 1; }

static const family CHOICES = {start_chooser, any_chooser_call,      choices_solved_apart,
                               choices_cost,  always,                check_choice_conflict, 0};

#endif
