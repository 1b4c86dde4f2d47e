//! The sweep across boxes against brute force, and against the sweep of one box.

use super::axis::Axis;
use super::lookahead::Lookahead;
use super::moves::{Limits, Moves, Node, Running};
use super::rows::MAX_SIDE;
use super::tier::Tier;
use super::{ENGINE, Input};
use crate::base::kernel;
use crate::instance::{Instance, Query, Size};
use crate::search::Step;
use crate::tests::oracle;
use crate::tests::random::{self, cases, context, turn};
use fastrand::Rng;
use std::sync::Arc;

/// How each of the engine's tries ends.
fn ends(instance: &Arc<Instance>, size: Size, area: i64, off: &[&str]) -> [Step; 2] {
    let kernels = Vec::from_iter(kernel::available());
    let context = &context(instance, kernels[area as usize % kernels.len()], off);
    [0, 1].map(|retries| {
        let (instance, rules) = (instance.clone(), context.rules.clone());
        let query = Query { area: Some(area), ..size.into() };
        let input = Input { context, instance, query, rules, retries, seed: 0, best: None };
        (ENGINE.build)(input).run(&mut turn(u64::MAX))
    })
}

/// With the `least` area of a packing within `size`, no try refutes, and with one less none packs.
/// Returns how many tries gave the verdict.
fn check(seed: u64, instance: &Arc<Instance>, size: Size, least: i64) -> usize {
    let off = ENGINE.rules.iter().map(|rule| rule.name);
    let off: Vec<_> = off.skip(seed as usize % (2 * ENGINE.rules.len())).take(1).collect();
    let packs = ends(instance, size, least, &off).map(|step| match step {
        Step::Found(it) if it.size.fits_in(size) && it.size.area() == least.into() => true,
        Step::GaveUp => false,
        step => panic!("seed {seed}: {step:?}, but the least area is {least}"),
    });
    let refutes = ends(instance, size, least - 1, &off).map(|step| match step {
        Step::Exhausted => true,
        Step::GaveUp => false,
        step => panic!("seed {seed}: {step:?}, but the least area is {least}"),
    });
    packs.into_iter().chain(refutes).filter(|&is_decided| is_decided).count()
}

#[test]
fn every_rule_keeps_the_least_area_of_brute_force() {
    let (mut checked, mut decided) = (0, 0);
    for seed in 0..cases(800) {
        let mut rng = Rng::with_seed(seed);
        let pieces = random::pieces(&mut rng, 7);
        let (w, h) = random::tight_box(&mut rng, &pieces);
        let most = (w + rng.i64(0..=w), h + rng.i64(0..=h));
        if let Some((w, h)) = oracle::least_boxes(&pieces, most, |w, h| Some(w * h)).first() {
            let instance = Arc::new(Instance::plain(random::items(&pieces)));
            decided += check(seed, &instance, Size::new(most.0, most.1), w * h);
            checked += 1;
        }
    }
    assert!(checked > 300 && decided > 3 * checked, "{decided} verdicts on {checked}");
}

/// Sides that share buckets, with items that are small beside the slack, and with twins among those.
#[test]
fn tiers_keep_the_least_area_of_a_search_box_by_box() {
    let mut tiered = 0;
    for seed in 0..cases(250) {
        let mut rng = Rng::with_seed(seed);
        let (top, turning) = (rng.choice([30, 99, 999, MAX_SIDE]).unwrap(), rng.u8(..3));
        let mut pieces = Vec::new();
        for index in 0..rng.usize(5..=7) {
            let top = if index < 4 || rng.u8(..3) == 0 { top } else { top / 6 };
            let fresh = (rng.i64(1 + top / 5..=top), rng.i64(1..=top), rng.u8(..2) < turning);
            pieces.push(pieces.last().copied().filter(|_| rng.u8(..4) == 0).unwrap_or(fresh));
        }
        let outcome = crate::solve(&random::problem(&pieces), &random::without(&[])).unwrap();
        let best = Size::new(outcome.solutions()[0].width(), outcome.solutions()[0].height());
        let size = Size::new(best.w + rng.i64(0..=best.w), best.h + rng.i64(0..=best.h));
        let instance = Arc::new(Instance::plain(random::items(&pieces)));
        tiered += usize::from(super::small_count(&instance, best.w * best.h, false) > 1);
        assert!(check(seed, &instance, size, best.w * best.h) > 1, "seed {seed}");
    }
    assert!(tiered > 30, "{tiered}");
}

/// Adds the children that lead from `node` to each solution of the walk.
fn solutions(moves: &mut Moves, node: &Node, path: &mut Vec<u64>, found: &mut Vec<Vec<u64>>) {
    if node.unplaced == 0 {
        return found.push(path.clone());
    }
    moves.any_child(node, 0, |moves, child, node| {
        path.push(child);
        solutions(moves, node, path, found);
        path.pop();
        false
    });
}

#[test]
fn a_probe_has_the_trail_of_each_solution_of_the_walk() {
    let (mut followed, mut dead) = (0, 0);
    for seed in 0..cases(150) {
        let mut rng = Rng::with_seed(seed);
        let (top, turning) = (rng.choice([9, 99, 999, 4000]).unwrap(), rng.u8(..3));
        let mut pieces = Vec::new();
        for _ in 0..rng.usize(5..=8 - usize::from(turning / 2)) {
            let fresh = (rng.i64(1 + top / 9..=top), rng.i64(1..=top), rng.u8(..2) < turning);
            pieces.push(pieces.last().copied().filter(|_| rng.u8(..5) == 0).unwrap_or(fresh));
        }
        let instance = Arc::new(Instance::plain(random::items(&pieces)));
        let area = instance.area as i64 * rng.i64(102..=112) / 100;
        let low = area.isqrt() * rng.i64(60..=150) / 100;
        let most = Size::new(area / low, low * rng.i64(100..=130) / 100);
        for kernel in kernel::available().filter(|kernel| kernel.name() != "portable") {
            let context = context(&instance, kernel, &[]);
            let axis = Axis::new(&instance, false, &context.rules, true);
            let mut tier = Tier::all(&instance, 0, Some(50), &context.rules).remove(0);
            tier.follow(&axis, std::iter::empty());
            let (root, limits) =
                (Node::root(&tier, low, most.h, 0), Limits::new(&tier, most.w, area));
            let mut lookahead = Lookahead::new(&context, &context.rules);
            lookahead.start_course(&axis, &tier, most, area);
            let Some(start) = lookahead.probe(&axis, limits, &root, &[]).0 else { continue };
            let (mut running, mut found) = ([Running::default(); 100], Vec::new());
            let mut moves = Moves::new(&axis, &tier, &mut running, limits);
            solutions(&mut moves, &root, &mut Vec::new(), &mut found);
            for path in &found {
                let trail = path.iter().fold(start, |trail, &child| trail.to(child));
                assert!(lookahead.leads_on(trail), "seed {seed}: {path:?} with {kernel:?}");
            }
            followed += found.len();
            dead += usize::from(!lookahead.leads_on(start));
        }
    }
    assert!(kernel::available().count() == 1 || followed > 100 && dead > 20, "{followed}, {dead}");
}
