//! Published answers that are quick to reach. The paper's instances are generated here. The others
//! come from the folder that `SNUGPACK_DATA` names.

use snugpack::{Number, Options, Problem, Rect, Status, Strategy, solve};
use std::path::Path;

/// The rows of a table in the folder of published instances, without its header.
fn rows(name: &str) -> Vec<Vec<String>> {
    let folder = std::env::var_os("SNUGPACK_DATA").expect("SNUGPACK_DATA should be set");
    let text = std::fs::read_to_string(Path::new(&folder).join(name)).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect()
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn family(name: &str, n: i128) -> Problem {
    let mut problem = Problem::new();
    for i in 1..=n {
        let ([w, h], denominators) = match name {
            "squares" => ([i, i], [1, 1]),
            "consecutive" => ([i, i + 1], [1, 1]),
            "equal-perimeter" => ([i, n + 1 - i], [1, 1]),
            "double-perimeter" => ([i, 2 * n - i], [1, 1]),
            _ => ([1, 1], [i, i + 1]),
        };
        let side = |top, bottom| Number::fraction(top, bottom).unwrap();
        let rect = Rect::new(side(w, denominators[0]), side(h, denominators[1]));
        problem.add(rect.with_rotation(name != "equal-perimeter")).unwrap();
    }
    problem
}

fn file(name: &str, rotate: bool) -> Problem {
    let mut problem = Problem::new();
    for row in rows(name) {
        problem.add(Rect::new(number(&row[0]), number(&row[1])).with_rotation(rotate)).unwrap();
    }
    problem
}

/// Checks a family against the tables of Huang and Korf (2013). Commas part the instances, which
/// have 1, 2, 3... rectangles, and a box is height x width. The paper's own strategy is slower, so
/// it stops at `most_for_paper` rectangles.
fn check_family(name: &str, most_for_paper: i128, table: &str) {
    for (n, boxes) in (1..).zip(table.split(',')) {
        let sides = |text: &str| text.split_once('x').map(|(h, w)| (number(w), number(h))).unwrap();
        let mut expected: Vec<_> = boxes.split_whitespace().map(sides).collect();
        expected.sort();
        let paper = (n <= most_for_paper).then_some(Strategy::Paper);
        for strategy in [Strategy::Auto].into_iter().chain(paper) {
            let outcome = solve(&family(name, n), &Options::new().with_strategy(strategy)).unwrap();
            let found =
                outcome.solutions().iter().map(|s| (s.number(s.width()), s.number(s.height())));
            assert_eq!(
                (outcome.status(), found.collect()),
                (Status::Optimal, expected.clone()),
                "{name} {n} under {strategy:?}"
            );
        }
    }
}

#[test]
fn the_papers_squares() {
    check_family(
        "squares",
        19,
        "1x1, 2x3, 3x5, 5x7, 5x12, 9x11, 7x22 11x14, 14x15, 15x20, 15x27, 19x27, 23x29, 22x38,
         23x45, 23x55, 27x56 28x54, 39x46, 31x69, 47x53, 34x85, 38x88, 39x98, 64x68",
    );
}

#[test]
fn the_papers_consecutive() {
    check_family(
        "consecutive",
        19,
        "1x2, 2x4, 4x5, 4x10 5x8, 5x14, 6x19, 12x14, 15x16, 14x24 16x21, 17x26, 22x26, 21x35,
         26x35, 28x40 32x35, 34x40, 32x51, 34x57, 30x76, 35x76 38x70, 35x88 44x70 55x56, 39x91,
         44x92",
    );
}

#[test]
fn the_papers_equal_perimeter() {
    check_family(
        "equal-perimeter",
        14,
        "1x1, 2x3, 3x4, 4x6, 6x7, 6x10, 8x11, 8x16, 11x16, 11x21, 14x21, 13x29, 16x29,
         15x38 19x30, 24x29, 23x36, 24x41, 24x48, 24x56 32x42, 37x42, 35x51",
    );
}

#[test]
fn the_papers_double_perimeter() {
    check_family(
        "double-perimeter",
        11,
        "1x1, 3x3, 3x8, 6x9, 6x17, 9x19, 13x20, 18x21, 13x41, 24x30, 29x33, 21x59, 38x41,
         17x114 38x51, 44x54, 30x96 40x72 45x64 48x60",
    );
}

#[test]
fn the_papers_high_precision() {
    check_family(
        "high-precision",
        9,
        "1/2x1, 1/2x4/3, 1/2x19/12, 1/2x5/3 5/6x1, 1/2x17/10, 1/2x107/60, 1/2x107/60,
         1/2x163/90, 1/2x163/90, 1/2x1817/990, 1/2x7367/3960, 1/2x67/36, 1/2x185/99",
    );
}

#[test]
#[cfg_attr(not(has_data), ignore = "SNUGPACK_DATA is unset")]
fn clautiauxs_verdicts() {
    for row in rows("clautiaux.csv") {
        let mut problem = file(&format!("clautiaux/{}.csv", row[0]), false);
        problem.set_width(number(&row[1])).unwrap();
        problem.set_height(number(&row[2])).unwrap();
        let expected = if row[3] == "feasible" { Status::Feasible } else { Status::Infeasible };
        assert_eq!(solve(&problem, &Options::new()).unwrap().status(), expected, "{row:?}");
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "SNUGPACK_DATA is unset")]
fn no_strip_is_contradicted() {
    for row in rows("strip.csv") {
        let mut problem = file(&format!("strip/{}.csv", row[0]), row[2] == "yes");
        problem.set_width(number(&row[1])).unwrap();
        let outcome = solve(&problem, &Options::new().with_node_limit(20_000)).unwrap();
        assert!(row[3].is_empty() || outcome.objective() >= Some(number(&row[3])), "{row:?}");
        assert!(row[4].is_empty() || outcome.lower_bound() <= Some(number(&row[4])), "{row:?}");
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "SNUGPACK_DATA is unset")]
fn the_least_floorplans() {
    for (name, area) in [("apte", 46_924_848), ("xerox", 19_795_608), ("hp", 8_947_008)] {
        let outcome =
            solve(&file(&format!("floorplans/{name}.csv"), true), &Options::new()).unwrap();
        assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, Some(area.into())));
    }
}
