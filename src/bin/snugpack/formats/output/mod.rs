//! Results: a report for people, JSON, CSV and SVG.

mod buffers;
mod csv;
mod groups;
mod json;
mod listing;
mod printer;
mod report;
mod sheets;
mod summary;
mod svg;

pub use csv::{write_csv, write_cuts, write_offcuts};
pub use groups::GroupPrinter;
pub use json::JsonPrinter;
pub use printer::{Packed, Printer};
pub use report::ReportPrinter;
pub use summary::{bound_text, conflict_line, group_prefix, headline, percent, weakest};
pub use svg::write_svg;
