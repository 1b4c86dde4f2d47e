// Berths ships along a quay, so that they wait as little as they can.
// A ship is a rectangle: its hours in port are the width, and its length is the height.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

enum { QUAY = 600, SHIPS = 7 };

static const char *const NAMES[SHIPS] = {"Alba", "Brisa", "Cora", "Dana", "Eider", "Freya", "Gull"};
static const int64_t ARRIVALS[SHIPS] = {0, 1, 2, 4, 6, 9, 10};
static const int64_t HOURS[SHIPS] = {8, 6, 5, 7, 4, 6, 3};
static const int64_t METRES[SHIPS] = {300, 220, 180, 350, 150, 260, 120};

static snugpack_solver *solver;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

int main(void) {
    solver = snugpack_solver_new();
    must(snugpack_set_height(solver, QUAY));
    must(snugpack_set_minimize(solver, SNUGPACK_MINIMIZE_WAIT));
    must(snugpack_add_jobs(solver, SHIPS, HOURS, METRES, 0));
    for (size_t i = 0; i < SHIPS; i++) must(snugpack_set_rect_release(solver, i, ARRIVALS[i]));
    must(snugpack_set_rect_weight(solver, 3, 2));  // An hour of Dana's costs twice as much.
    // The last 100 metres are dredged from hour 12 to hour 18.
    must(snugpack_add_block(solver, 12, QUAY - 100, 6, 100, 0, NULL, "dredging"));
    must(snugpack_solve(solver, NULL, NULL));

    const snugpack_solution *plan;
    snugpack_placement at[SHIPS];
    snugpack_number waiting;
    must(snugpack_solver_solution(solver, 0, &plan));
    must(snugpack_solution_placements(plan, SHIPS, at));
    must(snugpack_solver_objective(solver, &waiting));
    for (size_t i = 0; i < SHIPS; i++) {
        printf("%-6s waits %2" PRId64 " h, and lies at %3" PRId64 "-%3" PRId64 " m\n", NAMES[i],
               at[i].x - ARRIVALS[i], at[i].y, at[i].y + at[i].height);
    }
    printf("least weighted wait: %.0f h\n", waiting.approximate);
    snugpack_solver_free(solver);
    return 0;
}
