// Each call that copies the caller's data works or gives OUT_OF_MEMORY, however little is left.
// Usage: copies [RECTANGLES]
#define _GNU_SOURCE
#include "cap.h"

#include <malloc.h>
#include <pthread.h>

static size_t count = 30000;

// Makes a call with ever more memory, until it works.
#define SQUEEZE(call) \
    for (long megabytes = 1;; megabytes += 1 + megabytes / 4) { \
        cap(megabytes); \
        const snugpack_error error = (call); \
        lift_cap(); \
        if (error != SNUGPACK_ERROR_OUT_OF_MEMORY) { \
            if (error) FAIL("%s gives %d\n", #call, error); \
            break; \
        } \
    }

static void *zeros(size_t length, size_t size) {
    void *array = calloc(length, size);
    CHECK(array);
    return array;
}

static int64_t *ones(size_t length) {
    int64_t *array = zeros(length, sizeof *array);
    for (size_t i = 0; i < length; i++) array[i] = 1;
    return array;
}

// Squares of side 1, side by side.
static snugpack_placement *in_a_row(void) {
    snugpack_placement *at = zeros(count, sizeof *at);
    for (size_t i = 0; i < count; i++) at[i] = (snugpack_placement){(int64_t)i, 0, 1, 1, 0};
    return at;
}

static snugpack_error give_each_a_demand(snugpack_solver *solver) {
    snugpack_error error = SNUGPACK_OK;
    for (size_t i = 0; i < count && !error; i++) {
        error = snugpack_set_rect_demand(solver, i, 0, 1 + (int64_t)i % 2);
    }
    return error;
}

static int ignore(const uint8_t *bytes, size_t size, void *unused) {
    (void)bytes, (void)size, (void)unused;
    return 0;
}

static void copies_share_what_they_have(void) {
    snugpack_solver *solver = squares(1);
    for (size_t i = 0; i < 64; i++) {
        CHECK_OK(snugpack_add_resource(solver, 7, NULL));
        CHECK_OK(snugpack_set_rect_demand(solver, 0, i, 2));
    }
    cap(20);
    CHECK_REFUSED(snugpack_add_copies(solver, 0, 999999), OUT_OF_MEMORY, "the problem");
    CHECK_EQ(snugpack_solver_rect_count(solver), 1);
    cap(300);
    CHECK_OK(snugpack_add_copies(solver, 0, 999999));
    CHECK_EQ(snugpack_solve(solver, NULL, NULL), SNUGPACK_ERROR_OUT_OF_MEMORY);
    lift_cap();
    snugpack_solver_free(solver);
}

static void jobs_hints_and_checkpoints(void) {
    snugpack_solver *solver = snugpack_solver_new(), *other = snugpack_solver_new();
    int64_t *sides = ones(count);
    snugpack_placement *at = in_a_row();
    const uint8_t *bytes;
    const char *picture;
    size_t size;
    CHECK_OK(snugpack_add_resource(solver, 2, NULL));
    CHECK_OK(snugpack_set_height(solver, 1));
    CHECK_OK(snugpack_set_node_limit(solver, 1));
    SQUEEZE(snugpack_add_jobs(solver, count, sides, sides, 0));
    CHECK_EQ(snugpack_solver_rect_count(solver), count);
    SQUEEZE(snugpack_set_hints(solver, count, at, 1));
    SQUEEZE(give_each_a_demand(solver));
    SQUEEZE(snugpack_solve(solver, NULL, NULL));
    SQUEEZE(snugpack_save_checkpoint(solver, &bytes, &size));
    SQUEEZE(snugpack_restore_checkpoint(other, bytes, size));
    SQUEEZE(snugpack_merge(other, bytes, size, NULL));
    CHECK_OK(snugpack_set_node_limit(other, 0));
    SQUEEZE(snugpack_split(other, 2, 1, ignore, NULL));
    SQUEEZE(snugpack_clear_hints(solver));
    SQUEEZE(snugpack_warm_start(solver));
    SQUEEZE(snugpack_draw_svg(solver, kept(solver, 0), 0, NULL, NULL, &picture));
    snugpack_solver_free(solver);
    snugpack_solver_free(other);
    free(sides), free(at);
}

static void solutions_and_indices(void) {
    snugpack_solver *solver = squares(2);
    snugpack_solution *plain, *on_sheets, *subset;
    snugpack_placement *at = in_a_row();
    int64_t *sides = ones(10 * count);
    size_t *indices = zeros(10 * count, sizeof *indices);
    SQUEEZE(snugpack_remove_rects(solver, 10 * count, indices));
    CHECK_EQ(snugpack_solver_rect_count(solver), 1);
    for (size_t i = 0; i < count; i++) indices[i] = count - 1 - i;
    SQUEEZE(snugpack_solution_new(1, (int64_t)count, 1, count, at, &plain));
    SQUEEZE(snugpack_solution_new_on_sheets(plain, 10 * count, sides, sides, indices, &on_sheets));
    SQUEEZE(snugpack_solution_new_subset(plain, indices, &subset));
    SQUEEZE(snugpack_solution_sheet_indices(on_sheets, count, indices));
    snugpack_solution_free(plain), snugpack_solution_free(on_sheets),
        snugpack_solution_free(subset);
    snugpack_solver_free(solver);
    free(at), free(sides), free(indices);
}

static void long_names(void) {
    snugpack_solver *solver = squares(1), *other = snugpack_solver_new();
    char *name = zeros(50 * count + 1, 1);
    const uint8_t *bytes;
    const char *picture;
    size_t size;
    memset(name, '&', 50 * count);
    CHECK_OK(snugpack_add_resource(solver, 2, NULL));
    SQUEEZE(snugpack_set_rect_name(solver, 0, name));
    SQUEEZE(snugpack_set_resource_name(solver, 0, name));
    SQUEEZE(snugpack_set_resource_capacity(solver, 0, 3));
    SQUEEZE(snugpack_add_block(solver, 5, 5, 1, 1, 0, NULL, name));
    cap(1);
    CHECK_REFUSED(snugpack_set_rect_x(solver, 0, -1), INVALID_VALUE, "&&&\"... is -1");
    lift_cap();
    SQUEEZE(snugpack_solve(solver, NULL, NULL));
    SQUEEZE(snugpack_draw_svg(solver, kept(solver, 0), 0, name, NULL, &picture));
    SQUEEZE(snugpack_save_checkpoint(solver, &bytes, &size));
    SQUEEZE(snugpack_restore_checkpoint(other, bytes, size));
    snugpack_solver_free(solver);
    snugpack_solver_free(other);
    free(name);
}

static snugpack_error give_each_choices(snugpack_solver *solver) {
    const snugpack_fraction one = {1, 1};
    snugpack_error error = SNUGPACK_OK;
    for (size_t i = 0, modes; i < count && !error; i++) {
        CHECK_OK(snugpack_get_mode_count(solver, i, &modes));
        if (modes == 1) error = snugpack_add_mode(solver, i, one, one, NULL);
        if (!error) error = snugpack_set_mode_machines(solver, i, 1, 1, &(size_t){i % 2});
        if (!error && i > snugpack_solver_link_count(solver)) {
            error = snugpack_add_link(solver, i - 1, i, SNUGPACK_LINK_START_START, one, NULL);
        }
    }
    return error;
}

static snugpack_error edit_a_clone(const snugpack_solver *solver) {
    snugpack_solver *clone = snugpack_solver_clone(solver);
    const snugpack_error error =
        clone ? snugpack_remove_rect(clone, 0) : SNUGPACK_ERROR_OUT_OF_MEMORY;
    snugpack_solver_free(clone);
    return error;
}

static void choices_and_clones(void) {
    snugpack_solver *solver = squares(1), *other = snugpack_solver_new();
    size_t *indices = zeros(10 * count, sizeof *indices), size;
    const uint8_t *bytes;
    CHECK_OK(snugpack_add_machine(solver, "old", NULL) ||
             snugpack_add_machine(solver, "new", NULL));
    CHECK_OK(snugpack_set_height(solver, 1) || snugpack_set_node_limit(solver, 1));
    CHECK_OK(snugpack_add_copies(solver, 0, (int64_t)count - 1));
    SQUEEZE(give_each_choices(solver));
    SQUEEZE(snugpack_set_mode_machines(solver, 0, 0, 10 * count, indices));
    SQUEEZE(edit_a_clone(solver));
    SQUEEZE(snugpack_solve(solver, NULL, NULL));
    SQUEEZE(snugpack_warm_start(solver));
    SQUEEZE(snugpack_save_checkpoint(solver, &bytes, &size));
    SQUEEZE(snugpack_restore_checkpoint(other, bytes, size));
    snugpack_solver_free(solver);
    snugpack_solver_free(other);
    free(indices);
}

struct hinting {
    snugpack_solver *solver;
    snugpack_placement *at;
    snugpack_error error;
};

static void *hint(void *data) {
    struct hinting *call = data;
    call->error = snugpack_set_hints(call->solver, count, call->at, 1);
    return NULL;
}

static snugpack_error hint_on_a_new_thread(struct hinting call) {
    pthread_t thread;
    pthread_attr_t small;
    CHECK(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, 256 * 1024));
    CHECK(!pthread_create(&thread, &small, hint, &call) && !pthread_join(thread, NULL));
    pthread_attr_destroy(&small);
    return call.error;
}

// With no room for a heap of its own, a thread gets a whole page for each small allocation.
static void a_second_thread(void) {
    struct hinting call = {squares(1), in_a_row(), SNUGPACK_OK};
    CHECK_OK(snugpack_add_copies(call.solver, 0, (int64_t)count - 1));
    SQUEEZE(hint_on_a_new_thread(call));
    snugpack_solver_free(call.solver);
    free(call.at);
}

int main(int argc, char **argv) {
    // A checker of memory needs address space of its own.
    if (getenv("SNUGPACK_C_RUNNER")) return 0;
    if (argc > 1) count = strtoul(argv[1], NULL, 10);
#ifdef M_MMAP_THRESHOLD
    // Otherwise the allocator keeps what is freed, and the caps would not bind.
    mallopt(M_MMAP_THRESHOLD, 128 * 1024);
#endif
    a_second_thread();
    copies_share_what_they_have();
    solutions_and_indices();
    long_names();
    jobs_hints_and_checkpoints();
    choices_and_clones();
    return 0;
}
