//! Makes a failing trial as simple as it can be while it still fails.

use super::trial::Trial;
use crate::tests::constrained::case::Job;

/// Each makes a job easier to place, so the trial's witness still holds.
const EASEMENTS: [fn(&mut Job); 10] = [
    |job| job.after.clear(),
    |job| job.x = None,
    |job| job.y = None,
    |job| job.release = None,
    |job| job.deadline = None,
    |job| job.align = None,
    |job| job.w = (job.w + 1) / 2,
    |job| job.h = (job.h + 1) / 2,
    |job| job.w = (job.w - 1).max(1),
    |job| job.h = (job.h - 1).max(1),
];

fn without(trial: &Trial, gone: usize) -> Trial {
    let mut simpler = trial.clone();
    simpler.case.jobs.remove(gone);
    for job in &mut simpler.case.jobs {
        job.after.retain(|&earlier| earlier != gone);
        job.after.iter_mut().for_each(|earlier| *earlier -= usize::from(*earlier > gone));
    }
    simpler
}

fn simpler(trial: &Trial) -> impl Iterator<Item = Trial> {
    let jobs = 0..trial.case.jobs.len();
    let fewer = jobs.clone().filter(|_| trial.case.jobs.len() > 1).map(|job| without(trial, job));
    let eased = EASEMENTS.iter().flat_map(move |ease| jobs.clone().map(move |job| (ease, job)));
    fewer.chain(eased.filter_map(|(ease, job)| {
        let mut simpler = trial.clone();
        ease(&mut simpler.case.jobs[job]);
        (simpler.case.jobs != trial.case.jobs).then_some(simpler)
    }))
}

pub fn shrink(mut trial: Trial, mut fails: impl FnMut(&Trial) -> bool) -> Trial {
    // A side of 2^32 could take that many steps.
    for _ in 0..5000 {
        let Some(next) = simpler(&trial).find(&mut fails) else { break };
        trial = next;
    }
    trial
}
