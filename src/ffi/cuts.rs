//! The rule on cuts: what a saw can do.

use super::error::{enum_value, snugpack_error};
use super::handle::{Handle, edit, update};
use super::number::SNUGPACK_ANY;
use crate::{Direction, Number};
use libc::c_int;

/// The way in which a cut runs.
#[repr(C)]
pub enum snugpack_direction {
    /// For a first cut: each sheet may start either way.
    #[expect(dead_code, reason = "it is for the header")]
    SNUGPACK_DIRECTION_EITHER = 0,
    /// The cut has constant y.
    SNUGPACK_DIRECTION_HORIZONTAL = 1,
    /// The cut has constant x.
    SNUGPACK_DIRECTION_VERTICAL = 2,
}

pub(super) const DIRECTIONS: [Option<Direction>; 3] =
    [None, Some(Direction::Horizontal), Some(Direction::Vertical)];

impl From<Direction> for snugpack_direction {
    fn from(direction: Direction) -> Self {
        match direction {
            Direction::Horizontal => Self::SNUGPACK_DIRECTION_HORIZONTAL,
            Direction::Vertical => Self::SNUGPACK_DIRECTION_VERTICAL,
        }
    }
}

/// Sets whether (nonzero) each cut must run right across its piece, as on a panel saw. The gap is
/// then the kerf, a solution lists its cuts, and optimal means among such layouts.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_guillotine(solver: Handle, on: c_int) -> snugpack_error {
    update(solver, |state| state.problem.set_guillotine(on != 0))
}

/// Asks for guillotine cuts in at most so many stages, or with `SNUGPACK_ANY` lifts that. A stage is
/// a set of parallel cuts, and the direction alternates. After the last, one more cut may part a
/// rectangle from waste.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_stages(solver: Handle, stages: i64) -> snugpack_error {
    let stages = (stages != SNUGPACK_ANY).then(|| Number::from(stages));
    edit(solver, |state| Ok(state.problem.set_stages(stages)?))
}

/// Sets whether (nonzero) that further cut is forbidden.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_exact(solver: Handle, on: c_int) -> snugpack_error {
    update(solver, |state| state.problem.set_exact(on != 0))
}

/// Sets the `snugpack_direction` of the first stage.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_first_cut(solver: Handle, direction: i32) -> snugpack_error {
    edit(solver, |state| {
        state.problem.set_first_cut(enum_value("snugpack_direction", direction, &DIRECTIONS)?);
        Ok(())
    })
}
