//! The differential tester: instances over the whole model, judged in many ways that must agree.
//!
//! A judge that runs out of nodes still gives its bounds, so instances need not be small.

mod cpsat;
mod judges;
mod largest_first;
mod shrink;
mod trial;

pub(super) use cpsat::CpSat;

use super::random::cases;
use judges::Judges;
use trial::Trial;

#[test]
fn all_judges_agree() {
    let first = std::env::var("SNUGPACK_TEST_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut judges = Judges::new();
    for seed in first..first + cases(1000) {
        let trial = Trial::draw(seed);
        if judges.dispute(&trial, seed).is_some() {
            let least = shrink::shrink(trial, |trial| judges.dispute(trial, seed).is_some());
            panic!("seed {seed}: {:#?}\nin {least:?}", judges.dispute(&least, seed));
        }
    }
    println!("{:#?}", judges.tally);
    assert!(judges.tally.values().all(|[asked, decided]| 2 * decided > *asked));
}

/// Without CP-SAT the test above runs on the other judges, and this one shows as skipped.
#[test]
#[cfg_attr(not(has_cpsat), ignore = "SNUGPACK_CPSAT_PYTHON is unset")]
fn cp_sat_is_one_of_the_judges() {
    let mut judges = Judges::new();
    (0..80).step_by(4).for_each(|seed| assert_eq!(judges.dispute(&Trial::draw(seed), seed), None));
    assert!(judges.tally["CP-SAT"][1] > 0);
}

#[test]
fn a_failure_shrinks_to_its_cause() {
    let has_cause = |trial: &Trial| trial.case.jobs.iter().filter(|job| job.w >= 5).count() >= 2;
    let trial = (0..).map(Trial::draw).find(|trial| trial.case.jobs.len() > 20 && has_cause(trial));
    let least = shrink::shrink(trial.unwrap(), has_cause);
    let sizes: Vec<_> = least.case.jobs.iter().map(|job| (job.w, job.h, job.release)).collect();
    assert_eq!(sizes, [(5, 1, None); 2]);
}
