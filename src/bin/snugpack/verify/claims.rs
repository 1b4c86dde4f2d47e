//! Checks each claim of a result: its groups, status, packings, objective and bounds.

use super::rebuild;
use crate::buffer::Buffer;
use crate::exact::Exact;
use crate::formats::output::group_prefix;
use crate::formats::result::{ClaimedPacking, Claims, GroupClaims};
use crate::message::{Failure, Result, counted, fail, quoted};
use crate::request::Request;
use crate::settings::Kind;
use snugpack::{Number, Solution};
use std::collections::{HashMap, HashSet};

/// Checks that the result has the input's groups, in order, and then each of them.
pub fn check_groups(requests: &[Request], result: &GroupClaims) -> Result<()> {
    if requests.len() != result.groups.len() {
        fail!(
            "the result has {}, and the input {}",
            counted(result.groups.len(), "group"),
            requests.len()
        );
    }
    for (request, claims) in requests.iter().zip(&result.groups) {
        if claims.group != request.group {
            let [claimed, expected] = [&claims.group, &request.group].map(|name| {
                name.as_ref().map_or("no group".into(), |name| format!("group {}", quoted(name)))
            });
            fail!("the result has {claimed} where the input has {expected}");
        }
        check(request, claims).map_err(|fault| Failure(group_prefix(request) + &fault.0))?;
    }
    let is_claimed =
        |status: &&str| result.groups.iter().any(|g| g.status.as_deref() == Some(status));
    let weakest = ["infeasible", "unknown", "feasible", "optimal"].into_iter().find(is_claimed);
    match result.status.as_deref().zip(weakest) {
        Some((status, weakest)) if status != weakest => {
            fail!("the status is {}, but the groups make it {weakest}", quoted(status))
        }
        _ => Ok(()),
    }
}

/// Fails with the first claim that does not hold.
fn check(request: &Request, claims: &Claims) -> Result<()> {
    let status = claims.status.as_deref();
    match (status, claims.solutions.is_empty()) {
        (Some("infeasible" | "unknown"), true) | (Some("optimal" | "feasible") | None, false) => {}
        (Some(status), _) => {
            let count = counted(claims.solutions.len(), "packing");
            fail!("the status is {}, with {count}", quoted(status));
        }
        (None, true) => fail!("the result has neither a status nor a packing"),
    }
    let mut areas = Vec::new();
    for (packing, number) in claims.solutions.iter().zip(1..) {
        let in_packing = |fault: Failure| fault.at(format!("packing {number}"));
        let solution = check_packing(request, packing).map_err(in_packing)?;
        match request.settings.curve {
            true => areas.push(solution.area()),
            false => check_objective(request, claims, &solution).map_err(in_packing)?,
        }
    }
    if request.settings.curve {
        check_curve(claims, &areas)?;
    }
    if let Some(cutoff) = request.settings.scalars.cutoff().filter(|_| !claims.solutions.is_empty())
    {
        let worst = areas.into_iter().max().or(claims.objective.map(|objective| objective.0));
        let Some(own) = worst else { fail!("there is a cutoff, but no objective") };
        let is_worse = if request.settings.scalars.selects() { own < cutoff } else { own > cutoff };
        if is_worse {
            fail!("the objective is {own}, which misses the cutoff of {cutoff}");
        }
    }
    if let Some(conflict) = &claims.conflict {
        if status != Some("infeasible") {
            fail!("there is a conflict, but the status is not infeasible");
        }
        let ids: HashSet<_> = (0..request.len()).map(|i| request.id(i)).collect();
        if let Some(id) = conflict.iter().find(|id| !ids.contains(id.0.as_str())) {
            fail!("the conflict has {}, which the input lacks", quoted(&id.0));
        }
    }
    check_bounds(claims)
}

/// Checks that the objective lies between the bounds, and meets them if it is optimal.
fn check_bounds(claims: &Claims) -> Result<()> {
    let status = claims.status.as_deref();
    if let Some((Exact(objective), Exact(bound))) = claims.objective.zip(claims.upper_bound) {
        if bound < objective {
            fail!("the upper bound {bound} is below the objective {objective}");
        }
        if bound > objective && status == Some("optimal") {
            fail!("the status is optimal, but the upper bound {bound} is above {objective}");
        }
    }
    if let Some((Exact(objective), Exact(bound))) = claims.objective.zip(claims.lower_bound) {
        if bound > objective {
            fail!("the lower bound {bound} is above the objective {objective}");
        }
        if bound < objective && status == Some("optimal") {
            fail!("the status is optimal, but the lower bound {bound} is below {objective}");
        }
    }
    Ok(())
}

/// Checks that no box holds another, and that the objective is the least of their `areas`.
fn check_curve(claims: &Claims, areas: &[Number]) -> Result<()> {
    for (pair, number) in claims.solutions.windows(2).zip(2..) {
        if pair[1].width.0 <= pair[0].width.0 || pair[1].height.0 >= pair[0].height.0 {
            fail!("packing {number}: on a curve, each box is wider and lower than the one before");
        }
    }
    match areas.iter().min() {
        Some(&least) if claims.objective.is_none_or(|objective| objective.0 != least) => {
            fail!("the objective is not {least}, which is the least area on the curve")
        }
        _ => Ok(()),
    }
}

fn check_packing(request: &Request, packing: &ClaimedPacking) -> Result<Solution> {
    let indices = rebuild::indices(request, packing)?;
    let solution = rebuild::solution(request, packing, &indices)?;
    snugpack::verify(&request.problem, &solution)?;
    let mut in_order: Vec<_> = indices.into_iter().zip(packing.all_placements()).collect();
    if !solution.has_patterns() {
        in_order.sort_by_key(|entry| entry.0);
    }
    let is_listed = |i| in_order.binary_search_by_key(&i, |entry| entry.0).is_ok();
    let mut unpacked = (0..request.buffers.len()).filter(|&i| request.rect_index(i).is_none());
    if let Some(i) = unpacked.find(|&i| !is_listed(i)) {
        fail!("{} takes no memory, but is left out", quoted(request.id(i)));
    }
    for ((_, claimed), expected) in in_order.into_iter().zip(request.placed(&solution)) {
        if let Some(id) = claimed.id.as_ref().filter(|id| id.0 != expected.id) {
            fail!("{} stands where the input has {}", quoted(&id.0), quoted(expected.id));
        }
        // Only a buffer that takes no memory can differ here.
        let lengths = [claimed.x, claimed.width, claimed.height].map(|length| length.0);
        if lengths != [expected.x, expected.width, expected.height]
            || claimed.y.map(|y| y.0) != expected.y
            || claimed.pool.as_ref().map(|pool| &*pool.0) != expected.pool
        {
            fail!("{} takes no memory, but is moved or resized", quoted(expected.id));
        }
    }
    check_left_out(request, packing, &solution)?;
    let is_too_large = |buffer: &&Buffer| {
        buffer.rect.is_none() && Number::from(buffer.least_capacity()) > packing.height.0
    };
    if let Some(buffer) = request.buffers.iter().find(is_too_large) {
        fail!("{} ends past the capacity of {}", quoted(&buffer.id), packing.height.0);
    }
    Ok(solution)
}

fn check_objective(request: &Request, claims: &Claims, solution: &Solution) -> Result<()> {
    let Some(Exact(objective)) = claims.objective else {
        if claims.lower_bound.is_some() {
            fail!("there is a lower bound, but no objective");
        }
        if claims.upper_bound.is_some() {
            fail!("there is an upper bound, but no objective");
        }
        return Ok(());
    };
    let settings = &request.settings;
    if !settings.measures_box() {
        let name = settings.objective_name();
        return match snugpack::objective(&request.problem, solution)? {
            Some(sum) if sum != objective => {
                fail!("the objective is {objective}, but the {name} is {sum}")
            }
            _ => Ok(()),
        };
    }
    let (width, height) = (solution.number(solution.width()), solution.number(solution.height()));
    let has_side = settings.scalars.width().or(settings.scalars.height()).is_some();
    let agrees = match (&claims.settings, settings.kind) {
        (Some(own), _) if !own.measures_box() => false,
        (Some(own), _) => own.objective(solution) == Some(objective),
        (None, Kind::Schedule) => objective == width,
        (None, Kind::Allocate) => objective == height,
        (None, Kind::Pack) => match settings.objective(solution) {
            Some(side) if has_side => objective == side,
            _ => [solution.area(), width, height].contains(&objective),
        },
    };
    if !agrees {
        fail!("the objective is {objective}, but the box is {width} x {height}");
    }
    Ok(())
}

/// Checks that `left_out`, if the packing has it, lists just what has no placement.
fn check_left_out(request: &Request, packing: &ClaimedPacking, solution: &Solution) -> Result<()> {
    let Some(claimed) = &packing.left_out else { return Ok(()) };
    let claimed = claimed.iter().map(|it| (it.id.0.as_str(), i64::from(it.count.unwrap_or(1))));
    let missing = request.left_out(solution, |_| true).into_iter();
    let mut excess = HashMap::<&str, i64>::new();
    for (id, count) in claimed.chain(missing.map(|(id, count)| (id, -(count as i64)))) {
        *excess.entry(id).or_default() += count;
    }
    match excess.into_iter().filter(|entry| entry.1 != 0).min() {
        Some((id, _)) => fail!("left_out and the placements disagree about {}", quoted(id)),
        None => Ok(()),
    }
}
