//! ProGen/max's `.sch` format. After the counts come a line of successors for each job, a line of
//! demands for each job, and the capacities. The jobs count from 0, and the first and last are dummies.

use super::jobs::{Job, Mode, Project, check_counts, lines, wholes};
use crate::message::{Result, fail, quoted};

pub fn parse(text: &str) -> Result<Project> {
    let mut lines = lines(text);
    let mut next = |what: &str| match lines.next() {
        Some(line) => Ok(line),
        None => fail!("the file ends before {what}"),
    };
    let (words, line) = next("the counts of jobs and resources")?;
    let (count, resources) = match wholes(&words, line)?[..] {
        [jobs, resources] | [jobs, resources, 0] | [jobs, resources, 0, 0] => {
            (jobs.saturating_add(2), resources)
        }
        _ => fail!("line {line}: this is not the counts of jobs and of renewable resources alone"),
    };
    check_counts(count, resources)?;
    let mut jobs = Vec::new();
    for number in 0..count {
        let (words, line) = next(&format!("the successors of job {number}"))?;
        let successors = successors(number, &words, line)?;
        jobs.push(Job { id: number.to_string(), modes: Vec::new(), successors });
    }
    for (job, number) in jobs.iter_mut().zip(0..) {
        let (words, line) = next(&format!("the demands of job {number}"))?;
        match &wholes(&words, line)?[..] {
            [own, 1, duration, demands @ ..]
                if *own == number && demands.len() as u64 == resources =>
            {
                job.modes.push(Mode {
                    duration: *duration,
                    demands: demands.into(),
                    machine: None,
                });
            }
            _ => fail!(
                "line {line}: this is not job {number}, its mode, its duration and {resources} demands"
            ),
        }
    }
    let (words, line) = if resources > 0 { next("the capacities")? } else { (Vec::new(), 0) };
    if words.len() as u64 != resources {
        fail!("line {line}: this is not the capacities of {resources} resources");
    }
    if let Some((words, line)) = lines.next() {
        fail!("line {line}: {} stands after the capacities", quoted(words[0]));
    }
    Ok(Project { capacities: wholes(&words, line)?, jobs, ..Project::default() })
}

/// Reads a line such as `3 1 2 4 7 [5] [-2]`: the job, one mode, two successors, and their lags.
fn successors(number: u64, words: &[&str], line: usize) -> Result<Vec<(u64, Option<i64>)>> {
    let (numbers, lags) =
        words.split_at(words.iter().take_while(|it| !it.starts_with('[')).count());
    let lag =
        |word: &str| match word.strip_prefix('[').and_then(|it| it.strip_suffix(']')?.parse().ok())
        {
            Some(lag) => Ok(Some(lag)),
            None => fail!("line {line}: {} is not one lag in brackets, such as [-3]", quoted(word)),
        };
    match &wholes(numbers, line)?[..] {
        [_, modes @ 2..=u64::MAX, ..] => {
            fail!("line {line}: job {number} has {modes} modes, and a .sch file may have only one")
        }
        [job, 1, count, later @ ..]
            if *job == number && [later.len(), lags.len()] == [*count as usize; 2] =>
        {
            later.iter().zip(lags).map(|(&later, word)| Ok((later, lag(word)?))).collect()
        }
        _ => fail!(
            "line {line}: this is not job {number}, one mode, its successors and a lag for each"
        ),
    }
}
