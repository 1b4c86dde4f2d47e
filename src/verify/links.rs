//! Checks the precedences and the links.

use super::{Fault, ask};
use crate::model::{Link, LinkKind, Placement, Problem, Solution};

/// For placements that lie within the box.
pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    let precedences = problem.precedences();
    let precedences = precedences.map(|(to, from)| Link::new(from, to, LinkKind::FinishStart));
    for Link { from, to, kind, min, max } in precedences.chain(problem.links().iter().copied()) {
        ask(go_on)?;
        let (earlier, later) = (|| problem.label(from), || problem.label(to));
        let Some(second) = solution.placement_of(to) else { continue };
        let Some(first) = solution.placement_of(from) else {
            let fault =
                format!("{} is placed without {}, which it comes after", later(), earlier());
            return Err(Fault::Invalid(fault));
        };
        let time = |at: &Placement, is_finish: bool| at.x + if is_finish { at.width } else { 0 };
        let [from_finish, to_finish] = kind.finishes();
        let units = time(second, to_finish) - time(first, from_finish);
        if kind == LinkKind::FinishStart && min.numerator() == 0 && max.is_none() {
            require!(units >= 0, "{} starts before {} ends", later(), earlier());
            continue;
        }
        let lag = solution.number(units);
        let link = || format!("the {} link from {} to {}", kind.name(), earlier(), later());
        require!(lag >= min, "{} has the lag {lag}, below its least of {min}", link());
        if let Some(max) = max {
            require!(lag <= max, "{} has the lag {lag}, past its greatest of {max}", link());
        }
    }
    Ok(())
}
