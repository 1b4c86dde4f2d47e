//! Tests that need the crate's private switches.
