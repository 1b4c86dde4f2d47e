// A plain model of the problem that a handle holds, for random_calls.c.
#ifndef HANDLE_MODEL_H
#define HANDLE_MODEL_H

#include "check.h"

enum { MOST_RECTS = 6, CONSTRAINTS = 5, SETTINGS = 6, UNSET = -1 };

typedef struct {
    int64_t width, height, constraints[CONSTRAINTS];
    uint32_t flags;
    unsigned after;  // A bit for each rectangle that it waits for.
} model_rect;

typedef struct {
    size_t count;
    model_rect rects[MOST_RECTS];
    int64_t settings[SETTINGS];
    int cumulative;
} model;

#define SETTING(m, name) ((m)->settings[SNUGPACK_SETTING_##name])
#define CONSTRAINT(rect, name) ((rect)->constraints[SNUGPACK_CONSTRAINT_##name])

static snugpack_fraction whole(int64_t value) { return (snugpack_fraction){value, 1}; }

// The error that a solve must give.
static snugpack_error model_refusal(const model *m) {
    int64_t width = SETTING(m, WIDTH), height = SETTING(m, HEIGHT);
    int conflict = SETTING(m, MAX_ASPECT) != UNSET && (width != UNSET || height != UNSET);
    conflict |= SETTING(m, MAX_WIDTH) != UNSET && width > SETTING(m, MAX_WIDTH);
    conflict |= SETTING(m, MAX_HEIGHT) != UNSET && height > SETTING(m, MAX_HEIGHT);
    unsigned ordered = 0;
    for (size_t step = 0; step < m->count * m->count; step++) {
        const model_rect *rect = &m->rects[step % m->count];
        int has_y = CONSTRAINT(rect, Y) != UNSET || CONSTRAINT(rect, ALIGN) != UNSET;
        conflict |= m->cumulative && has_y;
        if (!(rect->after & ~ordered)) ordered |= 1u << step % m->count;
    }
    if (conflict) return SNUGPACK_ERROR_CONFLICT;
    return ordered + 1 == 1u << m->count ? SNUGPACK_OK : SNUGPACK_ERROR_CYCLE;
}

// A new handle that holds the problem, and has solved it with nothing in its way.
static snugpack_solver *model_solved(const model *m) {
    snugpack_solver *solver = snugpack_solver_new();
    for (size_t i = 0; i < m->count; i++) {
        const model_rect *rect = &m->rects[i];
        CHECK_OK(snugpack_add_rect(solver, rect->width, rect->height, rect->flags, NULL));
        for (int32_t c = 0; c < CONSTRAINTS; c++) {
            if (rect->constraints[c] == UNSET) continue;
            CHECK_OK(snugpack_set_constraint_fraction(solver, i, c, whole(rect->constraints[c])));
        }
    }
    for (size_t pair = 0; pair < m->count * m->count; pair++) {
        size_t later = pair / m->count, earlier = pair % m->count;
        if (m->rects[later].after >> earlier & 1) CHECK_OK(snugpack_add_after(solver, later, earlier));
    }
    for (int32_t s = 0; s < SETTINGS; s++) {
        if (m->settings[s] == UNSET) continue;
        CHECK_OK(snugpack_set_setting_fraction(solver, s, whole(m->settings[s])));
    }
    CHECK_OK(snugpack_set_cumulative(solver, m->cumulative));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_EQ(snugpack_solver_stop_reason(solver), SNUGPACK_STOP_COMPLETE);
    return solver;
}

static void model_check_packing(const model *m, const snugpack_solution *solution) {
    int64_t unit = snugpack_solution_denominator(solution);
    CHECK_EQ(snugpack_solution_rect_count(solution), m->count);
    for (size_t i = 0; i < m->count; i++) {
        const model_rect *rect = &m->rects[i];
        snugpack_placement at = placed(solution, i);
        CHECK(!at.rotated || rect->flags);
        CHECK_EQ(at.rotated ? at.height : at.width, rect->width * unit);
        CHECK_EQ(at.rotated ? at.width : at.height, rect->height * unit);
        CHECK(at.x >= 0 && at.x + at.width <= snugpack_solution_width(solution));
        CHECK(at.x >= CONSTRAINT(rect, RELEASE) * unit);
        CHECK(CONSTRAINT(rect, X) == UNSET || at.x == CONSTRAINT(rect, X) * unit);
        CHECK(CONSTRAINT(rect, Y) == UNSET || at.y == CONSTRAINT(rect, Y) * unit);
        CHECK(CONSTRAINT(rect, ALIGN) == UNSET || at.y % (CONSTRAINT(rect, ALIGN) * unit) == 0);
        CHECK(CONSTRAINT(rect, DEADLINE) == UNSET ||
              at.x + at.width <= CONSTRAINT(rect, DEADLINE) * unit);
        CHECK_EQ(at.y == SNUGPACK_NO_Y, m->cumulative);
        for (size_t j = 0; j < m->count; j++) {
            snugpack_placement other = placed(solution, j);
            CHECK(i == j || m->cumulative || are_apart(at, other));
            CHECK(!(rect->after >> j & 1) || other.x + other.width <= at.x);
        }
    }
}

#endif
