//! A packing as an SVG picture.

use super::error::{Failure, enum_value, snugpack_error};
use super::handle::{edit, snugpack_solver};
use super::pointers::borrow_optional_text;
use super::solution::snugpack_solution;
use crate::{Drawing, View};
use libc::c_char;
use snugpack_view::*;
use std::ffi::CString;
use std::mem::MaybeUninit;

/// The kind of picture.
#[repr(C)]
pub enum snugpack_view {
    /// A schedule if the problem is cumulative, or has further resources, sizes of 0, or waiting or
    /// tardiness to minimise. Otherwise a packing.
    SNUGPACK_VIEW_AUTO = 0,
    /// The box, to scale.
    SNUGPACK_VIEW_PACKING = 1,
    /// A chart over time, with the load of each resource.
    SNUGPACK_VIEW_SCHEDULE = 2,
    /// Buffers over time, at their offsets.
    SNUGPACK_VIEW_ALLOCATION = 3,
}

const VIEWS: [(i32, Option<View>); 4] = [
    (SNUGPACK_VIEW_AUTO as i32, None),
    (SNUGPACK_VIEW_PACKING as i32, Some(View::Packing)),
    (SNUGPACK_VIEW_SCHEDULE as i32, Some(View::Schedule)),
    (SNUGPACK_VIEW_ALLOCATION as i32, Some(View::Allocation)),
];

/// Draws `solution` in a `snugpack_view`, with the names, blocks, loads and late jobs of the
/// solver's problem. It must have a placement for each rectangle, unless the solver selects. `title`
/// and `subtitle` are plain UTF-8 text, or NULL for the size of the box and for none.
///
/// The SVG document is a terminated UTF-8 string. It lasts until the next drawing, or until the
/// solver is freed. It is for people, so its markup may change between releases.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_draw_svg(
    solver: *mut snugpack_solver,
    solution: Option<&snugpack_solution>,
    view: i32,
    title: *const c_char,
    subtitle: *const c_char,
    text_out: Option<&mut MaybeUninit<*const c_char>>,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            let solution = solution.ok_or_else(|| Failure::null("the solution"))?;
            let text_out = text_out.ok_or_else(|| Failure::null("the output"))?;
            let mut drawing = Drawing::new(&state.problem, &solution.inner)?
                .with_subtitle(borrow_optional_text(subtitle, "the subtitle")?.unwrap_or_default());
            if let Some(view) = enum_value("snugpack_view", view, &VIEWS)? {
                drawing = drawing.with_view(view);
            }
            if let Some(title) = borrow_optional_text(title, "the title")? {
                drawing = drawing.with_title(title);
            }
            state.picture =
                CString::new(drawing.to_string().replace('\0', " ")).unwrap_or_default();
            text_out.write(state.picture.as_ptr());
            Ok(())
        })
    }
}
