// Plans a run of 500 cabinets for a panel saw: a few patterns, how often to cut each, and its cuts.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *name;
    int64_t length, width, copies;
} PARTS[] = {{"side", 800, 590, 1000}, {"shelf", 590, 390, 1500}, {"top", 1200, 590, 500}};

static snugpack_solver *solver;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

static void print_cuts(const snugpack_solution *plan, size_t pattern) {
    for (size_t i = 0; i < snugpack_solution_cut_count(plan); i++) {
        size_t sheet;
        uint32_t stage;
        int32_t direction;
        int64_t x, y, length;
        must(snugpack_solution_cut(plan, i, &sheet, &stage, &direction, &x, &y, &length));
        if (sheet != pattern) continue;
        printf("  stage %" PRIu32 ": %s from %" PRId64 ", %" PRId64 " for %" PRId64 "\n", stage,
               direction == SNUGPACK_DIRECTION_HORIZONTAL ? "rip" : "crosscut", x, y, length);
    }
}

int main(void) {
    solver = snugpack_solver_new();
    for (size_t i = 0; i < sizeof PARTS / sizeof *PARTS; i++) {
        must(snugpack_add_rect(solver, PARTS[i].length, PARTS[i].width, SNUGPACK_ROTATABLE, NULL));
        must(snugpack_set_rect_name(solver, i, PARTS[i].name));
        must(snugpack_set_rect_copies(solver, i, PARTS[i].copies));
    }
    must(snugpack_add_sheet(solver, 2440, 1220, SNUGPACK_ANY, SNUGPACK_USUAL_COST));
    must(snugpack_set_patterns(solver, 1));
    must(snugpack_set_gap(solver, 4));  // The kerf.
    must(snugpack_set_trim(solver, 10));
    must(snugpack_set_stages(solver, 2));  // Rip the sheet into strips, and crosscut each.
    must(snugpack_set_first_cut(solver, SNUGPACK_DIRECTION_HORIZONTAL));
    must(snugpack_set_time_limit(solver, 10));
    must(snugpack_solve(solver, NULL, NULL));

    const snugpack_solution *plan;
    must(snugpack_solver_solution(solver, 0, &plan));
    uint64_t sheets = 0;
    for (size_t pattern = 0; pattern < snugpack_solution_sheet_count(plan); pattern++) {
        uint64_t repeat;
        must(snugpack_solution_sheet_repeat(plan, pattern, &repeat));
        printf("pattern %zu, %" PRIu64 " times:\n", pattern, repeat);
        print_cuts(plan, pattern);
        sheets += repeat;
    }
    printf("%s: %" PRIu64 " sheets\n", snugpack_status_text(snugpack_solver_status(solver)), sheets);
    snugpack_solver_free(solver);
    return 0;
}
