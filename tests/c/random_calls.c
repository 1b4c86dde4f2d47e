// Plays seeded random calls against a model of the handle: random_calls [CALLS [SEED]]
#define _POSIX_C_SOURCE 200809L
#include "random_choices.h"

#include <math.h>
#include <pthread.h>

static long solves, early_stops, schedules, choices, conflicts, certificates;

static snugpack_cancel_token *token;
static model problem;
static int has_token, lists_packings, lacks_memory, explains, certifies;
// A third of the handles get the calls for schedules too, and another third those for choices.
static int is_scheduler, is_chooser, has_plan;
static snugpack_status last_status;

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

static void edit_options(void) {
    call c = new_call();
    int32_t which;
    int is_rare = one_in(8);
    switch (between(0, 8)) {
    case 0:
        which = choice(&c, 2);
        worked(c, snugpack_set_strategy(c.solver, which));
        break;
    case 1:
        which = choice(&c, 3);
        if (!worked(c, snugpack_set_enumerate(c.solver, which))) break;
        lists_packings = which == SNUGPACK_ENUMERATE_PACKINGS;
        break;
    case 2: worked(c, snugpack_set_threads(c.solver, (uint32_t)between(0, 3))); break;
    case 3: worked(c, snugpack_set_node_limit(c.solver, (1u << between(0, 14)) - 1)); break;
    case 4:
        if (is_rare) c.causes |= 1u << SNUGPACK_ERROR_INVALID_VALUE;
        double seconds = one_in(3) ? 1e-6 * (double)between(0, 300) : INFINITY;
        worked(c, snugpack_set_time_limit(c.solver, is_rare ? NAN : seconds));
        break;
    case 5:
        if (!worked(c, snugpack_set_memory_limit(c.solver, is_rare ? 1000 : UINT64_MAX))) break;
        lacks_memory = is_rare;
        break;
    case 6:
        if (is_rare) c.causes |= 1u << SNUGPACK_ERROR_NULL;
        if (worked(c, snugpack_set_cancel_token(c.solver, is_rare ? NULL : token))) has_token = 1;
        break;
    case 7:
        which = !is_scheduler && one_in(2);
        if (worked(c, snugpack_set_certificate(c.solver, which))) certifies = which;
        break;
    default:
        if (worked(c, snugpack_clear_cancel_token(c.solver))) has_token = 0;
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

static void *any_call(void *unused) {
    static void (*const kinds[])(void) = {
        edit_rects,   edit_rects,   edit_constraints, edit_box,      edit_box,
        edit_options, edit_options, read_results,     add_many,      remove_some,
        edit_hints,   edit_hints,   edit_blocks,      edit_question, edit_resources,
        edit_resources, edit_constraints};
    if (is_chooser) {
        one_in(8) ? edit_options() : any_choice_call();
    } else {
        one_in(12) ? read_back() : kinds[between(0, is_scheduler ? 16 : 7)]();
    }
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

// Checks a packing, and returns what it costs.
static double checked_cost(const snugpack_solution *solution) {
    if (is_chooser) return (double)check_choices(solution);
    model_check_packing(&problem, solution);
    return model_cost(&problem, solution);
}

static int on_solution(const snugpack_solution *solution, void *data) {
    CHECK(checked_cost(solution) == least_cost);
    return meddle(data);
}

static int on_progress(const snugpack_progress *progress, void *data) {
    const snugpack_solution *best = snugpack_progress_best(progress);
    if (best) checked_cost(best);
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
    schedules += has_plan && !model_is_basic(&problem);
    choices += has_plan && is_chooser;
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
        const double cost = checked_cost(kept(solver, i));
        CHECK(last_status != due || cost == least_cost);
    }
    snugpack_number bound, least;
    if (!snugpack_solver_lower_bound(solver, &bound) && !snugpack_solver_objective(truth, &least)) {
        CHECK(bound.approximate <= least.approximate);
    }
    if ((problem.minimize || is_chooser) && has_plan) {
        CHECK_OK(snugpack_solver_objective(solver, &least));
        CHECK(least.approximate == checked_cost(kept(solver, 0)));
    }
    const size_t *rects;
    int is_explained = explains && last_status == SNUGPACK_STATUS_INFEASIBLE;
    CHECK_EQ(snugpack_solver_conflict(solver, &rects, &count),
             is_explained ? 0 : SNUGPACK_ERROR_NO_VALUE);
    if (!is_explained) return;
    if (is_chooser) {
        check_choice_conflict(rects, count);
    } else {
        model_check_conflict(&problem, rects, count, snugpack_solver_conflict_is_minimal(solver));
    }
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

// The same problem, solved with nothing in its way. It adds the causes of a refusal to `c`.
static snugpack_solver *solved_apart(call *c) {
    if (lacks_memory) c->causes |= 1u << SNUGPACK_ERROR_OUT_OF_MEMORY;
    if (is_chooser) {
        snugpack_solver *truth = rebuilt();
        const snugpack_error code = snugpack_solve(truth, NULL, NULL);
        if (code && code != SNUGPACK_ERROR_CONFLICT) FAIL("%s\n", snugpack_solver_detail(truth));
        // With a further resource, the packings cannot be listed.
        if (code || lists_packings) c->causes |= 1u << SNUGPACK_ERROR_CONFLICT;
        snugpack_solver_free(twin);
        twin = snugpack_solver_clone(solver);
        return truth;
    }
    if (model_refusal(&problem)) c->causes |= 1u << model_refusal(&problem);
    if (lists_packings && !model_is_basic(&problem)) c->causes |= 1u << SNUGPACK_ERROR_CONFLICT;
    if (certifies && !model_is_plain(&problem)) c->causes |= 1u << SNUGPACK_ERROR_CONFLICT;
    return c->causes ? NULL : model_solved(&problem);
}

static void solve(void) {
    call c = new_call();
    snugpack_solver *truth = solved_apart(&c);
    least_cost = snugpack_solver_solution_count(truth) ? checked_cost(kept(truth, 0)) : -1;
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
    problem = (model){.settings = {UNSET, UNSET, UNSET, UNSET, UNSET, UNSET}};
    has_token = lists_packings = lacks_memory = explains = certifies = has_plan = 0;
    is_chooser = one_in(3);
    is_scheduler = is_chooser || one_in(2);
    if (is_chooser) {
        start_with_choices();
        CHECK_OK(snugpack_set_explain(solver, explains = one_in(2)));
    } else if (is_scheduler) {
        SETTING(&problem, HEIGHT) = between(5, 9);
        CHECK_OK(snugpack_set_height(solver, SETTING(&problem, HEIGHT)));
    }
    last_status = SNUGPACK_STATUS_UNKNOWN;
    CHECK_OK(snugpack_set_node_limit(solver, 20000));
}

int main(int argc, char **argv) {
    long wanted = argc > 1 ? atol(argv[1]) : 30000;
    state = argc > 2 ? (uint64_t)atol(argv[2]) : 1;
    while (calls < wanted) {
        if (!solver || one_in(150)) start_afresh();
        if (one_in(12)) solve(); else here_or_on_a_thread(any_call);
    }
    snugpack_solver_free(solver);
    snugpack_solver_free(twin);
    snugpack_cancel_token_free(token);
    CHECK(solves > wanted / 50 && early_stops > solves / 10);
    CHECK(schedules > solves / 40 && choices > solves / 20 && conflicts > 0 && certificates > 0);
    if (argc > 1) {
        printf("%ld calls, %ld solves, %ld stopped early, %ld plans with choices\n", calls, solves,
               early_stops, choices);
    }
    return 0;
}
