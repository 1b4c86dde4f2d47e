//! What both formats of a project hold, and the problem that it makes.

use crate::message::{Result, fail, note, quoted};
use crate::settings::Objective;
use snugpack::{MAX_RECTS, MAX_RESOURCES, Number, Problem, Rect, Resource};

/// The jobs are numbered from 1, and the last one ends the project.
pub struct Project {
    pub capacities: Vec<u64>,
    pub jobs: Vec<Job>,
    pub dates: Option<Dates>,
}

pub struct Job {
    pub duration: u64,
    pub demands: Vec<u64>,
    pub successors: Vec<u64>,
}

/// What PSPLIB says of the project as a whole.
#[derive(Clone, Copy)]
pub struct Dates {
    pub release: u64,
    pub due: u64,
    /// The cost of each period past the due date.
    pub weight: u64,
}

impl Project {
    pub fn problem(&self, objective: Objective) -> Result<Problem> {
        let mut problem = Problem::new();
        for (&capacity, number) in self.capacities.iter().zip(1..) {
            problem.add_resource(Resource::new(capacity).with_name(format!("R{number}")))?;
        }
        let release = self.dates.map(|dates| dates.release).filter(|&release| release > 0);
        let soft = self.dates.filter(|_| objective == Objective::Tardiness);
        for (job, number) in self.jobs.iter().zip(1..) {
            let end = soft.filter(|_| number == self.jobs.len());
            let rect = Rect::job(job.duration, 0)
                .with_name(number.to_string())
                .with_release(release.map(Number::from))
                .with_due(end.map(|dates| dates.due.into()))
                .with_weight(end.map(|dates| dates.weight.into()));
            let demands = job.demands.iter().enumerate();
            problem.add(demands.fold(rect, |rect, (i, &amount)| rect.with_demand(i, amount)))?;
        }
        for (earlier, job) in self.jobs.iter().enumerate() {
            for &later in &job.successors {
                if !(1..=self.jobs.len() as u64).contains(&later) {
                    fail!("job {} has the successor {later}, which is no job", earlier + 1);
                }
                problem.add_after(later as usize - 1, earlier)?;
            }
        }
        if self.dates.is_some() {
            let due = if soft.is_some() { "" } else { ", and its due date is only for tardiness" };
            note(format!("the file's horizon is no limit{due}"));
        }
        Ok(problem)
    }
}

/// A word of line number `line` as a whole number.
pub fn whole(word: &str, line: usize) -> Result<u64> {
    let Ok(number) = word.parse() else {
        fail!("line {line}: {} is not a whole number from 0 to 2^64", quoted(word));
    };
    Ok(number)
}

/// Refuses counts that no problem could hold, before anything is read by them.
pub fn check_counts(jobs: u64, resources: u64) -> Result<()> {
    if !(1..=MAX_RECTS as u64).contains(&jobs) {
        fail!("a project has from 1 to {MAX_RECTS} jobs, not {jobs}");
    }
    if resources > MAX_RESOURCES as u64 {
        fail!("a project has at most {MAX_RESOURCES} resources, not {resources}");
    }
    Ok(())
}
