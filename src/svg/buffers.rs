//! What a picture of buffers adds: the gaps in their lifetimes, and the offsets that they share.

use super::shapes::{Slice, fine_of};
use super::viewport::Area;
use crate::model::{LifetimeGap, Minimize, Problem, Rect, Solution};
use std::collections::BTreeMap;

/// The room in pixels that a label is taken to need around its middle.
const LABEL_ROOM: (f64, f64) = (48.0, 16.0);
/// A label keeps clear of so many earlier ones. This keeps a huge picture from taking long.
const LABELS_AVOIDED: usize = 16;

/// Whether the problem can only be about buffers.
pub fn are_buffers(problem: &Problem) -> bool {
    let rects = problem.rects();
    let is_of_memory = !problem.pools().is_empty()
        || !problem.shared_offsets().is_empty()
        || problem.minimize() == Minimize::Cost
        || rects.iter().any(|rect| !rect.gaps().is_empty());
    is_of_memory
        && rects.iter().all(|rect| rect.x().is_some())
        && !problem.is_cumulative()
        && problem.resources().is_empty()
        && problem.machines().is_empty()
        && problem.now().is_none()
}

/// The gaps of `rect`, each with the part of its `whole` slice that it spans.
pub fn gaps<'a>(
    rect: &'a Rect,
    whole: Slice,
    solution: &'a Solution,
) -> impl Iterator<Item = (&'a LifetimeGap, Slice)> {
    rect.gaps().iter().map(move |gap| {
        let within = |time| fine_of(time, solution).clamp(whole.x, whole.x + whole.width);
        let (x, end) = (within(gap.start), within(gap.end));
        (gap, Slice { x, width: end - x, ..whole })
    })
}

/// The parts of that slice which it takes.
pub fn live_parts(rect: &Rect, whole: Slice, solution: &Solution) -> Vec<Slice> {
    let (mut parts, mut x) = (Vec::new(), whole.x);
    for (gap, span) in gaps(rect, whole, solution) {
        parts.push(Slice { x, width: span.x - x, ..whole });
        x = span.x + span.width;
        if let Some((low, high)) = gap.kept {
            let [low, high] = [low, high].map(|byte| fine_of(byte, solution).min(whole.height));
            parts.push(Slice { y: whole.y + low, height: high - low, ..span });
        }
    }
    parts.push(Slice { x, width: whole.x + whole.width - x, ..whole });
    parts.retain(|part| part.width > 0 && part.height > 0);
    parts
}

/// For each rectangle that shares an offset, the first of all that have it.
pub fn first_sharers(problem: &Problem) -> BTreeMap<usize, usize> {
    if problem.shared_offsets().is_empty() {
        return BTreeMap::new();
    }
    let leaders = problem.offset_leaders();
    let sharers = problem.shared_offsets().iter().flat_map(|&(one, other)| [one, other]);
    sharers.map(|index| (index, leaders[index])).collect()
}

/// The lower part of `area`, whose middle is clear of those in `taken`, to which it is added. Buffers
/// that overlap would otherwise have their labels in one place.
pub fn clear_of(taken: &mut Vec<(f64, f64)>, mut area: Area) -> Area {
    let middle = |area: Area| (area.x + area.width / 2.0, area.y + area.height / 2.0);
    let is_taken = |(x, y): (f64, f64)| {
        let mut latest = taken.iter().rev().take(LABELS_AVOIDED);
        latest.any(|other| (other.0 - x).abs() < LABEL_ROOM.0 && (other.1 - y).abs() < LABEL_ROOM.1)
    };
    while area.height > 0.0 && is_taken(middle(area)) {
        (area.y, area.height) = (area.y + LABEL_ROOM.1, area.height - LABEL_ROOM.1);
    }
    taken.push(middle(area));
    area
}
