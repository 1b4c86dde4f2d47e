//! Files that hold a whole project: its jobs, their order, and its resources with their capacities.

pub mod flexible;
mod jobs;
pub mod patterson;
pub mod progen;
pub mod psplib;

pub use jobs::Project;

use crate::message::Result;

/// The project in `text`, or `None` if that is a table. The contents decide, so that standard input
/// works too. The file's `name` only tells a faulty project from a faulty table.
pub fn read(name: &str, text: &str) -> Option<Result<Project>> {
    let has_ending = |ending| name.to_lowercase().ends_with(ending);
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next()?;
    let is_named = has_ending(".sm") || has_ending(".mm");
    // MMLIB's files start with the count of jobs, and PSPLIB's with a line of stars.
    let has_start = first.starts_with('*') || (first.starts_with("jobs") && first.contains(':'));
    if has_start && (is_named || text.contains(psplib::PRECEDENCES)) {
        return Some(psplib::parse(text));
    }
    // The other formats start with two to four counts, of which the third may be a mean.
    let counts: Vec<_> = first.split_whitespace().take(5).collect();
    let is_count = |(at, word): (usize, &&str)| {
        word.parse::<u64>().is_ok() || (at == 2 && word.parse::<f64>().is_ok())
    };
    if !(2..=4).contains(&counts.len()) || !counts.iter().enumerate().all(is_count) {
        return None;
    }
    let has_lags =
        lines.clone().next().is_some_and(|line| line.starts_with('0') && line.ends_with(']'));
    let has_row_of =
        |count: usize| lines.clone().any(|line| line.split_whitespace().nth(count - 1).is_some());
    if has_lags || (has_ending(".sch") && has_row_of(7)) {
        return Some(progen::parse(text));
    }
    if has_ending(".fjs") {
        return Some(flexible::parse(text));
    }
    // No table has a first row of two numbers and a longer one below it, or a row of seven.
    let patterson = (counts.len() == 2 && has_row_of(3)).then(|| patterson::parse(text));
    let flexible = || has_row_of(7).then(|| flexible::parse(text)).filter(Result::is_ok);
    patterson.filter(|parsed| parsed.is_ok() || has_ending(".rcp")).or_else(flexible)
}
