//! Whole solves against brute force.

use super::brute::Layout;
use super::case::{Case, Extent, FEATURES, Side};
use super::{SMALL, rule_switches};
use crate::tests::resume::Heard;
use crate::{
    Enumerate, Options, Solution, Status, StopReason, Strategy, solve, solve_with, verify,
};
use fastrand::Rng;

type Size = (i64, i64);

/// One of the three questions, and its answer boxes by rising width.
fn ask(case: &Case, rng: &mut Rng) -> (Side, Side, Vec<Size>) {
    let (w, h) = (rng.i64(4..=SMALL.width), rng.i64(3..=SMALL.height));
    let least_width = |h| (1..=SMALL.width).map(|w| (w, h)).find(|&size| case.fits(size));
    // A limit that the answer keeps within changes nothing, so it can go.
    let limit = |answer: Option<Size>, most| answer.map_or(Side::AtMost(most), |_| Side::Free);
    match rng.u8(..4) {
        0 => (Side::Given(w), Side::Given(h), Vec::from_iter(case.fits((w, h)).then_some((w, h)))),
        1 => {
            let answer = least_width(h);
            (limit(answer, SMALL.width), Side::Given(h), Vec::from_iter(answer))
        }
        2 => {
            let answer = (1..=SMALL.height).map(|h| (w, h)).find(|&size| case.fits(size));
            (Side::Given(w), limit(answer, SMALL.height), Vec::from_iter(answer))
        }
        _ => {
            let mut boxes: Vec<_> = (1..=SMALL.height).rev().filter_map(least_width).collect();
            let least = boxes.iter().map(|(w, h)| w * h).min();
            boxes.retain(|(w, h)| Some(w * h) == least);
            let is_roomy = least.is_some_and(|area| {
                case.jobs.iter().any(|job| area / job.w.min(job.h) <= SMALL.width)
            });
            let width = if is_roomy { Side::Free } else { Side::AtMost(SMALL.width) };
            (width, Side::AtMost(SMALL.height), boxes)
        }
    }
}

/// Checks the boxes and the distinct packings under both strategies. Returns whether any exist.
fn check(case: &Case, rng: &mut Rng, options: &Options) -> bool {
    let (width, height, boxes) = ask(case, rng);
    let problem = case.problem(width, height);
    let status = match (width, height) {
        _ if boxes.is_empty() => Status::Infeasible,
        (Side::Given(_), Side::Given(_)) => Status::Feasible,
        _ => Status::Optimal,
    };
    let of_box =
        |&size: &Size| case.distinct_packings(size).into_iter().map(move |layout| (size, layout));
    let packings: Vec<(Size, Layout)> = boxes.iter().flat_map(of_box).collect();
    for strategy in [Strategy::Auto, Strategy::Paper] {
        let options =
            options.clone().with_strategy(strategy).with_threads(1 + usize::from(rng.u8(..4) == 0));
        let context = format!("{case:?} in {width:?} by {height:?} with {options:?}");
        let read = |solution: &Solution| {
            verify(&problem, solution).expect(&context);
            case.read(solution)
        };
        let outcome = solve(&problem, &options).expect(&context);
        assert_eq!(
            (outcome.status(), outcome.stop_reason()),
            (status, StopReason::Complete),
            "{context}"
        );
        let found: Vec<_> = outcome.solutions().iter().map(|solution| read(solution).0).collect();
        assert_eq!(found, boxes, "{context}");

        let mut all = Heard::default();
        let outcome = solve_with(&problem, &options.with_enumerate(Enumerate::Packings), &mut all);
        assert_eq!(outcome.expect(&context).status(), status, "{context}");
        let mut found: Vec<_> = all.0.iter().map(read).collect();
        found.sort();
        assert_eq!(found, packings, "{context}");
    }
    !boxes.is_empty()
}

#[test]
fn each_constraint_alone() {
    let rng = &mut Rng::with_seed(5);
    for (feature, cumulative) in FEATURES.into_iter().flat_map(|f| [(f, false), (f, true)]) {
        let feasible = (0..45).filter(|round| {
            let case =
                Case::random(rng, Extent { jobs: 2 + round % 3, ..SMALL }, &[feature], cumulative);
            check(&case, rng, &Options::new())
        });
        assert!(feasible.count() > 15, "{feature:?}");
    }
}

#[test]
fn mixed_constraints_with_each_rule_on_and_off() {
    let (rng, switches) = (&mut Rng::with_seed(6), rule_switches());
    let feasible = (0..1_200).filter(|round| {
        let jobs = rng.usize(1..=4);
        let disabled = switches[round % switches.len()].clone();
        check(
            &Case::mixed(rng, Extent { jobs, ..SMALL }),
            rng,
            &Options { disabled, ..Options::new() },
        )
    });
    assert!((400..1_100).contains(&feasible.count()));
}
