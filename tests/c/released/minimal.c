// Packs four rectangles into a box of least area, and prints where each one goes.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>

int main(void) {
    const int64_t sizes[][2] = {{4, 3}, {5, 2}, {2, 2}, {1, 6}};
    const size_t count = sizeof sizes / sizeof *sizes;

    snugpack_solver *solver = snugpack_solver_new();
    snugpack_error error = SNUGPACK_OK;
    for (size_t i = 0; i < count && !error; i++) {
        error = snugpack_add_rect(solver, sizes[i][0], sizes[i][1], SNUGPACK_ROTATABLE, NULL);
    }
    if (!error) error = snugpack_solve(solver, NULL, NULL);

    const snugpack_solution *best;
    if (error) {
        fprintf(stderr, "%s\n", snugpack_solver_detail(solver));
    } else if (snugpack_solver_solution(solver, 0, &best) == SNUGPACK_OK) {
        printf("box: %" PRId64 " x %" PRId64 "\n", snugpack_solution_width(best),
               snugpack_solution_height(best));
        for (size_t i = 0; i < count; i++) {
            snugpack_placement at;
            snugpack_solution_placement(best, i, &at);
            printf("%" PRId64 " x %" PRId64 " at (%" PRId64 ", %" PRId64 ")%s\n", at.width,
                   at.height, at.x, at.y, at.rotated ? ", rotated" : "");
        }
    }
    snugpack_solver_free(solver);
    return error != SNUGPACK_OK;
}
