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

// (x, y) is the lower left corner of the strip that the blade removes.
struct Cut {
    size_t sheet;
    uint32_t stage;
    snugpack_direction direction;
    int64_t x, y, length;
};

struct Offcut {
    size_t sheet;
    int64_t x, y, width, height;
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
        return derive(indices, snugpack_solution_new_on_sheets, sizes.size(),
                      column(sizes, &SheetSize::width).data(),
                      column(sizes, &SheetSize::height).data());
    }
    Solution as_subset(const std::vector<size_t> &indices) const {
        return derive(indices, snugpack_solution_new_subset);
    }

    Solution with_choices(const std::vector<Choice> &choices) const {
        return derive(column(choices, &Choice::pool), snugpack_solution_new_with_choices,
                      column(choices, &Choice::mode).data(),
                      column(choices, &Choice::machine).data());
    }

    // Its sheets as patterns, with a repeat for each and the rectangle of each placement.
    Solution in_patterns(const std::vector<uint64_t> &repeats,
                         const std::vector<size_t> &rects) const {
        if (repeats.size() != sheet_count()) detail::check(SNUGPACK_ERROR_INVALID_VALUE);
        return derive(rects, snugpack_solution_new_in_patterns, repeats.data());
    }
    Solution with_stock(const std::vector<size_t> &indices) const {
        if (indices.size() != sheet_count()) detail::check(SNUGPACK_ERROR_INVALID_VALUE);
        return made_by(snugpack_solution_new_with_stock, indices.data());
    }
    Solution with_cuts(const std::vector<Cut> &all) const {
        std::vector<int32_t> directions;
        for (const Cut &cut : all) directions.push_back(cut.direction);
        return made_by(snugpack_solution_new_with_cuts, all.size(), column(all, &Cut::sheet).data(),
                       column(all, &Cut::stage).data(), directions.data(),
                       column(all, &Cut::x).data(), column(all, &Cut::y).data(),
                       column(all, &Cut::length).data());
    }
    Solution with_offcuts(const std::vector<Offcut> &all) const {
        return made_by(snugpack_solution_new_with_offcuts, all.size(),
                       column(all, &Offcut::sheet).data(), column(all, &Offcut::x).data(),
                       column(all, &Offcut::y).data(), column(all, &Offcut::width).data(),
                       column(all, &Offcut::height).data());
    }

    const snugpack_solution *get() const noexcept { return handle_.get(); }
    int64_t width() const noexcept { return snugpack_solution_width(get()); }
    int64_t height() const noexcept { return snugpack_solution_height(get()); }
    int64_t denominator() const noexcept { return snugpack_solution_denominator(get()); }
    Number area() const { return *detail::number(snugpack_solution_area, get()); }
    size_t rect_count() const noexcept { return snugpack_solution_rect_count(get()); }
    size_t sheet_count() const noexcept { return snugpack_solution_sheet_count(get()); }
    bool has_patterns() const noexcept { return snugpack_solution_has_patterns(get()); }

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
        std::vector<SheetSize> all(sheet_count());
        for (size_t i = 0; i < all.size(); i++) {
            detail::check(snugpack_solution_sheet_size(get(), i, &all[i].width, &all[i].height));
        }
        return all;
    }

    // How often a sheet is cut, and which size in stock it is.
    uint64_t sheet_repeat(size_t index) const {
        uint64_t repeat = 0;
        detail::check(snugpack_solution_sheet_repeat(get(), index, &repeat));
        return repeat;
    }
    size_t sheet_stock(size_t index) const {
        size_t stock = 0;
        detail::check(snugpack_solution_sheet_stock(get(), index, &stock));
        return stock;
    }

    // Sheet by sheet, in an order in which they can be sawn.
    std::vector<Cut> cuts() const {
        std::vector<Cut> all(snugpack_solution_cut_count(get()));
        for (size_t i = 0; i < all.size(); i++) {
            Cut &cut = all[i];
            int32_t direction = 0;
            detail::check(snugpack_solution_cut(get(), i, &cut.sheet, &cut.stage, &direction,
                                                &cut.x, &cut.y, &cut.length));
            cut.direction = static_cast<snugpack_direction>(direction);
        }
        return all;
    }

    std::vector<Offcut> offcuts() const {
        std::vector<Offcut> all(snugpack_solution_offcut_count(get()));
        for (size_t i = 0; i < all.size(); i++) {
            auto &[sheet, x, y, width, height] = all[i];
            detail::check(snugpack_solution_offcut(get(), i, &sheet, &x, &y, &width, &height));
        }
        return all;
    }

    // For each placement, the index of its sheet, and that of its rectangle.
    std::vector<size_t> sheet_indices() const { return indices(snugpack_solution_sheet_indices); }
    std::vector<size_t> rect_indices() const { return indices(snugpack_solution_rect_indices); }

private:
    template <class Row, class Cell>
    static std::vector<Cell> column(const std::vector<Row> &rows, Cell Row::*member) {
        std::vector<Cell> cells;
        for (const Row &row : rows) cells.push_back(row.*member);
        return cells;
    }
    template <class Read> std::vector<size_t> indices(Read read) const {
        std::vector<size_t> all(rect_count());
        detail::check(read(get(), all.size(), all.data()));
        return all;
    }
    template <class Index, class Make, class... Arguments>
    Solution derive(const std::vector<Index> &indices, Make make, Arguments... given) const {
        if (indices.size() != rect_count()) detail::check(SNUGPACK_ERROR_INVALID_VALUE);
        return made_by(make, given..., indices.data());
    }
    template <class Make, class... Arguments>
    Solution made_by(Make make, Arguments... given) const {
        snugpack_solution *made = nullptr;
        detail::check(make(get(), given..., &made));
        Solution derived = *this;
        derived.handle_.reset(made, snugpack_solution_free);
        return derived;
    }

    std::shared_ptr<snugpack_solution> handle_;
};

}  // namespace snugpack

#endif  // SNUGPACK_SOLUTION_HPP
