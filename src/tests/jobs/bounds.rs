//! The Lagrangian bound, against brute force.

use super::case::Case;
use super::seeds;
use crate::base::budget::{Budget, Limits};
use crate::base::kernel;
use crate::engines::{Lagrangian, Preparation};
use crate::goals::goal;
use crate::heuristic::first_packing;
use crate::instance::{Cost, Scaled};
use crate::search::Step;
use crate::tests::random::{self, cases};
use crate::{Minimize, Number, Problem, Rect};
use fastrand::Rng;
use std::sync::Arc;

/// The goal's bound before the engine has run, and after it has run to its end from a first plan.
fn bounds(problem: &Problem) -> Option<[Number; 2]> {
    let limits = Limits::default();
    let budget = || Budget::new(&limits, 100_000);
    let scaled = Scaled::new(problem, &mut budget()).unwrap();
    let Scaled { instance, objective, .. } = &scaled;
    let best = Arc::new(first_packing(instance, objective, &mut budget())?);
    let context = Arc::new(random::context(instance, kernel::chosen().unwrap(), &[]));
    let mut goal = goal(&context, *objective, &mut budget()).unwrap();
    let mut query = goal.next(&[], &[])?;
    let before = goal.frontier()?;
    query.cost = Some(objective.query_of(instance, &best).cost? - 1).filter(|&cost| cost >= 0);
    let preparation = Preparation::new(context.clone(), query, &mut budget()).unwrap();
    let Preparation::Open(prepared) = preparation else { return None };
    let prepared = prepared.with_best(Some(best));
    let variant =
        prepared.variants(0).into_iter().find(|it| it.engine.name.ends_with("lagrangian"))?;
    let mut search = prepared.search(variant, 0);
    let end =
        std::iter::repeat_with(|| search.run(&mut budget())).find(|it| !matches!(it, Step::Paused));
    let own = context.scratch::<Lagrangian>().bound();
    assert_eq!(matches!(end, Some(Step::Exhausted)), own > query.cost?);
    assert_eq!(goal.frontier(), Some(before.max(Cost::from(own))));
    Some([scaled.value(before)?, scaled.value(own.into())?])
}

#[test]
fn the_lagrangian_bound_is_true_and_often_tight() {
    let (mut raised, mut tight) = (0, 0);
    for seed in seeds(600) {
        let case = Case::draw(&mut Rng::with_seed(seed), 2 + seed as usize % 4);
        if case.minimize == Minimize::Box || case.jobs.iter().all(|job| job.w == 0) {
            continue;
        }
        let mut problem = case.problem();
        // A tiny release makes the grid so fine that a slot is many steps long.
        if seed.is_multiple_of(16) {
            let tiny = case.unit.times(Number::ratio(1, 5_000)).unwrap();
            problem.add(Rect::job(0, 0).with_release(tiny)).unwrap();
        }
        let Some([before, after]) = bounds(&problem) else { continue };
        let least = case.value(case.least_cost().unwrap());
        assert!(after <= least, "seed {seed}: {after} passes {least} in {case:?}");
        (raised, tight) = (raised + u64::from(after > before), tight + u64::from(after == least));
    }
    assert!(raised > cases(100) && tight > cases(50), "{raised} {tight}");
}

/// With no release and one machine, Smith's rule is optimal, and so is the time-indexed relaxation.
#[test]
fn the_lagrangian_bound_nearly_reaches_smiths_rule_at_any_scale() {
    for longest in [9, 1 << 20] {
        let (mut rng, mut problem) = (Rng::with_seed(1), Problem::new());
        let mut jobs = Vec::from_iter((0..8).map(|_| (rng.i64(1..=longest), rng.i64(1..=5))));
        for &(duration, weight) in &jobs {
            problem.add(Rect::new(duration, 2).with_weight(Number::from(weight))).unwrap();
        }
        problem.set_height(Number::from(2)).unwrap();
        problem.set_minimize(Minimize::Wait);
        jobs.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
        let (_, least) =
            jobs.iter().fold((0, 0), |(now, sum), job| (now + job.0, sum + now * job.1));
        let [_, bound] = bounds(&problem).unwrap();
        assert!(
            (Number::from(least / 100 * 97)..=least.into()).contains(&bound),
            "{bound} {least}"
        );
    }
}
