//! What the questions of sheets and of a subset say, and what they refuse.

use super::solves::optimum;
use crate::tests::random;
use crate::{Enumerate, ErrorKind, Number, Options, Problem, Rect, Sheet, Status, solve, split};
use std::time::Duration;

fn copies(count: usize, (w, h): (i64, i64), sheet: Sheet) -> Problem {
    let mut problem = random::problem(&vec![(w, h, true); count]);
    problem.add_sheet(sheet).unwrap();
    problem
}

#[test]
fn copies_do_not_multiply_the_search() {
    // A pinwheel of four is the most that a sheet holds.
    let outcome = solve(&copies(4_001, (3, 2), Sheet::new(5, 5)), &Options::new()).unwrap();
    assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, Some(1_001.into())));
    assert!(outcome.stats().boxes_tested < 10, "{:?}", outcome.stats());
}

#[test]
fn the_last_sheet_is_emptied() {
    let sides = [(6, 10), (4, 4), (4, 6), (7, 10), (3, 7), (3, 3), (2, 2)];
    let mut problem = random::problem(&sides.map(|(w, h)| (w, h, false)));
    problem.add_sheet(Sheet::new(10, 10)).unwrap();
    let outcome = solve(&problem, &Options::new()).unwrap();
    let last = Vec::from_iter((0..7).filter(|&i| outcome.solutions()[0].sheet_of(i) == Some(2)));
    assert_eq!(last, [6]);
    let at = outcome.solutions()[0].placements()[6];
    assert_eq!((at.x, at.y), (0, Some(0)));
}

#[test]
fn what_is_infeasible_is_named() {
    let detail = |problem: &Problem| {
        let outcome = solve(problem, &Options::new()).unwrap();
        assert_eq!(outcome.status(), Status::Infeasible);
        outcome.detail().unwrap().to_owned()
    };
    let mut problem = copies(3, (3, 3), Sheet::new(5, 5).with_count(2));
    assert!(detail(&problem).ends_with("it has only 2 of sheet 5x5"), "{}", detail(&problem));
    problem.add(Rect::new(6, 1).with_name("rail")).unwrap();
    assert!(
        detail(&problem).contains("\"rail\", of 6x1, fits on no sheet"),
        "{}",
        detail(&problem)
    );
    let mut flawed = copies(1, (3, 3), Sheet::new(5, 5));
    flawed.add_block(Rect::new(1, 1).with_x(Number::from(2)).with_y(Number::from(2))).unwrap();
    assert!(detail(&flawed).contains("fits on no sheet"));
}

#[test]
fn nothing_needs_no_sheet() {
    assert_eq!(optimum(&copies(0, (1, 1), Sheet::new(5, 5)), &Options::new()), Some(0.into()));
}

#[test]
fn what_does_not_combine_is_refused_by_name() {
    type Change = fn(&mut Problem);
    let changes: [(Change, &str); 6] = [
        (|it| it.set_width(Number::from(9)).unwrap(), "size of the box"),
        (|it| it.set_select(true), "select"),
        (|it| it.set_power_of_two(true), "power"),
        (|it| it.set_cumulative(true), "cumulative"),
        (|it| it.add_after(1, 0).unwrap(), "precedences"),
        (|it| drop(it.add(Rect::new(1, 1).with_value(Number::from(1)))), "value"),
    ];
    let sheets = copies(2, (1, 1), Sheet::new(5, 5));
    for (change, word) in changes {
        let mut problem = sheets.clone();
        change(&mut problem);
        let error = solve(&problem, &Options::new()).unwrap_err();
        assert!(error.kind() == ErrorKind::Conflict && error.to_string().contains(word), "{error}");
    }
    let listing = solve(&sheets, &Options::new().with_enumerate(Enumerate::Packings)).err();
    for error in [listing, split(&sheets, &Options::new(), 2, Duration::ZERO).err()] {
        assert!(error.unwrap().to_string().contains("sheets"));
    }
}

#[test]
fn the_largest_costs_and_values_are_exact() {
    let (side, huge) = ((1 << 58) - 1, |bits: u32| Number::ratio((1 << bits) - 1, 1));
    let mut problem = copies(3, (side, side - 1), Sheet::new(side, side).with_cost(huge(88)));
    problem.add_sheet(Sheet::new(side, side).with_count(1).with_cost(Number::from(1))).unwrap();
    assert_eq!(optimum(&problem, &Options::new()), Some(huge(89)));
    problem.add_sheet(Sheet::new(1, 1).with_cost(huge(95))).unwrap();
    assert_eq!(solve(&problem, &Options::new()).unwrap_err().kind(), ErrorKind::TooLarge);

    let rect = |(width, bits)| Rect::new(width, 1).with_value(huge(bits));
    let rects = random::problem_of([(2, 121), (2, 121), (3, 122)].map(rect));
    let mut problem = random::in_box(rects, 4, 1);
    problem.set_select(true);
    assert_eq!(optimum(&problem, &random::without(&["heuristic"])), Some(huge(122)));
}
