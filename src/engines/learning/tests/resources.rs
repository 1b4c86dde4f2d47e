//! Resources and machines, whose tasks have up to three modes and may be absent in some.

use super::{assignments, check_reasons};
use crate::engines::learning::machine::Machine;
use crate::engines::learning::propagator::Propagator;
use crate::engines::learning::resource::Resource;
use crate::engines::learning::task::{Mode, Task, presences};
use crate::engines::learning::trail::{Conflict, Lit, Trail};
use crate::instance::{Instance, Size};
use crate::rules::Rules;
use crate::tests::random::cases;
use fastrand::Rng;

const TASKS: usize = 4;
const LAST_START: i64 = 6;

fn rules(off: &[&str]) -> Rules {
    Rules::new(&Instance::plain(Vec::new()), off.iter().map(|&name| name.to_owned()).collect())
}

/// Tasks of which the first has a choice, and every way to start them with one mode each.
fn draw_tasks(rng: &mut Rng, most: i64, trail: &mut Trail) -> (Vec<Task>, Vec<Vec<i64>>) {
    let mut clauses = Vec::new();
    let task = |index| {
        let (start, count) =
            (trail.add_variable(0, LAST_START), if index == 0 { rng.usize(1..=3) } else { 1 });
        let modes = presences(count, trail, &mut clauses).into_iter().map(|presence| {
            let is_absent = count > 1 && rng.u8(..4) == 0;
            Mode {
                presence,
                size: Size::new(rng.i64(1..=3), if is_absent { 0 } else { rng.i64(1..=most) }),
            }
        });
        Task::new(start, modes)
    };
    let tasks: Vec<_> = (0..TASKS).map(task).collect();
    let mut all = assignments(trail);
    all.retain(|values| {
        clauses.iter().all(|clause| clause.iter().any(|lit| lit.is_met_by(values)))
    });
    (tasks, all)
}

/// The start, the end and the demand of a task.
fn place(task: &Task, values: &[i64]) -> (i64, i64, i64) {
    let mut present = task.modes.iter().filter(|mode| mode.presence.is_met_by(values));
    let (start, size) =
        (values[task.start as usize / 2], present.next().map_or(task.least, |mode| mode.size));
    assert!(present.next().is_none());
    (start, start + size.w, size.h)
}

fn peak(tasks: &[Task], values: &[i64]) -> i64 {
    let places = || tasks.iter().map(|task| place(task, values));
    let load = |time| places().filter(|it| (it.0..it.1).contains(&time)).map(|it| it.2).sum();
    places().map(|it| load(it.0)).max().unwrap()
}

/// Goes back to the root, and decides some windows and perhaps a mode.
fn narrow(rng: &mut Rng, tasks: &[Task], more: Lit, trail: &mut Trail) {
    trail.back_to(0);
    let spread = rng.i64(1..=4);
    for task in tasks {
        let (first, mode) = (rng.i64(0..=spread), task.modes.get(rng.usize(..4)));
        let window = [
            Lit::at_least(task.start, first),
            Lit::at_most(task.start, first + rng.i64(0..=spread + 1)),
        ];
        for lit in window.into_iter().chain(mode.map(|mode| mode.presence)).chain([more]) {
            if trail.is_open(lit) {
                trail.decide(lit);
            }
        }
    }
}

fn settle(resource: &mut Resource, trail: &mut Trail) -> Result<(), Conflict> {
    loop {
        let events = trail.events.len();
        resource.propagate(trail, &mut 0)?;
        if trail.events.len() == events {
            return Ok(());
        }
    }
}

#[test]
fn a_resource_excludes_no_schedule_and_misses_nothing_after_backtracking() {
    let (mut pushes, mut conflicts, mut overloads) = (0, 0, 0);
    for seed in 0..cases(150) {
        let (mut rng, mut trail) = (Rng::with_seed(seed), Trail::new());
        let least = rng.i64(3..=5);
        let capacity = trail.add_variable(least, least + 1);
        let (tasks, mut all) = draw_tasks(&mut rng, least, &mut trail);
        all.retain(|values| peak(&tasks, values) <= values[capacity as usize / 2]);
        let new = || Resource::new(tasks.iter().cloned(), (capacity, 0), &rules(&[])).unwrap();
        let mut resource = new();
        for _ in 0..60 {
            let limit = Lit::at_most(capacity, least + rng.i64(0..=1));
            narrow(&mut rng, &tasks, limit, &mut trail);
            let outcome = settle(&mut resource, &mut trail).and_then(|()| {
                let events = trail.events.len();
                assert!(settle(&mut new(), &mut trail).is_ok() && trail.events.len() == events);
                resource.propagate_further(&mut trail, &mut 0).inspect_err(|_| overloads += 1)
            });
            conflicts += usize::from(outcome.is_err());
            pushes += check_reasons(&trail, outcome.err(), &all, seed);
        }
    }
    assert!(pushes > 1000 && conflicts > 500 && overloads > 20, "{pushes} {conflicts} {overloads}");
}

#[test]
fn each_rule_of_a_machine_excludes_no_schedule() {
    for off in ["learning-precedences", "learning-edge-finding"] {
        let mut reasons = 0;
        for seed in 0..cases(150) {
            let (mut rng, mut trail) = (Rng::with_seed(seed), Trail::new());
            let (tasks, mut all) = draw_tasks(&mut rng, 1, &mut trail);
            all.retain(|values| peak(&tasks, values) <= 1);
            let orders = [(); TASKS * TASKS].map(|()| trail.add_boolean());
            for values in &mut all {
                let places: Vec<_> = tasks.iter().map(|task| place(task, values)).collect();
                let precedes = |pair: usize| places[pair / TASKS].1 <= places[pair % TASKS].0;
                values.extend((0..orders.len()).map(|pair| i64::from(precedes(pair))));
            }
            let mut machine =
                Machine::new(tasks.clone(), |i, j| orders[i * TASKS + j], &rules(&[off]));
            for _ in 0..60 {
                narrow(&mut rng, &tasks, Lit::TRUE, &mut trail);
                orders.iter().filter(|_| rng.u8(..4) == 0).for_each(|&order| trail.decide(order));
                let outcome = machine.propagate_further(&mut trail, &mut 0);
                reasons += check_reasons(&trail, outcome.err(), &all, seed);
            }
        }
        assert!(reasons > 1000, "{reasons} without {off}");
    }
}
