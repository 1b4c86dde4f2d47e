//! A conflict is infeasible by itself, and needs each of its jobs.

use super::case::Case;
use crate::tests::random::{cases, problem_of};
use crate::{Number, Options, Rect, Status, solve};
use fastrand::Rng;

#[test]
fn brute_force_confirms_each_conflict() {
    let mut several = 0;
    for seed in 0..cases(500) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case { horizon: Some(rng.i64(4..=7)), ..Case::draw(rng, 5) };
        let outcome = solve(&case.problem(), &Options::new().with_explain(true)).unwrap();
        assert_eq!(outcome.conflict().is_some(), outcome.status() == Status::Infeasible);
        let Some(conflict) = outcome.conflict() else { continue };
        assert!(
            conflict.is_minimal && case.only(&conflict.rects).least_cost().is_none(),
            "seed {seed}"
        );
        for gone in 0..conflict.rects.len() {
            let rest = [&conflict.rects[..gone], &conflict.rects[gone + 1..]].concat();
            assert!(case.only(&rest).least_cost().is_some(), "seed {seed}");
        }
        several += usize::from(conflict.rects.len() > 2);
    }
    assert!(several > 50, "{several}");
}

#[test]
fn a_limit_leaves_a_conflict_that_is_not_called_minimal() {
    let mut problem = problem_of(vec![Rect::new(1, 1); 40]);
    problem.add(Rect::new(9, 1).with_deadline(Number::from(8))).unwrap();
    let conflict = |nodes| {
        let outcome = solve(&problem, &Options::new().with_explain(true).with_node_limit(nodes));
        outcome.unwrap().conflict().map(|conflict| (conflict.rects.len(), conflict.is_minimal))
    };
    assert_eq!([Some(0), None].map(conflict), [Some((41, false)), Some((1, true))]);
}

#[test]
fn a_conflict_is_found_beside_powers_of_two_and_a_job_without_demand() {
    let mut problem = problem_of([Rect::new(2, 1), Rect::job(9, 0)]);
    problem.set_width(Number::from(8)).unwrap();
    problem.set_power_of_two(true);
    let outcome = solve(&problem, &Options::new().with_explain(true)).unwrap();
    assert_eq!(outcome.conflict().unwrap().rects, [1]);
}
