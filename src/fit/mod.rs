//! One box: do the items fit in it?

pub(crate) mod allocate;
pub(crate) mod paper;
pub(crate) mod schedule;
mod search;
mod tree;
mod x_then_y;
mod y_search;

pub(crate) use search::{Search, Step};
pub(crate) use tree::{DepthFirst, Tree};
