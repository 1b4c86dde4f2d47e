//! The flexible job shop's `.fjs` format. After the counts of jobs and machines, each job has its
//! count of operations. Each of those has a count of machines, and a machine and a duration for each.

use super::jobs::{Job, Mode, Project, check_counts, lines, whole};
use crate::message::{Result, fail, quoted};
use snugpack::{MAX_MACHINES, MAX_RECTS};

pub fn parse(text: &str) -> Result<Project> {
    let mut lines = lines(text);
    // A third number is the mean count of machines for an operation.
    let (count, machines) = match lines.next() {
        Some((words, line)) if (2..=3).contains(&words.len()) => {
            (whole(words[0], line)?, whole(words[1], line)?)
        }
        _ => fail!("the first line must have the counts of jobs and machines"),
    };
    check_counts(count, 0)?;
    if machines > MAX_MACHINES as u64 {
        fail!("a shop has at most {MAX_MACHINES} machines, not {machines}");
    }
    let mut words = lines.flat_map(|(words, line)| words.into_iter().map(move |word| (word, line)));
    let (mut jobs, mut total) = (Vec::new(), 0);
    for number in 1..=count {
        let mut next = || match words.next() {
            Some((word, line)) => Ok((whole(word, line)?, line)),
            None => fail!("the file ends within job {number}"),
        };
        let steps = next()?.0;
        for step in 1..=steps {
            let mut modes = Vec::new();
            for _ in 0..next()?.0 {
                let ((machine, line), (duration, _)) = (next()?, next()?);
                total += 1;
                if machine > machines {
                    fail!(
                        "line {line}: job {number} names machine {machine}, but there are {machines}"
                    );
                } else if total > MAX_RECTS {
                    fail!("line {line}: there are more modes than the limit of {MAX_RECTS}");
                }
                modes.push(Mode { duration, demands: Vec::new(), machine: Some(machine as usize) });
            }
            if modes.is_empty() {
                fail!("operation {step} of job {number} has no machine");
            }
            let successors =
                Vec::from_iter((step < steps).then_some((jobs.len() as u64 + 1, None)));
            jobs.push(Job { id: format!("{number}.{step}"), modes, successors });
        }
    }
    if let Some((word, line)) = words.next() {
        fail!("line {line}: {} stands after the last of the {count} jobs", quoted(word));
    }
    check_counts(jobs.len() as u64, 0)?;
    // Most files number the machines from 1, and some from 0.
    let mut used: Vec<_> =
        jobs.iter_mut().flat_map(|job| &mut job.modes).flat_map(|mode| &mut mode.machine).collect();
    let first = u64::from(used.iter().all(|machine| **machine > 0));
    if first == 0 && used.iter().any(|machine| **machine as u64 == machines) {
        fail!("it names both machine 0 and machine {machines}, but there are {machines}");
    }
    used.iter_mut().for_each(|machine| **machine -= first as usize);
    Ok(Project { machines: (first..first + machines).collect(), jobs, ..Project::default() })
}
