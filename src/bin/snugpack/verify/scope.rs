//! The words that follow `valid`.

use crate::flags::{FLAGS, Stricter};
use crate::formats::result::Claims;
use crate::message::counted;
use crate::request::{Request, copies};
use snugpack::Number;

/// What was checked, and what was not.
pub fn scope(request: &Request, claims: &Claims) -> String {
    let status = claims.status.as_deref().unwrap_or_default();
    if claims.solutions.is_empty() {
        return format!("the result has no packing to check. Its status, {status}, is not checked");
    }
    let (settings, problem) = (&request.settings, &request.problem);
    let mut text = counted(claims.solutions.len(), "packing");
    let count = match problem.has_patterns() {
        true => problem.rects().iter().map(copies).sum(),
        false => request.len() as u64,
    };
    text += &format!(" of {}", counted(count, settings.kind.noun()));
    let stages = problem.stages().map(|stages| format!(" in {}", counted(stages, "stage")));
    let first = problem.first_cut().map(|first| format!("{} first", first.name()));
    for (applies, term) in [
        (settings.curve, "a curve".into()),
        (settings.rotate, "rotation allowed".into()),
        (settings.scalars.is_cumulative(), "cumulative".into()),
        (settings.scalars.selects(), "a subset".into()),
        (!settings.sheets.is_empty(), "on sheets".into()),
        (problem.has_patterns(), "in patterns".into()),
        (problem.has_cuts(), format!("guillotine cuts{}", stages.unwrap_or_default())),
        (problem.is_exact() && problem.has_cuts(), "exact".into()),
        (first.is_some() && problem.has_cuts(), first.unwrap_or_default()),
        (problem.is_power_of_two(), "powers of two".into()),
        (!problem.resources().is_empty(), counted(problem.resources().len(), "further resource")),
        (!problem.machines().is_empty(), counted(problem.machines().len(), "machine")),
        (!problem.pools().is_empty(), counted(problem.pools().len(), "pool")),
        (settings.spills(), "spills allowed".into()),
        (problem.rects().iter().any(|rect| !rect.gaps().is_empty()), "with gaps".into()),
        (
            !problem.shared_offsets().is_empty(),
            counted(problem.shared_offsets().len(), "shared offset"),
        ),
        (problem.align().is_some(), format!("align {}", problem.align().unwrap_or(Number::ZERO))),
        (!problem.budgets().is_empty(), counted(problem.budgets().len(), "budget")),
        (!problem.links().is_empty(), counted(problem.links().len(), "link")),
        (!problem.blocks().is_empty(), counted(problem.blocks().len(), "block")),
    ] {
        if applies {
            text += &format!(", {term}");
        }
    }
    let minimums = FLAGS.iter().filter(|flag| flag.stricter == Stricter::Greatest);
    for flag in minimums.filter(|flag| !flag.setting().is_switch()) {
        text.extend(flag.setting().get(problem).map(|value| format!(", {} {value}", flag.name)));
    }
    if status == "optimal" {
        text += ". The proof of optimality is not checked";
    }
    text
}
