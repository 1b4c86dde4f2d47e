//! What is refused, what an infeasible problem says of itself, and what the checker rejects.

use crate::{
    Choice, ErrorKind, Hint, Link, LinkKind, Minimize, Number, Options, Placement, Problem, Rect,
    Resource, Sheet, Solution, Status, objective, solve, verify,
};

fn number(value: i64) -> Option<Number> {
    Some(value.into())
}

/// Two machines, two pools of 2 and 3, a budget of 4, and these jobs.
fn problem(jobs: &[Rect]) -> Problem {
    let mut problem = Problem::new();
    for (name, capacity) in [("a", 2), ("b", 3)] {
        problem.add_machine(name).unwrap();
        problem.add_pool(Resource::new(capacity).with_name(name)).unwrap();
    }
    problem.add_budget(Resource::new(4).with_name("fuel")).unwrap();
    jobs.iter().for_each(|job| _ = problem.add(job.clone()).unwrap());
    problem
}

#[test]
fn a_bad_job_is_refused_by_name_and_changes_nothing() {
    let (mut problem, job) = (problem(&[]), Rect::new(1, 1).with_name("j"));
    let hint = Hint::new(0.into(), None, false);
    let many = (0..crate::MAX_MODES).fold(job.clone(), |job, _| job.with_mode(Rect::new(1, 1)));
    for (bad, kind, message) in [
        (job.clone().with_machines([2]), ErrorKind::BadIndex, r#"rectangle "j" names machine 2"#),
        (job.clone().with_pools([0, 7]), ErrorKind::BadIndex, "names pool 7"),
        (job.clone().with_amount(1, 1), ErrorKind::BadIndex, "names budget 1"),
        (job.clone().with_amount(0, -1), ErrorKind::InvalidValue, r#"uses of budget "fuel" is -1"#),
        (
            job.clone().with_hint(hint.with_choice(Some(1), None, None)),
            ErrorKind::BadIndex,
            "names mode 1",
        ),
        (
            job.clone().with_mode(Rect::new(0, 1)),
            ErrorKind::InvalidValue,
            r#"the width of mode 1 of rectangle "j""#,
        ),
        (
            job.clone().with_mode(Rect::new(1, 1).with_release(number(1))),
            ErrorKind::InvalidValue,
            "its own release",
        ),
        (job.clone().with_drain(true), ErrorKind::InvalidValue, "is no block"),
        (many, ErrorKind::TooLarge, "more than 1000 modes"),
    ] {
        let error = problem.add(bad).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(message), "{error}");
    }
    assert_eq!(problem, self::problem(&[]));
    problem.add(job.with_pools([1])).unwrap();
    assert_eq!(
        problem.add_link(Link::new(0, 1, LinkKind::StartStart)).unwrap_err().kind(),
        ErrorKind::BadIndex
    );
    assert_eq!(
        problem.clear_pools().unwrap_err().to_string(),
        r#"rectangle "j" still names a pool"#
    );
}

#[test]
fn what_would_be_ignored_is_refused() {
    type Change = fn(&mut Problem);
    let (job, pinned) = (Rect::new(1, 1), Rect::new(2, 1).with_x(number(0)));
    let drain: Change =
        |it| _ = it.add_block(Rect::new(5, 1).with_x(number(0)).with_y(number(0)).with_drain(true));
    let cases: [(Rect, Change, &str); 8] = [
        (job.clone(), |it| it.set_move_cost(number(1)).unwrap(), "a move cost needs a sum"),
        (
            job.clone().with_skip_cost(number(1)),
            |it| it.set_minimize(Minimize::MaxWait),
            "has a skip cost",
        ),
        (job.clone().with_mode(job.clone().with_mode_cost(number(1))), |_| {}, "has a mode cost"),
        (
            job.clone().with_late_weight(number(1)),
            |it| it.set_minimize(Minimize::Tardiness),
            "has a late weight",
        ),
        (
            job.clone().with_min_y(number(1)),
            |it| it.set_cumulative(true),
            "cumulative mode has no y",
        ),
        (
            job.clone(),
            |it| it.set_height(number(3)).unwrap(),
            "pools cannot be combined with a height",
        ),
        (job, |it| _ = it.add_sheet(Sheet::new(5, 5)), "sheets cannot be combined with machines"),
        (pinned, drain, "cannot have a choice of pools"),
    ];
    for (job, change, message) in cases {
        let mut problem = problem(&[job]);
        change(&mut problem);
        let error = solve(&problem, &Options::new()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Conflict && error.to_string().contains(message),
            "{error}"
        );
    }
}

#[test]
fn an_infeasible_problem_names_its_cause() {
    let job = Rect::new(2, 1);
    let detail = |jobs: &[Rect], links: &[Link]| {
        let mut problem = problem(jobs);
        links.iter().for_each(|&link| problem.add_link(link).unwrap());
        let outcome = solve(&problem, &Options::new()).unwrap();
        assert_eq!(outcome.status(), Status::Infeasible);
        outcome.detail().unwrap().to_owned()
    };
    assert!(detail(&[Rect::new(1, 4)], &[]).starts_with("rectangle 0 has no mode that fits"));
    assert!(
        detail(&[job.clone().with_amount(0, 3), job.clone().with_amount(0, 2)], &[])
            .contains(r#"budget "fuel""#)
    );
    let links = [
        Link::new(0, 1, LinkKind::FinishStart),
        Link::new(0, 1, LinkKind::StartStart).with_max(number(1)),
    ];
    assert!(detail(&[job.clone(), job], &links).ends_with("form a cycle that cannot hold"));
}

#[test]
fn the_checker_rejects_each_kind_of_wrong_choice() {
    let first = Rect::new(2, 2)
        .with_machines([0])
        .with_amount(0, 3)
        .with_mode(Rect::new(2, 3).with_pools([1]));
    let second = Rect::new(2, 2).with_machines([0, 1]).with_mode(Rect::new(2, 2).with_amount(0, 2));
    let mut problem = problem(&[first, second.with_max_y(number(2)).with_skip_cost(number(7))]);
    problem.add_link(Link::new(0, 1, LinkKind::StartStart).with_max(number(1))).unwrap();
    problem.set_minimize(Minimize::Wait);
    let at = |x, y, height| Placement { x, y: Some(y), width: 2, height, rotated: false };
    let (a, b) = (Choice::new(0, Some(0), Some(0)), Choice::new(0, Some(1), Some(1)));
    let fault = |places: [Placement; 2], choices: [Choice; 2]| {
        let solution = Solution::new(1, 9, 3, places.to_vec())
            .unwrap()
            .with_choices(choices.to_vec())
            .unwrap();
        verify(&problem, &solution).err().map(|error| error.to_string())
    };
    let both = [at(0, 0, 2), at(1, 0, 2)];
    assert_eq!(fault(both, [a, b]), None);
    for (places, choices, message) in [
        (both, [a, Choice::new(2, None, Some(1))], "has no mode 2"),
        (both, [Choice::new(0, Some(1), Some(0)), b], "on no machine that it may use"),
        (both, [a, Choice::new(0, Some(1), None)], "in no pool that it may use"),
        (both, [a, Choice::new(0, Some(0), Some(1))], r#"past the capacity of machine "a""#),
        (both, [a, Choice::new(0, Some(1), Some(0))], "overlaps"),
        (both, [a, Choice::new(1, None, Some(1))], r#"takes budget "fuel" past its total"#),
        ([at(0, 1, 2), both[1]], [a, b], "outside its pool"),
        ([both[0], at(1, 1, 2)], [a, b], "past its greatest y"),
        ([both[0], at(2, 0, 2)], [a, b], "has the lag 2, past its greatest of 1"),
        ([at(2, 0, 2), both[1]], [a, b], "has the lag -1, below its least of 0"),
    ] {
        let fault = fault(places, choices);
        assert!(
            fault.as_ref().is_some_and(|fault| fault.contains(message)),
            "{fault:?} for {message}"
        );
    }
    let only = |job, choice| {
        Solution::of_subset(1, 9, 3, vec![(job, both[1])])
            .unwrap()
            .with_choices(vec![choice])
            .unwrap()
    };
    assert!(verify(&problem, &only(1, b)).unwrap_err().to_string().contains("has no skip cost"));
    assert_eq!(
        (verify(&problem, &only(0, a)), objective(&problem, &only(0, a))),
        (Ok(()), Ok(number(8)))
    );
}
