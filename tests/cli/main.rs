//! Runs the built command as a user would.
#![cfg(feature = "cli")]

mod allocate;
#[cfg(target_os = "linux")]
mod checkpoints;
mod columns;
#[cfg(target_os = "linux")]
mod destinations;
mod forms;
mod groups;
mod harness;
mod limits;
#[cfg(unix)]
mod manual;
mod outputs;
mod pack;
#[cfg(target_os = "linux")]
mod process;
mod records;
mod refusals;
#[cfg(unix)]
mod released;
mod schedule;
mod units;
mod verify;
mod workbooks;
