//! A box, and where each rectangle lies in it.

use super::buffers::collect;
use super::error::snugpack_error::{self, *};
use super::guard::{answer, catch_code};
use super::number::{snugpack_number, write_number};
use super::pointers::{borrow_array, write_array};
use crate::{MAX_RECTS, Placement, Solution};
use libc::size_t;
use std::mem::MaybeUninit;

/// The `y` of a placement in cumulative mode, which has no y.
pub const SNUGPACK_NO_Y: i64 = -1;

/// A packing. It never changes, so any number of threads may read it. Its lengths are whole
/// numbers of its unit: see `snugpack_solution_denominator`.
pub struct snugpack_solution {
    pub(super) inner: Solution,
}

impl From<&Solution> for snugpack_solution {
    fn from(solution: &Solution) -> Self {
        Self { inner: solution.clone() }
    }
}

pub(super) fn inner(solution: Option<&snugpack_solution>) -> Result<&Solution, snugpack_error> {
    Ok(&solution.ok_or(SNUGPACK_ERROR_NULL)?.inner)
}

/// A solution that the caller must free.
pub(super) fn owned(inner: Solution) -> *mut snugpack_solution {
    Box::into_raw(Box::new(snugpack_solution { inner }))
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

impl From<&snugpack_placement> for Placement {
    fn from(&snugpack_placement { x, y, width, height, rotated }: &snugpack_placement) -> Self {
        Self { x, y: (y != SNUGPACK_NO_Y).then_some(y), width, height, rotated: rotated != 0 }
    }
}

/// The box's width, in units. On sheets it is that of the widest.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_width(solution: Option<&snugpack_solution>) -> i64 {
    solution.map_or(0, |solution| solution.inner.width())
}

/// The box's height, in units. On sheets it is that of the tallest.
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
    write_number(inner(solution).map(|solution| Some(solution.area())), out)
}

/// How many rectangles are placed. Those of a pattern count once, whatever its repeat.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_rect_count(solution: Option<&snugpack_solution>) -> size_t {
    solution.map_or(0, |solution| solution.inner.placements().len())
}

/// The placement with this index. That is its rectangle's index too, unless some are left out or
/// it is in patterns.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_placement(
    solution: Option<&snugpack_solution>,
    index: size_t,
    out: Option<&mut MaybeUninit<snugpack_placement>>,
) -> snugpack_error {
    answer(out, || {
        Ok(inner(solution)?.placements().get(index).ok_or(SNUGPACK_ERROR_BAD_INDEX)?.into())
    })
}

/// Writes every placement, in the order of the rectangles. `out` has room for `size` of them, and
/// less than `snugpack_solution_rect_count` is an invalid value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_placements(
    solution: Option<&snugpack_solution>,
    size: size_t,
    out: *mut snugpack_placement,
) -> snugpack_error {
    catch_code(|| {
        let placements = inner(solution)?.placements();
        // SAFETY: the pointer rule.
        unsafe { write_array(out, size, placements.iter().map(Into::into)) }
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

/// Makes a solution from a packing that you kept, to draw it. Its lengths are in a unit of
/// 1 / `denominator`, and none is negative. Free it with `snugpack_solution_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new(
    denominator: i64,
    width: i64,
    height: i64,
    count: size_t,
    placements: *const snugpack_placement,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        if count > MAX_RECTS {
            return Err(SNUGPACK_ERROR_TOO_LARGE.into());
        }
        // SAFETY: the pointer rule.
        let given = unsafe { borrow_array(placements, count, "the array of placements") }?;
        let placements = collect(given.iter().map(Placement::from), "the placements")?;
        let spans =
            placements.iter().flat_map(|at| [(at.x, at.width), (at.y.unwrap_or(0), at.height)]);
        for (start, length) in spans.chain([(0, width), (0, height)]) {
            if start < 0 || length < 0 {
                return Err(SNUGPACK_ERROR_INVALID_VALUE.into());
            }
            start.checked_add(length).ok_or(SNUGPACK_ERROR_TOO_LARGE)?;
        }
        Ok(owned(Solution::new(denominator, width, height, placements)?))
    })
}

/// Frees a solution from `snugpack_solution_clone` or a `snugpack_solution_new` call. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_free(solution: Option<Box<snugpack_solution>>) {
    drop(solution);
}
