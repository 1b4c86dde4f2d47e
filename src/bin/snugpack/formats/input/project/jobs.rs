//! What the formats of a project hold, and the problem that it makes.

use crate::message::{Result, fail, note, quoted};
use crate::settings::Objective;
use snugpack::{Link, LinkKind, MAX_RECTS, MAX_RESOURCES, Number, Problem, Rect, Resource};

/// The last job ends the project.
#[derive(Default)]
pub struct Project {
    pub capacities: Vec<u64>,
    /// The totals of the resources that are used up.
    pub budgets: Vec<u64>,
    /// The numbers of the machines.
    pub machines: Vec<u64>,
    pub jobs: Vec<Job>,
    /// The number by which a successor names the first job.
    pub first_number: u64,
    pub dates: Option<Dates>,
}

pub struct Job {
    pub id: String,
    pub modes: Vec<Mode>,
    /// The number of each, with the least lag from start to start if it need not wait for the finish.
    pub successors: Vec<(u64, Option<i64>)>,
}

pub struct Mode {
    pub duration: u64,
    /// On each resource, and then on each budget.
    pub demands: Vec<u64>,
    /// An index into the project's machines.
    pub machine: Option<usize>,
}

impl Job {
    /// A job with no lags, whose id is its number.
    pub fn numbered(number: u64, modes: Vec<Mode>, successors: &[u64]) -> Self {
        let successors = successors.iter().map(|&later| (later, None)).collect();
        Self { id: number.to_string(), modes, successors }
    }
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
        for (&total, number) in self.budgets.iter().zip(1..) {
            problem.add_budget(Resource::new(total).with_name(format!("N{number}")))?;
        }
        for number in &self.machines {
            problem.add_machine(number.to_string())?;
        }
        let release = self.dates.map(|dates| dates.release).filter(|&release| release > 0);
        let soft = self.dates.filter(|_| objective.counts_tardiness());
        let has_modes = self.jobs.iter().any(|job| job.modes.len() > 1);
        for (job, number) in self.jobs.iter().zip(1..) {
            let end = soft.filter(|_| number == self.jobs.len());
            let modes =
                job.modes.iter().zip(1..).map(|(mode, number): (_, usize)| match self.rect(mode) {
                    rect if has_modes => rect.with_mode_name(number.to_string()),
                    rect => rect,
                });
            let Some(rect) = modes.reduce(Rect::with_mode) else {
                fail!("job {} has no mode", job.id)
            };
            let rect = rect
                .with_name(job.id.as_str())
                .with_release(release.map(Number::from))
                .with_due(end.map(|dates| dates.due.into()))
                .with_weight(end.map(|dates| dates.weight.into()));
            problem.add(rect)?;
        }
        for (earlier, job) in self.jobs.iter().enumerate() {
            for &(number, lag) in &job.successors {
                let later =
                    number.checked_sub(self.first_number).filter(|&it| it < self.jobs.len() as u64);
                let Some(later) = later.map(|later| later as usize) else {
                    fail!("job {} has the successor {number}, which is no job", job.id);
                };
                match lag {
                    Some(lag) => problem
                        .add_link(Link::new(earlier, later, LinkKind::StartStart).with_min(lag)),
                    None => problem.add_after(later, earlier),
                }?;
            }
        }
        if self.dates.is_some() {
            let due = if soft.is_some() { "" } else { ", and its due date is only for tardiness" };
            note(format!("the file's horizon is no limit{due}"));
        }
        Ok(problem)
    }

    fn rect(&self, mode: &Mode) -> Rect {
        let rect = Rect::job(mode.duration, 0).with_machines(mode.machine);
        mode.demands.iter().enumerate().fold(rect, |rect, (index, &amount)| {
            match index.checked_sub(self.capacities.len()) {
                Some(budget) => rect.with_amount(budget, amount),
                None => rect.with_demand(index, amount),
            }
        })
    }
}

/// The words of each line that has any, with the line's number.
pub fn lines(text: &str) -> impl Iterator<Item = (Vec<&str>, usize)> {
    let lines = text.lines().map(|line| Vec::from_iter(line.split_whitespace()));
    lines.zip(1..).filter(|(words, _)| !words.is_empty())
}

pub fn wholes(words: &[&str], line: usize) -> Result<Vec<u64>> {
    words.iter().map(|word| whole(word, line)).collect()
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
