// The random calls for buffers. As for choices, each edit is read back at once, and a solve is
// compared with that of a new handle, built from all that can be read back.
#ifndef RANDOM_BUFFERS_H
#define RANDOM_BUFFERS_H

#include "choices.h"

enum { MOST_BUFFERS = 5, MOST_GAPS = 2, MOST_PAIRS = 2, STEPS = 8 };

typedef struct {
    size_t count;
    snugpack_fraction starts[MOST_GAPS], ends[MOST_GAPS], lows[MOST_GAPS], highs[MOST_GAPS];
} gap_list;

static long gaps_seen, pairs_seen;

static gap_list gaps_of(const snugpack_solver *from, size_t index) {
    gap_list all = {0};
    snugpack_get_rect_gap_count(from, index, &all.count);
    for (size_t i = 0; i < all.count; i++) {
        CHECK_OK(snugpack_get_rect_gap(from, index, i, &all.starts[i], &all.ends[i], &all.lows[i],
                                       &all.highs[i]));
    }
    return all;
}

static snugpack_error set_gaps(snugpack_solver *to, size_t index, const gap_list *all) {
    return snugpack_set_rect_gaps(to, index, all->count, all->starts, all->ends, all->lows,
                                  all->highs);
}

static void edit_buffers(void) {
    call c = new_call();
    const size_t count = snugpack_solver_rect_count(held());
    if (count < MOST_BUFFERS) {
        const int64_t life = length(&c, 1, 4), size = length(&c, 1, 3);
        if (!worked(c, snugpack_add_rect(c.solver, life, size, 0, NULL))) return;
        const snugpack_fraction cost = whole(between(0, 4));
        CHECK_OK(snugpack_set_rect_x(solver, count, between(0, STEPS - life)));
        CHECK_OK(snugpack_set_rect_align(solver, count, between(1, 2)));
        CHECK_OK(snugpack_set_rect_by_name(solver, count, "skip_cost", is_sum() ? &cost : NULL));
        return;
    }
    const size_t index = some_job(&c);
    size_t stay = 0, pair[2];
    for (size_t i = 0; !snugpack_get_shared_offset(held(), i, &pair[0], &pair[1]); i++) {
        stay += !lists(pair, 2, (int64_t)index);
    }
    if (worked(c, snugpack_remove_rect(c.solver, index)))
        CHECK_EQ(snugpack_solver_shared_offset_count(solver), stay);
}

static void edit_gaps(void) {
    call c = new_call();
    const size_t index = some_job(&c);
    snugpack_fraction life = whole(2), size = whole(2);
    int64_t from = 0;
    if (!snugpack_get_mode_size(held(), index, 0, &life, &size)) from = attribute(held(), index, "x");
    const int64_t end = from + life.numerator;
    gap_list wanted = {0};
    for (; wanted.count < MOST_GAPS && from < end && !one_in(4); wanted.count++) {
        const int64_t start = between(from, end - 1), is_partial = one_in(2);
        const int64_t low = is_partial ? between(0, size.numerator - 1) : 0;
        from = argument(&c, start + 1, end, one_in(2) ? start : end + 1, SNUGPACK_ERROR_INVALID_VALUE);
        wanted.starts[wanted.count] = whole(start), wanted.ends[wanted.count] = whole(from);
        wanted.lows[wanted.count] = whole(low);
        wanted.highs[wanted.count] = whole(is_partial ? between(low + 1, size.numerator) : 0);
    }
    if (wanted.count && one_in(25)) {
        c.causes |= 1u << SNUGPACK_ERROR_NULL;
        worked(c, snugpack_set_rect_gaps(c.solver, index, 1, wanted.starts, NULL, NULL, NULL));
    } else if (worked(c, set_gaps(c.solver, index, &wanted))) {
        const gap_list own = gaps_of(solver, index);
        CHECK(!memcmp(&own, &wanted, sizeof own));
    }
}

static void edit_shared_offsets(void) {
    call c = new_call();
    const size_t count = snugpack_solver_shared_offset_count(held());
    if (count == MOST_PAIRS || one_in(3)) {
        if (worked(c, snugpack_clear_shared_offsets(c.solver)))
            CHECK_EQ(snugpack_solver_shared_offset_count(solver), 0);
        return;
    }
    const size_t index = some_job(&c), other = some_job(&c);
    size_t pair[2];
    if (index == other) c.causes |= 1u << SNUGPACK_ERROR_CYCLE;
    if (!worked(c, snugpack_add_shared_offset(c.solver, index, other))) return;
    CHECK_OK(snugpack_get_shared_offset(solver, count, &pair[0], &pair[1]));
    CHECK(pair[0] == index && pair[1] == other);
}

static void edit_memories(void) {
    call c = new_call();
    const size_t pool = below(&c, snugpack_solver_pool_count(held()));
    const int64_t value = one_in(3) && !is_sum() ? UNSET : between(0, 6);
    if (worked(c, value == UNSET ? snugpack_set_pool_unlimited(c.solver, pool)
                                 : snugpack_set_pool_capacity(c.solver, pool, whole(value))))
        CHECK_EQ(value_of(snugpack_get_pool_capacity(solver, pool, &got)), value);
}

// The packings of buffers with gaps cannot be listed.
static void edit_buffer_options(void) {
    edit_options();
    if (lists_packings) CHECK_OK(snugpack_set_enumerate(solver, SNUGPACK_ENUMERATE_FIRST));
    lists_packings = 0;
}

static void any_buffer_call(void) {
    static void (*const kinds[])(void) = {edit_buffers,  edit_buffers,        edit_gaps, edit_gaps,
                                          edit_memories, edit_shared_offsets, edit_buffer_options};
    kinds[between(0, 6)]();
}

// The box, and so many pools.
static void furnish_memory(snugpack_solver *empty, size_t pools) {
    CHECK_OK(snugpack_set_minimize(empty, goal));
    CHECK_OK(snugpack_set_width(empty, STEPS));
    if (is_sum() && !pools) CHECK_OK(snugpack_set_height(empty, 4));
    while (pools--) CHECK_OK(snugpack_add_pool(empty, "memory", whole(4), NULL));
}

static void start_with_buffers(void) {
    goal = one_in(3) ? SNUGPACK_MINIMIZE_COST : SNUGPACK_MINIMIZE_BOX;
    furnish_memory(solver, (size_t)between(0, 2));
    CHECK_OK(snugpack_set_explain(solver, explains = one_in(2)));
}

static snugpack_solver *rebuilt_buffers(void) {
    snugpack_solver *to = snugpack_solver_new();
    furnish_memory(to, snugpack_solver_pool_count(solver));
    for (size_t i = 0; i < snugpack_solver_pool_count(solver); i++) {
        const int is_unlimited = value_of(snugpack_get_pool_capacity(solver, i, &got)) == UNSET;
        CHECK_OK(is_unlimited ? snugpack_set_pool_unlimited(to, i)
                              : snugpack_set_pool_capacity(to, i, got));
    }
    for (size_t i = 0; i < snugpack_solver_rect_count(solver); i++) {
        static const char *const names[] = {"x", "align", "skip_cost"};
        const gap_list gaps = gaps_of(solver, i);
        snugpack_fraction life, size;
        CHECK_OK(snugpack_get_mode_size(solver, i, 0, &life, &size));
        CHECK_OK(snugpack_add_rect_fraction(to, life, size, 0, NULL));
        for (int k = 0; k < 3; k++) {
            const int is_set = attribute(solver, i, names[k]) != UNSET;
            CHECK_OK(snugpack_set_rect_by_name(to, i, names[k], is_set ? &got : NULL));
        }
        CHECK_OK(set_gaps(to, i, &gaps));
    }
    for (size_t i = 0, pair[2]; !snugpack_get_shared_offset(solver, i, &pair[0], &pair[1]); i++) {
        CHECK_OK(snugpack_add_shared_offset(to, pair[0], pair[1]));
    }
    return to;
}

static snugpack_solver *buffers_solved_apart(call *c) {
    snugpack_solver *truth = rebuilt_buffers();
    const int are_both_unlimited = snugpack_get_pool_capacity(solver, 0, &got) == SNUGPACK_ERROR_NO_VALUE &&
                                   snugpack_get_pool_capacity(solver, 1, &got) == SNUGPACK_ERROR_NO_VALUE;
    CHECK_EQ(snugpack_solve(truth, NULL, NULL), are_both_unlimited ? SNUGPACK_ERROR_CONFLICT : 0);
    if (are_both_unlimited) c->causes |= 1u << SNUGPACK_ERROR_CONFLICT;
    snugpack_solver_free(twin);
    twin = snugpack_solver_clone(solver);
    return truth;
}

// The bytes that the buffer at `index` takes at `time`, as bits.
static uint64_t bytes_taken(size_t index, snugpack_placement at, int64_t time) {
    const gap_list gaps = gaps_of(twin, index);
    int64_t low = 0, high = covers(at, time) ? at.height : 0;
    for (size_t i = 0; i < gaps.count; i++) {
        if (time < gaps.starts[i].numerator || time >= gaps.ends[i].numerator) continue;
        low = gaps.lows[i].numerator, high = gaps.highs[i].numerator, gaps_seen++;
    }
    return ((1ull << high) - (1ull << low)) << at.y;
}

// Checks that no byte is taken twice, and returns the cost of the spills, or else the height.
static double buffers_cost(const snugpack_solution *plan) {
    const size_t count = snugpack_solver_rect_count(twin), kept_count = snugpack_solution_rect_count(plan);
    size_t rects[MOST_BUFFERS], sets[MOST_BUFFERS], pair[2];
    snugpack_placement at[MOST_BUFFERS] = {{0}};
    int64_t pools[MOST_BUFFERS] = {0}, cost = 0;
    CHECK_OK(snugpack_solution_rect_indices(plan, MOST_BUFFERS, rects));
    for (size_t i = 0; i < kept_count; i++) {
        at[rects[i]] = placed(plan, i);
        CHECK_OK(snugpack_solution_choice(plan, i, NULL, NULL, &pools[rects[i]]));
    }
    for (size_t i = 0; i < count; i++) {
        sets[i] = i;
        CHECK(at[i].width || is_sum());
        if (!at[i].width) cost += attribute(twin, i, "skip_cost");
    }
    for (size_t i = 0; !snugpack_get_shared_offset(twin, i, &pair[0], &pair[1]); i++) {
        const size_t a = pair[0], b = pair[1], joined = sets[a];
        CHECK(at[a].y == at[b].y && pools[a] == pools[b] && !at[a].width == !at[b].width);
        for (size_t k = 0; k < count; k++) sets[k] = sets[k] == joined ? sets[b] : sets[k];
        pairs_seen++;
    }
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < a; b++) {
            if (!at[a].width || !at[b].width || sets[a] == sets[b] || pools[a] != pools[b]) continue;
            for (int64_t time = 0; time < STEPS; time++) {
                CHECK(!(bytes_taken(a, at[a], time) & bytes_taken(b, at[b], time)));
            }
        }
    }
    return (double)(is_sum() ? cost : snugpack_solution_height(plan));
}

// Pools that all have a capacity ask only for a fit.
static int buffers_have_objective(void) {
    int has_limits = snugpack_solver_pool_count(twin) > 0;
    for (size_t i = 0; i < snugpack_solver_pool_count(twin); i++) {
        has_limits &= !snugpack_get_pool_capacity(twin, i, &got);
    }
    return is_sum() || !has_limits;
}

static void check_buffer_conflict(const size_t *rects, size_t count) {
    check_conflict_in(rebuilt_buffers(), rects, count);
}

static const family BUFFERS = {start_with_buffers,     any_buffer_call,       buffers_solved_apart, buffers_cost,
                               buffers_have_objective, check_buffer_conflict, 0};

#endif
