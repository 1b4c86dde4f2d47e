// Prints every optimal box for the squares 1 to N, each as soon as it is proved.
// Usage: squares [N]. The default, 16, has two.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

static int print_box(const snugpack_solution *solution, void *user_data) {
    (void)user_data;
    printf("%" PRId64 " x %" PRId64 "\n", snugpack_solution_width(solution),
           snugpack_solution_height(solution));
    return 0;  // Go on to the next box.
}

int main(int argc, char **argv) {
    const int count = argc > 1 ? atoi(argv[1]) : 16;
    if (count < 1) {
        fprintf(stderr, "usage: %s [N], where N is 1 or more\n", argv[0]);
        return 2;
    }

    snugpack_solver *solver = snugpack_solver_new();
    snugpack_error error = snugpack_set_threads(solver, 0);  // Every core.
    for (int side = 1; side <= count && !error; side++) {
        error = snugpack_add_rect(solver, side, side, 0, NULL);
    }
    if (!error) error = snugpack_solve(solver, print_box, NULL);

    if (error) {
        fprintf(stderr, "%s\n", snugpack_solver_detail(solver));
    } else if (snugpack_solver_stop_reason(solver) == SNUGPACK_STOP_COMPLETE) {
        printf("no other box is as small (%" PRIu64 " nodes)\n", snugpack_solver_nodes(solver));
    }
    snugpack_solver_free(solver);
    return error != SNUGPACK_OK;
}
