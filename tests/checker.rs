//! The independent checker refuses each kind of fault, one step past what it accepts.

use snugpack::{
    ErrorKind, Number, Placement, Problem, Rect, Sheet, SheetSize, Solution, objective, verify,
};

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

fn square(x: i64, y: i64) -> Placement {
    Placement { x, y: Some(y), width: 2, height: 2, rotated: false }
}

#[test]
fn each_sheet_is_judged_alone() {
    let mut problem = Problem::new();
    (0..2).for_each(|_| drop(problem.add(Rect::new(2, 2))));
    problem.add_sheet(Sheet::new(7, 7).with_cost(n(5))).unwrap();
    problem.add_sheet(Sheet::new(4, 4).with_cost(n(2)).with_count(1)).unwrap();
    problem.add_block(Rect::new(1, 1).with_x(n(5)).with_y(n(5))).unwrap();
    problem.set_trim(n(1)).unwrap();
    let judge = |sides: [i64; 2], second: (usize, Placement)| {
        let sheets = sides.map(|side| SheetSize { width: side, height: side }).to_vec();
        let solution = Solution::on_sheets(1, sheets, vec![(0, square(1, 1)), second]).unwrap();
        let cost = verify(&problem, &solution).and_then(|()| objective(&problem, &solution));
        cost.map_or_else(|error| error.to_string(), |cost| format!("costs {}", cost.unwrap()))
    };
    for (sides, second, expected) in [
        ([4, 7], (1, square(1, 1)), "costs 7"),
        ([7, 7], (1, square(3, 4)), "costs 10"),
        ([7, 7], (0, square(2, 2)), "overlap"),
        ([7, 7], (1, square(4, 4)), "block"),
        ([7, 4], (1, square(2, 1)), "the trim of sheet 1"),
        ([7, 4], (1, square(1, 0)), "the trim of sheet 1"),
        ([7, 4], (1, square(3, 1)), "outside sheet 1"),
        ([4, 4], (1, square(1, 1)), "more sheets of 4x4"),
        ([7, 5], (1, square(1, 1)), "more sheets of 5x5"),
    ] {
        let found = judge(sides, second);
        assert!(found.contains(expected), "{found:?} lacks {expected:?}");
    }
    assert!(
        verify(&problem, &Solution::new(1, 7, 7, vec![square(1, 1), square(3, 1)]).unwrap())
            .is_err()
    );
}

#[test]
fn a_subset_needs_what_it_comes_after_and_a_problem_that_selects() {
    let mut problem = Problem::new();
    (0..3).for_each(|_| drop(problem.add(Rect::new(2, 2))));
    problem.add_after(2, 1).unwrap();
    problem.set_width(n(4)).and(problem.set_height(n(2))).unwrap();
    let chosen = |first, second| {
        Solution::of_subset(1, 4, 2, vec![(first, square(0, 0)), (second, square(2, 0))]).unwrap()
    };
    assert!(verify(&problem, &chosen(1, 2)).is_err());
    problem.set_select(true);
    assert_eq!(verify(&problem, &chosen(1, 2)), Ok(()));
    assert_eq!(objective(&problem, &chosen(1, 2)), Ok(Some(n(8))));
    for (first, second) in [(0, 2), (2, 1), (0, 3)] {
        let error = verify(&problem, &chosen(first, second)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidPacking, "{error}");
    }
}

#[test]
fn a_free_side_must_be_a_power_of_two() {
    let mut problem = Problem::new();
    problem.add(Rect::new(1, 1)).unwrap();
    problem.set_power_of_two(true);
    problem.set_width(n(3)).unwrap();
    assert_eq!(fault(&problem, (6, 8), vec![square(0, 0)]), "none");
    assert!(fault(&problem, (6, 6), vec![square(0, 0)]).contains("power of two"));
}
