// A thin C++17 wrapper of snugpack.h, which documents each call.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Every class owns its handle. A refused call throws snugpack::Error. An exception from a callback
// stops the solve, and comes out of Solver::solve once the library has returned.
#ifndef SNUGPACK_HPP
#define SNUGPACK_HPP

#include "snugpack.h"

#include <chrono>
#include <exception>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace snugpack {

using Placement = snugpack_placement;

// What a callback returns, unless it returns void and so always goes on.
enum class Next { go_on, stop };

class Error : public std::runtime_error {
public:
    Error(snugpack_error code, const std::string &what) : std::runtime_error(what), code_(code) {}
    snugpack_error code() const noexcept { return code_; }

private:
    snugpack_error code_;
};

namespace detail {

inline void check(snugpack_error code) {
    if (code) throw Error(code, snugpack_error_message(code));
}

template <auto release> struct Release {
    template <class T> void operator()(T *handle) const noexcept { release(handle); }
};

}  // namespace detail

// An exact input: 3, {25, 2} or Fraction::parse("12.5"). A floating-point value does not compile.
struct Fraction : snugpack_fraction {
    template <class Integer, std::enable_if_t<std::is_convertible_v<Integer, int64_t> &&
                                              !std::is_floating_point_v<Integer>, int> = 0>
    Fraction(Integer top, int64_t bottom = 1)
        : snugpack_fraction{static_cast<int64_t>(top), bottom} {}

    static Fraction parse(const std::string &text) {
        Fraction value = 0;
        const snugpack_error code = snugpack_fraction_parse(text.c_str(), &value);
        if (code) throw Error(code, '"' + text + "\": " + snugpack_error_message(code));
        return value;
    }
};

// An exact result.
struct Number : snugpack_number {
    std::string to_string() const {
        char text[SNUGPACK_NUMBER_TEXT_SIZE];
        detail::check(snugpack_number_format(this, text, sizeof text));
        return text;
    }
};

namespace detail {

template <class T>
std::optional<Number> number(snugpack_error (*get)(const T *, snugpack_number *), const T *from) {
    Number number;
    const snugpack_error code = get(from, &number);
    if (code == SNUGPACK_ERROR_NO_VALUE) return std::nullopt;
    check(code);
    return number;
}

}  // namespace detail

struct SheetSize {
    int64_t width, height;
};

// The indices of a job's mode, machine and pool. Each may be SNUGPACK_NONE.
struct Choice {
    int64_t mode = SNUGPACK_NONE, machine = SNUGPACK_NONE, pool = SNUGPACK_NONE;
};

// A packing. A copy is cheap, and outlives the callback and the solver.
class Solution {
public:
    explicit Solution(const snugpack_solution *lent)
        : handle_(snugpack_solution_clone(lent), snugpack_solution_free) {}

    Solution(int64_t denominator, int64_t width, int64_t height,
             const std::vector<Placement> &all) {
        snugpack_solution *made = nullptr;
        detail::check(
            snugpack_solution_new(denominator, width, height, all.size(), all.data(), &made));
        handle_.reset(made, snugpack_solution_free);
    }

    // The same placements on sheets of these sizes, or as a subset, with an index for each.
    Solution on_sheets(const std::vector<SheetSize> &sizes,
                       const std::vector<size_t> &indices) const {
        std::vector<int64_t> widths, heights;
        for (const SheetSize &size : sizes) {
            widths.push_back(size.width);
            heights.push_back(size.height);
        }
        return derive(indices, snugpack_solution_new_on_sheets, sizes.size(), widths.data(),
                      heights.data());
    }
    Solution as_subset(const std::vector<size_t> &indices) const {
        return derive(indices, snugpack_solution_new_subset);
    }

    Solution with_choices(const std::vector<Choice> &choices) const {
        std::vector<int64_t> modes, machines, pools;
        for (const Choice &choice : choices) {
            modes.push_back(choice.mode);
            machines.push_back(choice.machine);
            pools.push_back(choice.pool);
        }
        return derive(pools, snugpack_solution_new_with_choices, modes.data(), machines.data());
    }

    const snugpack_solution *get() const noexcept { return handle_.get(); }
    int64_t width() const noexcept { return snugpack_solution_width(get()); }
    int64_t height() const noexcept { return snugpack_solution_height(get()); }
    int64_t denominator() const noexcept { return snugpack_solution_denominator(get()); }
    Number area() const { return *detail::number(snugpack_solution_area, get()); }
    size_t rect_count() const noexcept { return snugpack_solution_rect_count(get()); }

    Placement placement(size_t index) const {
        Placement at;
        detail::check(snugpack_solution_placement(get(), index, &at));
        return at;
    }

    Choice choice(size_t index) const {
        Choice own;
        detail::check(snugpack_solution_choice(get(), index, &own.mode, &own.machine, &own.pool));
        return own;
    }

    std::vector<Placement> placements() const {
        std::vector<Placement> all(rect_count());
        detail::check(snugpack_solution_placements(get(), all.size(), all.data()));
        return all;
    }

    std::vector<SheetSize> sheets() const {
        std::vector<SheetSize> all(snugpack_solution_sheet_count(get()));
        for (size_t i = 0; i < all.size(); i++) {
            detail::check(snugpack_solution_sheet_size(get(), i, &all[i].width, &all[i].height));
        }
        return all;
    }

    // For each placement, the index of its sheet, and that of its rectangle.
    std::vector<size_t> sheet_indices() const { return indices(snugpack_solution_sheet_indices); }
    std::vector<size_t> rect_indices() const { return indices(snugpack_solution_rect_indices); }

private:
    template <class Read> std::vector<size_t> indices(Read read) const {
        std::vector<size_t> all(rect_count());
        detail::check(read(get(), all.size(), all.data()));
        return all;
    }
    template <class Index, class Make, class... Arguments>
    Solution derive(const std::vector<Index> &indices, Make make, Arguments... given) const {
        if (indices.size() != rect_count()) detail::check(SNUGPACK_ERROR_INVALID_VALUE);
        snugpack_solution *made = nullptr;
        detail::check(make(get(), given..., indices.data(), &made));
        Solution derived = *this;
        derived.handle_.reset(made, snugpack_solution_free);
        return derived;
    }

    std::shared_ptr<snugpack_solution> handle_;
};

struct Stats {
    double seconds;
    uint64_t nodes, boxes_tested, answers;
};

// Rectangles that cannot all be placed, even with every other one gone.
struct Conflict {
    std::vector<size_t> rects;
    bool is_minimal;
};

struct Hint {
    Fraction x;
    std::optional<Fraction> y;
    bool rotated;
    Choice choice;
};

// The time of rectangle `to` less that of rectangle `from` lies between `min` and `max`.
struct Link {
    size_t from, to;
    snugpack_link kind = SNUGPACK_LINK_FINISH_START;
    Fraction min = 0;
    std::optional<Fraction> max = std::nullopt;
};

struct Progress {
    explicit Progress(const snugpack_progress *lent)
        : improved(snugpack_progress_improved(lent)),
          objective(detail::number(snugpack_progress_objective, lent)),
          lower_bound(detail::number(snugpack_progress_lower_bound, lent)),
          gap(snugpack_progress_gap(lent)),
          stats{snugpack_progress_seconds(lent), snugpack_progress_nodes(lent),
                snugpack_progress_boxes_tested(lent), snugpack_progress_answers(lent)},
          upper_bound(detail::number(snugpack_progress_upper_bound, lent)) {
        if (const snugpack_solution *found = snugpack_progress_best(lent)) best.emplace(found);
    }

    std::optional<Solution> best;
    bool improved;
    std::optional<Number> objective, lower_bound;
    double gap;
    Stats stats;
    std::optional<Number> upper_bound;
};

// Copies share one flag.
class CancelToken {
public:
    snugpack_cancel_token *get() const noexcept { return handle_.get(); }
    void cancel() const noexcept { snugpack_cancel_token_cancel(get()); }
    void reset() const noexcept { snugpack_cancel_token_reset(get()); }
    bool is_cancelled() const noexcept { return snugpack_cancel_token_is_cancelled(get()); }

private:
    std::shared_ptr<snugpack_cancel_token> handle_{snugpack_cancel_token_new(),
                                                   snugpack_cancel_token_free};
};

namespace detail {

// Calls `callable` with an Event, and holds its exception back from the Rust frames.
template <class Event, class Lent, class Callable> struct Relay {
    Callable &callable;
    std::exception_ptr &thrown;

    static int call(const Lent *lent, void *self) noexcept {
        Relay &relay = *static_cast<Relay *>(self);
        if (relay.thrown) return 1;
        try {
            if constexpr (std::is_null_pointer_v<std::remove_cv_t<Callable>>) {
                return 0;
            } else if constexpr (std::is_void_v<std::invoke_result_t<Callable &, Event>>) {
                relay.callable(Event(lent));
                return 0;
            } else {
                return relay.callable(Event(lent)) == Next::stop;
            }
        } catch (...) {
            relay.thrown = std::current_exception();
            return 1;
        }
    }
};

}  // namespace detail

class Solver {
public:
    // A length, or std::nullopt to lift the setting or the constraint.
    using Value = std::optional<Fraction>;
    // A width and a height for each rectangle.
    using Sizes = std::vector<std::pair<Fraction, Fraction>>;
    using Indices = std::vector<size_t>;

    snugpack_solver *get() const noexcept { return handle_.get(); }

    Solver clone() const {
        Solver twin;
        twin.handle_.reset(snugpack_solver_clone(get()));
        if (!twin.get()) detail::check(get() ? SNUGPACK_ERROR_BUSY : SNUGPACK_ERROR_NULL);
        return twin;
    }

    // Any setting, and any optional number of a rectangle.
    void set_by_name(const char *name, Value value) {
        run(snugpack_set_by_name, name, value ? &*value : nullptr);
    }
    void set_rect_by_name(size_t i, const char *name, Value value) {
        run(snugpack_set_rect_by_name, i, name, value ? &*value : nullptr);
    }
    Value get_by_name(const char *name) const { return read<Fraction>(snugpack_get_by_name, name); }
    Value get_rect_by_name(size_t i, const char *name) const {
        return read<Fraction>(snugpack_get_rect_by_name, i, name);
    }

    size_t add_rect(Fraction width, Fraction height, uint32_t flags = 0) {
        return add(snugpack_add_rect_fraction, width, height, flags);
    }
    size_t add_job(Fraction duration, Fraction demand, uint32_t flags = 0) {
        return add(snugpack_add_job_fraction, duration, demand, flags);
    }
    // These two return the index of the first.
    size_t add_rects(const Sizes &sizes, uint32_t flags = 0) {
        return add_all(snugpack_add_rects_fraction, sizes, flags);
    }
    size_t add_jobs(const Sizes &sizes, uint32_t flags = 0) {
        return add_all(snugpack_add_jobs_fraction, sizes, flags);
    }
    // With no count, as many as could join it by area.
    void add_copies(size_t i, int64_t count = SNUGPACK_ANY) { run(snugpack_add_copies, i, count); }
    void set_rect_size(size_t i, Fraction width, Fraction height) {
        run(snugpack_set_rect_size_fraction, i, width, height);
    }
    void set_rect_flags(size_t i, uint32_t flags) { run(snugpack_set_rect_flags, i, flags); }
    void set_rect_name(size_t i, const std::string &name) {
        run(snugpack_set_rect_name, i, name.c_str());
    }
    void set_rect_x(size_t i, Value x) { set_rect_by_name(i, "x", x); }
    void set_rect_y(size_t i, Value y) { set_rect_by_name(i, "y", y); }
    void set_rect_release(size_t i, Value x) { set_rect_by_name(i, "release", x); }
    void set_rect_deadline(size_t i, Value x) { set_rect_by_name(i, "deadline", x); }
    void set_rect_align(size_t i, Value step) { set_rect_by_name(i, "align", step); }
    void set_rect_weight(size_t i, Value weight) { set_rect_by_name(i, "weight", weight); }
    void set_rect_due(size_t i, Value x) { set_rect_by_name(i, "due", x); }
    void set_rect_value(size_t i, Value value) { set_rect_by_name(i, "value", value); }
    void add_after(size_t later, size_t earlier) { run(snugpack_add_after, later, earlier); }
    void clear_after(size_t later) { run(snugpack_clear_after, later); }
    void remove_rect(size_t i) { run(snugpack_remove_rect, i); }
    void remove_rects(const std::vector<size_t> &indices) {
        run(snugpack_remove_rects, indices.size(), indices.data());
    }
    void clear_rects() { run(snugpack_clear_rects); }
    size_t rect_count() const noexcept { return snugpack_solver_rect_count(get()); }

    uint64_t rect_key(size_t i) const { return *read<uint64_t>(snugpack_get_rect_key, i); }
    uint64_t block_key(size_t i) const { return *read<uint64_t>(snugpack_get_block_key, i); }
    std::optional<size_t> find_rect(uint64_t key) const {
        return read<size_t>(snugpack_find_rect, key);
    }
    std::optional<size_t> find_block(uint64_t key) const {
        return read<size_t>(snugpack_find_block, key);
    }
    std::optional<size_t> find_placement(uint64_t key) const {
        return read<size_t>(snugpack_find_placement, key);
    }

    // What was set on a rectangle. Mode 0 is the rectangle itself.
    uint32_t rect_flags(size_t i) const { return *read<uint32_t>(snugpack_get_rect_flags, i); }
    std::optional<std::string> rect_name(size_t i) const { return copy(snugpack_get_rect_name, i); }
    std::optional<Hint> rect_hint(size_t i) const {
        Fraction x = 0, y = 0;
        int rotated = 0;
        Choice own;
        if (!has_value(snugpack_get_rect_hint(get(), i, &x, &y, &rotated))) return std::nullopt;
        detail::check(snugpack_get_rect_hint_choice(get(), i, &own.mode, &own.machine, &own.pool));
        return Hint{x, y.numerator == SNUGPACK_NO_Y ? Value() : y, rotated != 0, own};
    }
    size_t mode_count(size_t i) const { return *read<size_t>(snugpack_get_mode_count, i); }
    std::pair<Fraction, Fraction> mode_size(size_t i, size_t mode = 0) const {
        std::pair<Fraction, Fraction> size{0, 0};
        detail::check(snugpack_get_mode_size(get(), i, mode, &size.first, &size.second));
        return size;
    }
    std::optional<std::string> mode_name(size_t i, size_t mode) const {
        return copy(snugpack_get_mode_name, i, mode);
    }
    Value mode_cost(size_t i, size_t mode) const {
        return read<Fraction>(snugpack_get_mode_cost, i, mode);
    }
    Fraction mode_demand(size_t i, size_t mode, size_t resource) const {
        return *read<Fraction>(snugpack_get_mode_demand, i, mode, resource);
    }
    Fraction mode_amount(size_t i, size_t mode, size_t budget) const {
        return *read<Fraction>(snugpack_get_mode_amount, i, mode, budget);
    }
    Indices mode_machines(size_t i, size_t mode) const {
        return *borrow<Indices>(snugpack_get_mode_machines, i, mode);
    }
    Indices mode_pools(size_t i, size_t mode) const {
        return *borrow<Indices>(snugpack_get_mode_pools, i, mode);
    }
    // Each later rectangle, with the earlier one.
    std::vector<std::pair<size_t, size_t>> precedences() const {
        std::vector<std::pair<size_t, size_t>> all(snugpack_solver_after_count(get()));
        for (size_t i = 0; i < all.size(); i++) {
            detail::check(snugpack_get_after(get(), i, &all[i].first, &all[i].second));
        }
        return all;
    }

    size_t add_mode(size_t i, Fraction width, Fraction height) {
        return add(snugpack_add_mode, i, width, height);
    }
    void clear_modes(size_t i) { run(snugpack_clear_modes, i); }
    void set_mode_size(size_t i, size_t mode, Fraction width, Fraction height) {
        run(snugpack_set_mode_size, i, mode, width, height);
    }
    void set_mode_name(size_t i, size_t mode, const std::string &name) {
        run(snugpack_set_mode_name, i, mode, name.c_str());
    }
    void set_mode_cost(size_t i, size_t mode, Value cost) {
        run(snugpack_set_mode_cost, i, mode, cost ? &*cost : nullptr);
    }
    void set_mode_demand(size_t i, size_t mode, size_t resource, Fraction amount) {
        run(snugpack_set_mode_demand, i, mode, resource, amount);
    }
    void set_mode_amount(size_t i, size_t mode, size_t budget, Fraction amount) {
        run(snugpack_set_mode_amount, i, mode, budget, amount);
    }
    void set_mode_machines(size_t i, size_t mode, const Indices &machines) {
        run(snugpack_set_mode_machines, i, mode, machines.size(), machines.data());
    }
    void set_mode_pools(size_t i, size_t mode, const Indices &pools) {
        run(snugpack_set_mode_pools, i, mode, pools.size(), pools.data());
    }

    size_t add_machine(const std::string &name) { return add(snugpack_add_machine, name.c_str()); }
    size_t add_pool(const std::string &name, Fraction capacity) {
        return add(snugpack_add_pool, name.c_str(), capacity);
    }
    size_t add_budget(const std::string &name, Fraction total) {
        return add(snugpack_add_budget, name.c_str(), total);
    }
    void set_pool_capacity(size_t i, Fraction value) { run(snugpack_set_pool_capacity, i, value); }
    void set_budget_total(size_t i, Fraction total) { run(snugpack_set_budget_total, i, total); }
    void clear_machines() { run(snugpack_clear_machines); }
    void clear_pools() { run(snugpack_clear_pools); }
    void clear_budgets() { run(snugpack_clear_budgets); }
    size_t machine_count() const noexcept { return snugpack_solver_machine_count(get()); }
    size_t pool_count() const noexcept { return snugpack_solver_pool_count(get()); }
    size_t budget_count() const noexcept { return snugpack_solver_budget_count(get()); }
    std::string machine_name(size_t i) const { return *copy(snugpack_get_machine_name, i); }
    std::string pool_name(size_t i) const { return copy(snugpack_get_pool_name, i).value_or(""); }

    void add_link(const Link &link) {
        run(snugpack_add_link, link.from, link.to, link.kind, link.min,
            link.max ? &*link.max : nullptr);
    }
    void clear_links() { run(snugpack_clear_links); }
    std::vector<Link> links() const {
        std::vector<Link> all(snugpack_solver_link_count(get()));
        for (size_t i = 0; i < all.size(); i++) {
            int32_t kind = 0;
            detail::check(
                snugpack_get_link(get(), i, &all[i].from, &all[i].to, &kind, &all[i].min));
            all[i].kind = static_cast<snugpack_link>(kind);
            all[i].max = read<Fraction>(snugpack_get_link_max, i);
        }
        return all;
    }

    size_t add_resource(Fraction capacity) { return add(snugpack_add_resource_fraction, capacity); }
    void set_resource_capacity(size_t resource, Fraction capacity) {
        run(snugpack_set_resource_capacity_fraction, resource, capacity);
    }
    void set_resource_name(size_t resource, const std::string &name) {
        run(snugpack_set_resource_name, resource, name.c_str());
    }
    void set_rect_demand(size_t i, size_t resource, Fraction amount) {
        run(snugpack_set_rect_demand_fraction, i, resource, amount);
    }
    size_t resource_count() const noexcept { return snugpack_solver_resource_count(get()); }

    void add_block(Fraction x, Value y, Fraction width, Fraction height,
                   const std::vector<Fraction> &demands = {}, const std::string &name = "") {
        const std::vector<snugpack_fraction> plain(demands.begin(), demands.end());
        run(snugpack_add_block_fraction, x, y.value_or(SNUGPACK_NO_Y), width, height, plain.size(),
            plain.data(), name.empty() ? nullptr : name.c_str());
    }
    void move_block(size_t i, Fraction x, Value y, Fraction width, Fraction height) {
        run(snugpack_move_block, i, x, y.value_or(SNUGPACK_NO_Y), width, height);
    }
    void set_block_drain(size_t i, bool on) { run(snugpack_set_block_drain, i, on); }
    void set_block_machines(size_t i, const Indices &machines) {
        run(snugpack_set_block_machines, i, machines.size(), machines.data());
    }
    void set_block_pools(size_t i, const Indices &pools) {
        run(snugpack_set_block_pools, i, pools.size(), pools.data());
    }
    void remove_block(size_t i) { run(snugpack_remove_block, i); }
    void clear_blocks() { run(snugpack_clear_blocks); }
    size_t block_count() const noexcept { return snugpack_solver_block_count(get()); }

    void add_sheet(Fraction width, Fraction height, int64_t count = SNUGPACK_ANY,
                   Value cost = std::nullopt) {
        run(snugpack_add_sheet_fraction, width, height, count, cost.value_or(SNUGPACK_USUAL_COST));
    }
    void clear_sheets() { run(snugpack_clear_sheets); }
    size_t sheet_count() const noexcept { return snugpack_solver_sheet_count(get()); }

    void set_rect_hint(size_t i, Fraction x, Value y = std::nullopt, bool rotated = false) {
        run(snugpack_set_rect_hint_fraction, i, x, y.value_or(SNUGPACK_NO_Y), rotated);
    }
    void set_rect_hint_choice(size_t i, Choice choice) {
        run(snugpack_set_rect_hint_choice, i, choice.mode, choice.machine, choice.pool);
    }
    void clear_rect_hint(size_t i) { run(snugpack_clear_rect_hint, i); }
    void set_hints(const std::vector<Placement> &placements, int64_t denominator = 1) {
        run(snugpack_set_hints, placements.size(), placements.data(), denominator);
    }
    void set_hints(const Solution &plan) {
        plan.sheets().empty() ? run(snugpack_set_hints_from, plan.get())
                              : set_hints(plan.placements(), plan.denominator());
    }
    void clear_hints() { run(snugpack_clear_hints); }
    void warm_start() { run(snugpack_warm_start); }

    void set_width(Value width) { set_by_name("width", width); }
    void set_height(Value height) { set_by_name("height", height); }
    void set_max_width(Value width) { set_by_name("max_width", width); }
    void set_max_height(Value height) { set_by_name("max_height", height); }
    void set_max_aspect(Value ratio) { set_by_name("max_aspect", ratio); }
    void set_gap(Value gap) { set_by_name("gap", gap); }
    void set_cutoff(Value objective) { set_by_name("cutoff", objective); }
    void set_trim(Value trim) { set_by_name("trim", trim); }
    void set_select(bool on) { run(snugpack_set_select, on); }
    void set_power_of_two(bool on) { run(snugpack_set_power_of_two, on); }
    void set_cumulative(bool on) { run(snugpack_set_cumulative, on); }
    void set_minimize(snugpack_minimize minimize) { run(snugpack_set_minimize, minimize); }

    void set_strategy(snugpack_strategy strategy) { run(snugpack_set_strategy, strategy); }
    void set_enumerate(snugpack_enumerate enumerate) { run(snugpack_set_enumerate, enumerate); }
    void set_explain(bool on) { run(snugpack_set_explain, on); }
    void set_certificate(bool on) { run(snugpack_set_certificate, on); }
    void set_threads(uint32_t threads) { run(snugpack_set_threads, threads); }
    void set_time_limit(std::chrono::duration<double> limit) {
        run(snugpack_set_time_limit, limit.count());
    }
    void set_node_limit(uint64_t nodes) { run(snugpack_set_node_limit, nodes); }
    void set_memory_limit(uint64_t bytes) { run(snugpack_set_memory_limit, bytes); }
    void set_cancel_token(const CancelToken &token) { run(snugpack_set_cancel_token, token.get()); }
    void clear_cancel_token() { run(snugpack_clear_cancel_token); }

    // The callbacks take a Solution and a Progress, and return void or Next. Either may be nullptr.
    template <class OnSolution = std::nullptr_t, class OnProgress = std::nullptr_t>
    snugpack_status solve(OnSolution &&on_solution = nullptr, OnProgress &&on_progress = nullptr) {
        std::exception_ptr thrown;
        detail::Relay<Solution, snugpack_solution, std::remove_reference_t<OnSolution>> solutions{
            on_solution, thrown};
        detail::Relay<Progress, snugpack_progress, std::remove_reference_t<OnProgress>> progress{
            on_progress, thrown};
        run(snugpack_set_progress_callback, progress.call, &progress);
        const snugpack_error code = snugpack_solve(get(), solutions.call, &solutions);
        snugpack_set_progress_callback(get(), nullptr, nullptr);
        if (thrown) std::rethrow_exception(thrown);
        check(code);
        return status();
    }

    // An empty title gives the size of the box.
    std::string draw_svg(const Solution &solution, snugpack_view view = SNUGPACK_VIEW_AUTO,
                         const std::string &title = "", const std::string &subtitle = "") {
        const char *text = nullptr;
        run(snugpack_draw_svg, solution.get(), view, title.empty() ? nullptr : title.c_str(),
            subtitle.c_str(), &text);
        return text;
    }

    // Plots the boxes of a shape curve, above the packing of least area among them.
    std::string draw_curve_svg(const std::vector<Solution> &curve, const std::string &title = "",
                               const std::string &subtitle = "") {
        std::vector<const snugpack_solution *> lent;
        for (const Solution &solution : curve) lent.push_back(solution.get());
        const char *text = nullptr;
        run(snugpack_draw_curve_svg, lent.data(), lent.size(),
            title.empty() ? nullptr : title.c_str(), subtitle.c_str(), &text);
        return text;
    }

    std::string save_checkpoint() {
        const uint8_t *bytes = nullptr;
        size_t size = 0;
        run(snugpack_save_checkpoint, &bytes, &size);
        return {reinterpret_cast<const char *>(bytes), size};
    }
    void restore_checkpoint(const std::string &bytes) {
        run(snugpack_restore_checkpoint, reinterpret_cast<const uint8_t *>(bytes.data()),
            bytes.size());
    }
    void clear_checkpoint() { run(snugpack_clear_checkpoint); }

    snugpack_status status() const noexcept { return snugpack_solver_status(get()); }
    snugpack_stop stop_reason() const noexcept { return snugpack_solver_stop_reason(get()); }
    std::string detail() const { return snugpack_solver_detail(get()); }
    std::optional<std::string> certificate() const {
        const char *text = nullptr;
        if (snugpack_solver_certificate(get(), &text) != SNUGPACK_OK) return std::nullopt;
        return text;
    }
    std::optional<Number> objective() const {
        return detail::number<snugpack_solver>(snugpack_solver_objective, get());
    }
    std::optional<Number> lower_bound() const {
        return detail::number<snugpack_solver>(snugpack_solver_lower_bound, get());
    }
    std::optional<Number> upper_bound() const {
        return detail::number<snugpack_solver>(snugpack_solver_upper_bound, get());
    }
    std::optional<Conflict> conflict() const {
        const std::optional<Indices> rects = borrow<Indices>(snugpack_solver_conflict);
        if (!rects) return std::nullopt;
        return Conflict{*rects, snugpack_solver_conflict_is_minimal(get()) != 0};
    }
    std::optional<Indices> left_out() const { return borrow<Indices>(snugpack_solver_left_out); }
    Stats stats() const noexcept {
        return {snugpack_solver_seconds(get()), snugpack_solver_nodes(get()),
                snugpack_solver_boxes_tested(get()), snugpack_solver_answers(get())};
    }

    std::vector<Solution> solutions() const {
        std::vector<Solution> all;
        for (size_t i = 0; i < snugpack_solver_solution_count(get()); i++) {
            const snugpack_solution *lent = nullptr;
            detail::check(snugpack_solver_solution(get(), i, &lent));
            all.emplace_back(lent);
        }
        return all;
    }

private:
    void check(snugpack_error code) const {
        // The detail belongs to whoever is using a busy solver.
        if (code == SNUGPACK_ERROR_BUSY) detail::check(code);
        if (code) throw Error(code, detail());
    }
    template <class Function, class... Arguments> void run(Function function, Arguments... given) {
        check(function(get(), given...));
    }
    template <class Add> size_t add_all(Add call, const Sizes &sizes, uint32_t flags) {
        std::vector<snugpack_fraction> widths, heights;
        for (const auto &[width, height] : sizes) {
            widths.push_back(width);
            heights.push_back(height);
        }
        run(call, sizes.size(), widths.data(), heights.data(), flags);
        return rect_count() - sizes.size();
    }
    template <class Add, class... Arguments> size_t add(Add call, Arguments... given) {
        size_t index = 0;
        run(call, given..., &index);
        return index;
    }
    static bool has_value(snugpack_error code) {
        if (code != SNUGPACK_ERROR_NO_VALUE) detail::check(code);
        return code == SNUGPACK_OK;
    }
    template <class T, class Read, class... Arguments>
    std::optional<T> read(Read call, Arguments... given) const {
        T value = 0;
        if (!has_value(call(get(), given..., &value))) return std::nullopt;
        return value;
    }
    // Copies an array or a text that the solver lends.
    template <class T, class Lend, class... Arguments>
    std::optional<T> borrow(Lend call, Arguments... given) const {
        const typename T::value_type *first = nullptr;
        size_t count = 0;
        if (!has_value(call(get(), given..., &first, &count))) return std::nullopt;
        return T(first, first + count);
    }
    template <class Lend, class... Arguments>
    std::optional<std::string> copy(Lend call, Arguments... given) const {
        return borrow<std::string>(call, given...);
    }

    std::unique_ptr<snugpack_solver, detail::Release<snugpack_solver_free>> handle_{
        snugpack_solver_new()};
};

}  // namespace snugpack

#endif  // SNUGPACK_HPP
