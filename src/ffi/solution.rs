//! A box, and where each rectangle lies in it.

use super::error::snugpack_error::{self, *};
use super::guard::catch_code;
use super::number::{snugpack_number, write_number};
use crate::{Placement, Solution};
use libc::size_t;
use std::mem::MaybeUninit;

/// The `y` of a placement in cumulative mode, which has no y.
pub const SNUGPACK_NO_Y: i64 = -1;

/// A packing. It never changes, so any number of threads may read it. Its lengths are whole
/// numbers of its unit: see `snugpack_solution_denominator`.
pub struct snugpack_solution {
    inner: Solution,
}

impl From<&Solution> for snugpack_solution {
    fn from(solution: &Solution) -> Self {
        Self { inner: solution.clone() }
    }
}

/// Where one rectangle lies, in the unit of its solution.
#[repr(C)]
pub struct snugpack_placement {
    /// The left edge.
    pub x: i64,
    /// The bottom edge, or `SNUGPACK_NO_Y`.
    pub y: i64,
    /// The width as placed.
    pub width: i64,
    /// The height as placed.
    pub height: i64,
    /// 1 if the rectangle was given a quarter turn, and otherwise 0.
    pub rotated: i32,
}

impl From<&Placement> for snugpack_placement {
    fn from(&Placement { x, y, width, height, rotated }: &Placement) -> Self {
        Self { x, y: y.unwrap_or(SNUGPACK_NO_Y), width, height, rotated: rotated.into() }
    }
}

/// The box's width, in units.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_width(solution: Option<&snugpack_solution>) -> i64 {
    solution.map_or(0, |solution| solution.inner.width())
}

/// The box's height, in units.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_height(solution: Option<&snugpack_solution>) -> i64 {
    solution.map_or(0, |solution| solution.inner.height())
}

/// How many units make 1: divide each length by this to get back to the scale of the input. It is
/// 1 when the input and the box's sides are all integers.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_denominator(solution: Option<&snugpack_solution>) -> i64 {
    solution.map_or(0, |solution| solution.inner.denominator())
}

/// The box's area, on the scale of the input.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_area(
    solution: Option<&snugpack_solution>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    write_number(
        solution.map(|solution| Some(solution.inner.area())).ok_or(SNUGPACK_ERROR_NULL),
        out,
    )
}

/// How many rectangles are placed.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_rect_count(solution: Option<&snugpack_solution>) -> size_t {
    solution.map_or(0, |solution| solution.inner.placements().len())
}

/// Where the rectangle with this index lies.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_placement(
    solution: Option<&snugpack_solution>,
    index: size_t,
    out: Option<&mut MaybeUninit<snugpack_placement>>,
) -> snugpack_error {
    catch_code(|| {
        let (solution, out) = solution.zip(out).ok_or(SNUGPACK_ERROR_NULL)?;
        out.write(solution.inner.placements().get(index).ok_or(SNUGPACK_ERROR_BAD_INDEX)?.into());
        Ok(())
    })
}

/// Makes an owned copy, which outlives the callback and the solver. It is cheap, however many
/// rectangles there are. Free it with `snugpack_solution_free`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_clone(
    solution: Option<&snugpack_solution>,
) -> Option<Box<snugpack_solution>> {
    solution.map(|solution| Box::new((&solution.inner).into()))
}

/// Frees a copy made by `snugpack_solution_clone`. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_free(solution: Option<Box<snugpack_solution>>) {
    drop(solution);
}
