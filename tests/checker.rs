//! The independent checker refuses each kind of fault, one step past what it accepts.

use snugpack::{
    Cut, Direction, ErrorKind, Number, Offcut, Placement, Problem, Rect, Sheet, SheetSize,
    Solution, objective, verify,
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

/// A sheet of 12 x 12 with a trim and a kerf of 1. Its one strip has a 4 x 5 and a 3 x 3.
struct Sawn {
    problem: Problem,
    repeat: u64,
    row: usize,
    cuts: Vec<Cut>,
    offcuts: Vec<Offcut>,
}

impl Sawn {
    fn new() -> Self {
        let mut problem = Problem::new();
        problem.add(Rect::new(4, 5).with_copies(n(7))).unwrap();
        problem.add(Rect::new(3, 3).with_copies(n(7))).unwrap();
        for count in [7, 6] {
            problem.add_sheet(Sheet::new(12, 12).with_count(count)).unwrap();
        }
        problem.set_patterns(true);
        problem.set_gap(n(1)).and(problem.set_trim(n(1))).and(problem.set_stages(n(2))).unwrap();
        problem.set_min_offcut_height(n(4)).unwrap();
        let cut = |stage: u32, x, y, length| {
            let direction =
                if stage % 2 == 1 { Direction::Horizontal } else { Direction::Vertical };
            Cut { sheet: 0, stage, direction, x, y, length }
        };
        let cuts = vec![cut(1, 1, 6, 10), cut(2, 5, 1, 5), cut(2, 9, 1, 5), cut(3, 6, 4, 3)];
        let offcuts = vec![Offcut { sheet: 0, x: 1, y: 7, width: 10, height: 4 }];
        Self { problem, repeat: 7, row: 0, cuts, offcuts }
    }

    fn add_flaw(&mut self, x: i64, y: i64, row: i64) {
        self.problem
            .add_block(Rect::new(1, 1).with_x(n(x)).with_y(n(y)).with_sheet(n(row)))
            .unwrap();
    }

    fn fault(self) -> String {
        let at = |x, width, height| Placement { x, y: Some(1), width, height, rotated: false };
        let patterns = vec![(SheetSize { width: 12, height: 12 }, self.repeat)];
        let solution =
            Solution::in_patterns(1, patterns, vec![(0, 0, at(1, 4, 5)), (0, 1, at(6, 3, 3))])
                .and_then(|it| {
                    it.with_stock(vec![self.row])?.with_cuts(self.cuts)?.with_offcuts(self.offcuts)
                });
        solution
            .and_then(|it| verify(&self.problem, &it))
            .map_or_else(|error| error.to_string(), |()| "none".into())
    }
}

#[test]
fn each_wrong_cut_offcut_and_repeat_is_named() {
    type Change = fn(&mut Sawn);
    let changes: [(Change, &str); 29] = [
        (|_| {}, "none"),
        (|it| it.cuts.clear(), "rectangle 0 is not a piece of its own"),
        (|it| it.cuts.truncate(3), "rectangle 1 is not a piece of its own"),
        (|it| it.cuts.swap(0, 1), "cut 0 does not run right across"),
        (|it| it.cuts.swap(1, 2), "none"),
        (|it| it.cuts[0].length = 9, "cut 0 does not run right across"),
        (|it| it.cuts[2].x = 11, "cut 2 does not run right across"),
        (|it| it.cuts[2].x = i64::MIN, "cut 2 does not run right across"),
        (|it| it.cuts[1].x = 4, "cut 3 does not run right across"),
        (|it| it.cuts[3].y = 3, "rectangle 1 is not a piece of its own"),
        (|it| it.cuts[3].sheet = 1, "there is no sheet 1"),
        (|it| it.cuts[0].stage = 0, "stages count from 1"),
        (|it| it.cuts[3].stage = 1, "its piece comes from stage 2"),
        (|it| it.cuts[3].stage = 2, "cut 3 is horizontal, but those of stage 2 are vertical"),
        (|it| it.cuts[3].stage = 5, "cut 3 has stage 5, but the last is 2"),
        (|it| it.problem.set_first_cut(Direction::Vertical), "cut 0 is horizontal"),
        (|it| it.problem.set_exact(true), "cut 3 has stage 3, but the last is 2"),
        (|it| it.problem.set_stages(n(1)).unwrap(), "cut 2 is the second in its piece"),
        (
            |it| it.cuts.push(Cut { x: 10, length: 1, ..it.cuts[3] }),
            "must part one rectangle from waste",
        ),
        (|it| it.offcuts[0].height = 3, "offcut 0 is 10x3, but the least is 0x4"),
        (|it| it.offcuts[0].width = 9, "offcut 0 is not a piece that the cuts leave"),
        (|it| it.offcuts[0].width = 11, "offcut 0 reaches into the trim"),
        (|it| it.offcuts[0].y = 6, "closer than the gap"),
        (|it| it.add_flaw(5, 9, 0), "block 0 is closer than the gap to offcut 0"),
        (|it| it.add_flaw(2, 2, 0), "block 0 is closer than the gap to rectangle 0"),
        (|it| it.add_flaw(2, 2, 1), "none"),
        (|it| it.repeat = 6, "rectangle 0 is cut 6 times, not 7"),
        (|it| it.row = 1, "more sheets of 12x12 are used than are in stock"),
        (|it| it.row = 2, "the stock has no row 2"),
    ];
    for (change, words) in changes {
        let mut sawn = Sawn::new();
        change(&mut sawn);
        let fault = sawn.fault();
        assert!(fault.contains(words), "{fault}, not {words}");
    }
}

#[test]
fn a_cut_after_the_last_stage_may_not_part_two_rectangles() {
    let mut problem = Problem::new();
    for _ in 0..2 {
        problem.add(Rect::new(2, 2)).unwrap();
    }
    problem.set_first_cut(Direction::Horizontal);
    let at = |x| Placement { x, y: Some(0), width: 2, height: 2, rotated: false };
    let cut = Cut { sheet: 0, stage: 2, direction: Direction::Vertical, x: 2, y: 0, length: 2 };
    let solution =
        Solution::new(1, 4, 2, vec![at(0), at(2)]).unwrap().with_cuts(vec![cut]).unwrap();
    for (stages, is_valid) in [(1, false), (2, true)] {
        problem.set_stages(n(stages)).unwrap();
        assert_eq!(verify(&problem, &solution).is_ok(), is_valid);
    }
}
