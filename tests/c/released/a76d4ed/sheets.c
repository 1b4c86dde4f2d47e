// Cuts the panels of a cabinet from the cheapest boards. One offcut is free to use.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

enum { PANELS = 9 };

static const int64_t LENGTHS[PANELS] = {1800, 1800, 864, 864, 864, 864, 1790, 1790, 1790};
static const int64_t WIDTHS[PANELS] = {560, 560, 560, 560, 540, 540, 445, 445, 890};

static snugpack_solver *solver;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

int main(void) {
    solver = snugpack_solver_new();
    must(snugpack_add_rects(solver, PANELS, LENGTHS, WIDTHS, SNUGPACK_ROTATABLE));
    must(snugpack_add_sheet(solver, 2440, 1220, SNUGPACK_ANY, 60));
    must(snugpack_add_sheet(solver, 1200, 900, 1, 0));
    must(snugpack_set_gap(solver, 3));   // The kerf of the saw.
    must(snugpack_set_trim(solver, 10));  // The edges of a board are rough.
    must(snugpack_solve(solver, NULL, NULL));

    const snugpack_solution *plan;
    snugpack_placement at[PANELS];
    size_t sheet_of[PANELS];
    snugpack_number cost;
    must(snugpack_solver_solution(solver, 0, &plan));
    must(snugpack_solution_placements(plan, PANELS, at));
    must(snugpack_solution_sheet_indices(plan, PANELS, sheet_of));
    must(snugpack_solver_objective(solver, &cost));
    for (size_t sheet = 0; sheet < snugpack_solution_sheet_count(plan); sheet++) {
        int64_t width, height;
        must(snugpack_solution_sheet_size(plan, sheet, &width, &height));
        printf("sheet %zu, %" PRId64 " x %" PRId64 ":\n", sheet, width, height);
        for (size_t i = 0; i < PANELS; i++) {
            if (sheet_of[i] != sheet) continue;
            printf("  panel %zu at %" PRId64 ", %" PRId64 "\n", i, at[i].x, at[i].y);
        }
    }
    printf("least cost: %.0f\n", cost.approximate);
    snugpack_solver_free(solver);
    return 0;
}
