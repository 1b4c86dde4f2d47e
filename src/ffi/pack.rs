//! The one-call form, on plain arrays.

use super::error::Failure;
use super::error::snugpack_error::{self, SNUGPACK_OK};
use super::guard::catch;
use super::options::duration;
use super::rects::is_rotatable;
use super::results::snugpack_status;
use super::solution::snugpack_placement;
use crate::{Enumerate, MAX_RECTS, Number, Options, Problem, Rect};
use libc::{c_char, size_t};
use std::cell::Cell;
use std::mem::MaybeUninit;

const DETAIL_SIZE: usize = 256;

thread_local! {
    /// A terminated string. An array needs no destructor, which would keep the library loaded.
    static DETAIL: Cell<[u8; DETAIL_SIZE]> = const { Cell::new([0; DETAIL_SIZE]) };
}

/// Packs `count` rectangles in one call, on the calling thread, and gives one best packing.
///
/// `widths`, `heights` and `placements` have `count` elements each. `flags` applies to every
/// rectangle, and `seconds` is the time limit, or `INFINITY`. On entry `*box_width` and
/// `*box_height` are the sides that are given, with 0 for a side to minimise.
///
/// If `*status` comes back optimal or feasible, the two sides and `placements` hold the packing.
/// Otherwise they are left as they were.
///
/// Beware that the two sides are read as well as written. Set them before every call: left as the
/// last call wrote them, they ask whether the rectangles fit in that box.
///
/// After an error, `snugpack_pack_detail` names the rectangle and the value.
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
    let result = catch(|| {
        let (box_width, box_height) =
            box_width.zip(box_height).ok_or_else(|| Failure::null("a side of the box"))?;
        let status = status.ok_or_else(|| Failure::null("the status"))?;
        if count > 0 && (widths.is_null() || heights.is_null() || placements.is_null()) {
            return Err(Failure::null("an array"));
        }
        if count > MAX_RECTS {
            return Err(Failure::too_many_rects());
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
        Ok(outcome.detail().unwrap_or_default().to_owned())
    });
    let (code, detail) = match result {
        Ok(detail) => (SNUGPACK_OK, detail),
        Err(failure) => (failure.code, failure.detail),
    };
    let mut text = [0; DETAIL_SIZE];
    let end = (0..DETAIL_SIZE).rfind(|&end| detail.is_char_boundary(end)).unwrap_or(0);
    text[..end].copy_from_slice(&detail.as_bytes()[..end]);
    DETAIL.set(text);
    code
}

/// As `snugpack_solver_detail`, for the last call of `snugpack_pack` on this thread. The text lasts
/// until the next such call, or until the thread ends.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_pack_detail() -> *const c_char {
    DETAIL.with(|text| text.as_ptr().cast_const().cast())
}
