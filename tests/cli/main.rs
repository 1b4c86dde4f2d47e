//! Runs the built command as a user would.
#![cfg(feature = "cli")]

mod allocate;
mod answers;
mod atlases;
mod blocks;
#[cfg(target_os = "linux")]
mod buffers;
mod certificates;
mod checkpoints;
mod choices;
mod clock;
mod columns;
mod curves;
mod cut_lists;
mod cutoffs;
mod cuts;
#[cfg(target_os = "linux")]
mod destinations;
mod explain;
mod forms;
mod groups;
mod harness;
mod hints;
mod ignored;
mod limits;
mod links;
mod live;
#[cfg(unix)]
mod manual;
mod objectives;
mod outputs;
mod pack;
mod patterns;
#[cfg(target_os = "linux")]
mod process;
mod projects;
mod records;
mod refusals;
#[cfg(unix)]
mod released;
mod resources;
mod schedule;
mod sheets;
mod stock;
mod subsets;
mod units;
mod verify;
mod workbooks;
