// Draws every distinct way to tile a 4 x 2 box with four dominoes, through the callback.
#include <snugpack.h>
#include <stdio.h>

enum { WIDTH = 4, HEIGHT = 2, DOMINOES = 4 };

static int draw(const snugpack_solution *solution, void *user_data) {
    int *seen = user_data;
    char grid[HEIGHT][WIDTH + 1] = {{0}};
    for (size_t i = 0; i < DOMINOES; i++) {
        snugpack_placement at;
        snugpack_solution_placement(solution, i, &at);
        for (int64_t y = at.y; y < at.y + at.height; y++) {
            for (int64_t x = at.x; x < at.x + at.width; x++) grid[y][x] = at.rotated ? '|' : '-';
        }
    }
    for (int y = HEIGHT - 1; y >= 0; y--) puts(grid[y]);
    puts("");
    ++*seen;
    return 0;  // Anything else would stop the enumeration.
}

int main(void) {
    int seen = 0;
    snugpack_solver *solver = snugpack_solver_new();
    snugpack_error error = snugpack_set_enumerate(solver, SNUGPACK_ENUMERATE_PACKINGS);
    if (!error) error = snugpack_set_width(solver, WIDTH);
    if (!error) error = snugpack_set_height(solver, HEIGHT);
    for (int i = 0; i < DOMINOES && !error; i++) {
        error = snugpack_add_rect(solver, 2, 1, SNUGPACK_ROTATABLE, NULL);
    }
    if (!error) error = snugpack_solve(solver, draw, &seen);

    if (error) {
        fprintf(stderr, "%s\n", snugpack_solver_detail(solver));
    } else {
        printf("%d packings\n", seen);
    }
    snugpack_solver_free(solver);
    return error != SNUGPACK_OK;
}
