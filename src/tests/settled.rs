//! No rectangle of an answer can slide left or down.

use super::random::{cases, problem_of};
use crate::{Number, Options, Placement, Problem, Rect, Sheet, Solution, solve};
use fastrand::Rng;

/// Whether each rectangle touches a wall, a block or another rectangle, on its left and below.
fn is_settled(problem: &Problem, solution: &Solution) -> bool {
    let whole = |number: Option<Number>| number.unwrap().numerator() as i64;
    let blocks = problem.blocks().iter();
    let blocks =
        blocks.map(|it| [it.x(), it.y(), it.width().into(), it.height().into()].map(whole));
    let sides = |at: &Placement| [at.x, at.y.unwrap(), at.width, at.height];
    solution.placed().all(|(i, at)| {
        let beside = solution.placed().filter(|it| solution.sheet_of(it.0) == solution.sheet_of(i));
        let (own, others) = (sides(at), beside.map(|it| sides(it.1)).chain(blocks.clone()));
        [(0, 1), (1, 0)].into_iter().all(|(along, across)| {
            let is_level = |it: &[i64; 4]| {
                it[across] < own[across] + own[across + 2]
                    && own[across] < it[across] + it[across + 2]
            };
            let mut level = others.clone().filter(is_level);
            own[along] == 0 || level.any(|it| it[along] + it[along + 2] == own[along])
        })
    })
}

#[test]
fn every_goal_settles_its_rectangles() {
    for seed in 0..cases(300) {
        let (rng, count) = (&mut Rng::with_seed(seed), if seed % 7 == 0 { 80 } else { 7 });
        let mut problem = problem_of((0..count).map(|_| {
            Rect::new(rng.i64(1_000..9_000), rng.i64(1_000..9_000)).with_rotation(rng.bool())
        }));
        if rng.u8(..4) == 0 {
            let [x, y] = [(); 2].map(|()| Number::from(rng.i64(0..9_000)));
            problem.add_block(Rect::new(700, 900).with_x(x).with_y(y)).unwrap();
        }
        let side = Number::from(rng.i64(19_000..24_000));
        match seed % 5 {
            0 => problem.set_width(side),
            1 => problem.set_height(side),
            2 => problem.add_sheet(Sheet::new(side, 10_000)).map(drop),
            3 => problem.set_width(side).and(problem.set_height(Number::from(10_000))),
            _ => Ok(()),
        }
        .unwrap();
        problem.set_select(seed % 5 == 3);
        let outcome = solve(&problem, &Options::new().with_threads(1).with_node_limit(20)).unwrap();
        for solution in outcome.solutions() {
            assert!(is_settled(&problem, solution), "seed {seed}");
        }
    }
}
