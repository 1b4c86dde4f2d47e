//! The resource's explanations against brute force. One that claims too much would teach the
//! search a false clause, and yet seldom change a verdict.

use super::propagator::Propagator;
use super::resource::{Resource, Task};
use super::trail::{Conflict, Lit, Reason, Trail};
use crate::instance::{Instance, Size};
use crate::rules::Rules;
use crate::tests::random::cases;
use fastrand::Rng;

const LAST_START: i64 = 5;

/// Every schedule within the capacity, as the value of each variable.
fn schedules(tasks: &[Task], capacity: i64) -> Vec<Vec<i64>> {
    let mut all = vec![(vec![0], [0; 12])];
    for task in tasks {
        let ways = if task.sizes[0] == task.sizes[1] { 1 } else { 2 };
        for (values, loads) in std::mem::take(&mut all) {
            for (x, wide) in (0..=LAST_START).flat_map(|x| (0..ways).map(move |wide| (x, wide))) {
                let (size, mut loads) = (task.sizes[wide as usize], loads);
                loads[x as usize..][..size.w as usize].iter_mut().for_each(|load| *load += size.h);
                if loads.iter().all(|&load| load <= capacity) {
                    all.push(([&values[..], &[x, wide]].concat(), loads));
                }
            }
        }
    }
    all.into_iter().map(|entry| entry.0).collect()
}

fn meets(values: &[i64], lit: Lit) -> bool {
    let value = values[lit.view as usize / 2];
    (if lit.view & 1 == 0 { value } else { -value }) >= lit.bound
}

#[test]
fn every_explanation_holds_and_excludes_no_schedule() {
    let rules = Rules::new(&Instance::plain(Vec::new()), Default::default());
    let (mut pushes, mut conflicts, mut overloads) = (0, 0, 0);
    for seed in 0..cases(400) {
        let (mut rng, mut trail) = (Rng::with_seed(seed), Trail::new());
        let capacity = rng.i64(3..=6);
        let task = |_| {
            let size = Size::new(rng.i64(1..=3), rng.i64(1..=capacity));
            let turns = size.w < size.h && rng.u8(..3) == 0;
            let start = trail.add_variable(0, LAST_START);
            let wide = Lit::at_least(trail.add_variable(0, turns.into()), 1);
            Task { start, sizes: [size, if turns { size.transposed() } else { size }], wide }
        };
        let tasks: Vec<_> = (0..4).map(task).collect();
        let all = schedules(&tasks, capacity);
        let mut resource = Resource::new(tasks.clone(), capacity, &rules);
        for _ in 0..20 {
            trail.back_to(0);
            for task in &tasks {
                let (first, wide) =
                    (rng.i64(0..=3), rng.choice([task.wide, !task.wide, Lit::TRUE]));
                let last = first + rng.i64(0..=3);
                let window = [Lit::at_least(task.start, first), Lit::at_most(task.start, last)];
                for lit in window.into_iter().chain(wide) {
                    if trail.is_open(lit) {
                        trail.decide(lit);
                    }
                }
            }
            let outcome = resource
                .propagate(&mut trail, &mut 0)
                .and_then(|()| resource.check(&trail, &mut 0).inspect_err(|_| overloads += 1));
            let check = |causes: &[Lit], effect: Lit| {
                assert!(causes.iter().all(|&lit| trail.holds(lit)), "seed {seed}");
                let mut meeting =
                    all.iter().filter(|all| causes.iter().all(|&lit| meets(all, lit)));
                assert!(meeting.all(|values| meets(values, effect)), "seed {seed}");
            };
            let mut implied: Vec<_> = trail.events.iter().map(|e| (e.lit, e.reason)).collect();
            conflicts += usize::from(outcome.is_err());
            match outcome {
                Err(Conflict::Nogood(lits)) => check(&lits, !Lit::TRUE),
                Err(Conflict::Implied(lit, reason)) => implied.push((lit, reason)),
                Ok(()) => {}
            }
            for (lit, reason) in implied {
                if let Reason::Noted { first, end } = reason {
                    check(&trail.notes[first as usize..end as usize], lit);
                    pushes += 1;
                }
            }
        }
    }
    assert!(
        pushes > 1000 && conflicts > 1000 && overloads > 100,
        "{pushes} {conflicts} {overloads}"
    );
}
