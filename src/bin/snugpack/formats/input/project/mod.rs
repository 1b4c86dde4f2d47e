//! Files that hold a whole project: its jobs, their order, and its resources with their capacities.

mod jobs;
pub mod patterson;
pub mod psplib;

pub use jobs::Project;

use crate::message::Result;

/// The project in `text`, or `None` if that is a table. The contents decide, so that standard input
/// works too. The file's `name` only tells a faulty project from a faulty table.
pub fn read(name: &str, text: &str) -> Option<Result<Project>> {
    let has_ending = |ending| name.to_lowercase().ends_with(ending);
    if text.trim_start().starts_with('*')
        && (has_ending(".sm") || has_ending(".mm") || text.contains(psplib::PRECEDENCES))
    {
        return Some(psplib::parse(text));
    }
    // No table has a first row of two numbers and a longer one below it.
    let mut lines = text.lines().map(str::split_whitespace);
    let first: Vec<_> = lines.find(|words| words.clone().next().is_some())?.take(3).collect();
    let has_counts = first.len() == 2 && first.iter().all(|word| word.parse::<u64>().is_ok());
    if !has_counts || lines.all(|mut words| words.nth(2).is_none()) {
        return None;
    }
    Some(patterson::parse(text)).filter(|parsed| parsed.is_ok() || has_ending(".rcp"))
}
