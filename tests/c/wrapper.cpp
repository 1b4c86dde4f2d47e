// The C++ wrapper: ownership, lambdas and exceptions.
#include <snugpack.hpp>

#include <cstdio>
#include <cstdlib>

#define CHECK(...) \
    ((__VA_ARGS__) ? void() \
                   : (std::fprintf(stderr, "%d: %s\n", __LINE__, #__VA_ARGS__), std::exit(1)))

using namespace std::chrono_literals;
using snugpack::Fraction, snugpack::Next, snugpack::Progress, snugpack::Solution, snugpack::Solver;

static_assert(!std::is_constructible_v<Fraction, double>, "12.5 must not be cut to 12");

static Solver squares(int count) {
    Solver solver;
    for (int side = 1; side <= count; side++) solver.add_rect(side, side);
    return solver;
}

template <class Exception, class Call> static Exception thrown_by(Call call) {
    try {
        call();
    } catch (const Exception &exception) {
        return exception;
    }
    std::fputs("nothing was thrown\n", stderr);
    std::exit(1);
}

static void solutions_outlive_the_solver() {
    std::vector<Solution> seen;
    squares(7).solve([&](Solution solution) { seen.push_back(solution); });
    CHECK(seen.size() == 2 && seen[1].area().to_string() == "154");
    CHECK(seen[0].width() * seen[0].height() == 154 && seen[0].placements()[6].width == 7);
}

static void settings_are_set_and_lifted() {
    Solver solver;
    const size_t first = solver.add_rect({1, 3}, 1);
    const size_t second = solver.add_rect(1, Fraction::parse("0.25"), SNUGPACK_ROTATABLE);
    solver.set_height(1);
    solver.set_rect_release(first, 2);
    solver.add_after(second, first);
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.objective()->to_string() == "31/12");
    CHECK(solver.solutions()[0].denominator() == 12);
    CHECK(solver.solutions()[0].placement(second).rotated);

    CHECK(solver.get_rect_by_name(first, "release")->numerator == 2 && !solver.get_by_name("gap"));
    solver.set_rect_release(first, std::nullopt);
    solver.solve();
    CHECK(solver.lower_bound()->to_string() == "7/12");
    solver.set_width(Fraction(1, 2));
    CHECK(solver.solve() == SNUGPACK_STATUS_INFEASIBLE && !solver.objective());
}

static void a_refusal_throws() {
    Solver solver = squares(4);
    const auto error = thrown_by<snugpack::Error>([&] { solver.add_rect(1, -7); });
    CHECK(error.code() == SNUGPACK_ERROR_INVALID_VALUE);
    CHECK(std::string(error.what()).find("-7") != std::string::npos);

    const auto edit_inside = [&] { solver.solve([&](const Solution &) { solver.set_gap(1); }); };
    CHECK(thrown_by<snugpack::Error>(edit_inside).code() == SNUGPACK_ERROR_BUSY);
}

static void an_exception_passes_the_library() {
    Solver solver = squares(7);
    solver.set_threads(2);
    CHECK(thrown_by<int>([&] { solver.solve([](const Solution &) { throw 1; }); }) == 1);
    CHECK(solver.stop_reason() == SNUGPACK_STOP_CALLBACK);
    CHECK(thrown_by<int>([&] { solver.solve(nullptr, [](const Progress &) { throw 2; }); }) == 2);
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.stats().answers == 2);
}

static void a_solve_stops() {
    Solver solver = squares(40);
    solver.solve(nullptr, [](const Progress &now) { return now.best ? Next::stop : Next::go_on; });
    CHECK(solver.stop_reason() == SNUGPACK_STOP_CALLBACK);

    snugpack::CancelToken token;
    solver.set_cancel_token(token);
    solver.solve(nullptr, [token](const Progress &) { token.cancel(); });
    CHECK(solver.stop_reason() == SNUGPACK_STOP_CANCELLED && token.is_cancelled());

    token.reset();
    solver.set_time_limit(10ms);
    CHECK(solver.solve() == SNUGPACK_STATUS_FEASIBLE);
    CHECK(solver.stop_reason() == SNUGPACK_STOP_TIME_LIMIT);
}

static void a_schedule_is_edited_and_explained() {
    Solver solver;
    const size_t memory = solver.add_resource(Fraction(1, 2));
    solver.set_resource_name(memory, "memory");
    CHECK(solver.add_job(0, 0) == 0 && solver.add_jobs({{2, 0}, {Fraction(3, 2), 0}}) == 1);
    for (size_t job : {1, 2}) solver.set_rect_demand(job, memory, {1, 3});
    solver.add_block(0, std::nullopt, 1, 0, {Fraction(1, 2)}, "boot");
    solver.set_minimize(SNUGPACK_MINIMIZE_TARDINESS);
    for (size_t job : {1, 2}) solver.set_rect_due(job, 3);
    solver.set_rect_weight(2, 2);
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.objective()->to_string() == "1.5");
    CHECK(!solver.conflict() && solver.resource_count() == 1 && solver.block_count() == 1);
    CHECK(solver.draw_svg(solver.solutions()[0]).find("memory") != std::string::npos);
    CHECK(solver.draw_curve_svg(solver.solutions()).find("<circle") != std::string::npos);

    solver.remove_rect(0);
    solver.warm_start();
    solver.set_explain(true);
    for (size_t job : {0, 1}) solver.set_rect_deadline(job, 3);
    CHECK(solver.solve() == SNUGPACK_STATUS_INFEASIBLE && solver.conflict()->is_minimal);
    CHECK(solver.conflict()->rects == std::vector<size_t>{0, 1});
    solver.set_resource_capacity(memory, 1);
    solver.clear_blocks();
    solver.remove_rects({});
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.objective()->to_string() == "0");
}

static void hints_choose_among_equals() {
    Solver solver;
    solver.add_rects({{1, 1}, {1, 1}});
    solver.set_height(1);
    solver.set_hints(Solution(2, 4, 2, {{2, 0, 2, 2, 0}, {0, 0, 2, 2, 0}}));
    solver.solve();
    CHECK(solver.solutions()[0].placement(1).x == 0);
    solver.clear_rect_hint(1);
    solver.set_rect_hint(0, 0);
    solver.solve();
    CHECK(solver.solutions()[0].placement(0).x == 0);
}

static void parts_are_shared_out() {
    Solver solver = squares(3);
    solver.add_sheet(4, 4);
    solver.set_trim(Fraction(1, 2));
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.objective()->to_string() == "2");
    const Solution plan = solver.solutions()[0];
    CHECK(plan.sheet_indices() == std::vector<size_t>{1, 1, 0} && plan.sheets()[1].width == 8);
    CHECK(plan.on_sheets({{8, 8}}, {0, 0, 0}).sheets().size() == 1);

    solver.clear_sheets();
    solver.set_trim(std::nullopt);
    solver.set_power_of_two(true);
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.objective()->to_string() == "32");

    solver.set_power_of_two(false);
    solver.set_select(true);
    solver.set_width(3);
    solver.set_height(3);
    solver.set_rect_value(2, Fraction(19, 2));
    solver.add_copies(0);
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.upper_bound()->to_string() == "9.5");
    CHECK(solver.solutions()[0].rect_indices() == std::vector<size_t>{2} && !solver.lower_bound());
}

static void a_proof_has_a_certificate() {
    snugpack::Solver solver;
    solver.add_rect(3, 2);
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && !solver.certificate());
    solver.set_certificate(true);
    solver.solve();
    CHECK(solver.certificate()->find("packing 3 2 0,0") != std::string::npos);
}

static void choices_are_stated_and_read_back() {
    Solver solver;
    const size_t press = solver.add_machine("press"), quay = solver.add_pool("quay", 2);
    const size_t fuel = solver.add_budget("fuel", 1), ram = solver.add_resource(4);
    solver.add_jobs({{1, 1}, {6, 1}, {1, 1}});
    const uint64_t key = solver.rect_key(1);
    solver.remove_rect(0);
    const size_t job = *solver.find_rect(key), quick = solver.add_mode(job, 1, 1);
    solver.set_mode_size(job, quick, {3, 2}, 2);
    solver.set_mode_name(job, quick, "quick");
    solver.set_mode_demand(job, quick, ram, 3);
    solver.set_mode_amount(job, quick, fuel, 2);
    solver.set_mode_machines(job, quick, {press});
    solver.set_mode_pools(job, quick, {quay});
    solver.add_link({job, 1, SNUGPACK_LINK_FINISH_START, 1, 2});
    solver.add_after(1, job);
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.objective()->to_string() == "8");

    Solver other = solver.clone();
    other.set_budget_total(fuel, 2);
    other.add_block(0, 0, 1, 0);
    other.set_block_machines(0, {press});
    other.move_block(*other.find_block(other.block_key(0)), 0, 0, 2, 0);
    CHECK(other.solve() == SNUGPACK_STATUS_OPTIMAL && other.objective()->to_string() == "5.5");
    const Solution plan = other.solutions()[0];
    CHECK(plan.choice(*other.find_placement(key)).machine == 0 && other.left_out()->empty());
    CHECK(plan.with_choices({{0, -1, 0}, {0, -1, 0}}).choice(0).mode == 0);
    CHECK(solver.block_count() == 0 && !solver.rect_hint(job) && !solver.rect_name(job));

    solver.set_hints(plan);
    CHECK(solver.rect_hint(job)->choice.mode == 1 && solver.rect_hint(job)->x.numerator == 2);
    CHECK(solver.mode_count(job) == 2 && solver.mode_size(job, quick).first.denominator == 2);
    CHECK(solver.mode_name(job, quick) == "quick" && !solver.mode_cost(job, quick));
    CHECK(solver.mode_demand(job, quick, ram).numerator == 3 && solver.rect_flags(job) == 0);
    CHECK(solver.mode_amount(job, quick, fuel).numerator == 2 && solver.mode_pools(job, 0).empty());
    CHECK(solver.machine_name(solver.mode_machines(job, quick)[0]) == "press");
    CHECK(solver.links()[0].max->numerator == 2 && solver.precedences()[0].first == 1);
    CHECK(thrown_by<snugpack::Error>([&] { solver.pool_name(1); }).code() ==
          SNUGPACK_ERROR_BAD_INDEX);
}

static void an_order_is_cut_in_patterns() {
    Solver solver;
    solver.set_rect_copies(solver.add_rect(4, 6), 2000);
    solver.add_sheet(12, 6, SNUGPACK_ANY, 1);
    solver.add_sheet(12, 6, SNUGPACK_ANY, 2);
    solver.add_block(0, 0, 12, 6);
    solver.set_block_sheet(0, 0);
    solver.set_gap(Fraction(1, 2));
    solver.set_patterns(true);
    solver.set_guillotine(true);
    solver.set_stages(2);
    solver.set_exact(true);
    solver.set_first_cut(SNUGPACK_DIRECTION_VERTICAL);
    solver.set_min_offcut(1, Fraction(1, 2));
    CHECK(solver.solve() == SNUGPACK_STATUS_OPTIMAL && solver.objective()->to_string() == "2000");
    const Solution plan = solver.solutions()[0];
    CHECK(plan.has_patterns() && plan.sheet_repeat(0) == 1000 && plan.sheet_stock(0) == 1);
    CHECK(plan.denominator() == 2 && plan.cuts().size() == 2 && plan.cuts()[1].x == 17);
    CHECK(plan.cuts()[0].direction == SNUGPACK_DIRECTION_VERTICAL && plan.offcuts()[0].width == 6);
    CHECK(solver.left_out()->empty());

    const Solution kept = Solution(2, plan.width(), plan.height(), plan.placements())
                              .on_sheets(plan.sheets(), plan.sheet_indices())
                              .in_patterns({1000}, plan.rect_indices())
                              .with_stock({1})
                              .with_cuts(plan.cuts())
                              .with_offcuts(plan.offcuts());
    CHECK(solver.draw_svg(kept) == solver.draw_svg(plan));
    CHECK(thrown_by<snugpack::Error>([&] { plan.sheet_repeat(1); }).code() ==
          SNUGPACK_ERROR_BAD_INDEX);
    for (const snugpack::Cut &bad : {snugpack::Cut{1, 1, SNUGPACK_DIRECTION_VERTICAL, 0, 0, 1},
                                     snugpack::Cut{0, 1, SNUGPACK_DIRECTION_EITHER, 0, 0, 1}}) {
        thrown_by<snugpack::Error>([&] { plan.with_cuts({bad}); });
    }
    thrown_by<snugpack::Error>([&] { plan.in_patterns({0}, plan.rect_indices()); });
}

static void buffers_are_stated_and_read_back() {
    Solver solver;
    solver.set_width(10);
    solver.add_rects({{1, 1}, {10, 8}, {2, 6}, {3, 8}});
    for (size_t i = 0; i < 4; i++) solver.set_rect_x(i, i == 2 ? 4 : 0);
    solver.set_rect_gaps(1, {{8, 9}, {{7, 2}, 7, 0, 2}});
    solver.add_shared_offset(3, 1);
    solver.add_shared_offset(0, 2);
    solver.remove_rect(0);
    const std::vector<snugpack::LifetimeGap> gaps = solver.rect_gaps(0);
    CHECK(gaps.size() == 2 && gaps[0].start.denominator == 2 && gaps[0].kept_high.numerator == 2);
    CHECK((solver.shared_offsets() == Solver::Pairs{{2, 0}}));
    solver.solve();
    CHECK(solver.objective()->to_string() == "8");

    Solver other = solver.clone();
    other.clear_shared_offsets();
    other.add_pool("fast", 8);
    other.set_pool_unlimited(other.add_pool("slow", 0));
    CHECK(other.pool_capacity(0)->numerator == 8 && !other.pool_capacity(1));
    other.set_rect_gaps(0, {});
    other.solve();
    CHECK(other.objective()->to_string() == "8" && solver.rect_gaps(0).size() == 2);
    CHECK(thrown_by<snugpack::Error>([&] { solver.set_rect_gaps(1, {{3, 5}}); }).code() ==
          SNUGPACK_ERROR_INVALID_VALUE);
}

int main() {
    buffers_are_stated_and_read_back();
    an_order_is_cut_in_patterns();
    choices_are_stated_and_read_back();
    a_proof_has_a_certificate();
    parts_are_shared_out();
    a_schedule_is_edited_and_explained();
    hints_choose_among_equals();
    solutions_outlive_the_solver();
    settings_are_set_and_lifted();
    a_refusal_throws();
    an_exception_passes_the_library();
    a_solve_stops();
}
