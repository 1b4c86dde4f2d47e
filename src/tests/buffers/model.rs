//! What a problem of buffers refuses, and what the checker accepts.

use super::brute::Place;
use super::case::{Case, HIGHEST};
use crate::tests::jobs::seeds;
use crate::tests::random::{at, problem_of};
use crate::{
    Choice, ErrorKind, LifetimeGap, Minimize, Options, Placement, Problem, Rect, Resource,
    Solution, Status, solve, verify,
};
use fastrand::Rng;

fn buffer(name: &str, lower: i64, upper: i64, size: i64) -> Rect {
    Rect::new(upper - lower, size).with_x(at(lower)).with_name(name)
}

fn solution(case: &Case, places: &[Place]) -> Solution {
    let placed = case.buffers.iter().zip(places).enumerate().filter_map(|(i, (it, place))| {
        let (x, width, height) = (it.lower, it.upper - it.lower, it.size);
        Some((i, Placement { x, y: Some(place.as_ref()?.1), width, height, rotated: false }))
    });
    let height = case.capacities.iter().map(|top| top.unwrap_or(HIGHEST)).max().unwrap();
    let solution = Solution::of_subset(1, case.moments(), height, placed.collect()).unwrap();
    let pools =
        places.iter().flatten().map(|it| Choice::new(0, None, case.has_pools.then_some(it.0)));
    solution.with_choices(pools.collect()).unwrap()
}

#[test]
fn the_checker_accepts_just_the_places_that_brute_force_allows() {
    let mut verdicts = [0; 2];
    for seed in seeds(4_000) {
        let mut rng = Rng::with_seed(seed);
        let case = Case { byte: at(1), ..Case::draw(&mut rng, 5, 6) };
        // Every place is allowed, but perhaps for one.
        let (mut places, mut is_valid, careless) = (Vec::new(), true, rng.usize(..7));
        for (index, buffer) in case.buffers.iter().enumerate() {
            let mut draw =
                || Some((rng.usize(..case.capacities.len()), rng.i64(0..=9 * buffer.size.min(1))));
            let tries = std::iter::repeat_with(&mut draw).take(40).chain([None]);
            let place = tries
                .into_iter()
                .find(|&it| index == careless || case.allows(&places, it))
                .flatten();
            is_valid &= case.allows(&places, place);
            places.push(place);
        }
        let verdict = verify(&case.problem(), &solution(&case, &places));
        assert_eq!(verdict.is_ok(), is_valid, "seed {seed}: {verdict:?} {places:?} {case:?}");
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn two_buffers_may_not_change_their_order() {
    let gap = |start, low, high| LifetimeGap::new(start, start + 1).with_kept(low, high);
    let mut problem = problem_of([
        buffer("a", 0, 2, 2).with_gaps([gap(0, 0, 1), gap(1, 1, 2)]),
        buffer("b", 0, 2, 2).with_gaps([gap(0, 1, 2), gap(1, 0, 1)]),
    ]);
    problem.set_width(at(2)).unwrap();
    let at_0 = Placement { x: 0, y: Some(0), width: 2, height: 2, rotated: false };
    let error = verify(&problem, &Solution::new(1, 2, 2, vec![at_0; 2]).unwrap()).unwrap_err();
    assert!(error.to_string().ends_with("at one time, and not at another"), "{error}");
    assert_eq!(solve(&problem, &Options::new()).unwrap().objective(), Some(at(4)));
}

#[test]
fn a_bad_gap_is_refused_with_the_name_of_its_buffer() {
    let (whole, gap) = (buffer("a", 2, 9, 8), LifetimeGap::new);
    for (rect, fault) in [
        (whole.clone().with_gaps([gap(1, 3)]), "reaches outside its lifetime"),
        (whole.clone().with_gaps([gap(8, 10)]), "reaches outside its lifetime"),
        (whole.clone().with_gaps([gap(4, 4)]), "does not end after it starts"),
        (whole.clone().with_gaps([gap(5, 7), gap(3, 6)]), "overlaps another"),
        (whole.clone().with_gaps([gap(3, 4).with_kept(2, 9)]), "which are no part of its 8"),
        (whole.with_x(None).with_gaps([gap(3, 4)]), "needs a fixed x"),
    ] {
        let error = Problem::new().add(rect).unwrap_err().to_string();
        assert!(error.contains("\"a\" has a gap") && error.ends_with(fault), "{error}");
    }
}

#[test]
fn what_does_not_go_with_buffers_is_refused_by_name() {
    type Change = fn(&mut Problem);
    let changes: [(Change, &str); 7] = [
        (|it| _ = it.add(buffer("c", 0, 1, 1).with_mode_cost(at(1))).unwrap(), "mode costs"),
        (|it| it.set_cumulative(true), "cumulative mode"),
        (|it| it.add_after(1, 0).unwrap(), "precedences or links"),
        (|it| it.set_gap(at(1)).unwrap(), "a gap between rectangles"),
        (|it| it.set_minimize(Minimize::Wait), "waiting or tardiness"),
        (|it| _ = it.add(Rect::new(1, 1)).unwrap(), "rectangle 2 must be a buffer"),
        (|it| _ = it.add_pool(Resource::unlimited()).unwrap(), "needs the box's width"),
    ];
    for (change, what) in changes {
        let mut problem = problem_of([buffer("a", 0, 2, 1), buffer("b", 2, 3, 1)]);
        problem.add_shared_offset(0, 1).unwrap();
        change(&mut problem);
        let error = solve(&problem, &Options::new()).unwrap_err().to_string();
        assert!(error.contains(what), "{error}");
    }
}

#[test]
fn buffers_that_have_no_place_are_named() {
    let detail = |problem: &Problem| {
        let outcome = solve(problem, &Options::new()).unwrap();
        assert_eq!(outcome.status(), Status::Infeasible);
        outcome.detail().unwrap().to_owned()
    };
    let mut problem = Problem::new();
    [4, 6].into_iter().for_each(|size| _ = problem.add_pool(Resource::new(size)).unwrap());
    problem.add(buffer("a", 0, 2, 5)).unwrap();
    problem.add(buffer("b", 1, 3, 3).with_pools([0])).unwrap();
    problem.add_shared_offset(1, 0).unwrap();
    assert!(detail(&problem).contains("\"a\" and rectangle \"b\" share an offset"));
    problem.add(buffer("c", 0, 1, 7)).unwrap();
    assert!(detail(&problem).contains("\"c\" fits in none of the pools"));
}

/// Each has an allocation, but only above the greatest offset that the search can count.
#[test]
fn buffers_that_pools_or_shared_aligns_could_lift_past_the_limit_are_refused() {
    let pooled = |sizes: [i64; 2]| {
        let mut problem = problem_of(sizes.map(|size| buffer("a", 0, 1, size)));
        problem.set_width(at(1)).unwrap();
        problem.add_pool(Resource::new(at(1 << 60))).unwrap();
        problem.add_pool(Resource::unlimited()).unwrap();
        problem
    };
    let aligned = |align: i64| buffer("a", 0, 1, 1).with_align(at(align));
    let pinned = buffer("b", 0, 1, (1 << 62) - (1 << 33)).with_y(at(0));
    let mut shared = problem_of([aligned((1 << 29) + 11), aligned((1 << 30) + 3), pinned]);
    shared.add_shared_offset(0, 1).unwrap();
    for problem in [&pooled([(1 << 61) + 1, (1 << 61) - 100]), &pooled([7 << 59, 1]), &shared] {
        let status = solve(problem, &Options::new()).map(|outcome| outcome.status());
        assert_eq!(status.map_err(|error| error.kind()), Err(ErrorKind::TooLarge));
    }
    shared.set_height(at((1 << 62) - 1)).unwrap();
    assert_eq!(solve(&shared, &Options::new()).unwrap().status(), Status::Infeasible);
}

#[test]
fn shared_offsets_follow_a_removal() {
    let mut problem = problem_of((0..4).map(|_| buffer("a", 0, 1, 1)));
    [(1, 0), (3, 2)].into_iter().for_each(|(a, b)| problem.add_shared_offset(a, b).unwrap());
    problem.remove(&[0]).unwrap();
    assert_eq!(problem.shared_offsets(), [(2, 1)]);
}
