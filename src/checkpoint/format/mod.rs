//! The text of a checkpoint, as `docs/checkpoints.md` describes it.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use crate::model::{Error, Minimize, Number, Problem, Rect};

const MAGIC: &str = "snugpack checkpoint ";
/// The newest format. A problem that version 1 can hold is still written in that.
const VERSION: u32 = 2;
const CHECKSUM: &str = "checksum ";

/// A hash of the search's source code. A position is read only by the code that wrote it.
const SEARCH: &str = env!("SNUGPACK_BUILD_SEARCH");

type Setting =
    (&'static str, fn(&Problem) -> Option<Number>, fn(&mut Problem, Number) -> Result<(), Error>);

const SETTINGS: [Setting; 7] = [
    ("width", Problem::width, Problem::set_width),
    ("height", Problem::height, Problem::set_height),
    ("max-width", Problem::max_width, Problem::set_max_width),
    ("max-height", Problem::max_height, Problem::set_max_height),
    ("max-aspect", Problem::max_aspect, Problem::set_max_aspect),
    ("gap", Problem::gap, Problem::set_gap),
    ("trim", Problem::trim, Problem::set_trim),
];

type Switch = (&'static str, fn(&Problem) -> bool, fn(&mut Problem, bool));

const SWITCHES: [Switch; 3] = [
    ("cumulative", Problem::is_cumulative, Problem::set_cumulative),
    ("select", Problem::selects, Problem::set_select),
    ("power-of-two", Problem::is_power_of_two, Problem::set_power_of_two),
];

type Constraint = (&'static str, fn(&Rect) -> Option<Number>, fn(Rect, Number) -> Rect);

const CONSTRAINTS: [Constraint; 8] = [
    ("x", Rect::x, Rect::with_x),
    ("y", Rect::y, Rect::with_y),
    ("release", Rect::release, Rect::with_release),
    ("deadline", Rect::deadline, Rect::with_deadline),
    ("align", Rect::align, Rect::with_align),
    ("weight", Rect::weight, Rect::with_weight),
    ("due", Rect::due, Rect::with_due),
    ("value", Rect::value, Rect::with_value),
];

const OBJECTIVES: [(&str, Minimize); 2] =
    [("wait", Minimize::Wait), ("tardiness", Minimize::Tardiness)];
