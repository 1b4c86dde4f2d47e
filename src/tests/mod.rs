//! Tests that need the crate's private switches.

mod constrained;
pub(crate) mod oracle;
mod plain;
pub(crate) mod random;
mod resume;
