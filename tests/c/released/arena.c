// Plans one memory arena for buffers whose lifetimes are known, as an ML compiler does.
// A buffer is a rectangle with a fixed x: its lifetime is the width, and its size the height.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>

enum { STEPS = 6, ALIGNMENT = 64 };

static const struct {
    const char *name;
    int64_t first, end, bytes;  // Live from step `first` up to, but not in, step `end`.
} BUFFERS[] = {
    {"input", 0, 2, 3072}, {"conv1", 1, 3, 8192},  {"skip", 2, 5, 2000},
    {"conv2", 2, 4, 4096}, {"conv3", 3, 5, 10000}, {"output", 4, 6, 1000},
};

int main(void) {
    const size_t count = sizeof BUFFERS / sizeof *BUFFERS;
    snugpack_solver *solver = snugpack_solver_new();
    snugpack_error error = snugpack_set_width(solver, STEPS);  // The height is free: minimise it.
    for (size_t i = 0; i < count && !error; i++) {
        const int64_t lifetime = BUFFERS[i].end - BUFFERS[i].first;
        error = snugpack_add_rect(solver, lifetime, BUFFERS[i].bytes, 0, NULL);
        if (!error) error = snugpack_set_rect_x(solver, i, BUFFERS[i].first);
        if (!error) error = snugpack_set_rect_align(solver, i, ALIGNMENT);
    }
    if (!error) error = snugpack_solve(solver, NULL, NULL);

    const snugpack_solution *plan;
    if (error || snugpack_solver_solution(solver, 0, &plan) != SNUGPACK_OK) {
        fprintf(stderr, "no plan: %s\n", snugpack_solver_detail(solver));
        snugpack_solver_free(solver);
        return 1;
    }
    printf("arena: %" PRId64 " bytes\n", snugpack_solution_height(plan));
    for (size_t i = 0; i < count; i++) {
        snugpack_placement at;
        snugpack_solution_placement(plan, i, &at);
        printf("  %-7s at offset %5" PRId64 "\n", BUFFERS[i].name, at.y);
    }
    snugpack_solver_free(solver);
    return 0;
}
