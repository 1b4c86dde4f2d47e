// The random calls for sheets, subsets, cuts, offcuts and patterns. A solve is compared with that of a
// new handle, which is built from a model by name.
#ifndef RANDOM_CUTS_H
#define RANDOM_CUTS_H

#include "options.h"
#include "replay.h"

enum { MOST_KINDS = 4, MOST_STOCK = 2, MOST_FLAWS = 2 };
enum { GUILLOTINE, STAGES, EXACT, FIRST_CUT, PATTERNS, OFFCUT_WIDTH, OFFCUT_HEIGHT, KERF, TRIM,
       SELECT, BOX_WIDTH, BOX_HEIGHT, RULES };

static const char *const rule_names[RULES] = {
    "guillotine",        "stages", "exact", "first_cut", "patterns", "min_offcut_width",
    "min_offcut_height", "gap",    "trim",  "select",    "width",    "height"};

typedef struct {
    // 0 stands for a rule that is not set, and for no `copies`.
    int64_t rules[RULES];
    size_t kind_count, stock_count, flaw_count;
    struct { int64_t width, height, copies; uint32_t flags; } kinds[MOST_KINDS];
    struct { int64_t width, height, count, cost; } stock[MOST_STOCK];
    struct { int64_t x, y, sheet; } flaws[MOST_FLAWS];
} cut_list;

static cut_list order;
static long cuts_seen, offcuts_seen, repeats_seen;

static int has_cuts(void) { return order.rules[GUILLOTINE] || order.rules[STAGES]; }

// Mostly whether a call has what it needs, so that few solves are refused.
static int mostly(int is_suited) { return is_suited ? one_in(2) : one_in(30); }

static void edit_kinds(void) {
    call c = new_call();
    if (order.kind_count < MOST_KINDS && (!order.kind_count || one_in(2))) {
        const int64_t width = length(&c, 1, 5), height = length(&c, 1, 5);
        const uint32_t flags = (uint32_t)choice(&c, 2);
        if (!worked(c, snugpack_add_rect(c.solver, width, height, flags, NULL))) return;
        const size_t i = order.kind_count++;
        order.kinds[i].width = width, order.kinds[i].height = height;
        order.kinds[i].flags = flags, order.kinds[i].copies = 0;
    } else if (mostly(order.rules[PATTERNS] != 0)) {
        const int64_t count = (int64_t)order.kind_count;
        const size_t i = (size_t)argument(&c, 0, count - 1, count, SNUGPACK_ERROR_BAD_INDEX);
        const int64_t copies = argument(&c, 1, 3, -1, SNUGPACK_ERROR_INVALID_VALUE);
        if (worked(c, snugpack_set_rect_copies(c.solver, i, copies))) order.kinds[i].copies = copies;
    } else if (order.kind_count > 1 && worked(c, snugpack_remove_rect(c.solver, order.kind_count - 1))) {
        order.kind_count--;
    }
}

static void add_stock(call c) {
    const int64_t width = argument(&c, 5, 9, 0, SNUGPACK_ERROR_INVALID_VALUE);
    const int64_t height = between(5, 9);
    const int64_t count = one_in(4) ? between(0, 3) : SNUGPACK_ANY;
    const int64_t cost = argument(&c, 0, 9, -2, SNUGPACK_ERROR_INVALID_VALUE);
    if (!worked(c, snugpack_add_sheet(c.solver, width, height, count, cost))) return;
    const size_t i = order.stock_count++;
    order.stock[i].width = width, order.stock[i].height = height;
    order.stock[i].count = count, order.stock[i].cost = cost;
}

static void edit_stock(void) {
    call c = new_call();
    if (order.stock_count && order.stock_count < MOST_STOCK && one_in(3)) {
        add_stock(c);
    } else if (order.flaw_count < MOST_FLAWS && one_in(3)) {
        const int64_t x = length(&c, 0, 6), y = between(0, 6);
        if (!worked(c, snugpack_add_block(c.solver, x, y, 1, 1, 0, NULL, NULL))) return;
        const size_t i = order.flaw_count++;
        order.flaws[i].x = x, order.flaws[i].y = y, order.flaws[i].sheet = SNUGPACK_NONE;
    } else if (one_in(3)) {
        if (worked(c, snugpack_clear_blocks(c.solver))) order.flaw_count = 0;
    } else {
        const int64_t count = (int64_t)order.flaw_count, last = (int64_t)order.stock_count - 1;
        const size_t i = (size_t)argument(&c, 0, count - 1, count, SNUGPACK_ERROR_BAD_INDEX);
        const int64_t sheet = argument(&c, SNUGPACK_NONE, last, -2, SNUGPACK_ERROR_BAD_INDEX);
        if (worked(c, snugpack_set_block_sheet(c.solver, i, sheet))) order.flaws[i].sheet = sheet;
    }
}

static void edit_rules(void) {
    call c = new_call();
    const int has_sheets = order.stock_count > 0;
    const int which = (int)between(GUILLOTINE, TRIM);
    int64_t value;
    snugpack_error code;
    switch (which) {
    case GUILLOTINE: code = snugpack_set_guillotine(c.solver, value = !one_in(4)); break;
    case STAGES:
        value = one_in(3) ? SNUGPACK_ANY : length(&c, 1, 3);
        code = snugpack_set_stages(c.solver, value);
        value *= value > 0;
        break;
    case EXACT: code = snugpack_set_exact(c.solver, value = mostly(has_cuts())); break;
    case FIRST_CUT:
        value = mostly(has_cuts()) ? choice(&c, 3) : SNUGPACK_DIRECTION_EITHER;
        code = snugpack_set_first_cut(c.solver, (int32_t)value);
        break;
    case PATTERNS:
        value = order.rules[PATTERNS] ? !one_in(10) : mostly(has_sheets);
        code = snugpack_set_patterns(c.solver, (int)value);
        break;
    case KERF: code = snugpack_set_gap(c.solver, value = length(&c, 0, 1)); break;
    case TRIM:
        if (!has_sheets) return;
        code = snugpack_set_trim(c.solver, value = one_in(3));
        break;
    default:
        // To look for a large offcut takes longer than all the rest of a solve, so it is rare.
        if (!one_in(10)) {
            for (int i = OFFCUT_WIDTH; i <= OFFCUT_HEIGHT; i++) {
                if (worked(c, snugpack_set_by_name(c.solver, rule_names[i], NULL))) order.rules[i] = 0;
            }
            return;
        }
        value = argument(&c, 1, 2, -1, SNUGPACK_ERROR_INVALID_VALUE);
        if (worked(c, snugpack_set_min_offcut(c.solver, 2, value))) {
            order.rules[OFFCUT_WIDTH] = 2, order.rules[OFFCUT_HEIGHT] = value;
        }
        return;
    }
    if (worked(c, code)) order.rules[which] = value;
}

static void any_cutter_call(void) {
    static void (*const kinds[])(void) = {edit_kinds, edit_kinds, edit_stock, edit_rules,
                                          edit_rules, edit_rules, edit_options};
    kinds[between(0, 6)]();
}

static void set_rules(snugpack_solver *to) {
    for (int i = 0; i < RULES; i++) {
        const snugpack_fraction value = whole(order.rules[i]);
        CHECK_OK(snugpack_set_by_name(to, rule_names[i], order.rules[i] ? &value : NULL));
    }
}

// Most handles are for sheets, and the others for the least area, a strip, a fit or a subset.
static void start_cutter(void) {
    order = (cut_list){.rules = {[GUILLOTINE] = !one_in(4)}};
    if (one_in(3)) {
        const int64_t question = between(0, 3);
        order.rules[BOX_WIDTH] = question > 0 ? between(5, 8) : 0;
        order.rules[BOX_HEIGHT] = question > 1 ? between(5, 8) : 0;
        order.rules[SELECT] = question > 2;
    } else {
        while (!order.stock_count) add_stock((call){solver, 0});
        order.rules[PATTERNS] = one_in(3);
    }
    set_rules(solver);
    while (!order.kind_count) edit_kinds();
}

static int stop_at_once(const snugpack_solution *solution, void *unused) {
    return solution != unused;
}

static snugpack_solver *cuts_solved_apart(call *c) {
    snugpack_solver *truth = snugpack_solver_new();
    set_rules(truth);
    for (size_t i = 0; i < order.kind_count; i++) {
        const snugpack_fraction copies = whole(order.kinds[i].copies);
        CHECK_OK(snugpack_add_rect(truth, order.kinds[i].width, order.kinds[i].height,
                                   order.kinds[i].flags, NULL));
        CHECK_OK(snugpack_set_rect_by_name(truth, i, "copies", copies.numerator ? &copies : NULL));
    }
    for (size_t i = 0; i < order.stock_count; i++) {
        CHECK_OK(snugpack_add_sheet(truth, order.stock[i].width, order.stock[i].height,
                                    order.stock[i].count, order.stock[i].cost));
    }
    for (size_t i = 0; i < order.flaw_count; i++) {
        CHECK_OK(snugpack_add_block(truth, order.flaws[i].x, order.flaws[i].y, 1, 1, 0, NULL, NULL));
        CHECK_OK(snugpack_set_block_sheet(truth, i, order.flaws[i].sheet));
    }
    snugpack_error code = SNUGPACK_OK;
    // Offcuts do not change the cost.
    for (int i = OFFCUT_WIDTH; i <= OFFCUT_HEIGHT && order.stock_count; i++) {
        CHECK_OK(snugpack_set_by_name(truth, rule_names[i], NULL));
    }
    if (lists_packings) {
        CHECK_OK(snugpack_set_enumerate(truth, SNUGPACK_ENUMERATE_PACKINGS));
        code = snugpack_solve(truth, stop_at_once, NULL);
        CHECK_OK(snugpack_set_enumerate(truth, SNUGPACK_ENUMERATE_BOXES));
    }
    if (!code) code = snugpack_solve(truth, NULL, NULL);
    if (code && code != SNUGPACK_ERROR_CONFLICT) FAIL("%s\n", snugpack_solver_detail(truth));
    CHECK(code || snugpack_solver_stop_reason(truth) == SNUGPACK_STOP_COMPLETE);
    if (code) c->causes |= 1u << code;
    return truth;
}

// Checks that `at` lies within `inside` and on no flaw of this row of the stock.
static void check_sound(snugpack_placement at, piece inside, size_t row) {
    CHECK(at.x >= inside.low[0] && at.x + at.width <= inside.high[0]);
    CHECK(at.y >= inside.low[1] && at.y + at.height <= inside.high[1]);
    for (size_t i = 0; i < order.flaw_count; i++) {
        const snugpack_placement flaw = {order.flaws[i].x, order.flaws[i].y, 1, 1, 0};
        const int64_t own = order.flaws[i].sheet;
        CHECK((own != SNUGPACK_NONE && own != (int64_t)row) || are_apart(at, flaw));
    }
}

// Checks one sheet or the box, and adds the parts that it yields to `made`.
static void check_sheet(const snugpack_solution *plan, size_t sheet, size_t row, uint64_t repeat,
                        int64_t width, int64_t height, int64_t made[MOST_KINDS]) {
    const int64_t *rules = order.rules, trim = rules[TRIM];
    const piece inside = {{trim, trim}, {width - trim, height - trim}, 0};
    const int64_t last = rules[STAGES] ? rules[STAGES] + !rules[EXACT] : INT64_MAX;
    const sawn all = replay(plan, sheet, inside, rules[KERF], last, (int32_t)rules[FIRST_CUT]);
    size_t sheet_of[MOST_PIECES] = {0}, kind_of[MOST_PIECES];
    if (order.stock_count) CHECK_OK(snugpack_solution_sheet_indices(plan, MOST_PIECES, sheet_of));
    CHECK_OK(snugpack_solution_rect_indices(plan, MOST_PIECES, kind_of));
    for (size_t i = 0; i < snugpack_solution_rect_count(plan); i++) {
        if (sheet_of[i] != sheet) continue;
        const snugpack_placement at = placed(plan, i);
        CHECK(!at.rotated || order.kinds[kind_of[i]].flags);
        CHECK_EQ(at.rotated ? at.height : at.width, order.kinds[kind_of[i]].width);
        CHECK_EQ(at.rotated ? at.width : at.height, order.kinds[kind_of[i]].height);
        CHECK(!has_cuts() || is_piece(&all, at));
        check_sound(at, inside, row);
        for (size_t j = 0; j < i; j++) CHECK(sheet_of[j] != sheet || are_apart(at, placed(plan, j)));
        made[kind_of[i]] += (int64_t)repeat;
    }
    for (size_t i = 0, own; i < snugpack_solution_offcut_count(plan); i++) {
        snugpack_placement at;
        CHECK_OK(snugpack_solution_offcut(plan, i, &own, &at.x, &at.y, &at.width, &at.height));
        if (own != sheet) continue;
        CHECK(rules[OFFCUT_WIDTH] && at.width >= rules[OFFCUT_WIDTH]);
        CHECK(at.height >= rules[OFFCUT_HEIGHT] && (!has_cuts() || is_piece(&all, at)));
        check_sound(at, inside, row);
        for (size_t j = 0; j < snugpack_solution_rect_count(plan); j++) {
            CHECK(sheet_of[j] != sheet || are_apart(at, placed(plan, j)));
        }
        offcuts_seen++;
    }
}

static double cuts_cost(const snugpack_solution *plan) {
    int64_t width = snugpack_solution_width(plan), height = snugpack_solution_height(plan);
    int64_t made[MOST_KINDS] = {0}, used[MOST_STOCK] = {0}, cost = 0;
    CHECK_EQ(snugpack_solution_denominator(plan), 1);
    CHECK_EQ(snugpack_solution_has_patterns(plan), order.rules[PATTERNS]);
    CHECK(has_cuts() || !snugpack_solution_cut_count(plan));
    cuts_seen += (long)snugpack_solution_cut_count(plan);
    if (!order.stock_count) {
        check_sheet(plan, 0, 0, 1, width, height, made);
        cost = order.rules[SELECT] ? 0 : order.rules[BOX_WIDTH] ? height : width * height;
    }
    for (size_t sheet = 0, row; sheet < snugpack_solution_sheet_count(plan); sheet++) {
        uint64_t repeat;
        CHECK_OK(snugpack_solution_sheet_size(plan, sheet, &width, &height));
        CHECK_OK(snugpack_solution_sheet_repeat(plan, sheet, &repeat));
        CHECK_OK(snugpack_solution_sheet_stock(plan, sheet, &row));
        CHECK(width == order.stock[row].width && height == order.stock[row].height);
        used[row] += (int64_t)repeat, cost += (int64_t)repeat * order.stock[row].cost;
        CHECK(order.stock[row].count == SNUGPACK_ANY || used[row] <= order.stock[row].count);
        check_sheet(plan, sheet, row, repeat, width, height, made);
        repeats_seen += repeat > 1;
    }
    for (size_t i = 0; i < order.kind_count; i++) {
        const int64_t due = order.kinds[i].copies ? order.kinds[i].copies : 1;
        CHECK(made[i] == due || (order.rules[SELECT] && !made[i]));
        if (order.rules[SELECT]) cost += made[i] * order.kinds[i].width * order.kinds[i].height;
    }
    const char *svg;
    if (!is_solving && one_in(4)) {
        CHECK_OK(snugpack_draw_svg(solver, plan, SNUGPACK_VIEW_AUTO, NULL, NULL, &svg));
        CHECK(strstr(svg, "</svg>") && !strstr(svg, "NaN"));
    }
    return (double)cost;
}

static int is_no_fit(void) { return !order.rules[BOX_HEIGHT] || order.rules[SELECT]; }

static const family CUTS = {start_cutter, any_cutter_call, cuts_solved_apart, cuts_cost,
                            is_no_fit,    NULL,            0};

#endif
