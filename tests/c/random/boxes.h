// The random calls for boxes and schedules, which are played against a model.
#ifndef RANDOM_BOXES_H
#define RANDOM_BOXES_H

#include "choices.h"

static model problem;
static int is_scheduler;

static size_t rect_index(call *c) {
    int64_t count = (int64_t)problem.count;
    return (size_t)argument(c, 0, count - 1, one_in(2) ? count : -1, SNUGPACK_ERROR_BAD_INDEX);
}

static size_t resource_index(call *c) {
    int64_t count = (int64_t)problem.resource_count;
    return (size_t)argument(c, 0, count - 1, count, SNUGPACK_ERROR_BAD_INDEX);
}

// Most schedules refuse rotation.
static uint32_t some_flags(call *c) {
    return (uint32_t)choice(c, is_scheduler && !one_in(10) ? 1 : 2);
}

static void edit_rects(void) {
    call c = new_call();
    if (problem.count < MOST_RECTS) {
        int is_job = is_scheduler && one_in(2);
        int64_t width = length(&c, !is_job, 6), height = length(&c, !is_job, 6);
        uint32_t flags = some_flags(&c);
        size_t index = 77;
        snugpack_error code =
            (is_job ? snugpack_add_job : snugpack_add_rect)(c.solver, width, height, flags, &index);
        CHECK_EQ(index, code ? 77 : problem.count);
        if (worked(c, code)) model_add(&problem, width, height, flags, is_job);
        return;
    }
    size_t index = rect_index(&c);
    int64_t least = index >= problem.count || !problem.rects[index].is_job;
    int64_t width = length(&c, least, 6), height = length(&c, least, 6);
    if (worked(c, snugpack_set_rect_size(c.solver, index, width, height))) {
        problem.rects[index].width = width;
        problem.rects[index].height = height;
    }
}

static void add_many(void) {
    call c = new_call();
    int is_job = one_in(2);
    int64_t widths[MOST_RECTS], heights[MOST_RECTS];
    size_t count = (size_t)between(0, MOST_RECTS - (int64_t)problem.count);
    for (size_t i = 0; i < count; i++) {
        widths[i] = length(&c, !is_job, 6), heights[i] = length(&c, !is_job, 6);
    }
    uint32_t flags = some_flags(&c);
    snugpack_error code =
        (is_job ? snugpack_add_jobs : snugpack_add_rects)(c.solver, count, widths, heights, flags);
    if (!worked(c, code)) return;
    for (size_t i = 0; i < count; i++) model_add(&problem, widths[i], heights[i], flags, is_job);
}

static void remove_some(void) {
    call c = new_call();
    size_t indices[2], count = (size_t)between(0, 2);
    for (size_t i = 0; i < count; i++) indices[i] = rect_index(&c);
    snugpack_error code = count == 1 ? snugpack_remove_rect(c.solver, indices[0])
                                     : snugpack_remove_rects(c.solver, count, indices);
    if (!worked(c, code) || !count) return;
    model_remove(&problem, 1u << indices[0] | 1u << indices[count - 1]);
}

static void edit_resources(void) {
    call c = new_call();
    int64_t amount = length(&c, 0, 4);
    if (problem.resource_count < MOST_RESOURCES && one_in(2)) {
        amount += amount > 0;
        if (!worked(c, snugpack_add_resource(c.solver, amount, NULL))) return;
        problem.capacities[problem.resource_count++] = amount;
        return;
    }
    size_t resource = resource_index(&c);
    if (one_in(5)) {
        if (!worked(c, snugpack_set_resource_capacity(c.solver, resource, amount))) return;
        problem.capacities[resource] = amount;
        return;
    }
    size_t index = rect_index(&c);
    if (!worked(c, snugpack_set_rect_demand(c.solver, index, resource, amount))) return;
    problem.rects[index].demands[resource] = amount;
}

static void edit_blocks(void) {
    call c = new_call();
    if (problem.block_count == MOST_BLOCKS || one_in(3)) {
        if (worked(c, snugpack_clear_blocks(c.solver))) problem.block_count = 0;
        return;
    }
    if (problem.block_count && one_in(2)) {
        snugpack_placement at = problem.blocks[0].at;
        at.x = length(&c, 0, 9), at.width = length(&c, 0, 4);
        snugpack_error code = snugpack_move_block(c.solver, 0, whole(at.x), whole(at.y),
                                                  whole(at.width), whole(at.height));
        if (worked(c, code)) problem.blocks[0].at = at;
        return;
    }
    model_block block = {{0, SNUGPACK_NO_Y, 0, 0, 0}, {0}};
    snugpack_placement *at = &block.at;
    at->x = length(&c, 0, 9), at->width = length(&c, 0, 4), at->height = length(&c, 0, 4);
    if (problem.cumulative == one_in(20)) {
        at->y = argument(&c, 0, 5, -2, SNUGPACK_ERROR_INVALID_VALUE);
    }
    size_t count = (size_t)between(0, MOST_RESOURCES);
    if (count > problem.resource_count) c.causes |= 1u << SNUGPACK_ERROR_BAD_INDEX;
    for (size_t r = 0; r < count; r++) block.demands[r] = length(&c, 0, 3);
    snugpack_error code = snugpack_add_block(c.solver, at->x, at->y, at->width, at->height, count,
                                             block.demands, NULL);
    if (worked(c, code)) problem.blocks[problem.block_count++] = block;
}

// The model keeps no hints, since they must change no answer.
static void edit_hints(void) {
    call c = new_call();
    if (one_in(2)) {
        if (!has_plan) c.causes |= 1u << SNUGPACK_ERROR_NO_VALUE;
        worked(c, snugpack_warm_start(c.solver));
    } else if (one_in(3)) {
        snugpack_placement all[MOST_RECTS + 1] = {{0, 0, 0, 0, 0}};
        int64_t count = (int64_t)problem.count, unit = length(&c, 1, 2);
        count = argument(&c, count, count, count + 1, SNUGPACK_ERROR_INVALID_VALUE);
        for (int64_t i = 0; i < count; i++) all[i].x = length(&c, 0, 20), all[i].y = between(-1, 9);
        worked(c, snugpack_set_hints(c.solver, (size_t)count, all, unit));
    } else if (one_in(6)) {
        worked(c, snugpack_clear_hints(c.solver));
    } else {
        size_t index = rect_index(&c);
        int64_t x = one_in(4) ? UNSET : length(&c, 0, 12), y = length(&c, SNUGPACK_NO_Y, 6);
        int is_cleared = x == UNSET && !c.causes;
        if (x == UNSET && !is_cleared) c.causes |= 1u << SNUGPACK_ERROR_INVALID_VALUE;
        worked(c, is_cleared ? snugpack_clear_rect_hint(c.solver, index)
                             : snugpack_set_rect_hint(c.solver, index, x, y, one_in(4)));
    }
}

static void edit_question(void) {
    call c = new_call();
    if (one_in(2)) {
        int32_t which = choice(&c, 3);
        if (worked(c, snugpack_set_minimize(c.solver, which))) problem.minimize = which;
    } else {
        int on = !one_in(4);
        if (worked(c, snugpack_set_explain(c.solver, on))) explains = on;
    }
}

static void edit_constraints(void) {
    call c = new_call();
    size_t index = rect_index(&c);
    if (one_in(4)) {
        size_t earlier = rect_index(&c);
        if (earlier == index) c.causes |= 1u << SNUGPACK_ERROR_CYCLE;
        if (!worked(c, snugpack_add_after(c.solver, index, earlier))) return;
        problem.rects[index].after |= 1u << earlier;
    } else if (one_in(3)) {
        if (worked(c, snugpack_clear_after(c.solver, index))) problem.rects[index].after = 0;
    } else {
        // Weights and due dates come last, and each objective allows one more of them.
        int32_t which = choice(&c, one_in(20) ? CONSTRAINTS : CONSTRAINTS - 2 + problem.minimize);
        if (!c.causes && problem.minimize && one_in(2)) which = CONSTRAINTS - 3 + problem.minimize;
        int is_set = one_in(2);
        int64_t value = !is_set ? UNSET : length(&c, which == SNUGPACK_CONSTRAINT_ALIGN, 9);
        snugpack_error code =
            is_set ? snugpack_set_constraint_fraction(c.solver, index, which, whole(value))
                   : snugpack_clear_constraint(c.solver, index, which);
        if (worked(c, code)) problem.rects[index].constraints[which] = value;
    }
}

static void edit_box(void) {
    call c = new_call();
    if (one_in(6)) {
        int on = one_in(4);
        if (worked(c, snugpack_set_cumulative(c.solver, on))) problem.cumulative = on;
    } else if (one_in(6)) {
        if (worked(c, snugpack_clear_rects(c.solver))) problem.count = 0;
    } else {
        int32_t which = choice(&c, SETTINGS);
        int is_set = one_in(4), is_gap = which == SNUGPACK_SETTING_GAP;
        int64_t value = !is_set ? UNSET : length(&c, !is_gap, is_gap ? 1 : 14);
        snugpack_error code = is_set ? snugpack_set_setting_fraction(c.solver, which, whole(value))
                                     : snugpack_clear_setting(c.solver, which);
        if (worked(c, code)) problem.settings[which] = value;
    }
}

static void read_results(void) {
    call c = new_call();
    CHECK_EQ(snugpack_solver_rect_count(c.solver), c.causes ? 0 : problem.count);
    CHECK_EQ(snugpack_solver_block_count(c.solver), c.causes ? 0 : problem.block_count);
    CHECK_EQ(snugpack_solver_resource_count(c.solver), c.causes ? 0 : problem.resource_count);
    CHECK_EQ(snugpack_solver_status(c.solver), c.causes ? SNUGPACK_STATUS_UNKNOWN : last_status);
    const snugpack_solution *solution = NULL;
    int64_t count = (int64_t)snugpack_solver_solution_count(c.solver);
    size_t index = (size_t)argument(&c, 0, count - 1, count, SNUGPACK_ERROR_BAD_INDEX);
    snugpack_error code = snugpack_solver_solution(c.solver, index, &solution);
    CHECK(c.causes ? (c.causes >> code & 1) && !solution : code == SNUGPACK_OK);
    snugpack_solution *copy = snugpack_solution_clone(solution);
    CHECK_EQ(snugpack_solution_width(copy), snugpack_solution_width(solution));
    snugpack_placement all[MOST_RECTS];
    size_t placed_count = snugpack_solution_rect_count(copy);
    CHECK_EQ(snugpack_solution_placements(copy, MOST_RECTS, all), copy ? 0 : SNUGPACK_ERROR_NULL);
    for (size_t i = 0; i < placed_count; i++) CHECK_EQ(all[i].x, placed(solution, i).x);
    if (copy && one_in(4)) {
        const char *svg = NULL;
        if (placed_count != problem.count) c.causes |= 1u << SNUGPACK_ERROR_INVALID_VALUE;
        int32_t view = choice(&c, 4);
        if (worked(c, snugpack_draw_svg(c.solver, copy, view, NULL, NULL, &svg))) {
            CHECK(strstr(svg, "</svg>") && !strstr(svg, "NaN"));
        }
    }
    snugpack_solution_free(copy);
    calls++;
}

// Each rectangle keeps its key and what was set on it, also in a clone that replaces the handle.
static void read_back(void) {
    snugpack_solver *clone = snugpack_solver_clone(solver);
    CHECK_EQ(!clone, is_solving);
    calls++;
    if (!clone) return;
    snugpack_solver_free(solver);
    solver = clone;
    unsigned after[MOST_RECTS] = {0};
    for (size_t i = 0, later, earlier; i < snugpack_solver_after_count(solver); i++) {
        CHECK_OK(snugpack_get_after(solver, i, &later, &earlier));
        after[later] |= 1u << earlier;
    }
    for (size_t i = 0, index; i < problem.count; i++) {
        model_rect *rect = &problem.rects[i];
        uint32_t flags;
        if (!rect->key) CHECK_OK(snugpack_get_rect_key(solver, i, &rect->key));
        CHECK(!snugpack_find_rect(solver, rect->key, &index) && index == i);
        CHECK(!snugpack_get_rect_flags(solver, i, &flags) && flags == rect->flags);
        CHECK_EQ(value_of(snugpack_get_mode_size(solver, i, 0, &got, NULL)), rect->width);
        CHECK_EQ(attribute(solver, i, "release"), CONSTRAINT(rect, RELEASE));
        CHECK_EQ(after[i], rect->after);
    }
}

static void any_box_call(void) {
    static void (*const kinds[])(void) = {
        edit_rects,   edit_rects,   edit_constraints, edit_box,      edit_box,
        edit_options, edit_options, read_results,     add_many,      remove_some,
        edit_hints,   edit_hints,   edit_blocks,      edit_question, edit_resources,
        edit_resources, edit_constraints};
    one_in(12) ? read_back() : kinds[between(0, is_scheduler ? 16 : 7)]();
}

static void start_box(void) {
    problem = (model){.settings = {UNSET, UNSET, UNSET, UNSET, UNSET, UNSET}};
    is_scheduler = 0;
}

static void start_schedule(void) {
    start_box();
    is_scheduler = 1;
    SETTING(&problem, HEIGHT) = between(5, 9);
    CHECK_OK(snugpack_set_height(solver, SETTING(&problem, HEIGHT)));
}

static snugpack_solver *box_solved_apart(call *c) {
    if (model_refusal(&problem)) c->causes |= 1u << model_refusal(&problem);
    if (lists_packings && !model_is_basic(&problem)) c->causes |= 1u << SNUGPACK_ERROR_CONFLICT;
    if (certifies && !model_is_plain(&problem)) c->causes |= 1u << SNUGPACK_ERROR_CONFLICT;
    return c->causes ? NULL : model_solved(&problem);
}

static double box_cost(const snugpack_solution *solution) {
    model_check_packing(&problem, solution);
    return model_cost(&problem, solution);
}

static int has_sum(void) { return problem.minimize; }

static void check_box_conflict(const size_t *rects, size_t count) {
    model_check_conflict(&problem, rects, count, snugpack_solver_conflict_is_minimal(solver));
}

static const family BOXES = {start_box, any_box_call,       box_solved_apart, box_cost,
                             has_sum,   check_box_conflict, 1};
static const family SCHEDULES = {start_schedule, any_box_call,       box_solved_apart, box_cost,
                                 has_sum,        check_box_conflict, 0};

#endif
