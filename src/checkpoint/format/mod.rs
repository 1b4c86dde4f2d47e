//! The text of a checkpoint, as `docs/checkpoints.md` describes it.

mod line;
mod packing;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use crate::model::{Minimize, Problem, Rect, Setting};

const MAGIC: &str = "snugpack checkpoint ";
/// The newest format. A problem is written in the oldest one that can hold it.
const VERSION: u32 = 3;
const CHECKSUM: &str = "checksum ";

/// A hash of the search's source code. A position is read only by the code that wrote it.
const SEARCH: &str = env!("SNUGPACK_BUILD_SEARCH");

/// The settings and attributes of version 2. Any other needs the newest version.
const NAMES_OF_VERSION_2: [&str; 18] = [
    "width",
    "height",
    "max_width",
    "max_height",
    "max_aspect",
    "gap",
    "trim",
    "cumulative",
    "select",
    "power_of_two",
    "x",
    "y",
    "release",
    "deadline",
    "align",
    "weight",
    "due",
    "value",
];

/// The oldest version that can hold `problem`.
fn version(problem: &Problem) -> u32 {
    let is_new = |name| !NAMES_OF_VERSION_2.contains(&name);
    let has_new = |rect: &Rect| {
        rect.mode_count() > 1
            || rect.mode_name().is_some()
            || rect.is_drain()
            || !rect.gaps().is_empty()
            || rect.attributes().any(|(attribute, _)| is_new(attribute.name()))
    };
    let lists = [
        problem.machines().len(),
        problem.pools().len(),
        problem.budgets().len(),
        problem.links().len(),
        problem.shared_offsets().len(),
    ];
    if lists != [0; 5]
        || !matches!(problem.minimize(), Minimize::Box | Minimize::Wait | Minimize::Tardiness)
        || Setting::ALL
            .iter()
            .any(|setting| is_new(setting.name()) && setting.get(problem).is_some())
        || problem.rects().iter().chain(problem.blocks()).any(has_new)
    {
        VERSION
    } else if problem.extension().is_some() {
        2
    } else {
        1
    }
}
