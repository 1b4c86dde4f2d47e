//! Checkpoints and work units change no answer, however a search is cut up.

use super::constrained;
use super::random::{self, cases};
use crate::{
    Checkpoint, Enumerate, ErrorKind, Listener, Minimize, Number, Options, Outcome, Problem, Rect,
    Solution, Status, StopReason, Strategy, solve, solve_with, split,
};
use fastrand::Rng;
use std::ops::ControlFlow;
use std::time::Duration;

/// A problem that takes some search, and how to solve it.
fn case(seed: u64) -> (Problem, Options) {
    let mut rng = Rng::with_seed(seed);
    let is_listed = seed.is_multiple_of(3);
    let (unit, count) = (rng.choice([1, 1, 1, 1000]).unwrap(), rng.usize(7..=9));
    let mut problem =
        random::problem_of((0..if is_listed { count - 3 } else { count }).map(|_| {
            let [w, h] =
                [(); 2].map(|()| Number::fraction(rng.i128(2 * unit..=14 * unit), 3).unwrap());
            Rect::new(w, h).with_rotation(rng.u8(..4) == 0)
        }));
    let side = Number::from(if is_listed { 5 } else { 8 });
    match rng.u8(..8) {
        _ if unit > 1 => {}
        0 => problem.set_width(side).unwrap(),
        1 => problem.set_max_aspect(Number::fraction(5, 4).unwrap()).unwrap(),
        2 => problem.set_gap(Number::fraction(1, 3).unwrap()).unwrap(),
        3 if !is_listed => {
            (problem.set_height(side), problem.set_width(Number::from(9))).1.unwrap()
        }
        4 => problem = constrained::any_problem(&mut rng),
        5 | 6 if !is_listed => problem = super::jobs::case::Case::draw(&mut rng, 7).problem(),
        _ => {}
    }
    let off = [&[][..], &["heuristic"], &["heuristic", "sweep", "learning"]][rng.usize(..3)];
    let strategy = if unit == 1 && rng.u8(..4) == 0 { Strategy::Paper } else { Strategy::Auto };
    let enumerate = if is_listed { Enumerate::Packings } else { Enumerate::Boxes };
    let options = if seed % 4 == 1 { random::across_without(off) } else { random::without(off) };
    (problem, options.with_strategy(strategy).with_enumerate(enumerate))
}

/// A question of sheets or of a subset that takes some search, and how to solve it.
fn parts_case(seed: u64) -> (Problem, Options) {
    let case = super::parts::case::Case::draw(&mut Rng::with_seed(seed), 9 + seed as usize % 3, 30);
    (case.problem(), random::without(&["heuristic"][..usize::from(!seed.is_multiple_of(3))]))
}

/// `count` cases of one box, a third as many of parts and a sixth as many with alignments, each with its seed.
pub(super) fn every_case(count: u64) -> impl Iterator<Item = (u64, (Problem, Options))> {
    let parts = (0..cases(count / 3)).map(|seed| (seed, parts_case(seed)));
    let aligned = (0..cases(count / 6)).map(|seed| (seed, super::aligned::any_case(seed)));
    (0..cases(count)).map(|seed| (seed, case(seed))).chain(parts).chain(aligned)
}

/// Whether the bounds of `outcome` leave room for the optimum, if there is one.
pub(super) fn allows(outcome: &Outcome, optimum: Option<Number>) -> bool {
    optimum.is_none_or(|optimum| {
        outcome.lower_bound() <= Some(optimum)
            && outcome.upper_bound().is_none_or(|it| it >= optimum)
    })
}

/// Keeps the packings of a listing, and the checkpoints that come at intervals.
#[derive(Default)]
pub(super) struct Heard(pub Vec<Solution>, Vec<Checkpoint>);

impl Listener for Heard {
    fn on_solution(&mut self, solution: &Solution) -> ControlFlow<()> {
        self.0.push(solution.clone());
        ControlFlow::Continue(())
    }

    fn on_checkpoint(&mut self, checkpoint: &Checkpoint) -> ControlFlow<()> {
        self.1.push(checkpoint.clone());
        ControlFlow::Continue(())
    }
}

type Summary = (Status, StopReason, Vec<(Number, Number)>, Option<Number>, Vec<String>);

/// The sides of each solution, unless the objective is a sum: its optimum need not have just one box.
pub(super) fn answer_boxes(outcome: &Outcome) -> Vec<(Number, Number)> {
    let problem = outcome.checkpoint().problem();
    let is_box = problem.minimize() == Minimize::Box && problem.sheets().is_empty();
    let solutions = outcome.solutions().iter().filter(|_| is_box);
    solutions.map(|it| (it.number(it.width()), it.number(it.height()))).collect()
}

fn summary(outcome: &Outcome, options: &Options, heard: Heard) -> Summary {
    let listed = heard.0.iter().filter(|_| options.enumerate == Enumerate::Packings);
    let mut packings: Vec<_> = listed.map(|solution| format!("{solution:?}")).collect();
    packings.sort();
    let bound = outcome.lower_bound().or(outcome.upper_bound());
    (outcome.status(), outcome.stop_reason(), answer_boxes(outcome), bound, packings)
}

fn whole(problem: &Problem, options: &Options) -> Summary {
    let mut heard = Heard::default();
    summary(&solve_with(problem, options, &mut heard).unwrap(), options, heard)
}

pub(super) fn stored(checkpoint: &Checkpoint) -> Checkpoint {
    let bytes = checkpoint.to_bytes();
    let read = Checkpoint::from_bytes(&bytes).unwrap();
    assert_eq!(read.to_bytes(), bytes);
    read
}

#[test]
fn a_search_in_pieces_gives_the_same_answer() {
    let mut pieces = 0;
    for (seed, (problem, options)) in every_case(150) {
        let (expected, mut rng) = (whole(&problem, &options), Rng::with_seed(seed));
        let (mut heard, mut from) = (Heard::default(), None);
        let outcome = loop {
            let kernel = rng.choice(Vec::from_iter(crate::base::kernel::available()));
            let piece = Options { kernel, ..options.clone() }.with_threads(rng.usize(1..=2));
            let piece = piece.with_checkpoint(from).with_node_limit(1 << rng.u32(..15));
            let outcome = solve_with(&problem, &piece, &mut heard).unwrap();
            assert!(allows(&outcome, expected.3), "seed {seed}");
            if outcome.stop_reason() == StopReason::Complete {
                break outcome;
            }
            from = Some(stored(outcome.checkpoint()));
            pieces += 1;
        };
        assert_eq!(summary(&outcome, &options, heard), expected, "seed {seed}");
    }
    assert!(pieces > 500, "{pieces}");
}

#[test]
fn a_checkpoint_taken_while_threads_run_misses_nothing() {
    for (seed, (problem, options)) in every_case(60).filter(|case| case.0 % 3 > 0) {
        let mut heard = Heard::default();
        let saving = options.clone().with_threads(3).with_checkpoint_interval(Duration::ZERO);
        solve_with(&problem, &saving, &mut heard).unwrap();
        let expected = whole(&problem, &options);
        for checkpoint in heard.1.iter().step_by(heard.1.len() / 4 + 1) {
            let resumed = options.clone().with_checkpoint(stored(checkpoint));
            assert_eq!(whole(&problem, &resumed), expected, "seed {seed}");
        }
    }
}

#[test]
fn units_merge_in_any_order_and_none_may_be_missing() {
    let mut withheld = 0;
    for seed in 0..cases(150) {
        let (problem, options) = case(seed);
        let (mut rng, mut heard) = (Rng::with_seed(seed), Heard::default());
        let (mut from, mut results) = (None, Vec::new());
        let outcome = loop {
            let unit_time = Duration::from_micros(1 << rng.u32(4..14));
            let resumed = options.clone().with_checkpoint(from);
            let (outcome, units) = split(&problem, &resumed, rng.usize(1..9), unit_time).unwrap();
            let mut home = stored(outcome.checkpoint());
            if !home.missing_units().is_empty() {
                assert!(matches!(outcome.status(), Status::Feasible | Status::Unknown));
            }
            if outcome.stop_reason() != StopReason::Unfinished {
                break outcome;
            }
            assert!(!home.missing_units().is_empty(), "seed {seed}");
            for unit in units {
                let limit = rng.bool().then(|| 1 << rng.u32(..15));
                let part = Options::new().with_checkpoint(stored(&unit)).with_node_limit(limit);
                let result = solve_with(&problem, &part.with_threads(rng.usize(1..=2)), &mut heard);
                results.push(stored(result.unwrap().checkpoint()));
            }
            rng.shuffle(&mut results);
            let kept = usize::from(rng.bool());
            withheld += kept;
            for result in results.split_off(kept) {
                assert!(home.merge(&result).unwrap() && !home.merge(&result).unwrap());
            }
            let numbers: Vec<_> = results.iter().filter_map(Checkpoint::unit).collect();
            assert_eq!(home.missing_units(), numbers);
            from = Some(home);
        };
        let (expected, count) = (whole(&problem, &options), outcome.stats().solutions as usize);
        assert!(options.enumerate != Enumerate::Packings || count == expected.4.len());
        assert_eq!(summary(&outcome, &options, heard), expected, "seed {seed}");
    }
    assert!(withheld > 200, "{withheld}");
}

#[test]
fn a_unit_of_another_build_opens_and_proves_nothing() {
    let problem = random::problem(&Vec::from_iter((1..=19).map(|side| (side, side, false))));
    let (whole, units) = split(&problem, &Options::new(), 2, Duration::from_micros(100)).unwrap();
    let foreign = Checkpoint { position: None, ..units[0].clone() };
    let result = solve(&problem, &Options::new().with_checkpoint(foreign)).unwrap();
    assert!(result.detail().unwrap().contains("another build"));
    assert_eq!((result.status(), result.stats().nodes), (Status::Feasible, 0));
    let mut home = whole.checkpoint().clone();
    assert!(!home.merge(result.checkpoint()).unwrap() && home.missing_units().contains(&0));
}

#[test]
fn any_damage_and_any_other_problem_is_refused() {
    let (mut problem, options) = case(1);
    let outcome = solve(&problem, &options.clone().with_node_limit(50)).unwrap();
    let bytes = outcome.checkpoint().to_bytes();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        for damaged in [&changed, &bytes[..at]] {
            assert_eq!(
                Checkpoint::from_bytes(damaged).unwrap_err().kind(),
                ErrorKind::BadCheckpoint
            );
        }
    }
    let resumed = options.with_checkpoint(outcome.checkpoint().clone());
    let first = problem.rects()[0].clone();
    problem.replace(0, first.clone().with_name("50% \n é")).unwrap();
    let renamed = solve(&problem, &resumed).unwrap();
    assert_eq!(stored(renamed.checkpoint()).problem(), &problem);
    problem.replace(0, first.with_release(Number::from(1))).unwrap();
    assert_eq!(solve(&problem, &resumed).unwrap_err().kind(), ErrorKind::BadCheckpoint);
}
