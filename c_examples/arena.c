// Plans memory for buffers whose lifetimes are known, as an ML compiler does: first in one arena,
// and then in a small fast memory beside a slow one.
// A buffer is a rectangle with a fixed x: its lifetime is the width, and its size the height.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>

enum { STEPS = 6, ALIGNMENT = 64, FAST_BYTES = 12288 };
enum { INPUT, CONV1, SKIP, CONV2, CONV3, RELU, OUTPUT, COUNT };

static const struct {
    const char *name;
    int64_t first, end, bytes;  // Live from step `first` up to, but not in, step `end`.
} BUFFERS[COUNT] = {
    {"input", 0, 2, 3072},  {"conv1", 1, 3, 8192}, {"skip", 1, 6, 2000},   {"conv2", 2, 4, 4096},
    {"conv3", 3, 5, 10000}, {"relu", 4, 6, 10000}, {"output", 5, 6, 1000},
};

static snugpack_error add_buffers(snugpack_solver *solver) {
    snugpack_error error = snugpack_set_width(solver, STEPS);  // The height is free: minimise it.
    for (size_t i = 0; i < COUNT && !error; i++) {
        const int64_t lifetime = BUFFERS[i].end - BUFFERS[i].first;
        error = snugpack_add_rect(solver, lifetime, BUFFERS[i].bytes, 0, NULL);
        if (!error) error = snugpack_set_rect_x(solver, i, BUFFERS[i].first);
        if (!error) error = snugpack_set_rect_align(solver, i, ALIGNMENT);
    }
    // In steps 2 and 3 `skip` is paged out, and `relu` writes over `conv3` in place.
    const snugpack_fraction out = {2, 1}, back = {4, 1};
    if (!error) error = snugpack_set_rect_gaps(solver, SKIP, 1, &out, &back, NULL, NULL);
    return error ? error : snugpack_add_shared_offset(solver, RELU, CONV3);
}

static snugpack_error add_memories(snugpack_solver *solver) {
    size_t slow = 0;
    snugpack_error error = snugpack_add_pool(solver, "fast", (snugpack_fraction){FAST_BYTES, 1}, NULL);
    if (!error) error = snugpack_add_pool(solver, "slow", (snugpack_fraction){0, 1}, &slow);
    return error ? error : snugpack_set_pool_unlimited(solver, slow);
}

// The height of the plan is the peak of `what`.
static snugpack_error print_plan(snugpack_solver *solver, const char *what) {
    const snugpack_solution *plan;
    snugpack_error error = snugpack_solve(solver, NULL, NULL);
    if (!error) error = snugpack_solver_solution(solver, 0, &plan);
    if (error) return error;
    printf("%s: %" PRId64 " bytes\n", what, snugpack_solution_height(plan));
    for (size_t i = 0; i < COUNT; i++) {
        snugpack_placement at;
        int64_t pool;
        snugpack_solution_placement(plan, i, &at);
        snugpack_solution_choice(plan, i, NULL, NULL, &pool);
        const char *memory = pool == SNUGPACK_NONE ? "" : pool == 0 ? ", fast" : ", slow";
        printf("  %-7s at offset %5" PRId64 "%s\n", BUFFERS[i].name, at.y, memory);
    }
    return SNUGPACK_OK;
}

int main(void) {
    snugpack_solver *solver = snugpack_solver_new();
    const int failed = add_buffers(solver) || print_plan(solver, "arena") || add_memories(solver) ||
                       print_plan(solver, "slow memory");
    if (failed) fprintf(stderr, "no plan: %s\n", snugpack_solver_detail(solver));
    snugpack_solver_free(solver);
    return failed;
}
