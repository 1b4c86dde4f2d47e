// Checkpoints and work units, through buffers.
#include "check.h"

typedef struct {
    uint8_t *bytes[64];
    size_t sizes[64], count;
} buffers;

static int keep(const uint8_t *bytes, size_t size, void *user_data) {
    buffers *all = user_data;
    CHECK(all->count < 64);
    all->sizes[all->count] = size;
    all->bytes[all->count++] = memcpy(malloc(size), bytes, size);
    return all->count == 64;
}

static void release(buffers *all) {
    while (all->count > 0) free(all->bytes[--all->count]);
}

// Solves from a buffer on a new solver, which the caller frees.
static snugpack_solver *resumed(const uint8_t *bytes, size_t size, uint64_t nodes) {
    snugpack_solver *solver = squares(0);
    CHECK_OK(snugpack_restore_checkpoint(solver, bytes, size));
    CHECK_OK(snugpack_set_node_limit(solver, nodes));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    return solver;
}

static void a_search_passes_from_solver_to_solver(void) {
    const uint8_t *bytes;
    size_t size, pieces = 0;
    snugpack_solver *solver = squares(16);
    CHECK_EQ(snugpack_save_checkpoint(solver, &bytes, &size), SNUGPACK_ERROR_NO_VALUE);
    CHECK_OK(snugpack_set_node_limit(solver, 1000));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    for (; snugpack_solver_stop_reason(solver) != SNUGPACK_STOP_COMPLETE; pieces++) {
        CHECK_OK(snugpack_save_checkpoint(solver, &bytes, &size));
        snugpack_solver *next = resumed(bytes, size, 1000);
        snugpack_solver_free(solver);
        solver = next;
    }
    CHECK(pieces > 2);
    CHECK_RESULT(solver, OPTIMAL, COMPLETE);
    CHECK_EQ(snugpack_solver_solution_count(solver), 2);
    check_squares(kept(solver, 1), 16);
    snugpack_solver_free(solver);
}

static void a_callback_gets_them_and_others_refuse_them(void) {
    buffers all = {{0}, {0}, 0};
    snugpack_solver *solver = squares(TOO_MANY_SQUARES);
    CHECK_OK(snugpack_set_checkpoint_callback(solver, 0, keep, &all));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, CALLBACK);

    const uint8_t *bytes = all.bytes[63];
    const size_t size = all.sizes[63];
    CHECK_EQ(snugpack_restore_checkpoint(solver, NULL, size), SNUGPACK_ERROR_NULL);
    CHECK_EQ(snugpack_restore_checkpoint(solver, bytes, size - 1), SNUGPACK_ERROR_BAD_CHECKPOINT);
    CHECK_DETAIL(solver, "damaged");
    CHECK_OK(snugpack_restore_checkpoint(solver, bytes, size));
    CHECK_OK(snugpack_clear_rects(solver));
    CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_BAD_CHECKPOINT);
    CHECK_DETAIL(solver, "another problem");
    CHECK_OK(snugpack_clear_checkpoint(solver));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    release(&all);
    snugpack_solver_free(solver);
}

static void units_go_out_and_come_back(void) {
    buffers units = {{0}, {0}, 0};
    size_t total = 0;
    snugpack_solver *solver = squares(20);
    CHECK_EQ(snugpack_recall_units(solver), SNUGPACK_ERROR_NO_VALUE);
    do {
        CHECK_OK(snugpack_split(solver, 4, 0.0005, keep, &units));
        CHECK_EQ(snugpack_solver_missing_units(solver), units.count);
        for (size_t i = 0; i < units.count; i++, total++) {
            const uint8_t *bytes;
            size_t size;
            int awaited;
            snugpack_solver *worker = resumed(units.bytes[i], units.sizes[i], UINT64_MAX);
            CHECK_OK(snugpack_save_checkpoint(worker, &bytes, &size));
            for (int is_first = 1; is_first >= 0; is_first--) {
                CHECK_OK(snugpack_merge(solver, bytes, size, &awaited));
                CHECK_EQ(awaited, is_first);
            }
            snugpack_solver_free(worker);
        }
        release(&units);
    } while (snugpack_solver_stop_reason(solver) == SNUGPACK_STOP_UNFINISHED);
    CHECK(total > 0);
    CHECK_RESULT(solver, OPTIMAL, COMPLETE);
    CHECK_EQ(snugpack_solution_width(kept(solver, 0)), 85);
    snugpack_solver_free(solver);
}

static void a_schedule_passes_whole(void) {
    const uint8_t *bytes;
    size_t size;
    char least[SNUGPACK_NUMBER_TEXT_SIZE];
    snugpack_solver *solver = queue(8), *next = squares(0);
    CHECK_OK(snugpack_set_node_limit(solver, 5));
    CHECK_OK(snugpack_solve(solver, NULL, NULL));
    CHECK_RESULT(solver, FEASIBLE, NODE_LIMIT);
    CHECK_OK(snugpack_save_checkpoint(solver, &bytes, &size));
    CHECK_OK(snugpack_restore_checkpoint(next, bytes, size));
    CHECK(snugpack_solver_resource_count(next) == 1 && snugpack_solver_block_count(next) == 1);
    strcpy(least, optimum(next));

    // Hints leave it the same problem, and blocks do not.
    CHECK_OK(snugpack_warm_start(solver));
    CHECK_OK(snugpack_restore_checkpoint(solver, bytes, size));
    CHECK_OK(snugpack_set_node_limit(solver, UINT64_MAX));
    CHECK_TEXT(optimum(solver), least);
    CHECK_OK(snugpack_clear_blocks(solver));
    CHECK_EQ(snugpack_restore_checkpoint(solver, bytes, size), SNUGPACK_ERROR_BAD_CHECKPOINT);
    snugpack_solver_free(solver);
    snugpack_solver_free(next);
}

int main(void) {
    a_schedule_passes_whole();
    a_search_passes_from_solver_to_solver();
    a_callback_gets_them_and_others_refuse_them();
    units_go_out_and_come_back();
    return 0;
}
