//! The engines: the ways to answer a query. A new one needs its folder, and a line in [`ENGINES`].

mod allocate;
mod area;
mod bins;
mod context;
pub(crate) mod cuts;
mod engine;
mod improver;
mod lagrangian;
pub(crate) mod learning;
pub(crate) mod paper;
mod prepared;
mod sweep;
pub(crate) mod timeline;

pub(crate) use area::refuting_functions;
pub(crate) use context::{Context, MAX_LARGE, MAX_SMALL, ProblemSize, Thresholds};
pub(crate) use engine::{Engine, Role, Variant};
pub(crate) use improver::ENGINE as HEURISTIC;
pub(crate) use lagrangian::Lagrangian;
pub(crate) use prepared::{Preparation, Prepared, Verdict};
pub(crate) use sweep::{SweepPlan, suits_all_boxes};

/// Every engine. A saved search names one by its place here.
pub(crate) static ENGINES: &[&Engine] = &[
    &sweep::WHOLE[0],
    &sweep::LARGEST_K[0],
    &sweep::LOPSIDED[0],
    &sweep::WHOLE[1],
    &sweep::LARGEST_K[1],
    &sweep::LOPSIDED[1],
    &sweep::ACROSS,
    &learning::ENGINE,
    &timeline::CUTSET,
    &timeline::GENERAL,
    &allocate::ENGINE,
    &paper::ENGINE,
    &area::ENGINE,
    &lagrangian::ENGINE,
    &improver::ENGINE,
    &learning::FOR_CHOICES,
    &bins::ENGINE,
    &cuts::ENGINE,
    &allocate::FILLED,
    &learning::FOR_LATTICE,
];
