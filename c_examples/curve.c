// A floorplanner's two questions about a group of cells: which shapes can it take, and can any
// beat a given area?
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>

static const int64_t CELLS[][2] = {{42, 17}, {30, 30}, {25, 61}, {18, 44}, {53, 12}, {36, 27}};

// Each box of the shape curve arrives as soon as it is proved.
static int print_box(const snugpack_solution *solution, void *user_data) {
    (void)user_data;
    printf("%" PRId64 " x %" PRId64 "\n", snugpack_solution_width(solution),
           snugpack_solution_height(solution));
    return 0;
}

static snugpack_error try_to_meet(snugpack_solver *solver, int64_t area) {
    snugpack_error error = snugpack_set_by_name(solver, "cutoff", &(snugpack_fraction){area, 1});
    if (!error) error = snugpack_solve(solver, NULL, NULL);
    if (error) return error;
    const int is_met = snugpack_solver_status(solver) != SNUGPACK_STATUS_INFEASIBLE;
    printf("an area of %" PRId64 " or less: %s\n", area, is_met ? "yes" : "no");
    return SNUGPACK_OK;
}

int main(void) {
    snugpack_solver *solver = snugpack_solver_new();
    snugpack_error error = snugpack_set_enumerate(solver, SNUGPACK_ENUMERATE_CURVE);
    for (size_t i = 0; i < sizeof CELLS / sizeof *CELLS && !error; i++) {
        error = snugpack_add_rect(solver, CELLS[i][0], CELLS[i][1], SNUGPACK_ROTATABLE, NULL);
    }
    if (!error) error = snugpack_solve(solver, print_box, NULL);
    if (!error) printf("%zu shapes\n", snugpack_solver_solution_count(solver));

    if (!error) error = snugpack_set_enumerate(solver, SNUGPACK_ENUMERATE_FIRST);
    if (!error) error = try_to_meet(solver, 5600);
    if (!error) error = try_to_meet(solver, 6000);

    if (error) fprintf(stderr, "%s\n", snugpack_solver_detail(solver));
    snugpack_solver_free(solver);
    return error != SNUGPACK_OK;
}
