//! What a caller states and gets back. Depends only on `base`.

mod attribute;
mod checks;
mod error;
mod minimize;
mod number;
mod problem;
mod range;
mod rect;
mod resource;
mod sheet;
mod solution;

pub use attribute::Attribute;
pub use error::{Error, ErrorKind};
pub use minimize::Minimize;
pub use number::Number;
pub(crate) use problem::MAX_PRECEDENCES;
pub use problem::{MAX_RECTS, Problem, Setting};
pub use rect::{Hint, Rect};
pub use resource::{MAX_RESOURCES, Resource};
pub use sheet::{MAX_SHEET_SIZES, Sheet};
pub use solution::{Placement, SheetSize, Solution};
