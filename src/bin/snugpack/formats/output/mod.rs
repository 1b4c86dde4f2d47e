//! Results: a report for people, JSON, CSV and SVG.

mod csv;
mod json;
mod listing;
mod report;
mod summary;
mod svg;

pub use csv::write_csv;
pub use json::JsonPrinter;
pub use report::ReportPrinter;
pub use summary::{headline, percent};
pub use svg::write_svg;

use snugpack::{Outcome, Solution};
use std::io::{self, Write};

/// Prints a whole result, without keeping any packing.
pub trait Printer {
    /// Prints a packing during the solve.
    fn solution(&mut self, out: &mut dyn Write, solution: &Solution) -> io::Result<()>;

    /// Prints the summary and, if no packing was printed before, the outcome's own.
    fn finish(&mut self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()>;
}
