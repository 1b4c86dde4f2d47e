//! Everything that the command reads and writes.

pub mod families;
pub mod input;
pub mod output;
pub mod result;
