// The random calls for the options of a search.
#ifndef RANDOM_OPTIONS_H
#define RANDOM_OPTIONS_H

#include "draws.h"

#include <math.h>

static void edit_options(void) {
    call c = new_call();
    int32_t which;
    int is_rare = one_in(8);
    switch (between(0, 8)) {
    case 0:
        which = choice(&c, 2);
        worked(c, snugpack_set_strategy(c.solver, which));
        break;
    case 1:
        which = choice(&c, 3);
        if (!worked(c, snugpack_set_enumerate(c.solver, which))) break;
        lists_packings = which == SNUGPACK_ENUMERATE_PACKINGS;
        break;
    case 2: worked(c, snugpack_set_threads(c.solver, (uint32_t)between(0, 3))); break;
    case 3: worked(c, snugpack_set_node_limit(c.solver, (1u << between(0, 14)) - 1)); break;
    case 4:
        if (is_rare) c.causes |= 1u << SNUGPACK_ERROR_INVALID_VALUE;
        double seconds = one_in(3) ? 1e-6 * (double)between(0, 300) : INFINITY;
        worked(c, snugpack_set_time_limit(c.solver, is_rare ? NAN : seconds));
        break;
    case 5:
        if (!worked(c, snugpack_set_memory_limit(c.solver, is_rare ? 1000 : UINT64_MAX))) break;
        lacks_memory = is_rare;
        break;
    case 6:
        if (is_rare) c.causes |= 1u << SNUGPACK_ERROR_NULL;
        if (worked(c, snugpack_set_cancel_token(c.solver, is_rare ? NULL : token))) has_token = 1;
        break;
    case 7:
        which = played->may_certify && one_in(2);
        if (worked(c, snugpack_set_certificate(c.solver, which))) certifies = which;
        break;
    default:
        if (worked(c, snugpack_clear_cancel_token(c.solver))) has_token = 0;
    }
}

#endif
