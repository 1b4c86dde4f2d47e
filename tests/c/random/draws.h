// Seeded arguments for random calls, and the errors that they should cause.
#ifndef RANDOM_DRAWS_H
#define RANDOM_DRAWS_H

#include "model.h"

static uint64_t state;
static long calls;
static snugpack_solver *solver;
static snugpack_cancel_token *token;
static int is_solving, has_token, lists_packings, lacks_memory, explains, certifies, has_plan;
static snugpack_status last_status;

static int64_t between(int64_t low, int64_t high) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return low + (int64_t)(state >> 33) % (high - low + 1);
}

static int one_in(int64_t n) { return between(1, n) == 1; }

// The handle for one call, and the errors that this call has cause to give, as bits.
typedef struct {
    snugpack_solver *solver;
    unsigned causes;
} call;

// One kind of problem. Each handle gets the calls of one family, and those for the options.
typedef struct {
    void (*start)(void);
    void (*any_call)(void);
    // The same problem, solved with nothing in its way. It adds the causes of a refusal to `c`.
    snugpack_solver *(*solved_apart)(call *c);
    // Checks a packing, and returns what it costs.
    double (*checked_cost)(const snugpack_solution *solution);
    // Whether that cost is the objective.
    int (*cost_is_objective)(void);
    void (*check_conflict)(const size_t *rects, size_t count);
    int may_certify;
} family;

static const family *played;

static call new_call(void) {
    if (one_in(30)) return (call){NULL, 1u << SNUGPACK_ERROR_NULL};
    return (call){solver, is_solving ? 1u << SNUGPACK_ERROR_BUSY : 0};
}

// An argument from `low` to `high`, or now and then `bad`, which is a cause of `error`.
static int64_t argument(call *c, int64_t low, int64_t high, int64_t bad, snugpack_error error) {
    if (low <= high && !one_in(25)) return between(low, high);
    c->causes |= 1u << error;
    return bad;
}

static int64_t length(call *c, int64_t low, int64_t high) {
    return argument(c, low, high, one_in(2) ? low - 1 : INT64_MIN, SNUGPACK_ERROR_INVALID_VALUE);
}

static int32_t choice(call *c, int32_t count) {
    return (int32_t)argument(c, 0, count - 1, one_in(2) ? 99 : -1, SNUGPACK_ERROR_INVALID_VALUE);
}

// Checks the code that a call gave, and returns whether it worked.
static int worked(call c, snugpack_error code) {
    calls++;
    if (c.causes ? !(c.causes >> code & 1) : code != SNUGPACK_OK) {
        FAIL("call %ld gave %d, with the causes %#x\n", calls, code, c.causes);
    }
    CHECK(code == SNUGPACK_OK || *snugpack_solver_detail(c.solver));
    return code == SNUGPACK_OK;
}

#endif
