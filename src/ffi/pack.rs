//! The one-call form, on plain arrays.

use super::error::snugpack_error::{self, *};
use super::guard::catch_code;
use super::options::duration;
use super::rects::is_rotatable;
use super::results::snugpack_status;
use super::solution::snugpack_placement;
use crate::{Enumerate, MAX_RECTS, Number, Options, Problem, Rect};
use libc::size_t;
use std::mem::MaybeUninit;

/// Packs `count` rectangles in one call, on the calling thread, and gives one best packing.
///
/// `widths`, `heights` and `placements` have `count` elements each. `flags` applies to every
/// rectangle, and `seconds` is the time limit, or `INFINITY`. On entry `*box_width` and
/// `*box_height` are the sides that are given, with 0 for a side to minimise.
///
/// If `*status` comes back optimal or feasible, the two sides and `placements` hold the packing.
/// Otherwise they are left as they were.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_pack(
    count: size_t,
    widths: *const i64,
    heights: *const i64,
    flags: u32,
    seconds: f64,
    box_width: Option<&mut i64>,
    box_height: Option<&mut i64>,
    placements: *mut snugpack_placement,
    status: Option<&mut MaybeUninit<snugpack_status>>,
) -> snugpack_error {
    catch_code(|| {
        let (box_width, box_height) = box_width.zip(box_height).ok_or(SNUGPACK_ERROR_NULL)?;
        let status = status.ok_or(SNUGPACK_ERROR_NULL)?;
        if count > 0 && (widths.is_null() || heights.is_null() || placements.is_null()) {
            return Err(SNUGPACK_ERROR_NULL.into());
        }
        if count > MAX_RECTS {
            return Err(SNUGPACK_ERROR_TOO_LARGE.into());
        }
        let rotatable = is_rotatable(flags)?;
        let given = |side: i64| (side != 0).then(|| Number::from(side));
        let mut problem = Problem::new();
        problem.set_width(given(*box_width))?;
        problem.set_height(given(*box_height))?;
        for i in 0..count {
            // SAFETY: by the pointer rule both arrays have `count` elements.
            let (width, height) = unsafe { (*widths.add(i), *heights.add(i)) };
            problem.add(Rect::new(width, height).with_rotation(rotatable))?;
        }
        let options = Options::new().with_enumerate(Enumerate::First);
        let outcome = crate::solve(&problem, &options.with_time_limit(duration(seconds)?))?;
        if let Some(best) = outcome.solutions().first() {
            (*box_width, *box_height) = (best.width(), best.height());
            for (i, placement) in best.placements().iter().enumerate() {
                // SAFETY: there are `count` placements, and by the pointer rule room for them.
                unsafe { placements.add(i).write(placement.into()) };
            }
        }
        status.write(outcome.status().into());
        Ok(())
    })
}
