//! Exact searches for one box under the whole model: windows, pins, precedence, alignment and
//! rotation, in contiguous and in cumulative mode.

mod bound;
mod contradiction;
mod jobs;
mod learning;
pub(in crate::fit) mod scales;
mod settle;
mod sweep;
mod windows;

pub(crate) use bound::least_width;
pub(crate) use contradiction::contradiction;
pub(crate) use learning::learning;
pub(super) use settle::settle;
pub(crate) use sweep::{cutset, sweep};

#[cfg(test)]
pub(crate) const RULES: &[crate::rules::Rule] = &[
    scales::SCALES,
    learning::model::TWINS,
    learning::model::MIRROR_X,
    learning::model::MIRROR_Y,
    learning::resource::OVERLOAD,
    sweep::dead_ends::CUTSET,
    sweep::pruning::ENERGY,
    sweep::pruning::COMPULSORY,
    sweep::pruning::LEFT_SHIFT,
    sweep::stacking::HEADROOM,
    sweep::stacking::DROP,
];
