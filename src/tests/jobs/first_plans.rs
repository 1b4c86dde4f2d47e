//! The plan that a schedule has at once, and what the heuristics make of the cost of a move.

use crate::base::budget::{Budget, Limits, StopReason};
use crate::heuristic::first_packing;
use crate::instance::Scaled;
use crate::tests::random::turn;
use crate::{Hint, Minimize, Number, Options, Outcome, Problem, Rect, Resource, solve};
use fastrand::Rng;
use std::time::Duration;

fn within(problem: &Problem, nodes: u64) -> Outcome {
    solve(problem, &Options::new().with_threads(1).with_node_limit(nodes)).unwrap()
}

fn waiting(height: i64) -> Problem {
    let mut problem = Problem::new();
    problem.set_height(Number::from(height)).unwrap();
    problem.set_minimize(Minimize::Wait);
    problem
}

fn starts(outcome: &Outcome) -> Vec<i64> {
    outcome.solutions()[0].placements().iter().map(|at| at.x).collect()
}

/// Jobs with pins all along the way, each of which a pass must get by, and a block.
fn pinned_queue(count: i64, has_cranes: bool) -> Problem {
    let (mut rng, mut problem) = (Rng::with_seed(1), waiting(64));
    let cranes = problem.add_resource(Resource::new(12)).unwrap();
    let at = |x: i64, y: i64, rect: Rect| rect.with_x(Number::from(x)).with_y(Number::from(y));
    problem.add_block(at(50, 0, Rect::new(30, 8))).unwrap();
    for job in 0..count {
        let rect = Rect::new(rng.i64(1..20), rng.i64(1..24));
        let rect = rect.with_demand(cranes, rng.i64(0..6) * i64::from(has_cranes));
        problem
            .add(match job % 10 {
                0 => at(3 * job, rng.i64(8..40), rect),
                _ => rect.with_release(Number::from(rng.i64(0..3 * count))),
            })
            .unwrap();
    }
    problem
}

#[test]
fn a_long_queue_with_pins_has_a_plan_at_any_limit() {
    for (count, has_cranes) in [(3_000, false), (20_000, true)] {
        let mut problem = pinned_queue(count, has_cranes);
        for minimize in [Minimize::Wait, Minimize::Box] {
            problem.set_minimize(minimize);
            let outcome = solve(&problem, &Options::new().with_time_limit(Duration::ZERO)).unwrap();
            // The jobs use the room between the pins, and do not all wait for the last.
            let last = starts(&outcome).into_iter().max().unwrap();
            assert!(last < 4 * count, "{count}: {last}");
        }
    }
}

/// The weighted waiting of first fit by area over weight, on a grid of cells.
fn sorted_first_fit(mut jobs: Vec<[i64; 4]>, height: i64, guard: i64) -> i64 {
    jobs.sort_by(|a, b| (a[0] * a[1] * b[2]).cmp(&(b[0] * b[1] * a[2])));
    let (mut taken, mut sum) = (vec![0u64; 2_000], 0);
    for [w, h, weight, release] in jobs {
        let places = (release..).flat_map(|x| (0..=height - h).map(move |y| (x, y)));
        let mut cells =
            places.map(|(x, y)| (x as usize..(x + w) as usize, ((1 << (h + guard)) - 1) << y));
        let (times, rows) = cells
            .find(|(times, rows)| taken[times.clone()].iter().all(|it| it & rows == 0))
            .unwrap();
        sum += weight * (times.start as i64 - release);
        taken[times].iter_mut().for_each(|it| *it |= rows);
    }
    sum
}

#[test]
fn the_first_plan_is_no_worse_than_sorted_first_fit_with_any_hints() {
    for seed in 0..100 {
        let (mut rng, mut problem, guard) = (Rng::with_seed(seed), waiting(40), seed as i64 % 3);
        problem.set_gap_y(Number::from(guard)).unwrap();
        let job = |_| [rng.i64(1..=20), rng.i64(1..=10), rng.i64(1..=5), rng.i64(0..10)];
        let jobs = Vec::from_iter((0..50).map(job));
        for (&[w, h, weight, release], place) in jobs.iter().zip(0..) {
            let hint = Hint::new((10 + place * (seed as i64 % 25)).into(), Some(0.into()), false);
            let rect = Rect::new(w, h).with_weight(Number::from(weight));
            let rect = rect.with_release(Number::from(release));
            problem.add(rect.with_hint((seed % 2 == 1).then_some(hint))).unwrap();
        }
        let most = sorted_first_fit(jobs, 40, guard);
        assert!(within(&problem, 0).objective().unwrap() <= most.into(), "seed {seed}");
    }
}

#[test]
fn a_hinted_job_does_not_wait_beside_free_room() {
    // The hints have the best order, and the same order is kept when the jobs move up.
    let mut problem = waiting(4);
    problem.set_cumulative(true);
    for (duration, demand, release, hint) in [(3, 2, 1, 5), (3, 2, 1, 6), (2, 3, 0, 20)] {
        let job = Rect::job(duration, demand).with_release(Number::from(release));
        let job = job.with_weight(Number::from(if demand == 2 { 10 } else { 1 }));
        problem.add(job.with_hint(Hint::new(hint.into(), None, false))).unwrap();
    }
    assert_eq!(starts(&within(&problem, 0)), [1, 1, 4]);
}

#[test]
fn a_dearer_move_leaves_more_jobs_where_they_were() {
    let (mut rng, mut problem) = (Rng::with_seed(2), waiting(60));
    let mut add = |problem: &mut Problem, count| {
        for _ in 0..count {
            let job = Rect::new(rng.i64(1..=20), rng.i64(1..=10));
            problem.add(job.with_weight(Number::from(rng.i64(1..=5)))).unwrap();
        }
    };
    add(&mut problem, 45);
    let booked = within(&problem, 10);
    problem.set_hints(booked.solutions().first()).unwrap();
    add(&mut problem, 15);
    let [cheap, dear, frozen] = [1, 30, 1_000_000].map(|cost| {
        problem.set_move_cost(Number::from(cost)).unwrap();
        let [first, later] = [0, 20].map(|nodes| within(&problem, nodes));
        assert!(cost > 30 || later.objective() < first.objective(), "{cost}");
        let places =
            booked.solutions()[0].placements().iter().zip(later.solutions()[0].placements());
        places.filter(|(old, new)| (old.x, old.y) != (new.x, new.y)).count()
    });
    assert!(cheap > dear && dear > 0 && frozen == 0, "{cheap} {dear} {frozen}");
}

#[test]
fn a_cancel_is_seen_among_the_choices_of_one_job() {
    let (mut problem, machines) = (Problem::new(), 2000);
    problem.set_minimize(Minimize::Wait);
    for name in 0..machines {
        problem.add_machine(name.to_string()).unwrap();
    }
    for name in 0..64 {
        problem.add_pool(Resource::new(1).with_name(name.to_string())).unwrap();
    }
    problem.add_block(Rect::new(5, 1).with_x(Number::ZERO).with_y(Number::ZERO)).unwrap();
    problem.add(Rect::new(1, 1).with_machines(0..machines)).unwrap();
    let scaled = Scaled::new(&problem, &mut turn(u64::MAX)).unwrap();
    let limits = Limits::default();
    limits.stop(StopReason::Cancelled);
    let spent = |grace: u64| {
        let budget = &mut Budget::with_grace(&limits, grace);
        first_packing(&scaled.instance, &scaled.objective, budget);
        budget.spent()
    };
    let grace = spent(u64::MAX) - 2_000_000;
    assert!(spent(grace) < grace + 500_000);
}
