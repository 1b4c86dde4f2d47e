// A packing, and what it tells of sheets, cuts and choices.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef SNUGPACK_SOLUTION_HPP
#define SNUGPACK_SOLUTION_HPP

#include "values.hpp"

#include <memory>
#include <vector>

namespace snugpack {

using Placement = snugpack_placement;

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

}  // namespace snugpack

#endif  // SNUGPACK_SOLUTION_HPP
