//! PSPLIB's `.sm` and `.mm` formats, and MMLIB's: a few counts, and then titled tables between lines
//! of stars.

use super::jobs::{Dates, Job, Mode, Project, check_counts, whole};
use crate::message::{Result, fail};

pub const PRECEDENCES: &str = "PRECEDENCE RELATIONS";
const REQUESTS: &str = "REQUESTS/DURATIONS";
const CAPACITIES: &str = "RESOURCEAVAILABILITIES";
const DATES: &str = "PROJECT INFORMATION";

/// A line's number, and the numbers on it.
type NumberRow = (usize, Vec<u64>);

pub fn parse(text: &str) -> Result<Project> {
    let precedences = table(text, PRECEDENCES)?;
    if count(text, "doubly constrained")?.is_some_and(|count| count > 0) {
        fail!("it has doubly constrained resources, which are not supported");
    }
    if count(text, "projects")?.is_some_and(|count| count > 1) {
        fail!("it has several projects, and only one is supported");
    }
    let (requests, mut capacities) = (table(text, REQUESTS)?, table(text, CAPACITIES)?);
    let Some((_, mut capacities)) = capacities.pop().filter(|_| capacities.is_empty()) else {
        fail!("{CAPACITIES} must have one row");
    };
    let jobs = count(text, "jobs")?.unwrap_or(precedences.len() as u64);
    let budgets = count(text, "nonrenewable")?.unwrap_or(0);
    let resources =
        count(text, "renewable")?.unwrap_or((capacities.len() as u64).saturating_sub(budgets));
    check_counts(jobs, resources)?;
    let modes = precedences.iter().filter_map(|(_, row)| row.get(1));
    for (title, found, due) in [
        (PRECEDENCES, precedences.len(), jobs),
        (REQUESTS, requests.len(), modes.fold(0, |sum: u64, &count| sum.saturating_add(count))),
        (CAPACITIES, capacities.len(), resources.saturating_add(budgets)),
    ] {
        if found as u64 != due {
            fail!("{title} has {found} entries, where {due} are due");
        }
    }
    let mut requests = requests.iter();
    let jobs = precedences
        .iter()
        .zip(1..)
        .map(|(order, number)| job(number, order, &mut requests, capacities.len()));
    let (jobs, budgets) = (jobs.collect::<Result<_>>()?, capacities.split_off(resources as usize));
    Ok(Project {
        jobs,
        capacities,
        budgets,
        machines: Vec::new(),
        first_number: 1,
        dates: dates(text)?,
    })
}

/// Takes a row of `requests` for each mode. Only the first of them needs the job's number.
fn job<'a>(
    number: u64,
    order: &NumberRow,
    requests: impl Iterator<Item = &'a NumberRow>,
    resources: usize,
) -> Result<Job> {
    let (modes, successors) = match &order.1[..] {
        [job, modes @ 1..=u64::MAX, count, rest @ ..]
            if *job == number && *count == rest.len() as u64 =>
        {
            (*modes, rest)
        }
        _ => fail!(
            "line {}: this is not job {number}, its count of modes, and its successors",
            order.0
        ),
    };
    let mode = |(index, (line, row)): (u64, &NumberRow)| {
        let has_job = index == 1 || row.len() == resources + 3;
        match if has_job { row.strip_prefix(&[number]) } else { Some(&row[..]) } {
            Some([mode, duration, demands @ ..])
                if *mode == index && demands.len() == resources =>
            {
                Ok(Mode { duration: *duration, demands: demands.into(), machine: None })
            }
            _ => fail!(
                "line {line}: this is not mode {index} of job {number}, its duration and {resources} demands"
            ),
        }
    };
    Ok(Job::numbered(
        number,
        (1..=modes).zip(requests).map(mode).collect::<Result<_>>()?,
        successors,
    ))
}

fn dates(text: &str) -> Result<Option<Dates>> {
    if !text.contains(DATES) {
        return Ok(None);
    }
    match &table(text, DATES)?[..] {
        [(_, row)] if row.len() >= 5 => {
            Ok(Some(Dates { release: row[2], due: row[3], weight: row[4] }))
        }
        _ => fail!("{DATES} must have one row, with a release date, a due date and a cost"),
    }
}

/// The number on a line such as `- renewable : 4 R`, if there is one.
fn count(text: &str, name: &str) -> Result<Option<u64>> {
    let found = text.lines().zip(1..).find_map(|(text, line)| {
        let (key, value) = text.split_once(':')?;
        let word = value.split_whitespace().next().unwrap_or_default();
        key.trim_start_matches([' ', '\t', '-']).starts_with(name).then(|| whole(word, line))
    });
    found.transpose()
}

/// The rows under `title` and its line of headings.
fn table(text: &str, title: &str) -> Result<Vec<NumberRow>> {
    let mut lines = text.lines().map(str::trim).zip(1..);
    // MMLIB has a space in a title where PSPLIB has none.
    let bare = title.replace(' ', "");
    if !lines.any(|(text, _)| text.replace(' ', "").starts_with(&bare)) {
        fail!("it has no section {title}");
    }
    let lines = lines.filter(|(text, _)| !text.bytes().all(|byte| byte == b'-')).skip(1);
    let row = |(text, line): (&str, usize)| {
        Ok((line, text.split_whitespace().map(|word| whole(word, line)).collect::<Result<_>>()?))
    };
    lines.take_while(|(text, _)| !text.starts_with('*')).map(row).collect()
}
