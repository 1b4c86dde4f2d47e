//! What a caller states and gets back. Depends only on `base`.

mod checks;
mod error;
mod number;
mod problem;
mod range;
mod rect;
mod resource;
mod sheet;
mod solution;

pub use error::{Error, ErrorKind};
pub use number::Number;
pub(crate) use problem::MAX_PRECEDENCES;
pub use problem::{MAX_RECTS, Minimize, Problem};
pub use rect::{Hint, Rect};
pub use resource::{MAX_RESOURCES, Resource};
pub use sheet::{MAX_SHEET_SIZES, Sheet};
pub use solution::{Placement, SheetSize, Solution};
