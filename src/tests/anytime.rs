//! What a solve has to show when it stops early. Node limits on one thread make these repeatable.

use super::random::{self, cases, problem_of, turn};
use crate::base::kernel;
use crate::instance::{FAR, Instance, Objective, Question, Size};
use crate::{Hint, Number, Options, Problem, Rect, goals, solve};
use fastrand::Rng;
use std::sync::Arc;

fn within(problem: &Problem, nodes: u64) -> crate::Outcome {
    solve(problem, &random::without(&[]).with_node_limit(nodes)).unwrap()
}

#[test]
fn a_length_that_a_strip_reaches_is_found_when_it_is_given() {
    for seed in 0..cases(6) {
        let (mut rng, mut problem) = (Rng::with_seed(seed), Problem::new());
        for _ in 0..15 {
            let rect = Rect::new(rng.i64(100..400), rng.i64(200..900)).with_rotation(seed % 3 == 0);
            for _ in 0..rng.usize(3..15) {
                let release = (seed % 3 == 2).then(|| Number::from(rng.i64(0..5_000)));
                problem.add(rect.clone().with_release(release)).unwrap();
            }
        }
        problem.set_height(Number::from(1_300)).unwrap();
        let length = within(&problem, 2_000).objective();
        let mut limited = problem.clone();
        limited.set_max_width(length).unwrap();
        problem.set_width(length).unwrap();
        for given in [problem, limited] {
            assert_eq!(within(&given, 3_000_000).solutions().len(), 1, "seed {seed}");
        }
    }
}

/// The proof comes at a query that it has given up by halves, and never gives up the least length.
#[test]
fn a_query_that_is_too_hard_does_not_hold_the_bound_back() {
    let instance = Arc::new(Instance::plain(random::items(&Vec::from_iter(
        (0..30).map(|i| (100 + 7 * i, 300 - 3 * i, false)),
    ))));
    let context = random::context(&instance, kernel::chosen().unwrap(), &[]);
    let objective = Objective::new(Question::LeastHeight, Size::new(1_000, FAR));
    let mut goal = goals::goal(&context, objective, &mut turn(0)).unwrap();
    let (first_hard, mut asked) = (goal.frontier().unwrap() + 39, 0);
    loop {
        let query = goal.next(&[], &[]).unwrap();
        asked += 1;
        if objective.cost_of(query) < first_hard {
            goal.refuted(query, None);
        } else if !goal.retreat(query) {
            break;
        }
    }
    assert!(goal.frontier() == Some(first_hard) && asked < 30, "{asked}");
}

fn many_rectangles() -> Problem {
    let mut rng = Rng::with_seed(1);
    problem_of((0..5_000).map(|_| Rect::new(rng.i64(10..100), rng.i64(10..100))))
}

/// The heuristics go first with so many, and would run for long before the first box is tested.
#[test]
fn a_node_limit_bounds_the_heuristics() {
    let outcome = solve(&many_rectangles(), &Options::new().with_threads(1).with_node_limit(1));
    let outcome = outcome.unwrap();
    assert_eq!((outcome.solutions().len(), outcome.stats().boxes_tested), (1, 0));
}

/// A limit of no nodes leaves only the ticks that any solve gets for a first answer.
#[test]
fn a_hint_does_not_cost_the_first_answer() {
    let mut problem = many_rectangles();
    let plain = within(&problem, 0).objective();
    let hinted = problem.rects()[0].clone().with_hint(Hint::new(40.into(), None, false));
    problem.replace(0, hinted).unwrap();
    assert!(plain.is_some() && within(&problem, 0).objective() == plain);
}
