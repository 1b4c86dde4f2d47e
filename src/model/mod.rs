//! What a caller states and gets back. Depends only on `base`.

mod attribute;
mod checks;
mod conflicts;
mod cut;
mod details;
mod error;
mod lifetime;
mod link;
mod minimize;
mod mode;
mod number;
mod problem;
mod range;
mod rect;
mod resource;
mod sheet;
mod solution;

pub use attribute::Attribute;
pub(crate) use attribute::Field;
pub use cut::{Cut, Direction, Offcut};
pub(crate) use error::label;
pub use error::{Error, ErrorKind};
pub use lifetime::{LifetimeGap, MAX_GAPS};
pub use link::{Link, LinkKind, MAX_LINKS};
pub use minimize::Minimize;
pub use mode::MAX_MODES;
pub use number::Number;
pub(crate) use problem::MAX_PRECEDENCES;
pub use problem::{
    MAX_BUDGETS, MAX_COPIES, MAX_KINDS, MAX_MACHINES, MAX_POOLS, MAX_RECTS, Problem, Setting,
};
pub use rect::{Hint, Rect};
pub use resource::{MAX_RESOURCES, Resource};
pub use sheet::{MAX_SHEET_SIZES, Sheet};
pub use solution::{Choice, Placement, SheetSize, Solution};
