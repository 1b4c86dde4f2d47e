// Assertions and helpers for the C harness. They stay on under NDEBUG.
#ifndef CHECK_H
#define CHECK_H

#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FAIL(...) \
    (fprintf(stderr, "%s:%d: ", __FILE__, __LINE__), fprintf(stderr, __VA_ARGS__), exit(1))

#define CHECK(condition) \
    do { \
        if (!(condition)) FAIL("%s is false\n", #condition); \
    } while (0)

#define CHECK_EQ(actual, expected) \
    do { \
        long long actual_ = (long long)(actual), expected_ = (long long)(expected); \
        if (actual_ != expected_) FAIL("%s is %lld, not %lld\n", #actual, actual_, expected_); \
    } while (0)

#define CHECK_OK(call) CHECK_EQ(call, SNUGPACK_OK)

#define CHECK_TEXT(actual, expected) \
    do { \
        const char *text_ = (actual); \
        if (strcmp(text_, expected)) FAIL("%s is \"%s\", not %s\n", #actual, text_, #expected); \
    } while (0)

#define CHECK_DETAIL(solver, part) \
    do { \
        const char *detail_ = snugpack_solver_detail(solver); \
        if (!strstr(detail_, part)) FAIL("the detail \"%s\" lacks %s\n", detail_, #part); \
    } while (0)

#define CHECK_REFUSED(call, code, detail) \
    do { \
        CHECK_EQ(call, SNUGPACK_ERROR_##code); \
        CHECK_DETAIL(solver, detail); \
    } while (0)

#define CHECK_RESULT(solver, status, stop) \
    do { \
        CHECK_EQ(snugpack_solver_status(solver), SNUGPACK_STATUS_##status); \
        CHECK_EQ(snugpack_solver_stop_reason(solver), SNUGPACK_STOP_##stop); \
    } while (0)

// So many squares that a solve only ends when something stops it.
enum { TOO_MANY_SQUARES = 40 };

// A solver that holds the squares 1 to `count`.
static inline snugpack_solver *squares(int count) {
    snugpack_solver *solver = snugpack_solver_new();
    CHECK(solver);
    for (int side = 1; side <= count; side++) {
        CHECK_OK(snugpack_add_rect(solver, side, side, 0, NULL));
    }
    return solver;
}

// Jobs on two resources, around a block, that should wait as little as they can.
static inline snugpack_solver *queue(int count) {
    snugpack_solver *solver = snugpack_solver_new();
    CHECK_OK(snugpack_set_height(solver, 10));
    CHECK_OK(snugpack_set_cumulative(solver, 1));
    CHECK_OK(snugpack_set_minimize(solver, SNUGPACK_MINIMIZE_WAIT));
    CHECK_OK(snugpack_add_resource(solver, 9, NULL));
    CHECK_OK(snugpack_add_block(solver, 12, SNUGPACK_NO_Y, 3, 6, 0, NULL, "repair"));
    for (int i = 0; i < count; i++) {
        CHECK_OK(snugpack_add_job(solver, 2 + i * 7 % 9, i * 5 % 8, 0, NULL));
        CHECK_OK(snugpack_set_rect_demand(solver, (size_t)i, 0, 1 + i * 3 % 7));
        CHECK_OK(snugpack_set_rect_release(solver, (size_t)i, i));
        CHECK_OK(snugpack_set_rect_weight(solver, (size_t)i, 1 + i % 3));
    }
    return solver;
}

// The same jobs on either of two machines, each with a quicker mode that costs more, and in linked
// pairs.
static inline snugpack_solver *shop(int count) {
    snugpack_solver *solver = queue(count);
    const size_t machines[] = {0, 1};
    const snugpack_fraction one = {1, 1}, nine = {9, 1};
    CHECK_OK(snugpack_add_machine(solver, "old", NULL) ||
             snugpack_add_machine(solver, "new", NULL));
    for (size_t i = 0; i < (size_t)count; i++) {
        CHECK_OK(
            snugpack_add_mode(solver, i, (snugpack_fraction){1 + (int64_t)i % 4, 1}, nine, NULL));
        CHECK_OK(snugpack_set_mode_machines(solver, i, 0, 2, machines));
        CHECK_OK(snugpack_set_mode_cost(solver, i, 1, &nine));
        if (i % 2)
            CHECK_OK(snugpack_add_link(solver, i - 1, i, SNUGPACK_LINK_START_START, one, NULL));
    }
    return solver;
}

static inline const snugpack_solution *kept(const snugpack_solver *solver, size_t index) {
    const snugpack_solution *solution;
    CHECK_OK(snugpack_solver_solution(solver, index, &solution));
    return solution;
}

static inline snugpack_placement placed(const snugpack_solution *solution, size_t index) {
    snugpack_placement placement;
    CHECK_OK(snugpack_solution_placement(solution, index, &placement));
    return placement;
}

static inline int are_apart(snugpack_placement a, snugpack_placement b) {
    return a.x + a.width <= b.x || b.x + b.width <= a.x || a.y + a.height <= b.y ||
           b.y + b.height <= a.y;
}

// Checks that a packing holds the squares 1 to `count`, in order, inside its box and apart.
static inline void check_squares(const snugpack_solution *solution, size_t count) {
    CHECK_EQ(snugpack_solution_rect_count(solution), count);
    for (size_t i = 0; i < count; i++) {
        snugpack_placement at = placed(solution, i);
        CHECK_EQ(at.width, i + 1);
        CHECK_EQ(at.height, i + 1);
        CHECK(at.x >= 0 && at.x + at.width <= snugpack_solution_width(solution));
        CHECK(at.y >= 0 && at.y + at.height <= snugpack_solution_height(solution));
        for (size_t j = 0; j < i; j++) CHECK(are_apart(at, placed(solution, j)));
    }
}

// Solves to a proved optimum, and returns its exact text. The text lasts until the next call.
static inline const char *optimum(snugpack_solver *solver) {
    static char text[SNUGPACK_NUMBER_TEXT_SIZE], bound[SNUGPACK_NUMBER_TEXT_SIZE];
    snugpack_number number;
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, OPTIMAL, COMPLETE);
    CHECK_OK(snugpack_solver_objective(solver, &number));
    CHECK_OK(snugpack_number_format(&number, text, sizeof text));
    CHECK_OK(snugpack_solver_lower_bound(solver, &number));
    CHECK_OK(snugpack_number_format(&number, bound, sizeof bound));
    CHECK_TEXT(bound, text);
    return text;
}

#endif
