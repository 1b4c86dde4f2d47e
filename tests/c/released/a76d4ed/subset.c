// Loads one layer of a pallet with the cartons that are worth the most.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

static snugpack_solver *solver;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

// Adds a kind of carton with `more` copies, and returns the index of the first.
static size_t add_cartons(int64_t length, int64_t width, int64_t value, int64_t more) {
    size_t first;
    must(snugpack_add_rect(solver, length, width, SNUGPACK_ROTATABLE, &first));
    must(snugpack_set_rect_value(solver, first, value));
    must(snugpack_add_copies(solver, first, more));
    return first;
}

int main(void) {
    solver = snugpack_solver_new();
    must(snugpack_set_width(solver, 1200));
    must(snugpack_set_height(solver, 800));
    must(snugpack_set_select(solver, 1));
    add_cartons(500, 380, 31, 2);
    const size_t first_small = add_cartons(330, 210, 10, SNUGPACK_ANY);
    must(snugpack_solve(solver, NULL, NULL));

    const snugpack_solution *load;
    snugpack_number value;
    must(snugpack_solver_solution(solver, 0, &load));
    must(snugpack_solver_objective(solver, &value));
    // Only the chosen cartons have placements.
    const size_t count = snugpack_solution_rect_count(load);
    size_t *chosen = malloc(count * sizeof *chosen);
    must(snugpack_solution_rect_indices(load, count, chosen));
    for (size_t i = 0; i < count; i++) {
        snugpack_placement at;
        must(snugpack_solution_placement(load, i, &at));
        printf("%s carton at %" PRId64 ", %" PRId64 "\n",
               chosen[i] < first_small ? "large" : "small", at.x, at.y);
    }
    printf("greatest value: %.0f\n", value.approximate);
    free(chosen);
    snugpack_solver_free(solver);
    return 0;
}
