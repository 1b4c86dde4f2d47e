//! The words and figures that describe a result.

use super::sheets;
use crate::message::{counted, quoted};
use crate::request::Request;
use crate::settings::Kind;
use snugpack::{Conflict, Number, Outcome, Rect, Solution, Status, StopReason};

pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Feasible => "feasible",
        Status::Infeasible => "infeasible",
        _ => "unknown",
    }
}

pub fn stop_name(stop: StopReason) -> &'static str {
    match stop {
        StopReason::Complete => "complete",
        StopReason::TimeLimit => "time_limit",
        StopReason::MemoryLimit => "memory_limit",
        StopReason::NodeLimit => "node_limit",
        StopReason::Callback => "callback",
        StopReason::Unfinished => "unfinished",
        _ => "cancelled",
    }
}

/// A share as a percentage. Only none of it reads 0%, and only all of it 100%.
pub fn percent(share: f64) -> String {
    match share {
        0.0 | 1.0 => format!("{}%", share * 100.0),
        ..0.0001 => "<0.01%".into(),
        _ => format!("{:.2}%", (share * 100.0).min(99.99)),
    }
}

/// The status and the objective, in one line.
pub fn headline(request: &Request, outcome: &Outcome) -> String {
    let (status, name) = (outcome.status(), request.settings.objective_name());
    let finding =
        match (status, outcome.objective(), outcome.lower_bound().or(outcome.upper_bound())) {
            (Status::Infeasible, ..) => outcome.detail().unwrap_or("no packing exists").into(),
            (Status::Optimal, Some(best), _) => format!("{name} {best}"),
            (_, Some(best), Some(bound)) => {
                let (low, high) = (bound.min(best), bound.max(best));
                let gap =
                    percent(if low < high { 1.0 - low.to_f64() / high.to_f64() } else { 0.0 });
                format!(
                    "{name} {best}, {}, gap {gap}",
                    bound_text(request.settings.scalars.selects(), bound)
                )
            }
            (Status::Optimal | Status::Feasible, ..) => "everything fits".into(),
            (_, _, Some(bound)) if !request.settings.scalars.selects() => {
                format!("no packing was found; the {name} is at least {bound}")
            }
            _ => "no packing was found, and none was ruled out".into(),
        };
    let boxes = outcome.solutions().len();
    let curve = match request.settings.curve && boxes > 0 {
        true => format!(", on a curve of {}", counted(boxes, "box")),
        false => String::new(),
    };
    format!("{}{}: {finding}{curve}", group_prefix(request), status_name(status))
}

/// A bound, by its name.
pub fn bound_text(is_upper: bool, bound: Number) -> String {
    format!("{} bound {bound}", if is_upper { "upper" } else { "lower" })
}

/// An id with its number of copies.
fn copies(id: &str, count: usize) -> String {
    if count == 1 { quoted(id) } else { format!("{count} of {}", quoted(id)) }
}

/// What a subset leaves out, in one line. The spare copies of a count of `any` are not listed.
pub fn left_out_line(request: &Request, solution: &Solution) -> Option<String> {
    let missing = request.left_out(solution, |rect| !rect.is_spare());
    let entries: Vec<_> = missing.into_iter().map(|(id, count)| copies(id, count)).collect();
    (!entries.is_empty()).then(|| format!("left out: {}", entries.join(", ")))
}

/// The ids of the rectangles in `conflict`. Each copy in it has an entry.
pub fn conflict_ids<'a>(
    request: &'a Request,
    conflict: &'a Conflict,
) -> impl Iterator<Item = &'a str> {
    conflict.rects.iter().map(|&index| request.problem.rects()[index].name().unwrap_or_default())
}

/// What `--explain` found, in one line.
pub fn conflict_line(request: &Request, outcome: &Outcome) -> Option<String> {
    let conflict = outcome.conflict()?;
    let ids: Vec<_> = conflict_ids(request, conflict).collect();
    let copies = ids.chunk_by(|a, b| a == b).map(|run| copies(run[0], run.len()));
    let extent = if conflict.is_minimal { "minimal" } else { "perhaps not minimal" };
    Some(format!("conflict ({extent}): {}", copies.collect::<Vec<_>>().join(", ")))
}

/// What a line about one group starts with.
pub fn group_prefix(request: &Request) -> String {
    request.group.as_ref().map_or_else(String::new, |name| format!("group {}: ", quoted(name)))
}

/// The outcome that speaks for all the groups: the one that is furthest from an optimal packing.
pub fn weakest<'a>(outcomes: impl Iterator<Item = &'a Outcome>) -> Option<&'a Outcome> {
    outcomes.min_by_key(|outcome| match outcome.status() {
        Status::Infeasible => 0,
        Status::Feasible => 2,
        Status::Optimal => 3,
        _ => 1,
    })
}

fn area(width: i64, height: i64) -> i128 {
    i128::from(width) * i128::from(height)
}

/// The peak of the memory, or of each pool, and how many buffers are spilled.
fn memories(request: &Request, solution: &Solution, fill: &str) -> String {
    let problem = &request.problem;
    let mut peaks = vec![0; problem.pools().len().max(1)];
    for index in 0..problem.rects().len() {
        let Some((at, choice)) = solution.placement_of(index).zip(solution.choice_of(index)) else {
            continue;
        };
        let peak = &mut peaks[choice.pool.unwrap_or(0)];
        *peak = (at.y.unwrap_or(0) + at.height).max(*peak);
    }
    let mut parts = Vec::new();
    for (pool, &peak) in problem.pools().iter().zip(&peaks) {
        let limit =
            if pool.is_unlimited() { String::new() } else { format!(" of {}", pool.capacity()) };
        parts.push(format!(
            "peak {}{limit} in {}",
            solution.number(peak),
            quoted(pool.name().unwrap_or_default())
        ));
    }
    if parts.is_empty() {
        let [capacity, peak] = [solution.height(), peaks[0]].map(|units| solution.number(units));
        parts.push(format!("capacity {capacity}, peak {peak}"));
        // The sum of the areas is the fill only if no two rectangles overlap.
        let has_gaps = problem.rects().iter().any(|rect| !rect.gaps().is_empty());
        parts.extend(
            (!has_gaps && problem.shared_offsets().is_empty()).then(|| format!("fill {fill}")),
        );
    }
    let spilled = problem.rects().len() - solution.placements().len();
    parts.extend(request.settings.spills().then(|| format!("{spilled} spilled")));
    parts.join(", ")
}

/// The box or the sheets, and the fill, in the command's own terms.
pub fn caption(request: &Request, solution: &Solution) -> String {
    let (width, height) = (solution.number(solution.width()), solution.number(solution.height()));

    let used: i128 = solution.placements().iter().map(|at| area(at.width, at.height)).sum();
    let room = area(solution.width(), solution.height()).max(1) as f64;
    let (fill, end) = (
        percent(used as f64 / room),
        if request.settings.scalars.selects() { "horizon" } else { "makespan" },
    );
    let caption = match request.settings.kind {
        _ if !solution.sheets().is_empty() => sheets::total(solution),
        Kind::Pack => format!("box {width} x {height}, fill {fill}"),
        Kind::Schedule if !request.has_first_resource() => format!("{end} {width}"),
        Kind::Schedule if !request.problem.pools().is_empty() => {
            format!("{end} {width}, {}", counted(request.problem.pools().len(), "pool"))
        }
        Kind::Schedule => format!("{end} {width}, capacity {height}, fill {fill}"),
        Kind::Allocate => memories(request, solution, &fill),
    };
    let placed = solution.placements().len();
    let chosen = match request.settings.scalars.selects() {
        false => String::new(),
        true if request.problem.rects().iter().any(Rect::is_spare) => format!(", {placed} fit"),
        true => format!(", {placed} of {} chosen", request.len()),
    };
    group_prefix(request) + &caption + &chosen
}
