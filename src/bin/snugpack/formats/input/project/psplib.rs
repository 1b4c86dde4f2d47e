//! PSPLIB's `.sm` format: a few counts, and then titled tables between lines of stars.

use super::jobs::{Dates, Job, Project, check_counts, whole};
use crate::message::{Result, fail};

pub const PRECEDENCES: &str = "PRECEDENCE RELATIONS";
const REQUESTS: &str = "REQUESTS/DURATIONS";
const CAPACITIES: &str = "RESOURCEAVAILABILITIES";
const DATES: &str = "PROJECT INFORMATION";

/// A line's number, and the numbers on it.
type Row = (usize, Vec<u64>);

pub fn parse(text: &str) -> Result<Project> {
    let precedences = table(text, PRECEDENCES)?;
    for (line, row) in &precedences {
        if let [job, modes @ 2..=u64::MAX, ..] = row[..] {
            fail!("line {line}: job {job} has {modes} modes; multi-mode files are not supported");
        }
    }
    for kind in ["nonrenewable", "doubly constrained"] {
        if count(text, kind)?.is_some_and(|count| count > 0) {
            fail!("it has {kind} resources, and only renewable ones are supported");
        }
    }
    if count(text, "projects")?.is_some_and(|count| count > 1) {
        fail!("it has several projects, and only one is supported");
    }
    let (requests, mut capacities) = (table(text, REQUESTS)?, table(text, CAPACITIES)?);
    let Some((_, capacities)) = capacities.pop().filter(|_| capacities.is_empty()) else {
        fail!("{CAPACITIES} must have one row");
    };
    let jobs = count(text, "jobs")?.unwrap_or(precedences.len() as u64);
    let resources = count(text, "renewable")?.unwrap_or(capacities.len() as u64);
    check_counts(jobs, resources)?;
    for (title, found, due) in [
        (PRECEDENCES, precedences.len(), jobs),
        (REQUESTS, requests.len(), jobs),
        (CAPACITIES, capacities.len(), resources),
    ] {
        if found as u64 != due {
            fail!("{title} has {found} entries, where {due} are due");
        }
    }
    let rows = precedences.iter().zip(&requests).zip(1..);
    let jobs = rows.map(|((order, request), number)| job(number, order, request, capacities.len()));
    Ok(Project { jobs: jobs.collect::<Result<_>>()?, capacities, dates: dates(text)? })
}

fn job(number: u64, order: &Row, request: &Row, resources: usize) -> Result<Job> {
    let successors = match &order.1[..] {
        [job, 1, count, rest @ ..] if *job == number && *count == rest.len() as u64 => rest.into(),
        _ => fail!("line {}: this is not job {number}, one mode, and its successors", order.0),
    };
    match &request.1[..] {
        [job, 1, duration, demands @ ..] if *job == number && demands.len() == resources => {
            Ok(Job { duration: *duration, demands: demands.into(), successors })
        }
        _ => fail!(
            "line {}: this is not job {number}, its mode, its duration and {resources} demands",
            request.0
        ),
    }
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
fn table(text: &str, title: &str) -> Result<Vec<Row>> {
    let mut lines = text.lines().map(str::trim).zip(1..);
    if !lines.any(|(text, _)| text.starts_with(title)) {
        fail!("it has no section {title}");
    }
    let lines = lines.filter(|(text, _)| !text.bytes().all(|byte| byte == b'-')).skip(1);
    let row = |(text, line): (&str, usize)| {
        Ok((line, text.split_whitespace().map(|word| whole(word, line)).collect::<Result<_>>()?))
    };
    lines.take_while(|(text, _)| !text.starts_with('*')).map(row).collect()
}
