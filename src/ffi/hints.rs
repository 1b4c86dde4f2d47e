//! Hints: where rectangles should lie if they can.

use super::buffers::collect;
use super::error::Failure;
use super::error::snugpack_error::{self, SNUGPACK_ERROR_CONFLICT, SNUGPACK_ERROR_NO_VALUE};
use super::handle::{Handle, State, edit};
use super::number::{snugpack_fraction, to_index};
use super::pointers::borrow_array;
use super::rects::change_rect;
use super::solution::{SNUGPACK_NO_Y, snugpack_placement, snugpack_solution};
use crate::{Hint, Solution};
use libc::{c_int, size_t};

/// Says where a rectangle should lie if it can. `y` may be `SNUGPACK_NO_Y`, for any. A hint stays
/// with its rectangle until it is replaced or cleared. Only with a "move_cost" does it change what
/// is optimal.
///
/// If the hints are a valid packing, that is the result unless a strictly better one is found.
/// Otherwise the solve starts from a repair of them, which moves few rectangles.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_hint(
    solver: Handle,
    index: size_t,
    x: i64,
    y: i64,
    rotated: c_int,
) -> snugpack_error {
    snugpack_set_rect_hint_fraction(solver, index, x.into(), y.into(), rotated)
}

/// As `snugpack_set_rect_hint`, with decimals or fractions. For any y, give `{SNUGPACK_NO_Y, 1}`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_hint_fraction(
    solver: Handle,
    index: size_t,
    x: snugpack_fraction,
    y: snugpack_fraction,
    rotated: c_int,
) -> snugpack_error {
    edit(solver, |state| {
        change_rect(&mut state.problem, index, |rect| {
            let what = || format!("the hint for {}", rect.label(index));
            let hint =
                Hint::new(x.to_number(what)?, y.to_optional(SNUGPACK_NO_Y, what)?, rotated != 0);
            Ok(rect.with_hint(hint))
        })
    })
}

/// Adds a mode, a machine and a pool to the hint that a rectangle has. Each may be `SNUGPACK_NONE`,
/// for any. To change the mode or the pool is a move, and to change the machine is not.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_hint_choice(
    solver: Handle,
    index: size_t,
    mode: i64,
    machine: i64,
    pool: i64,
) -> snugpack_error {
    edit(solver, |state| {
        change_rect(&mut state.problem, index, |rect| {
            let none = || {
                Failure::new(SNUGPACK_ERROR_NO_VALUE, format!("{} has no hint", rect.label(index)))
            };
            let hint = rect.hint().ok_or_else(none)?;
            Ok(rect.with_hint(hint.with_choice(
                to_index(mode)?,
                to_index(machine)?,
                to_index(pool)?,
            )))
        })
    })
}

/// Takes a rectangle's hint away.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_rect_hint(solver: Handle, index: size_t) -> snugpack_error {
    edit(solver, |state| change_rect(&mut state.problem, index, |rect| Ok(rect.with_hint(None))))
}

/// Gives every rectangle a hint, from the `x`, `y` and `rotated` of its placement, in a unit of
/// 1 / `denominator`. `count` must be the number of rectangles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_hints(
    solver: Handle,
    count: size_t,
    placements: *const snugpack_placement,
    denominator: i64,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            let rects = state.problem.rects().len();
            if count != rects {
                let detail = format!("the hint has {count} placements for {rects} rectangles");
                return Err(Failure::invalid(detail));
            }
            let placements = borrow_array(placements, count, "the array of placements")?;
            let plan = Solution::new(
                denominator,
                0,
                0,
                collect(placements.iter().map(Into::into), "the hints")?,
            )?;
            Ok(state.problem.set_hints(Some(&plan))?)
        })
    }
}

/// Likewise from a solution of as many rectangles, with its modes, machines and pools. A rectangle
/// that it leaves out at a skip cost gets no hint.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_hints_from(
    solver: Handle,
    solution: Option<&snugpack_solution>,
) -> snugpack_error {
    edit(solver, |state| {
        let solution = solution.ok_or_else(|| Failure::null("the solution"))?;
        Ok(state.problem.set_hints(Some(&solution.inner))?)
    })
}

/// Takes every hint away.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_hints(solver: Handle) -> snugpack_error {
    edit(solver, |state| Ok(state.problem.set_hints(None)?))
}

/// Gives each rectangle its place, mode, machine and pool in the first packing of the last solve as
/// its hint, and one that was left out none. It follows the rectangles through removals, and leaves
/// those that were added since as they are. It fails with `SNUGPACK_ERROR_NO_VALUE` if there is no
/// such packing.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_warm_start(solver: Handle) -> snugpack_error {
    let start = |state: &mut State| {
        let none = || Failure::new(SNUGPACK_ERROR_NO_VALUE, "there is no packing to start from");
        let results = state.results.as_ref().ok_or_else(none)?;
        let plan = results.outcome.solutions().first().ok_or_else(none)?;
        if results.outcome.is_shared_out() {
            let detail = "hints are not supported with sheets or a subset to select";
            return Err(Failure::new(SNUGPACK_ERROR_CONFLICT, detail));
        }
        let problem = &mut state.problem;
        let old_index = |index| results.index_of(state.rect_keys.key(index));
        let rects = problem.rects().iter().enumerate();
        let rects =
            collect(rects.map(|(index, rect)| (old_index(index), rect.mode_count())), "the hints")?;
        // Modes, machines or pools may have been cleared since.
        let (machines, pools) = (problem.machines().len(), problem.pools().len());
        let below = |index: Option<usize>, count| index.filter(|&index| index < count);
        let hints = rects.iter().map_while(|&(old, modes)| {
            Some(plan.hint_of(old?).map(|hint| {
                hint.with_choice(
                    below(hint.mode, modes),
                    below(hint.machine, machines),
                    below(hint.pool, pools),
                )
            }))
        });
        Ok(problem.set_first_hints(hints)?)
    };
    edit(solver, start)
}
