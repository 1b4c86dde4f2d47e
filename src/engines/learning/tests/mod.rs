//! Explanations against brute force. One that claims too much would teach the search a false
//! clause, and yet seldom change a verdict.

mod links;
mod resources;

use super::analysis::explain;
use super::clauses::Clauses;
use super::trail::{Conflict, Lit, Reason, Trail};
use crate::base::budget::{Budget, Limits, StopReason};
use crate::tests::random::turn;

/// Checks the reason of each event, and the conflict if there is one, against all `solutions`. Each
/// of those has a value for each variable. Returns how many events had a reason.
fn check_reasons(
    trail: &Trail,
    conflict: Option<Conflict>,
    solutions: &[Vec<i64>],
    seed: u64,
) -> usize {
    let check = |causes: &[Lit], effect: Lit| {
        assert!(causes.iter().all(|&lit| trail.holds(lit)), "seed {seed}");
        let mut meeting =
            solutions.iter().filter(|values| causes.iter().all(|lit| lit.is_met_by(values)));
        assert!(meeting.all(|values| effect.is_met_by(values)), "seed {seed}");
    };
    let mut implied: Vec<_> = trail.events.iter().map(|event| (event.lit, event.reason)).collect();
    implied.retain(|(_, reason)| !matches!(reason, Reason::Decision));
    match conflict {
        Some(Conflict::Nogood(lits)) => check(&lits, !Lit::TRUE),
        Some(Conflict::Implied(lit, reason)) => implied.push((lit, reason)),
        None => {}
    }
    for &(lit, reason) in &implied {
        let mut causes = Vec::new();
        explain(lit, reason, trail, &Clauses::new(0, &[], &mut turn(0)).unwrap(), &mut causes);
        check(&causes, lit);
    }
    implied.len()
}

/// Every way to give each variable a value within its bounds.
fn assignments(trail: &Trail) -> Vec<Vec<i64>> {
    (0..trail.views() as u32).step_by(2).fold(vec![Vec::new()], |all, view| {
        let values = trail.lower(view)..=trail.upper(view);
        let longer = |start: &Vec<i64>| {
            values.clone().map(|value| [start, &[value][..]].concat()).collect::<Vec<_>>()
        };
        all.iter().flat_map(longer).collect()
    })
}

#[test]
fn a_cancel_is_seen_while_the_clauses_are_stored() {
    let limits = Limits::default();
    limits.stop(StopReason::Cancelled);
    let given = vec![vec![Lit::at_least(2, 1), Lit::at_least(4, 1)]; 10_000];
    assert!(Clauses::new(6, &given, &mut Budget::new(&limits, u64::MAX)).is_err());
}
