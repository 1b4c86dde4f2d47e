// Saws a plan as its cuts say, apart from the library's own checker.
#ifndef RANDOM_REPLAY_H
#define RANDOM_REPLAY_H

#include "../check.h"

enum { MOST_PIECES = 100 };

// A piece of a sheet, on axis 0 for x and 1 for y, and the stage of the cut that made it.
typedef struct {
    int64_t low[2], high[2];
    uint32_t stage;
} piece;

typedef struct {
    piece pieces[MOST_PIECES];
    size_t count;
} sawn;

static int is_piece(const sawn *all, snugpack_placement at) {
    for (const piece *own = all->pieces; own < all->pieces + all->count; own++) {
        if (own->low[0] == at.x && own->high[0] == at.x + at.width && own->low[1] == at.y &&
            own->high[1] == at.y + at.height) {
            return 1;
        }
    }
    return 0;
}

// The pieces that the cuts of one sheet make of `whole`. No cut may pass the stage `last`, and
// unless `first` is either way, the odd stages run that way.
static sawn replay(const snugpack_solution *plan, size_t sheet, piece whole, int64_t kerf,
                   int64_t last, int32_t first) {
    sawn all = {{whole}, 1};
    for (size_t i = 0; i < snugpack_solution_cut_count(plan); i++) {
        size_t own;
        uint32_t stage;
        int32_t direction;
        int64_t at[2], length;
        CHECK_OK(snugpack_solution_cut(plan, i, &own, &stage, &direction, at, at + 1, &length));
        if (own != sheet) continue;
        const int32_t odd = stage % 2 ? direction : 3 - direction;
        CHECK(stage <= last && (!first || odd == first));
        first = odd;
        const int across = direction == SNUGPACK_DIRECTION_HORIZONTAL, along = !across;
        piece *cut = all.pieces;
        while (cut->low[along] != at[along] || cut->high[along] != at[along] + length ||
               at[across] + kerf <= cut->low[across] - !kerf || at[across] >= cut->high[across] ||
               cut->high[across] <= cut->low[across]) {
            CHECK(++cut < all.pieces + all.count);
        }
        CHECK(stage >= cut->stage && all.count < MOST_PIECES);
        cut->stage = stage;
        piece *rest = &all.pieces[all.count++];
        *rest = *cut;
        cut->high[across] = at[across], rest->low[across] = at[across] + kerf;
    }
    return all;
}

#endif
