//! The independent checker refuses each kind of fault, one step past what it accepts.

use snugpack::{ErrorKind, Number, Placement, Problem, Rect, Solution, verify};

fn n(value: i64) -> Number {
    value.into()
}

/// Three rectangles in a 7 x 6 box, in halves, with every constraint just met.
fn valid() -> (Problem, Vec<Placement>) {
    let mut problem = Problem::new();
    problem.add(Rect::new(3, 2).with_x(n(0)).with_y(n(0)).with_name("pin")).unwrap();
    problem
        .add(Rect::new(2, 3).with_release(n(4)).with_deadline(n(7)).with_rotation(true))
        .unwrap();
    problem.add(Rect::new(4, 3).with_align(Number::fraction(3, 2).unwrap())).unwrap();
    problem.add_after(2, 0).unwrap();
    problem.set_gap(n(1)).unwrap();
    problem.set_max_width(n(7)).unwrap();
    problem.set_max_aspect(Number::fraction(7, 6).unwrap()).unwrap();
    let at = |x, y, width, height, rotated| Placement { x, y: Some(y), width, height, rotated };
    (problem, vec![at(0, 0, 6, 4, false), at(8, 0, 6, 4, true), at(6, 6, 8, 6, false)])
}

fn fault(problem: &Problem, (width, height): (i64, i64), placements: Vec<Placement>) -> String {
    let verdict = verify(problem, &Solution::new(2, width, height, placements).unwrap());
    verdict.err().map_or("none".into(), |error| {
        assert_eq!(error.kind(), ErrorKind::InvalidPacking);
        error.to_string()
    })
}

#[test]
fn each_wrong_placement_is_named() {
    type Change = fn(&mut Vec<Placement>);
    let changes: [(Change, &str); 13] = [
        (|_| {}, "none"),
        (|at| at.truncate(2), "2 placements for 3"),
        (|at| at[0].x = 1, "\"pin\" has x 0.5"),
        (|at| at[0].y = Some(1), "\"pin\" has y 0.5"),
        (|at| at[0].y = None, "has no y"),
        (|at| at[0].rotated = true, "may not rotate"),
        (|at| at[1].rotated = false, "placed as 3x2, not 2x3"),
        (|at| at[1].x = 7, "before its release"),
        (|at| at[1].y = Some(-1), "outside the box"),
        (|at| at[1].y = Some(1), "closer than the gap"),
        (|at| at[2].x = 7, "outside the box"),
        (|at| at[2].x = 5, "starts before"),
        (|at| at[2].y = Some(5), "not a multiple of 1.5"),
    ];
    for (change, expected) in changes {
        let (problem, mut placements) = valid();
        change(&mut placements);
        let found = fault(&problem, (14, 12), placements);
        assert!(found.contains(expected), "{found:?} lacks {expected:?}");
    }
}

#[test]
fn each_wrong_box_is_named() {
    let (mut problem, placements) = valid();
    let check = |problem: &Problem, size, expected: &str| {
        let found = fault(problem, size, placements.clone());
        assert!(found.contains(expected), "{found:?} lacks {expected:?}");
    };
    check(&problem, (15, 13), "past its maximum of 7");
    check(&problem, (14, 17), "aspect ratio");
    problem.set_max_aspect(None).unwrap();
    problem.set_height(n(6)).unwrap();
    check(&problem, (14, 13), "height is 6.5, not 6");
    problem
        .replace(1, problem.rects()[1].clone().with_deadline(Number::fraction(13, 2).unwrap()))
        .unwrap();
    check(&problem, (14, 12), "past its deadline");
}

#[test]
fn overlap_and_load_are_judged_as_by_every_pair() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut verdicts = [0; 2];
    for case in 0..4000 {
        let (mut problem, mut placed) = (Problem::new(), Vec::new());
        problem.set_cumulative(case % 2 == 0);
        for _ in 0..if case % 2 == 0 { 7 } else { 3 } {
            let (width, height) = (rng.i64(1..=3), rng.i64(1..=3));
            let (x, y) = (rng.i64(0..=6 - width), Some(rng.i64(0..=6 - height)));
            problem.add(Rect::new(width, height)).unwrap();
            placed.push(Placement { x, y, width, height, rotated: false });
        }
        let over = |x| placed.iter().filter(move |at| (at.x..at.x + at.width).contains(&x));
        let holds = |x| {
            let covers =
                |y| over(x).filter(|at| (0..at.height).contains(&(y - at.y.unwrap()))).count();
            if case % 2 == 0 {
                over(x).map(|at| at.height).sum::<i64>() <= 6
            } else {
                (0..6).all(|y| covers(y) <= 1)
            }
        };
        let expected = (0..6).all(holds);
        verdicts[usize::from(expected)] += 1;
        assert_eq!(
            verify(&problem, &Solution::new(1, 6, 6, placed).unwrap()).is_ok(),
            expected,
            "case {case}"
        );
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}
