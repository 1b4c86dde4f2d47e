//! Tests that need the crate's private switches.

mod across;
mod aligned;
mod anytime;
mod buffers;
mod certificates;
mod choices;
mod constrained;
mod curves;
mod cutoffs;
mod cuts;
mod differential;
mod features;
mod jobs;
mod layout;
pub(crate) mod oracle;
mod parts;
mod plain;
pub(crate) mod random;
mod resume;
mod settled;
mod stops;
mod switches;
