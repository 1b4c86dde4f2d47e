// An online scheduler. Jobs arrive and finish. Each round removes those that are done, pins those
// that run, adds the new ones, and improves on the last plan for a few milliseconds.
// A job is a rectangle: its duration is the width, and the nodes that it needs are the height.
#include <inttypes.h>
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 16, MEMORY = 64, JOB_COUNT = 60, PERIOD = 10, REPAIR_AT = 70 };

typedef struct {
    int64_t arrival, duration, nodes, memory, priority;
} job;

static snugpack_solver *solver;
static size_t memory;

// The jobs that the solver holds, in its order, and where the last plan has them.
static job queue[JOB_COUNT];
static snugpack_placement plan[JOB_COUNT];
static size_t queued;
static int64_t waited;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

// A made-up stream of work. Some jobs need memory but no node.
static job nth_job(int n) {
    return (job){3 * n - n % 3, 2 + n * 7 % 13, n * 5 % 11, 4 + n * 11 % 29, 1 + n % 3};
}

// Later indices shift down when a job is removed, so the queue closes up in the same way.
static void remove_finished(int64_t now) {
    size_t finished[JOB_COUNT], count = 0;
    for (size_t i = 0; i < queued; i++) {
        if (plan[i].x + plan[i].width <= now) {
            waited += plan[i].x - queue[i].arrival;
            finished[count++] = i;
        } else {
            queue[i - count] = queue[i];
            plan[i - count] = plan[i];
        }
    }
    must(snugpack_remove_rects(solver, count, finished));
    queued -= count;
}

// A job that has started keeps its time and its nodes. Any other may move, but not into the past.
static size_t pin_running(int64_t now) {
    size_t running = 0;
    for (size_t i = 0; i < queued; i++) {
        if (plan[i].x < now) {
            must(snugpack_set_rect_x(solver, i, plan[i].x));
            must(snugpack_set_rect_y(solver, i, plan[i].y));
            running++;
        } else {
            must(snugpack_set_rect_release(solver, i, now));
        }
    }
    return running;
}

static void submit(job new_job, int64_t now) {
    size_t i;
    must(snugpack_add_job(solver, new_job.duration, new_job.nodes, 0, &i));
    must(snugpack_set_rect_demand(solver, i, memory, new_job.memory));
    must(snugpack_set_rect_weight(solver, i, new_job.priority));
    must(snugpack_set_rect_release(solver, i, now));
    queue[queued++] = new_job;
}

// With no deadlines there is a plan however soon the time runs out, so a slow machine only gets
// a worse one.
static void replan(void) {
    const snugpack_solution *best;
    if (snugpack_solver_solution_count(solver) > 0) must(snugpack_warm_start(solver));
    must(snugpack_solve(solver, NULL, NULL));
    must(snugpack_solver_solution(solver, 0, &best));
    must(snugpack_solution_placements(best, JOB_COUNT, plan));
}

int main(void) {
    solver = snugpack_solver_new();
    must(snugpack_set_height(solver, NODES));
    must(snugpack_add_resource(solver, MEMORY, &memory));
    must(snugpack_add_block(solver, REPAIR_AT, 0, 15, NODES / 2, 0, NULL, "repair"));
    must(snugpack_set_minimize(solver, SNUGPACK_MINIMIZE_WAIT));
    must(snugpack_set_time_limit(solver, 0.003));

    int arrived = 0;
    for (int64_t now = 0; arrived < JOB_COUNT || queued > 0; now += PERIOD) {
        remove_finished(now);
        const size_t running = pin_running(now);
        while (arrived < JOB_COUNT && nth_job(arrived).arrival <= now) {
            submit(nth_job(arrived++), now);
        }
        if (queued == 0) continue;
        replan();
        printf("at %3" PRId64 ": %zu running, %2zu waiting, %s in %.1f ms\n", now, running,
               queued - running,
               snugpack_solver_status(solver) == SNUGPACK_STATUS_OPTIMAL ? "optimal" : "planned",
               1000 * snugpack_solver_seconds(solver));
    }
    printf("all %d jobs are done, after a mean wait of %.1f\n", arrived, (double)waited / arrived);
    snugpack_solver_free(solver);
    return 0;
}
