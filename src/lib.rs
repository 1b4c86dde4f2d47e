//! An exact rectangle packer. It finds every smallest box that holds a set of rectangles, and
//! proves that none is smaller.
//!
//! ```
//! use snugpack::{Options, Problem, Rect, Status};
//!
//! let mut problem = Problem::new();
//! for side in 1..=6 {
//!     problem.add(Rect::new(side, side))?;
//! }
//! let outcome = snugpack::solve(&problem, &Options::new())?;
//! assert_eq!(outcome.status(), Status::Optimal);
//! let best = &outcome.solutions()[0];
//! assert_eq!((best.width(), best.height()), (11, 9));
//! # Ok::<(), snugpack::Error>(())
//! ```
//!
//! Which sides of the box are given decides the question: see [`Problem`].

mod base;
mod checkpoint;
mod engines;
mod ffi;
mod goals;
mod heuristic;
mod instance;
mod model;
mod presolve;
mod race;
mod rules;
mod search;
mod solver;
mod svg;
#[cfg(test)]
mod tests;
mod verify;

/// The samples of the manual's page on Rust.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

pub use base::budget::{CancelToken, StopReason};
pub use checkpoint::Checkpoint;
pub use model::{
    Attribute, Choice, Cut, Direction, Error, ErrorKind, Hint, LifetimeGap, Link, LinkKind,
    MAX_BUDGETS, MAX_COPIES, MAX_GAPS, MAX_KINDS, MAX_LINKS, MAX_MACHINES, MAX_MODES, MAX_POOLS,
    MAX_RECTS, MAX_RESOURCES, MAX_SHEET_SIZES, Minimize, Number, Offcut, Placement, Problem, Rect,
    Resource, Setting, Sheet, SheetSize, Solution,
};
pub use solver::{
    Conflict, Enumerate, Listener, Options, Outcome, Progress, Stats, Status, Strategy, solve,
    solve_with, split,
};
pub use svg::{Drawing, View};
pub use verify::{objective, verify};
