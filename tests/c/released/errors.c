// A refused call has a code and a detail, and changes nothing. Infeasible is not an error.
#include <snugpack.h>
#include <stdio.h>

static void report(const snugpack_solver *solver, snugpack_error error) {
    if (!error) return;
    printf("error %d, %s\n", (int)error, snugpack_error_message(error));
    printf("  detail: %s\n", snugpack_solver_detail(solver));
}

int main(void) {
    snugpack_solver *solver = snugpack_solver_new();
    size_t build = 0, test = 0;
    report(solver, snugpack_add_rect(solver, 5, 2, 0, &build));
    report(solver, snugpack_add_rect(solver, -3, 2, 0, &test));  // Refused.
    report(solver, snugpack_add_rect(solver, 3, 2, 0, &test));

    // Messages use names where there are any.
    report(solver, snugpack_set_rect_name(solver, build, "build"));
    report(solver, snugpack_set_rect_name(solver, test, "test"));

    // What involves several calls is found by the solve.
    report(solver, snugpack_add_after(solver, test, build));
    report(solver, snugpack_add_after(solver, build, test));
    report(solver, snugpack_solve(solver, NULL, NULL));  // Refused.
    report(solver, snugpack_clear_after(solver, build));

    // This solve works, and proves that there is no packing.
    report(solver, snugpack_set_rect_deadline(solver, build, 4));
    report(solver, snugpack_solve(solver, NULL, NULL));
    if (snugpack_solver_status(solver) == SNUGPACK_STATUS_INFEASIBLE) {
        printf("infeasible: %s\n", snugpack_solver_detail(solver));
    }
    snugpack_solver_free(solver);
    return 0;
}
