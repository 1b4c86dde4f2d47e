// What a running solve reports, and how it is stopped.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef SNUGPACK_EVENTS_HPP
#define SNUGPACK_EVENTS_HPP

#include "solution.hpp"

#include <exception>

namespace snugpack {

// What a callback returns, unless it returns void and so always goes on.
enum class Next { go_on, stop };

struct Stats {
    double seconds;
    uint64_t nodes, boxes_tested, answers;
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

}  // namespace snugpack

#endif  // SNUGPACK_EVENTS_HPP
