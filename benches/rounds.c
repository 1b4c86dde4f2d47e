// The rounds of a scheduler, for suites/rounds.py: rounds CUMULATIVE THREADS QUEUES ROUNDS
// Each round adds or removes one job, and solves from the last plan. It prints a line of JSON.
#define _POSIX_C_SOURCE 200809L
#include <snugpack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { JOBS = 200, CAPACITY = 64, ROOM = JOBS + 1 };
static const double LIMIT = 0.010, FIRST_LIMIT = 0.1;

static snugpack_solver *solver;
static uint64_t state;

static void must(snugpack_error error) {
    if (!error) return;
    fprintf(stderr, "%s: %s\n", snugpack_error_message(error), snugpack_solver_detail(solver));
    exit(1);
}

static int64_t between(int64_t low, int64_t high) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return low + (int64_t)(state >> 33) % (high - low + 1);
}

static double milliseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static void add_job(void) {
    const int64_t duration = between(1, 100), demand = between(1, 40);
    size_t index;
    must(snugpack_add_job(solver, duration, demand, 0, &index));
    must(snugpack_set_rect_release(solver, index, between(0, 12 * JOBS)));
}

// When the first plan came, and its makespan.
typedef struct {
    double at;
    int64_t makespan;
} first_plan;

static int note_first(const snugpack_progress *progress, void *user_data) {
    first_plan *first = user_data;
    const snugpack_solution *best = snugpack_progress_best(progress);
    if (best && !first->makespan) {
        *first = (first_plan){milliseconds(CLOCK_MONOTONIC), snugpack_solution_width(best)};
    }
    return 0;
}

// Reads the solver's plan, and returns its makespan.
static int64_t read_plan(snugpack_placement *plan) {
    const snugpack_solution *best;
    must(snugpack_solver_solution(solver, 0, &best));
    must(snugpack_solution_placements(best, ROOM, plan));
    return snugpack_solution_width(best);
}

static void play_round(int adds) {
    snugpack_placement before[ROOM], after[ROOM];
    size_t kept = snugpack_solver_rect_count(solver), moved = 0;
    read_plan(before);
    if (adds) {
        add_job();
    } else {
        const size_t gone = (size_t)between(0, (int64_t)--kept);
        must(snugpack_remove_rect(solver, gone));
        memmove(before + gone, before + gone + 1, (kept - gone) * sizeof *before);
    }
    first_plan first = {0, 0};
    must(snugpack_warm_start(solver));
    must(snugpack_set_progress_callback(solver, note_first, &first));

    const double start = milliseconds(CLOCK_MONOTONIC), cpu = milliseconds(CLOCK_THREAD_CPUTIME_ID);
    must(snugpack_solve(solver, NULL, NULL));
    const double spent = milliseconds(CLOCK_THREAD_CPUTIME_ID) - cpu;
    const double end = milliseconds(CLOCK_MONOTONIC);

    const int64_t makespan = read_plan(after);
    if (!first.makespan) first = (first_plan){end, makespan};
    for (size_t i = 0; i < kept; i++) {
        moved += before[i].x != after[i].x || before[i].y != after[i].y;
    }
    printf("{\"adds\": %d, \"first\": %f, \"improved\": %d, \"moved\": %f, \"stopped\": %d, "
           "\"cpu_over\": %f, \"wall_over\": %f}\n",
           adds, first.at - start, makespan < first.makespan, (double)moved / (double)kept,
           snugpack_solver_stop_reason(solver) == SNUGPACK_STOP_TIME_LIMIT, spent - 1e3 * LIMIT,
           end - start - 1e3 * LIMIT);
}

int main(int argc, char **argv) {
    if (argc != 5) return 2;
    for (int seed = 0; seed < atoi(argv[3]); seed++) {
        solver = snugpack_solver_new();
        state = (uint64_t)seed;
        must(snugpack_set_height(solver, CAPACITY));
        must(snugpack_set_cumulative(solver, atoi(argv[1])));
        must(snugpack_set_threads(solver, (uint32_t)atoi(argv[2])));
        for (int i = 0; i < JOBS; i++) add_job();
        must(snugpack_set_time_limit(solver, FIRST_LIMIT));
        must(snugpack_solve(solver, NULL, NULL));
        must(snugpack_set_time_limit(solver, LIMIT));
        for (int round = 0; round < atoi(argv[4]); round++) play_round(round % 2 == 0);
        snugpack_solver_free(solver);
    }
    return 0;
}
