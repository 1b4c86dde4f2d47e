//! Differences with any weights, which may form cycles.

use super::{assignments, check_reasons};
use crate::engines::learning::arcs::Arcs;
use crate::engines::learning::pairs::{Link, Paths};
use crate::engines::learning::trail::{Conflict, Lit, Trail};
use crate::tests::random::cases;
use fastrand::Rng;

/// Decides `lit`, and propagates to the end.
fn decide(lit: Lit, arcs: &Arcs, trail: &mut Trail) -> Result<(), Conflict> {
    let mut next = trail.events.len();
    trail.decide(lit);
    while let Some(event) = trail.events.get(next) {
        assert!(next < 1_000, "the bounds creep");
        arcs.propagate(event.lit.view, trail, &mut 0)?;
        next += 1;
    }
    Ok(())
}

/// The least x from 1 up, where `y >= x + out`, `x >= y + back`, and each is a multiple of its step.
fn least_on_cycle((out, back): (i64, i64), steps: (i64, i64)) -> Option<i64> {
    let (mut trail, mut arcs) = (Trail::new(), Arcs::default());
    let [x, y] = [(); 2].map(|()| trail.add_variable(0, 1 << 40));
    arcs.add(Lit::TRUE, x, out, y);
    arcs.add(Lit::TRUE, y, back, x);
    arcs.align(x, steps.0, 0);
    arcs.align(y, steps.1, 0);
    decide(Lit::at_least(x, 1), &arcs, &mut trail).ok().map(|()| trail.lower(x))
}

#[test]
fn a_cycle_is_a_conflict_only_if_no_values_meet_it() {
    assert_eq!(least_on_cycle((1, 0), (1, 1)), None);
    assert_eq!(least_on_cycle((1, -1), (1, 1)), Some(1));
    // A rounding raises x by way of y, though the weights sum to 0 or less.
    assert_eq!(least_on_cycle((0, 0), (1, 4)), Some(4));
    assert_eq!(least_on_cycle((1, -2), (1, 8)), Some(6));
    assert_eq!(least_on_cycle((0, 0), (3, 5)), Some(15));
    // Two even numbers cannot differ by 1.
    assert_eq!(least_on_cycle((1, -1), (2, 2)), None);
    assert_eq!(least_on_cycle((1, -1), (4, 6)), None);
}

#[test]
fn arcs_and_roundings_exclude_no_solution() {
    let (mut reasons, mut cycles) = (0, 0);
    for seed in 0..cases(1_500) {
        let (mut rng, mut trail, mut arcs) = (Rng::with_seed(seed), Trail::new(), Arcs::default());
        let views = [(); 3].map(|()| trail.add_variable(0, 12));
        let condition = trail.add_boolean();
        let mut solutions = assignments(&trail);
        for (at, &from) in views.iter().enumerate() {
            let (to, weight, step) = (views[(at + 1) % 3], rng.i64(-3..=2), rng.i64(1..=4));
            let condition = if at == 0 { condition } else { Lit::TRUE };
            arcs.add(condition, from, weight, to);
            arcs.align(from, step, 0);
            solutions.retain(|values| {
                let [from, to] = [from, to].map(|view| values[view as usize / 2]);
                from % step == 0 && (to >= from + weight || !condition.is_met_by(values))
            });
        }
        let bound = Lit::at_least(views[rng.usize(..3)], rng.i64(1..=4));
        let mut lits = [condition, bound, Lit::at_most(views[rng.usize(..3)], rng.i64(6..12))];
        rng.shuffle(&mut lits);
        let conflict = lits.into_iter().find_map(|lit| {
            trail.is_open(lit).then(|| decide(lit, &arcs, &mut trail).err()).flatten()
        });
        cycles += usize::from(matches!(conflict, Some(Conflict::Nogood(_))));
        reasons += check_reasons(&trail, conflict, &solutions, seed);
    }
    assert!(reasons > 5_000 && cycles > 50, "{reasons} {cycles}");
}

#[test]
fn a_job_that_follows_another_is_apart_from_it_only_if_the_lag_says_so() {
    let implied = |lag| {
        let paths = Paths::new(&[3, 3], [Link { from: 0, to: 1, lag }].into_iter());
        (paths.starts_no_later(0, 1), paths.ends_before(0, 1))
    };
    assert_eq!(
        [0, -1, -3, -4].map(implied),
        [(true, true), (true, false), (true, false), (false, false)]
    );
}

#[test]
fn what_paths_imply_holds_in_every_schedule() {
    let mut trail = Trail::new();
    (0..4).for_each(|_| _ = trail.add_variable(0, 6));
    let (all, mut apart) = (assignments(&trail), 0);
    for seed in 0..cases(300) {
        let mut rng = Rng::with_seed(seed);
        let lengths = [(); 4].map(|()| rng.i64(0..=2));
        let mut links = [(); 4].map(|()| Link {
            from: rng.usize(..4),
            to: rng.usize(..4),
            lag: rng.i64(-4..=1),
        });
        links.sort_by_key(|link| link.from);
        let paths = Paths::new(&lengths, links.into_iter());
        for starts in all.iter().map(|values| &values[1..]) {
            let end = |job: usize| starts[job] + lengths[job];
            if links.iter().all(|link| starts[link.to] >= end(link.from) + link.lag) {
                for (i, j) in (0..16).map(|pair| (pair / 4, pair % 4)) {
                    assert!(!paths.starts_no_later(i, j) || starts[i] <= starts[j], "seed {seed}");
                    assert!(!paths.ends_before(i, j) || end(i) <= starts[j], "seed {seed}");
                    apart += usize::from(paths.ends_before(i, j));
                }
            }
        }
    }
    assert!(apart > 1_000, "{apart}");
}
