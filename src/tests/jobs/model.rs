//! Editing, refusals, and the checker's view of what only a schedule has.

use super::case::Case;
use crate::tests::random::{at, cases, problem_of};
use crate::{
    Enumerate, ErrorKind, MAX_RESOURCES, Minimize, Options, Placement, Problem, Rect, Resource,
    Solution, solve, verify,
};
use fastrand::Rng;

#[test]
fn the_checker_accepts_what_brute_force_does_and_no_more() {
    let mut verdicts = [0; 2];
    for seed in 0..cases(6000) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case { unit: at(1), ..Case::draw(rng, 1 + seed as usize % 3) };
        let (problem, mut pinned) = (case.problem(), case.clone());
        let mut placements = Vec::new();
        for job in &mut pinned.jobs {
            let (x, y) = (*job.x.get_or_insert(rng.i64(0..7)), *job.y.get_or_insert(rng.i64(0..2)));
            placements.push(Placement {
                x,
                y: (!case.cumulative).then_some(y),
                width: job.w,
                height: job.h,
                rotated: false,
            });
        }
        let height = problem.height().map_or(0, |_| case.height);
        let solution = Solution::new(1, pinned.far(), height, placements).unwrap();
        let is_valid = pinned.least_cost().is_some();
        assert_eq!(verify(&problem, &solution).is_ok(), is_valid, "seed {seed}: {pinned:?}");
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 1500), "{verdicts:?}");
}

#[test]
fn removing_shifts_later_indices_and_drops_precedences() {
    let mut problem = problem_of((1..=5).map(|width| Rect::new(width, 1)));
    for (later, earlier) in [(1, 0), (2, 0), (4, 2), (4, 3)] {
        problem.add_after(later, earlier).unwrap();
    }
    let before = problem.clone();
    assert_eq!(problem.remove(&[1, 5]).unwrap_err().kind(), ErrorKind::BadIndex);
    assert_eq!(problem, before);
    problem.remove(&[3, 1, 3]).unwrap();
    assert_eq!(Vec::from_iter(problem.rects().iter().map(Rect::width)), [1, 3, 5].map(at));
    assert_eq!(Vec::from_iter(problem.precedences()), [(1, 0), (2, 1)]);
}

#[test]
fn a_bad_value_is_named_and_changes_nothing() {
    let mut problem = Problem::new();
    problem.add_resource(Resource::new(4).with_name("memory")).unwrap();
    let (before, job) = (problem.clone(), || Rect::job(1, 0).with_name("a"));
    for (result, words) in [
        (problem.add(Rect::new(1, 0)), "height of rectangle 0 is 0"),
        (problem.add(job().with_weight(at(-1))), r#"weight of rectangle "a" is -1"#),
        (problem.add(job().with_demand(0, -2)), r#"on resource "memory" is -2"#),
        (problem.add(job().with_demand(1, 2)), "there is no resource 1"),
        (problem.add_block(job()), r#"block "a" needs a fixed x"#),
        (
            problem.add_block(job().with_x(at(0)).with_due(at(1))),
            "cannot have a weight or a due date",
        ),
        (problem.add_resource(Resource::new(-1)), "capacity of resource 1 is -1"),
    ] {
        assert!(
            result.as_ref().is_err_and(|error| error.to_string().contains(words)),
            "{result:?}"
        );
    }
    assert_eq!(problem, before);
    let added = (0..100).take_while(|_| problem.add_resource(Resource::new(1)).is_ok()).count();
    assert_eq!(added + 1, MAX_RESOURCES);
}

#[test]
fn what_cannot_go_together_is_refused_by_name() {
    let job = || Rect::job(2, 1);
    for (rect, minimize, height, words) in [
        (job().with_weight(at(2)), Minimize::Box, Some(4), "has a weight"),
        (job().with_due(at(2)), Minimize::Wait, Some(4), "has a due date"),
        (job().with_rotation(true), Minimize::Wait, Some(4), "may rotate"),
        (Rect::job(0, 1).with_rotation(true), Minimize::Box, Some(4), "may rotate"),
        (job(), Minimize::Wait, None, "height must be given"),
        (job().with_weight(at(1 << 61)), Minimize::Wait, Some(4), "objective could overflow"),
        (Rect::job(0, 1), Minimize::Box, Some(4), "listing every packing is not supported"),
    ] {
        let mut problem = problem_of([Rect::new(3, 1), rect]);
        problem.set_minimize(minimize);
        problem.set_height(height.map(at)).unwrap();
        let error =
            solve(&problem, &Options::new().with_enumerate(Enumerate::Packings)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

/// Each resource then takes a word of its own in the heuristics' profile.
#[test]
fn the_most_resources_with_huge_capacities_are_all_kept() {
    let mut problem = Problem::new();
    let mut jobs = vec![Rect::job(1, 0); 3];
    for index in 0..MAX_RESOURCES {
        problem.add_resource(Resource::new(1i64 << 60)).unwrap();
        for (job, rect) in jobs.iter_mut().enumerate() {
            let share = if index + 1 == MAX_RESOURCES { 59 } else { 58 };
            *rect = rect.clone().with_demand(index, (1i64 << share) + job as i64);
        }
    }
    jobs.into_iter().for_each(|job| assert!(problem.add(job).is_ok()));
    assert_eq!(solve(&problem, &Options::new()).unwrap().objective(), Some(at(3)));
}

#[test]
fn a_rectangle_turns_to_get_past_a_flaw() {
    let mut problem = problem_of([Rect::new(2, 3).with_rotation(true)]);
    problem.add_block(Rect::new(9, 1).with_x(at(1)).with_y(at(2))).unwrap();
    problem.set_height(at(3)).unwrap();
    assert_eq!(solve(&problem, &Options::new()).unwrap().objective(), Some(at(3)));
}
