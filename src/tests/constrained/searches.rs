//! Each search for one box on its own, so that no other search or heuristic can cover for it.

use super::case::Feature::{After, Release, Rotation};
use super::case::{Case, Extent, Side};
use super::{SMALL, rule_switches};
use crate::base::budget::Budget;
use crate::engines::learning::Learning;
use crate::engines::timeline::{cutset, general};
use crate::instance::{Packing, Scaled};
use crate::presolve::{contradiction, least_width};
use crate::rules::Rules;
use crate::search::{Search, Step};
use crate::tests::random::turn;
use crate::{Problem, Solution, verify};
use fastrand::Rng;
use std::sync::Arc;

/// A search, and another that takes over if it gives up.
struct Relay(Box<dyn Search>, Option<Box<dyn Search>>);

impl Search for Relay {
    fn run(&mut self, budget: &mut Budget) -> Step {
        match self.0.run(budget) {
            Step::GaveUp => {
                self.0 = self.1.take().unwrap();
                self.0.run(budget)
            }
            step => step,
        }
    }
}

/// The packing or the refutation that a turn ends in, unless the search pauses.
fn take_turn(search: &mut dyn Search, ticks: u64) -> Option<Option<Packing>> {
    match search.run(&mut turn(ticks)) {
        Step::Found(packing) => Some(Some(packing)),
        Step::Exhausted => Some(None),
        Step::Paused => None,
        Step::GaveUp => unreachable!(),
    }
}

/// A question of fit.
pub(super) struct Trial {
    problem: Problem,
    scaled: Scaled,
}

impl Trial {
    pub fn new(case: &Case, size: (i64, i64)) -> Self {
        let problem = case.problem(Side::Given(size.0), Side::Given(size.1));
        Self { scaled: Scaled::new(&problem, &mut turn(0)).unwrap(), problem }
    }

    fn checked(&self, packing: &Packing) -> Solution {
        let solution =
            self.scaled.solution(packing, self.scaled.objective.max, &mut turn(0)).unwrap();
        verify(&self.problem, &solution).unwrap_or_else(|e| panic!("{e} in {:?}", self.problem));
        solution
    }

    /// The searches that need only one packing, the general one last.
    pub fn searches(&self, disabled: Arc<[String]>) -> [Box<dyn Search>; 4] {
        let (instance, size) = (&self.scaled.instance, self.scaled.objective.max.into());
        let rules = &Rules::new(instance, disabled);
        let learning = |seed| Box::new(Learning::new(instance, size, rules, seed));
        let cutset = Relay(cutset(instance, size, rules, &Default::default()), Some(learning(2)));
        [learning(0), learning(1), Box::new(cutset), general(instance, size, rules)]
    }

    /// Runs a search in short turns. `None` if it takes more than `turns`.
    pub fn decide(&self, mut search: Box<dyn Search>, turns: u64) -> Option<bool> {
        let end = (0..turns).find_map(|_| take_turn(&mut *search, 1_000))?;
        Some(end.is_some_and(|packing| !self.checked(&packing).placements().is_empty()))
    }

    /// Whether the near-linear checks leave the box open.
    pub fn passes_quick_checks(&self) -> bool {
        let (instance, size) = (&self.scaled.instance, self.scaled.objective.max);
        contradiction(instance, size, &|i| i.to_string(), &mut turn(0)).unwrap().is_none()
            && least_width(instance, size.h, &mut turn(0)).unwrap() <= size.w
    }
}

#[test]
fn each_search_decides_as_brute_force_with_each_rule_on_and_off() {
    let (rng, switches) = (&mut Rng::with_seed(1), rule_switches());
    let mut verdicts = [0; 2];
    for round in 0..3_000 {
        let case = Case::mixed(rng, Extent { jobs: 3 + round % 3, ..SMALL });
        let height = rng.i64(3..=SMALL.height);
        let least = (1..SMALL.width).find(|&w| case.fits((w, height))).unwrap_or(SMALL.width);
        for size in [(least, height), ((least - 1).max(1), height)] {
            let (trial, fits) = (Trial::new(&case, size), case.fits(size));
            verdicts[usize::from(fits)] += 1;
            assert!(!fits || trial.passes_quick_checks(), "{case:?} in {size:?}");
            for disabled in [Arc::default(), switches[round % switches.len()].clone()] {
                for (k, search) in trial.searches(disabled.clone()).into_iter().enumerate() {
                    let verdict = trial.decide(search, u64::MAX);
                    assert_eq!(
                        verdict,
                        Some(fits),
                        "{k} without {disabled:?}: {case:?} in {size:?}"
                    );
                }
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1_000), "{verdicts:?}");
}

#[test]
fn the_general_search_finds_each_distinct_packing_once_however_it_is_split() {
    let (rng, switches) = (&mut Rng::with_seed(2), rule_switches());
    let mut total = 0;
    for round in 0..1_500 {
        let case = Case::mixed(rng, Extent { jobs: 2 + round % 3, ..SMALL });
        let size = (rng.i64(4..=SMALL.width), rng.i64(3..=SMALL.height));
        let trial = Trial::new(&case, size);
        let instance = &trial.scaled.instance;
        let rules = Rules::new(instance, switches[round % switches.len()].clone());
        let mut parts =
            vec![general(instance, trial.scaled.objective.max.into(), &rules.for_all_packings())];
        let mut found = Vec::new();
        while let Some(mut part) = parts.pop() {
            match part.run(&mut turn(rng.u64(..500))) {
                Step::Found(packing) => found.push(case.read(&trial.checked(&packing)).1),
                Step::Paused => parts.extend(part.split()),
                Step::Exhausted => continue,
                Step::GaveUp => unreachable!(),
            }
            parts.push(part);
        }
        found.sort();
        assert_eq!(found, case.distinct_packings(size), "{case:?} in {size:?}");
        total += found.len();
    }
    assert!(total > 5_000, "{total}");
}

/// Narrows the box to just below each packing that is found, until it is refuted. No two searches
/// may disagree on the way. Returns how many refuted the last box, if any packing was found.
fn descend(case: &Case, mut size: (i64, i64), turns: u64) -> Option<usize> {
    for step in 0.. {
        assert!(step < 100, "{case:?} creeps down from {size:?}");
        let trial = Trial::new(case, size);
        let searches = trial.searches(Arc::default()).into_iter();
        let verdicts: Vec<_> = searches.filter_map(|search| trial.decide(search, turns)).collect();
        assert!(verdicts.windows(2).all(|pair| pair[0] == pair[1]), "{case:?} in {size:?}");
        if verdicts.first() != Some(&true) {
            return (step > 0).then_some(verdicts.len());
        }
        assert!(trial.passes_quick_checks(), "{case:?} in {size:?}");
        let mut searches = trial.searches(Arc::default()).into_iter();
        let packing = searches.find_map(|mut search| take_turn(&mut *search, turns * 10_000)?)?;
        let end = trial.checked(&packing).placements().iter().map(|at| at.x + at.width).max()?;
        size.0 = end - 1;
    }
    None
}

/// Cases too large for brute force, with room enough that most have a packing.
fn medium(rng: &mut Rng, jobs: usize) -> (Case, (i64, i64)) {
    let extent = Extent { jobs, side: 7, width: 3 * jobs as i64, height: 12 };
    let case = Case { unit: (1, 1), ..Case::mixed(rng, extent) };
    (case, (2 * extent.width, rng.i64(9..=14)))
}

#[test]
fn the_searches_agree_on_cases_that_need_learning_and_dominance() {
    let rng = &mut Rng::with_seed(3);
    let refuters = (0..300).filter_map(|round| {
        let (case, size) = medium(rng, 7 + round % 5);
        descend(&case, size, 10_000)
    });
    assert!(refuters.filter(|&count| count == 4).count() > 100);
}

/// Both rules only cut schedules that come after another, so the first stays the first.
#[test]
fn dominance_keeps_the_first_schedule() {
    let (rng, mut compared) = (&mut Rng::with_seed(5), 0);
    for round in 0..500 {
        let extent = Extent { jobs: 6 + round % 3, side: 5, width: 16, height: 8 };
        let case = Case::random(rng, extent, &[Release, After, Rotation], true);
        let area: i64 = case.jobs.iter().map(|job| job.w * job.h).sum();
        let trial = Trial::new(&case, (area / 7 + rng.i64(1..=3), 7));
        let first = |off: &[&str]| {
            let [_, _, mut search, ..] =
                trial.searches(off.iter().map(|&name| name.into()).collect());
            take_turn(&mut *search, 20_000_000)
        };
        if let Some(expected) = first(&["schedule-cutset", "schedule-left-shift"]) {
            compared += usize::from(expected.is_some());
            for off in [&[][..], &["schedule-left-shift"]] {
                assert_eq!(first(off).as_ref(), Some(&expected), "{case:?} without {off:?}");
            }
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn sides_near_2_to_the_40_with_no_common_factor_take_no_more_steps() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..150 {
        let (mut case, size) = medium(rng, 6);
        for job in &mut case.jobs {
            let spread = [3, 1 << 39][rng.usize(..2)];
            let (w, h) = (job.w << 40, job.h << 40);
            (job.w, job.h) = (w - rng.i64(0..spread), h - rng.i64(0..spread));
            for length in [&mut job.x, &mut job.y, &mut job.release, &mut job.deadline] {
                *length = length.map(|length| length << 40);
            }
        }
        let refuters = descend(&case, (size.0 << 40, size.1 << 40), 20_000);
        assert!(refuters.is_none_or(|count| count == 4), "{refuters:?} for {case:?}");
    }
}
