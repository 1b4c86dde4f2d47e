//! What the output formats have in common.

use crate::request::Request;
use snugpack::{Outcome, Solution};
use std::io::{self, Write};

/// A packing for a CSV or an SVG. With `--group-by` there is one for each group.
pub struct Packed<'a> {
    pub request: &'a Request,
    pub solution: &'a Solution,
    pub outcome: &'a Outcome,
}

impl<'a> Packed<'a> {
    /// The packing, or each one of its curve.
    pub fn all(&self) -> &'a [Solution] {
        match self.request.settings.curve {
            true => self.outcome.solutions(),
            false => std::slice::from_ref(self.solution),
        }
    }
}

/// Prints a whole result, without keeping any packing.
pub trait Printer {
    /// Prints a packing during the solve.
    fn solution(&mut self, out: &mut dyn Write, solution: &Solution) -> io::Result<()>;

    /// Prints the summary and, if no packing was printed before, the outcome's own.
    fn finish(&mut self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()>;
}
