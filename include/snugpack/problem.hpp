// The calls that state a problem, which a Solver inherits.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef SNUGPACK_PROBLEM_HPP
#define SNUGPACK_PROBLEM_HPP

#include "solution.hpp"

#include <utility>

namespace snugpack {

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

// From `start` up to `end`, a buffer takes only its bytes from `kept_low` up to `kept_high`.
struct LifetimeGap {
    Fraction start, end;
    Fraction kept_low = 0, kept_high = 0;
};

class Problem {
public:
    // A length, or std::nullopt to lift the setting or the constraint.
    using Value = std::optional<Fraction>;
    // A width and a height for each rectangle.
    using Sizes = std::vector<std::pair<Fraction, Fraction>>;
    using Indices = std::vector<size_t>;
    using Pairs = std::vector<std::pair<size_t, size_t>>;

    snugpack_solver *get() const noexcept { return handle_.get(); }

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
    void set_rect_align_x(size_t i, Value step) { set_rect_by_name(i, "align_x", step); }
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
    Pairs precedences() const {
        return pairs(snugpack_get_after, snugpack_solver_after_count(get()));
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
    void set_pool_unlimited(size_t i) { run(snugpack_set_pool_unlimited, i); }
    // There is none for an unlimited pool.
    Value pool_capacity(size_t i) const { return read<Fraction>(snugpack_get_pool_capacity, i); }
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

    void set_rect_gaps(size_t i, const std::vector<LifetimeGap> &gaps) {
        std::vector<snugpack_fraction> starts, ends, lows, highs;
        for (const LifetimeGap &gap : gaps) {
            starts.push_back(gap.start), ends.push_back(gap.end);
            lows.push_back(gap.kept_low), highs.push_back(gap.kept_high);
        }
        run(snugpack_set_rect_gaps, i, gaps.size(), starts.data(), ends.data(), lows.data(),
            highs.data());
    }
    std::vector<LifetimeGap> rect_gaps(size_t i) const {
        std::vector<LifetimeGap> all(*read<size_t>(snugpack_get_rect_gap_count, i), {0, 0});
        for (size_t k = 0; k < all.size(); k++) {
            detail::check(snugpack_get_rect_gap(get(), i, k, &all[k].start, &all[k].end,
                                                &all[k].kept_low, &all[k].kept_high));
        }
        return all;
    }
    void add_shared_offset(size_t i, size_t other) { run(snugpack_add_shared_offset, i, other); }
    void clear_shared_offsets() { run(snugpack_clear_shared_offsets); }
    Pairs shared_offsets() const {
        return pairs(snugpack_get_shared_offset, snugpack_solver_shared_offset_count(get()));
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
    void set_block_sheet(size_t i, int64_t sheet) { run(snugpack_set_block_sheet, i, sheet); }
    void remove_block(size_t i) { run(snugpack_remove_block, i); }
    void clear_blocks() { run(snugpack_clear_blocks); }
    size_t block_count() const noexcept { return snugpack_solver_block_count(get()); }

    void add_sheet(Fraction width, Fraction height, int64_t count = SNUGPACK_ANY,
                   Value cost = std::nullopt) {
        run(snugpack_add_sheet_fraction, width, height, count, cost.value_or(SNUGPACK_USUAL_COST));
    }
    void clear_sheets() { run(snugpack_clear_sheets); }
    size_t sheet_count() const noexcept { return snugpack_solver_sheet_count(get()); }
    void set_min_offcut(Value width, Value height) {
        set_by_name("min_offcut_width", width);
        set_by_name("min_offcut_height", height);
    }
    void set_patterns(bool on) { run(snugpack_set_patterns, on); }
    void set_rect_copies(size_t i, Value copies) { set_rect_by_name(i, "copies", copies); }

    void set_guillotine(bool on) { run(snugpack_set_guillotine, on); }
    void set_stages(Value stages) { set_by_name("stages", stages); }
    void set_exact(bool on) { run(snugpack_set_exact, on); }
    void set_first_cut(snugpack_direction direction) { run(snugpack_set_first_cut, direction); }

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
    void set_align(Value step) { set_by_name("align", step); }
    void set_trim(Value trim) { set_by_name("trim", trim); }
    void set_select(bool on) { run(snugpack_set_select, on); }
    void set_power_of_two(bool on) { run(snugpack_set_power_of_two, on); }
    void set_cumulative(bool on) { run(snugpack_set_cumulative, on); }
    void set_minimize(snugpack_minimize minimize) { run(snugpack_set_minimize, minimize); }

protected:
    Problem() = default;

    void check(snugpack_error code) const {
        // The detail belongs to whoever is using a busy solver.
        if (code == SNUGPACK_ERROR_BUSY) detail::check(code);
        if (code) throw Error(code, snugpack_solver_detail(get()));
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
    template <class Read> Pairs pairs(Read call, size_t count) const {
        Pairs all(count);
        for (size_t i = 0; i < count; i++) {
            detail::check(call(get(), i, &all[i].first, &all[i].second));
        }
        return all;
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

#endif  // SNUGPACK_PROBLEM_HPP
