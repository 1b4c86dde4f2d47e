//! The load on one resource over time. What blocks take hangs from the top of the plot.

use super::paint::BLOCKED;
use super::shapes::{block_span, fine};
use super::viewport::{INK, Viewport};
use crate::model::{Number, Problem, Rect, Solution};
use std::fmt::{self, Write};

/// `resource` is a further one, or `None` for the box's height.
pub fn write(
    out: &mut dyn Write,
    viewport: &Viewport,
    problem: &Problem,
    solution: &Solution,
    resource: Option<usize>,
) -> fmt::Result {
    let (plot, height) = (viewport.first, solution.number(solution.height()));
    let capacity = resource.map_or(height, |index| problem.resources()[index].capacity());
    if capacity <= Number::ZERO {
        return Ok(());
    }
    let share = |rect: &Rect, height: Number| {
        resource.map_or(height, |index| rect.demand(index)).to_f64() / capacity.to_f64()
    };
    let jobs = solution.placed().map(|(index, at)| {
        let rect = &problem.rects()[index];
        let rect = solution.choice_of(index).and_then(|it| rect.mode(it.mode)).unwrap_or(rect);
        ((fine(at.x), fine(at.x) + fine(at.width)), share(rect, solution.number(at.height)))
    });
    let blocks = problem.blocks().iter();
    let blocks = blocks.map(|block| (block_span(block, solution), share(block, block.height())));
    let blocked = steps(blocks, viewport, plot.y, plot.height);
    let taken = steps(jobs, viewport, plot.y + plot.height, -plot.height);
    for (path, fill, tip) in [(blocked, BLOCKED, "blocked"), (taken, "#8fb8de", "load")] {
        if let Some(path) = path {
            writeln!(
                out,
                r#"<path d="{path}" fill="{fill}" stroke="{INK}" stroke-width=".5"><title>{tip}</title></path>"#
            )?;
        }
    }
    Ok(())
}

/// The outline of the sum of some shares, each over its span of time. The whole capacity reaches
/// `full` pixels from the line at `base`.
fn steps(
    shares: impl Iterator<Item = ((i128, i128), f64)>,
    viewport: &Viewport,
    base: f64,
    full: f64,
) -> Option<String> {
    let shares = shares.filter(|&((start, end), share)| start < end && share > 0.0);
    let mut changes: Vec<_> =
        shares.flat_map(|((start, end), share)| [(start, share), (end, -share)]).collect();
    changes.sort_by_key(|change| change.0);
    let x = |time: i128| viewport.x_of(time);
    let (mut path, mut sum) = (format!("M{:.2} {base:.2}", x(changes.first()?.0)), 0.0);
    for moment in changes.chunk_by(|a, b| a.0 == b.0) {
        sum += moment.iter().map(|change| change.1).sum::<f64>();
        path += &format!("H{:.2}V{:.2}", x(moment[0].0), base + full * sum.clamp(0.0, 1.0));
    }
    Some(path + "z")
}
