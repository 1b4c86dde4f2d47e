//! What cuts, offcuts, patterns and flawed stock give, and what they refuse.

use crate::tests::random::{self, at};
use crate::tests::resume::stored;
use crate::{
    Direction, Enumerate, ErrorKind, MAX_COPIES, MAX_KINDS, Minimize, Number, Offcut, Options,
    Outcome, Problem, Rect, Resource, Setting, Sheet, Status, solve, split, verify,
};
use std::time::Duration;

fn on_sheets(rects: impl IntoIterator<Item = Rect>, sheet: Sheet) -> Problem {
    let mut problem = random::problem_of(rects);
    problem.add_sheet(sheet).unwrap();
    problem
}

fn order(rows: &[(i64, i64, u64)], sheet: Sheet) -> Problem {
    let rects =
        rows.iter().map(|&(w, h, copies)| Rect::new(w, h).with_copies(Number::from(copies)));
    let mut problem = on_sheets(rects, sheet);
    problem.set_patterns(true);
    problem
}

fn solved(problem: &Problem) -> Outcome {
    let outcome = solve(problem, &Options::new()).unwrap();
    outcome.solutions().iter().for_each(|solution| verify(problem, solution).unwrap());
    outcome
}

fn flaw(x: i64, y: i64, row: i64) -> Rect {
    Rect::new(1, 1).with_x(at(x)).with_y(at(y)).with_sheet(at(row))
}

#[test]
fn the_most_copies_come_in_a_few_patterns_and_a_small_checkpoint() {
    for stages in [None, Some(at(3))] {
        let quarter = MAX_COPIES / 4;
        let rows = [(5, 5, quarter + 1), (10, 5, quarter), (5, 5, 2 * quarter - 1), (7, 7, 0)];
        let mut problem = order(&rows, Sheet::new(10, 10));
        problem.set_stages(stages).unwrap();
        let outcome = solved(&problem);
        let sheets = Number::from(MAX_COPIES / 16 * 5);
        assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, Some(sheets)));
        assert!(outcome.solutions()[0].sheets().len() <= 6);
        assert!(outcome.checkpoint().to_bytes().len() < 5_000);
        assert_eq!(stored(outcome.checkpoint()).proved.solutions, outcome.solutions());
    }
}

#[test]
fn an_empty_order_takes_no_sheet() {
    for rows in [&[][..], &[(9, 9, 0)]] {
        let mut problem = order(rows, Sheet::new(5, 5));
        problem.set_guillotine(true);
        let outcome = solved(&problem);
        assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, Some(at(0))));
    }
}

#[test]
fn a_pattern_is_shared_among_rows_of_one_size() {
    let mut problem = order(&[(4, 4, 1_000)], Sheet::new(5, 5).with_cost(at(3)));
    problem.add_sheet(Sheet::new(5, 5).with_count(400).with_cost(at(1))).unwrap();
    let outcome = solved(&problem);
    let best = &outcome.solutions()[0];
    let mut used =
        Vec::from_iter((0..best.sheets().len()).map(|it| (best.stock_of(it), best.repeat_of(it))));
    used.sort_unstable();
    assert_eq!(
        (used, outcome.objective()),
        (vec![(Some(0), 600), (Some(1), 400)], Some(at(2_200)))
    );
}

#[test]
fn a_flaw_lies_on_its_own_row_alone() {
    for is_guillotine in [false, true] {
        let mut problem =
            on_sheets(vec![Rect::new(9, 9).with_name("pane"); 2], Sheet::new(10, 10).with_count(1));
        problem.add_sheet(Sheet::new(10, 10).with_count(2)).unwrap();
        problem.set_guillotine(is_guillotine);
        problem.add_block(flaw(5, 5, 0)).unwrap();
        let outcome = solved(&problem);
        assert_eq!([0, 1].map(|sheet| outcome.solutions()[0].stock_of(sheet)), [Some(1); 2]);
        problem.add_block(flaw(4, 4, 1)).unwrap();
        let detail = solved(&problem).detail().unwrap().to_owned();
        assert!(detail.contains("\"pane\", of 9x9, fits on no sheet"), "{detail}");
    }
}

#[test]
fn offcuts_keep_the_kerf_and_the_trim_and_have_no_flaw() {
    for is_guillotine in [false, true] {
        let mut problem = on_sheets([Rect::new(60, 20)], Sheet::new(100, 80));
        problem.set_guillotine(is_guillotine);
        problem.set_gap(at(3)).and(problem.set_trim(at(5))).unwrap();
        problem.set_min_offcut_width(at(27)).and(problem.set_min_offcut_height(at(20))).unwrap();
        let offcuts = |problem: &Problem| solved(problem).solutions()[0].offcuts().to_vec();
        let above = Offcut { sheet: 0, x: 5, y: 28, width: 90, height: 47 };
        assert_eq!(
            offcuts(&problem),
            [above, Offcut { x: 68, y: 5, width: 27, height: 20, sheet: 0 }]
        );
        problem.set_min_offcut_width(Number::ratio(55, 2)).unwrap();
        assert_eq!(offcuts(&problem), [above]);
        problem.add_block(flaw(50, 50, 0)).unwrap();
        assert!(!offcuts(&problem).contains(&above));
    }
}

#[test]
fn a_box_that_is_stretched_or_rounded_is_cut_to_its_edges() {
    let mut problem = random::problem(&[(9, 1, false), (9, 2, false)]);
    problem.set_stages(at(2)).and(problem.set_gap(at(1))).unwrap();
    problem.set_max_aspect(Number::ratio(7, 5)).unwrap();
    assert_eq!(solved(&problem).objective(), Some(Number::ratio(9 * 9 * 5, 7)));
    problem.set_max_aspect(None).unwrap();
    problem.set_power_of_two(true);
    assert_eq!(solved(&problem).objective(), Some(at(16 * 4)));
}

#[test]
fn the_parts_that_no_saw_can_cut_together_are_named() {
    let mut problem = random::in_box(
        random::problem(&[(1, 1, false), (3, 2, true), (3, 2, true), (3, 2, true), (3, 2, true)]),
        5,
        5,
    );
    problem.set_guillotine(true);
    let outcome = solve(&problem, &Options::new().with_explain(true)).unwrap();
    assert_eq!(outcome.conflict().unwrap().rects, [1, 2, 3, 4]);
    problem.add(Rect::new(6, 1).with_name("rail")).unwrap();
    assert_eq!(solved(&problem).detail(), Some("rectangle \"rail\" does not fit the box"));
    problem.replace(5, Rect::new(3, 3).with_name("pane")).unwrap();
    problem.add_block(flaw(2, 2, 0).with_sheet(None)).unwrap();
    assert!(solved(&problem).detail().unwrap().contains("\"pane\" has no room in the box"));
}

#[test]
fn a_single_exact_stage_cuts_only_parts_that_span() {
    let mut problem = on_sheets(vec![Rect::new(2, 9).with_rotation(true); 3], Sheet::new(9, 5));
    problem.set_stages(at(1)).unwrap();
    problem.set_exact(true);
    assert_eq!(solved(&problem).objective(), Some(at(2)));
    problem.add_sheet(Sheet::new(10, 5)).unwrap();
    let error = solve(&problem, &Options::new()).unwrap_err();
    assert!(error.to_string().contains("rectangle 0 spans one size of sheet"), "{error}");
    problem.add(Rect::new(8, 1).with_name("short")).unwrap();
    let detail = solved(&problem).detail().unwrap().to_owned();
    assert!(detail.contains("\"short\"") && detail.ends_with("from edge to edge"), "{detail}");
    let outcome = solve(&problem, &Options::new().with_explain(true)).unwrap();
    assert_eq!(outcome.conflict().unwrap().rects, [3]);
}

#[test]
fn what_does_not_combine_is_refused_by_name() {
    type Change = fn(&mut Problem);
    fn add(problem: &mut Problem, rect: Rect) {
        problem.add(rect).unwrap();
    }
    let changes: [(Change, &str); 16] = [
        (
            |it| {
                it.set_exact(false);
                it.set_stages(at(1)).and(it.add_block(flaw(0, 0, 0).with_sheet(None))).unwrap();
            },
            "a single stage with a trimming cut cannot be combined with blocks",
        ),
        (|it| it.set_cumulative(true), "cuts cannot be combined with cumulative mode"),
        (|it| it.add_after(1, 0).unwrap(), "with precedences"),
        (|it| drop(it.add_resource(Resource::new(1))), "with further resources"),
        (|it| it.set_now(at(1)).unwrap(), "with a present time"),
        (|it| it.set_minimize(Minimize::Wait), "with an objective other than the box"),
        (|it| add(it, Rect::new(1, 1).with_mode(Rect::new(2, 2))), "with modes"),
        (
            |it| add(it, Rect::new(1, 1).with_hint(crate::Hint::new(at(0), None, false))),
            "with hints",
        ),
        (|it| add(it, Rect::new(1, 1).with_x(at(0))), "rectangle 2 has a fixed position"),
        (|it| add(it, Rect::new(1, 1).with_copies(at(2))), "copies, which needs patterns"),
        (|it| it.set_stages(at(1)).unwrap(), "a single exact stage needs sheets"),
        (|it| it.set_guillotine(false), "a first cut needs guillotine cuts"),
        (|it| (it.set_guillotine(false), it.set_first_cut(None)).1, "exact cutting needs"),
        (|it| it.set_patterns(true), "patterns need sheets"),
        (|it| it.set_min_offcut_height(at(1)).unwrap(), "a least offcut needs sheets"),
        (|it| drop(it.add_block(flaw(0, 0, 0))), "block 0 names a row of the stock that is not"),
    ];
    let mut sound = random::problem(&[(1, 2, false); 2]);
    sound.set_guillotine(true);
    sound.set_exact(true);
    sound.set_first_cut(Direction::Vertical);
    let refuses = |error: crate::Error, words: &str| {
        assert!(
            error.kind() == ErrorKind::Conflict && error.to_string().contains(words),
            "{error}"
        );
    };
    for (change, words) in changes {
        let mut problem = sound.clone();
        change(&mut problem);
        refuses(solve(&problem, &Options::new()).unwrap_err(), words);
    }
    for options in
        [Options::new().with_certificate(true), Options::new().with_enumerate(Enumerate::Packings)]
    {
        refuses(solve(&sound, &options).unwrap_err(), "with guillotine cuts");
    }
    refuses(
        split(&sound, &Options::new(), 2, Duration::from_secs(1)).unwrap_err(),
        "with guillotine cuts",
    );
}

#[test]
fn values_and_orders_past_their_limits_are_refused() {
    let mut problem = Problem::new();
    for (name, value) in [
        ("stages", at(0)),
        ("stages", at(1_001)),
        ("stages", Number::ratio(5, 2)),
        ("first_cut", at(3)),
    ] {
        assert!(Setting::named(name).unwrap().set(&mut problem, Some(value)).is_err());
    }
    for rect in [Rect::new(1, 1).with_copies(Number::ratio(1, 2)), flaw(0, 0, 0)] {
        assert_eq!(problem.add(rect).unwrap_err().kind(), ErrorKind::InvalidValue);
    }
    for (rows, side, words) in [
        (vec![(1, 1, MAX_COPIES), (1, 2, 1)], 9, "at most 1000000000000 copies"),
        (vec![(1, 1, 1); MAX_KINDS + 1], 9, "at most 10000 kinds"),
        (vec![(1, 1, 2_000_000)], 1_001, "a pattern holds at most 1000000 parts"),
        (vec![(1 << 30, 1 << 30, MAX_COPIES)], 1 << 30, "the sum of all sides"),
    ] {
        let error = solve(&order(&rows, Sheet::new(side, side)), &Options::new()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::TooLarge && error.to_string().contains(words),
            "{error}"
        );
    }
}
