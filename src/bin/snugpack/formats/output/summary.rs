//! The words and figures that describe a result.

use crate::message::quoted;
use crate::request::Request;
use crate::settings::Kind;
use snugpack::{Conflict, Outcome, Solution, Status, StopReason};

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
    let finding = match (status, outcome.objective(), outcome.lower_bound()) {
        (Status::Infeasible, ..) => outcome.detail().unwrap_or("no packing exists").into(),
        (Status::Optimal, Some(best), _) => format!("{name} {best}"),
        (_, Some(best), Some(bound)) => {
            let gap =
                percent(if bound < best { 1.0 - bound.to_f64() / best.to_f64() } else { 0.0 });
            format!("{name} {best}, lower bound {bound}, gap {gap}")
        }
        (Status::Optimal | Status::Feasible, ..) => "everything fits".into(),
        (_, _, Some(bound)) => format!("no packing was found; the {name} is at least {bound}"),
        _ => "no packing was found, and none was ruled out".into(),
    };
    format!("{}{}: {finding}", group_prefix(request), status_name(status))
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
    let copies = ids.chunk_by(|a, b| a == b).map(|copies| match copies.len() {
        1 => quoted(copies[0]),
        count => format!("{count} of {}", quoted(copies[0])),
    });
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

/// The box and its fill, in the command's own terms.
pub fn caption(request: &Request, solution: &Solution) -> String {
    let (width, height) = (solution.number(solution.width()), solution.number(solution.height()));
    let area = |width: i64, height: i64| i128::from(width) * i128::from(height);
    let used: i128 = solution.placements().iter().map(|at| area(at.width, at.height)).sum();
    let fill = percent(used as f64 / area(solution.width(), solution.height()).max(1) as f64);
    let caption = match request.settings.kind {
        Kind::Pack => format!("box {width} x {height}, fill {fill}"),
        Kind::Schedule if !request.has_first_resource() => format!("makespan {width}"),
        Kind::Schedule => format!("makespan {width}, capacity {height}, fill {fill}"),
        Kind::Allocate => {
            let tops = solution.placements().iter().map(|at| at.y.unwrap_or(0) + at.height);
            let peak = solution.number(tops.max().unwrap_or(0));
            format!("capacity {height}, peak {peak}, fill {fill}")
        }
    };
    group_prefix(request) + &caption
}
