//! Published answers that are quick to reach. They need the folder that `SNUGPACK_DATA` names.

use snugpack::{Number, Options, Problem, Rect, Status, Strategy, solve};
use std::io::Write;
use std::path::Path;

/// The rows of a table, without its header. `None` when there is no data.
fn rows(name: &str) -> Option<Vec<Vec<String>>> {
    let Some(folder) = std::env::var_os("SNUGPACK_DATA") else {
        // Unlike `eprintln`, this shows though the test passes.
        let _ = writeln!(std::io::stderr(), "skipped {name}: SNUGPACK_DATA is unset");
        return None;
    };
    let text = std::fs::read_to_string(Path::new(&folder).join(name)).unwrap();
    Some(text.lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect())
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
    for row in rows(name).unwrap() {
        problem.add(Rect::new(number(&row[0]), number(&row[1])).with_rotation(rotate)).unwrap();
    }
    problem
}

#[test]
fn the_papers_boxes() {
    for row in rows("paper.csv").unwrap_or_default() {
        let (name, n) = (row[0].as_str(), row[1].parse().unwrap());
        let (auto, paper) = match name {
            "squares" => (23, 19),
            "consecutive" => (22, 19),
            "equal-perimeter" => (21, 14),
            "double-perimeter" => (16, 11),
            _ => (13, 9),
        };
        let sides = |text: &str| text.split_once('x').map(|(h, w)| (number(w), number(h))).unwrap();
        let mut expected: Vec<_> = row[2].split(' ').map(sides).collect();
        expected.sort();
        for (strategy, most) in [(Strategy::Auto, auto), (Strategy::Paper, paper)] {
            if n <= most {
                let outcome =
                    solve(&family(name, n), &Options::new().with_strategy(strategy)).unwrap();
                let boxes =
                    outcome.solutions().iter().map(|s| (s.number(s.width()), s.number(s.height())));
                assert_eq!(
                    (outcome.status(), boxes.collect()),
                    (Status::Optimal, expected.clone()),
                    "{row:?}"
                );
            }
        }
    }
}

#[test]
fn clautiauxs_verdicts() {
    for row in rows("clautiaux.csv").unwrap_or_default() {
        let mut problem = file(&format!("clautiaux/{}.csv", row[0]), false);
        problem.set_width(number(&row[1])).unwrap();
        problem.set_height(number(&row[2])).unwrap();
        let expected = if row[3] == "feasible" { Status::Feasible } else { Status::Infeasible };
        assert_eq!(solve(&problem, &Options::new()).unwrap().status(), expected, "{row:?}");
    }
}

#[test]
fn no_strip_is_contradicted() {
    for row in rows("strip.csv").unwrap_or_default() {
        let mut problem = file(&format!("strip/{}.csv", row[0]), row[2] == "yes");
        problem.set_width(number(&row[1])).unwrap();
        let outcome = solve(&problem, &Options::new().with_node_limit(20_000)).unwrap();
        assert!(row[3].is_empty() || outcome.objective() >= Some(number(&row[3])), "{row:?}");
        assert!(row[4].is_empty() || outcome.lower_bound() <= Some(number(&row[4])), "{row:?}");
    }
}

#[test]
fn the_least_floorplans() {
    if rows("floorplans/hp.csv").is_some() {
        for (name, area) in [("apte", 46_924_848), ("xerox", 19_795_608), ("hp", 8_947_008)] {
            let outcome =
                solve(&file(&format!("floorplans/{name}.csv"), true), &Options::new()).unwrap();
            assert_eq!(
                (outcome.status(), outcome.objective()),
                (Status::Optimal, Some(area.into()))
            );
        }
    }
}
