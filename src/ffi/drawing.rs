//! A packing as an SVG picture.

use super::buffers::{collect, written};
use super::error::{CallResult, Failure, enum_value, snugpack_error};
use super::handle::{Handle, edit};
use super::pointers::{borrow_array, borrow_optional_text};
use super::solution::snugpack_solution;
use crate::{Drawing, Problem, Rect, Resource, Solution, View};
use libc::{c_char, size_t};
use std::mem::MaybeUninit;

/// The kind of picture.
#[repr(C)]
#[expect(dead_code, reason = "it is for the header")]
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

const VIEWS: [Option<View>; 4] =
    [None, Some(View::Packing), Some(View::Schedule), Some(View::Allocation)];

/// What a drawing needs beside its output: a shape and a mark for each placement, the blocks on each
/// sheet, and escaped copies of its texts. `headings` is the length of the title and the subtitle.
fn working_memory(problem: &Problem, solution: &Solution, headings: usize) -> usize {
    let length = |rect: &Rect| rect.name().map_or(0, str::len);
    let longest = problem.rects().iter().chain(problem.blocks()).map(length).max().unwrap_or(0);
    let resources = problem.resources().iter().filter_map(Resource::name).map(str::len);
    // The marks of milestones, which hold their names, are kept until the end.
    let milestones = solution.placed().filter(|(_, at)| at.width == 0);
    let texts = milestones.map(|(index, _)| length(&problem.rects()[index])).chain(resources);
    let text = texts.fold(longest + headings, usize::saturating_add);
    let on_sheets = solution.sheets().len().max(1).saturating_mul(problem.blocks().len() + 2);
    let shapes = on_sheets.saturating_add(
        solution.placements().len() + solution.cuts().len() + solution.offcuts().len(),
    );
    shapes.saturating_mul(400).saturating_add(text.saturating_mul(32))
}

/// Draws `solution` in a `snugpack_view`, with the names, blocks, loads and late jobs of the
/// solver's problem. It must have a placement for each rectangle that may not be left out. `title`
/// and `subtitle` are plain UTF-8 text, or NULL for the size of the box and for none.
///
/// The SVG document is a terminated UTF-8 string. It lasts until the next drawing, or until the
/// solver is freed. It is for people, so its markup may change between releases.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_draw_svg(
    solver: Handle,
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
            let drawing = Drawing::new(&state.problem, &solution.inner)?;
            let view = enum_value("snugpack_view", view, &VIEWS)?;
            let drawing = view.into_iter().fold(drawing, Drawing::with_view);
            let spare = |headings| working_memory(&state.problem, &solution.inner, headings);
            state.picture = document(drawing, title, subtitle, spare)?;
            text_out.write(state.picture.as_ptr().cast());
            Ok(())
        })
    }
}

/// As `snugpack_draw_svg`, for the `count` solutions of a shape curve. It plots their boxes, above
/// the packing of least area among them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_draw_curve_svg(
    solver: Handle,
    solutions: *const *const snugpack_solution,
    count: size_t,
    title: *const c_char,
    subtitle: *const c_char,
    text_out: Option<&mut MaybeUninit<*const c_char>>,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            let text_out = text_out.ok_or_else(|| Failure::null("the output"))?;
            let lent = borrow_array(solutions, count, "the solutions")?;
            if lent.iter().any(|solution| solution.is_null()) {
                return Err(Failure::null("a solution"));
            }
            let curve =
                collect(lent.iter().map(|&solution| (*solution).inner.clone()), "the curve")?;
            let drawing = Drawing::of_curve(&state.problem, &curve)?;
            let spare = |headings| {
                let each = curve.iter().map(|one| working_memory(&state.problem, one, headings));
                each.max().unwrap_or(0).saturating_add(count.saturating_mul(200))
            };
            state.picture = document(drawing, title, subtitle, spare)?;
            text_out.write(state.picture.as_ptr().cast());
            Ok(())
        })
    }
}

/// The terminated text of `drawing`. `spare` gives its working memory, from the length of the headings.
///
/// # Safety
/// `title` and `subtitle` are each NULL or a terminated string.
unsafe fn document(
    drawing: Drawing<'_>,
    title: *const c_char,
    subtitle: *const c_char,
    spare: impl FnOnce(usize) -> usize,
) -> CallResult<Vec<u8>> {
    // SAFETY: the caller's promise.
    let (title, subtitle) = unsafe {
        (borrow_optional_text(title, "the title")?, borrow_optional_text(subtitle, "the subtitle")?)
    };
    let subtitle = subtitle.unwrap_or_default();
    written("the picture", spare(subtitle.len() + title.map_or(0, str::len)), |out| {
        let drawing = title.into_iter().fold(drawing.with_subtitle(subtitle), Drawing::with_title);
        write!(out, "{drawing}\0")
    })
}
