// An online scheduler. Jobs arrive and finish. Each round sets the clock, removes the jobs that are
// done, pins those that run, adds the new ones, and improves on the last plan for a few
// milliseconds. A job is a rectangle: its duration is the width, and the nodes that it needs are
// the height.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 16, MEMORY = 64, JOB_COUNT = 60, PERIOD = 10, REPAIR_AT = 70, MOVE_COST = 4 };

typedef struct {
    int64_t arrival, duration, nodes, memory, priority;
    uint64_t key;  // Its index changes when other jobs are removed, and this does not.
    snugpack_placement booked;
    int is_booked;
} job;

static snugpack_solver *solver;
static size_t memory;
static job jobs[JOB_COUNT];
static int arrived, done, moves;
static int64_t waited;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

static void set(const char *setting, int64_t value) {
    must(snugpack_set_by_name(solver, setting, &(snugpack_fraction){value, 1}));
}

// A made-up stream of work. Some jobs need memory but no node.
static job nth_job(int n) {
    return (job){.arrival = 3 * n - n % 3, .duration = 2 + n * 7 % 13, .nodes = n * 5 % 11,
                 .memory = 4 + n * 11 % 29, .priority = 1 + n % 3};
}

// A job that has started keeps its time and its nodes. The clock keeps the others out of the past.
static size_t advance(int64_t now) {
    size_t running = 0, index;
    set("now", now);
    for (job *one = jobs; one < jobs + arrived; one++) {
        if (snugpack_find_rect(solver, one->key, &index) == SNUGPACK_ERROR_NO_VALUE) continue;
        if (one->booked.x + one->booked.width <= now) {
            must(snugpack_remove_rect(solver, index));
            waited += one->booked.x - one->arrival;
            done++;
        } else if (one->booked.x < now) {
            must(snugpack_set_rect_x(solver, index, one->booked.x));
            must(snugpack_set_rect_y(solver, index, one->booked.y));
            running++;
        }
    }
    return running;
}

// Waiting counts from the release, so a job keeps its age from round to round.
static void submit(job new_job) {
    size_t index;
    must(snugpack_add_job(solver, new_job.duration, new_job.nodes, 0, &index));
    must(snugpack_set_rect_demand(solver, index, memory, new_job.memory));
    must(snugpack_set_rect_weight(solver, index, new_job.priority));
    must(snugpack_set_rect_release(solver, index, new_job.arrival));
    must(snugpack_get_rect_key(solver, index, &new_job.key));
    jobs[arrived++] = new_job;
}

// The last plan is the hint, so a booked job moves only if that saves more than the move cost.
// With no deadlines there is a plan however soon the time runs out.
static void replan(void) {
    const snugpack_solution *best;
    if (snugpack_solver_solution_count(solver) > 0) must(snugpack_warm_start(solver));
    must(snugpack_solve(solver, NULL, NULL));
    must(snugpack_solver_solution(solver, 0, &best));
    for (job *one = jobs; one < jobs + arrived; one++) {
        size_t index;
        snugpack_placement at;
        if (snugpack_find_placement(solver, one->key, &index) == SNUGPACK_ERROR_NO_VALUE) continue;
        must(snugpack_solution_placement(best, index, &at));
        moves += one->is_booked && (at.x != one->booked.x || at.y != one->booked.y);
        one->booked = at;
        one->is_booked = 1;
    }
}

int main(void) {
    solver = snugpack_solver_new();
    must(snugpack_set_height(solver, NODES));
    must(snugpack_add_resource(solver, MEMORY, &memory));
    must(snugpack_add_block(solver, REPAIR_AT, 0, 15, NODES / 2, 0, NULL, "repair"));
    must(snugpack_set_minimize(solver, SNUGPACK_MINIMIZE_WAIT));
    must(snugpack_set_time_limit(solver, 0.003));
    set("move_cost", MOVE_COST);

    for (int64_t now = 0; done < JOB_COUNT; now += PERIOD) {
        const size_t running = advance(now);
        while (arrived < JOB_COUNT && nth_job(arrived).arrival <= now) submit(nth_job(arrived));
        if (done == arrived) continue;
        replan();
        printf("at %3" PRId64 ": %zu running, %2zu waiting, %s in %.1f ms\n", now, running,
               snugpack_solver_rect_count(solver) - running,
               snugpack_status_text(snugpack_solver_status(solver)),
               1000 * snugpack_solver_seconds(solver));
    }
    printf("all %d jobs are done, after %d moves and a mean wait of %.1f\n", done, moves,
           (double)waited / done);
    snugpack_solver_free(solver);
    return 0;
}
