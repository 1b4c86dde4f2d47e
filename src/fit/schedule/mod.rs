//! Exact searches for one box under the whole model: windows, pins, precedence, alignment and
//! rotation, in contiguous and in cumulative mode.

mod bound;
mod contradiction;
mod jobs;
mod scales;
mod sweep;
mod windows;

pub(crate) use bound::least_width;
pub(crate) use contradiction::contradiction;
pub(crate) use sweep::sweep;

#[cfg(test)]
pub(crate) const RULES: &[crate::rules::Rule] = &[
    scales::SCALES,
    sweep::pruning::ENERGY,
    sweep::pruning::COMPULSORY,
    sweep::pruning::LEFT_SHIFT,
    sweep::stacking::HEADROOM,
    sweep::stacking::DROP,
];
