//! Tests that need the crate's private switches.

pub(crate) mod oracle;
mod plain;
pub(crate) mod random;
