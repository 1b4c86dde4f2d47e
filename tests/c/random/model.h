// A plain model of the problem that a handle holds.
#ifndef RANDOM_MODEL_H
#define RANDOM_MODEL_H

#include "../check.h"

enum { MOST_RECTS = 6, MOST_BLOCKS = 2, MOST_RESOURCES = 2 };
enum { CONSTRAINTS = 7, SETTINGS = 6, UNSET = -1 };

typedef struct {
    int64_t width, height, constraints[CONSTRAINTS], demands[MOST_RESOURCES];
    uint64_t key;  // 0 until it is first read.
    uint32_t flags;
    unsigned after;  // A bit for each rectangle that it waits for.
    int is_job;
} model_rect;

typedef struct {
    snugpack_placement at;
    int64_t demands[MOST_RESOURCES];
} model_block;

typedef struct {
    size_t count, block_count, resource_count;
    model_rect rects[MOST_RECTS];
    model_block blocks[MOST_BLOCKS];
    int64_t settings[SETTINGS], capacities[MOST_RESOURCES];
    int cumulative;
    int32_t minimize;
} model;

#define SETTING(m, name) ((m)->settings[SNUGPACK_SETTING_##name])
#define CONSTRAINT(rect, name) ((rect)->constraints[SNUGPACK_CONSTRAINT_##name])

static snugpack_fraction whole(int64_t value) { return (snugpack_fraction){value, 1}; }

static int64_t or_else(int64_t value, int64_t unset) { return value == UNSET ? unset : value; }

static void model_add(model *m, int64_t width, int64_t height, uint32_t flags, int is_job) {
    model_rect *rect = &m->rects[m->count++];
    *rect = (model_rect){.width = width, .height = height, .flags = flags, .is_job = is_job};
    for (int c = 0; c < CONSTRAINTS; c++) rect->constraints[c] = UNSET;
}

// `gone` has a bit for each rectangle to remove.
static void model_remove(model *m, unsigned gone) {
    for (size_t index = m->count; index-- > 0;) {
        if (!(gone >> index & 1)) continue;
        const unsigned below = (1u << index) - 1;
        m->count--;
        for (size_t i = 0; i < m->count; i++) {
            model_rect rect = m->rects[i + (i >= index)];
            rect.after = (rect.after & below) | (rect.after >> 1 & ~below);
            m->rects[i] = rect;
        }
    }
}

static size_t model_empty_count(const model *m) {
    size_t count = 0;
    for (size_t i = 0; i < m->count; i++) count += m->rects[i].width * m->rects[i].height == 0;
    return count;
}

static int model_has_height(const model *m) {
    return SETTING(m, HEIGHT) != UNSET || (m->count && model_empty_count(m) == m->count);
}

// Whether it has no more than rectangles on one resource, so that its packings can be listed.
static int model_is_basic(const model *m) {
    return !m->resource_count && !m->block_count && !m->minimize && !model_empty_count(m);
}

// Whether it has rectangles and no constraint, so that its proof can have a certificate.
static int model_is_plain(const model *m) {
    int is_plain = m->count && model_is_basic(m) && !m->cumulative && SETTING(m, GAP) <= 0;
    is_plain &= SETTING(m, MAX_WIDTH) == UNSET && SETTING(m, MAX_HEIGHT) == UNSET;
    for (size_t i = 0; i < m->count; i++) {
        is_plain &= !m->rects[i].after;
        for (int c = 0; c < CONSTRAINTS; c++) is_plain &= m->rects[i].constraints[c] == UNSET;
    }
    return is_plain && SETTING(m, MAX_ASPECT) == UNSET;
}

// The error that a solve must give.
static snugpack_error model_refusal(const model *m) {
    int64_t width = SETTING(m, WIDTH), height = SETTING(m, HEIGHT);
    int conflict = SETTING(m, MAX_ASPECT) != UNSET && (width != UNSET || model_has_height(m));
    conflict |= m->minimize && m->count && !model_has_height(m);
    for (size_t i = 0; i < m->block_count; i++) {
        snugpack_placement at = m->blocks[i].at;
        conflict |= at.y == SNUGPACK_NO_Y ? !m->cumulative && at.width && at.height : m->cumulative;
    }
    conflict |= SETTING(m, MAX_WIDTH) != UNSET && width > SETTING(m, MAX_WIDTH);
    conflict |= SETTING(m, MAX_HEIGHT) != UNSET && height > SETTING(m, MAX_HEIGHT);
    unsigned ordered = 0;
    for (size_t step = 0; step < m->count * m->count; step++) {
        const model_rect *rect = &m->rects[step % m->count];
        int has_y = CONSTRAINT(rect, Y) != UNSET || CONSTRAINT(rect, ALIGN) != UNSET;
        conflict |= m->cumulative && has_y;
        int has_demand = rect->demands[0] || rect->demands[1];
        conflict |= rect->flags && (m->minimize || has_demand || !rect->width || !rect->height);
        conflict |= CONSTRAINT(rect, WEIGHT) != UNSET && !m->minimize;
        conflict |= CONSTRAINT(rect, DUE) != UNSET && m->minimize != SNUGPACK_MINIMIZE_TARDINESS;
        if (!(rect->after & ~ordered)) ordered |= 1u << step % m->count;
    }
    if (conflict) return SNUGPACK_ERROR_CONFLICT;
    return ordered + 1 == 1u << m->count ? SNUGPACK_OK : SNUGPACK_ERROR_CYCLE;
}

// A new handle that holds the problem, and has solved it with nothing in its way.
static snugpack_solver *model_solved(const model *m) {
    snugpack_solver *solver = snugpack_solver_new();
    for (size_t r = 0; r < m->resource_count; r++) {
        CHECK_OK(snugpack_add_resource(solver, m->capacities[r], NULL));
    }
    for (size_t i = 0; i < m->block_count; i++) {
        const snugpack_placement at = m->blocks[i].at;
        CHECK_OK(snugpack_add_block(solver, at.x, at.y, at.width, at.height, m->resource_count,
                                    m->blocks[i].demands, NULL));
    }
    for (size_t i = 0; i < m->count; i++) {
        const model_rect *rect = &m->rects[i];
        CHECK_OK(snugpack_add_job(solver, rect->width, rect->height, rect->flags, NULL));
        for (size_t r = 0; r < m->resource_count; r++) {
            CHECK_OK(snugpack_set_rect_demand(solver, i, r, rect->demands[r]));
        }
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
    CHECK_OK(snugpack_set_minimize(solver, m->minimize));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_EQ(snugpack_solver_stop_reason(solver), SNUGPACK_STOP_COMPLETE);
    return solver;
}

// The area, the waiting or the tardiness of a packing.
static double model_cost(const model *m, const snugpack_solution *solution) {
    snugpack_number area;
    CHECK_OK(snugpack_solution_area(solution, &area));
    if (!m->minimize) return area.approximate;
    int64_t unit = snugpack_solution_denominator(solution), sum = 0;
    for (size_t i = 0; i < m->count; i++) {
        const model_rect *rect = &m->rects[i];
        snugpack_placement at = placed(solution, i);
        int64_t delay = m->minimize == SNUGPACK_MINIMIZE_WAIT
                            ? at.x - or_else(CONSTRAINT(rect, RELEASE), 0) * unit
                            : at.x + at.width - or_else(CONSTRAINT(rect, DUE), INT32_MAX) * unit;
        if (delay > 0) sum += delay * or_else(CONSTRAINT(rect, WEIGHT), 1);
    }
    return (double)sum / (double)unit;
}

static snugpack_placement in_units(snugpack_placement at, int64_t unit) {
    return (snugpack_placement){at.x * unit, at.y * unit, at.width * unit, at.height * unit, 0};
}

static int covers(snugpack_placement at, int64_t x) { return at.x <= x && x < at.x + at.width; }

static int have_no_overlap(snugpack_placement a, snugpack_placement b) {
    return !a.width || !a.height || !b.width || !b.height || are_apart(a, b);
}

// Blocks may take more than there is, but then the rectangles get nothing.
static void model_check_loads(const model *m, const snugpack_solution *solution) {
    int64_t unit = snugpack_solution_denominator(solution);
    for (int64_t x = 0; x < snugpack_solution_width(solution); x++) {
        for (size_t r = 0; r < m->resource_count; r++) {
            int64_t load = 0, left = m->capacities[r];
            for (size_t i = 0; i < m->count; i++) {
                load += covers(placed(solution, i), x) * m->rects[i].demands[r];
            }
            for (size_t i = 0; i < m->block_count; i++) {
                left -= covers(in_units(m->blocks[i].at, unit), x) * m->blocks[i].demands[r];
            }
            CHECK(!load || load <= left);
        }
    }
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
        CHECK(CONSTRAINT(rect, ALIGN) == UNSET || !at.width || !at.height ||
              at.y % (CONSTRAINT(rect, ALIGN) * unit) == 0);
        CHECK(CONSTRAINT(rect, DEADLINE) == UNSET ||
              at.x + at.width <= CONSTRAINT(rect, DEADLINE) * unit);
        CHECK_EQ(at.y == SNUGPACK_NO_Y, m->cumulative);
        for (size_t j = 0; j < m->count; j++) {
            snugpack_placement other = placed(solution, j);
            CHECK(i == j || m->cumulative || have_no_overlap(at, other));
            CHECK(!(rect->after >> j & 1) || other.x + other.width <= at.x);
        }
        for (size_t j = 0; j < m->block_count; j++) {
            CHECK(m->cumulative || have_no_overlap(at, in_units(m->blocks[j].at, unit)));
        }
    }
    model_check_loads(m, solution);
}

// Whether the rectangles can be placed once those with a bit in `gone` are removed.
static int model_fits_without(model m, unsigned gone) {
    model_remove(&m, gone);
    if (model_has_height(&m)) SETTING(&m, MAX_ASPECT) = UNSET;
    snugpack_solver *solver = model_solved(&m);
    int fits = snugpack_solver_solution_count(solver) > 0;
    snugpack_solver_free(solver);
    return fits;
}

static void model_check_conflict(const model *m, const size_t *rects, size_t count,
                                 int is_minimal) {
    unsigned gone = (1u << m->count) - 1;
    for (size_t i = 0; i < count; i++) gone &= ~(1u << rects[i]);
    CHECK(!model_fits_without(*m, gone));
    for (size_t i = 0; is_minimal && count > 1 && i < count; i++) {
        CHECK(model_fits_without(*m, gone | 1u << rects[i]));
    }
}

#endif
