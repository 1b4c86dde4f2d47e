// The options of a search, the search, and its results.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef SNUGPACK_SOLVER_HPP
#define SNUGPACK_SOLVER_HPP

#include "events.hpp"
#include "problem.hpp"

#include <chrono>

namespace snugpack {

// Rectangles that cannot all be placed, even with every other one gone.
struct Conflict {
    std::vector<size_t> rects;
    bool is_minimal;
};

class Solver : public Problem {
public:
    Solver clone() const {
        Solver twin;
        twin.handle_.reset(snugpack_solver_clone(get()));
        if (!twin.get()) detail::check(get() ? SNUGPACK_ERROR_BUSY : SNUGPACK_ERROR_NULL);
        return twin;
    }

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
};

}  // namespace snugpack

#endif  // SNUGPACK_SOLVER_HPP
