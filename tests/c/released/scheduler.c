// A small online scheduler. Whenever jobs arrive, it pins the jobs that have started, adds the new
// ones, and solves again on the same handle under a time limit.
// A job is a rectangle: its duration is the width, and the nodes that it needs are the height.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 8, NOTHING = -1 };

static const struct {
    const char *name;
    int64_t arrival, duration, nodes;
    int waits_for;
} JOBS[] = {
    {"ingest", 0, 4, 3, NOTHING}, {"train", 0, 6, 5, 0},        {"backup", 0, 7, 2, NOTHING},
    {"index", 3, 3, 3, 0},        {"render", 3, 2, 6, NOTHING}, {"report", 8, 2, 2, 1},
    {"hotfix", 8, 1, 4, NOTHING},
};
static const size_t JOB_COUNT = sizeof JOBS / sizeof *JOBS;

static snugpack_solver *solver;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

// The last plan can be read while the problem is edited.
static snugpack_placement planned(size_t job) {
    const snugpack_solution *plan;
    snugpack_placement at;
    must(snugpack_solver_solution(solver, 0, &plan));
    must(snugpack_solution_placement(plan, job, &at));
    return at;
}

// A job that has started keeps its time and its nodes. Any other may move, but not into the past.
static void catch_up(size_t job, int64_t now) {
    const snugpack_placement at = planned(job);
    if (at.x < now) {
        must(snugpack_set_rect_x(solver, job, at.x));
        must(snugpack_set_rect_y(solver, job, at.y));
    } else {
        must(snugpack_set_rect_release(solver, job, now));
    }
}

static void submit(size_t job) {
    must(snugpack_add_rect(solver, JOBS[job].duration, JOBS[job].nodes, 0, NULL));
    must(snugpack_set_rect_name(solver, job, JOBS[job].name));
    must(snugpack_set_rect_release(solver, job, JOBS[job].arrival));
    if (JOBS[job].waits_for != NOTHING) {
        must(snugpack_add_after(solver, job, (size_t)JOBS[job].waits_for));
    }
}

static void print_plan(size_t known, int64_t now) {
    snugpack_number makespan;
    must(snugpack_solver_objective(solver, &makespan));
    printf("at %" PRId64 ": makespan %.0f, %s\n", now, makespan.approximate,
           snugpack_solver_status(solver) == SNUGPACK_STATUS_OPTIMAL ? "optimal" : "best so far");
    for (size_t job = 0; job < known; job++) {
        const snugpack_placement at = planned(job);
        printf("  %-7s %2" PRId64 " to %2" PRId64 " on nodes %" PRId64 "-%" PRId64 "%s\n",
               JOBS[job].name, at.x, at.x + at.width, at.y, at.y + at.height - 1,
               at.x < now ? " (pinned)" : "");
    }
}

int main(void) {
    solver = snugpack_solver_new();
    must(snugpack_set_height(solver, NODES));  // The width is free: minimise the makespan.
    must(snugpack_set_time_limit(solver, 10.0));

    for (size_t known = 0; known < JOB_COUNT;) {
        const int64_t now = JOBS[known].arrival;
        for (size_t job = 0; job < known; job++) catch_up(job, now);
        while (known < JOB_COUNT && JOBS[known].arrival == now) submit(known++);
        must(snugpack_solve(solver, NULL, NULL));
        print_plan(known, now);
    }
    snugpack_solver_free(solver);
    return 0;
}
