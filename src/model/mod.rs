//! What a caller states and gets back. Depends on nothing else in the crate.

mod error;
mod number;
mod problem;
mod rect;
mod solution;

pub use error::{Error, ErrorKind};
pub use number::Number;
pub use problem::{MAX_RECTS, Problem};
pub use rect::Rect;
pub use solution::{Placement, Solution};
