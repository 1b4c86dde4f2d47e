//! The weights of the evaluation, as `training.rs` fitted them to random boxes.
//!
//! No published box took part in that. The features were chosen on random boxes and on half of the
//! suite `tight`. They overlap, so one weight alone says little.

use super::Weights;

#[rustfmt::skip]
#[allow(clippy::approx_constant)]
pub(crate) const WEIGHTS: Weights = [
    // Each remaining item.
    [ -0.24,  -0.36,  -0.24,  -0.19], // the logarithm of its width
    [  0.09,   0.15,  -0.04,   0.06], // that of its height
    [ -0.54,   0.75,   0.18,  -0.30], // its width
    [ -3.39,  -1.46,  -0.23,  -1.97], // its height
    [ -0.14,  -0.37,  -0.12,  -0.33], // the square of its width
    [  0.59,   0.23,   0.01,   0.47], // that of its height
    [  0.65,   0.14,   0.32,   0.29], // its area
    // The columns above the skyline.
    [ -1.79,  -0.38,   1.17,   1.34], // their number
    [ -0.64,   0.57,   0.69,   0.69], // how many are thick
    [  0.77,  -0.12,  -0.67,  -0.46], // thick ones that one item fills
    [ -0.37,  -0.28,   0.33,   1.04], // the thickness of the short ones
    [ -1.61,  -0.66,   0.44,  -1.27], // how scarce their items are
    [  0.03,   0.22,   0.16,   0.02], // how dear a unit of loss is
    // The level slabs above it.
    [  0.57,  -0.03,  -0.45,  -0.12], // their number
    [ -0.50,   0.01,   0.21,  -0.86], // how many are thick
    [  0.44,  -0.14,  -0.28,   0.32], // thick ones that one item fills
    [ -0.49,   0.05,  -0.39,  -0.40], // the thickness of the short ones
    [ -0.83,  -0.61,   0.15,  -0.28], // how scarce their items are
    [ -0.27,   0.09,  -0.28,  -0.33], // how dear a unit of loss is
    // The skyline as a whole.
    [  0.01,  -1.09,  -0.37,  -0.77], // how dear its steps are to level
    [  0.30,   0.03,  -0.19,  -0.08], // segments that one item spans
    [  0.21,   0.01,  -0.11,  -0.34], // steps that one item levels
    [  1.94,   0.46,  -0.98,   1.55], // the logarithm of the spare area
    [  0.46,   0.11,   0.68,  -0.82], // how narrow the valley is
    [ -0.45,   0.05,   0.37,   0.33], // one item spans the valley
    [ -0.65,   0.13,   0.44,   0.55], // one item reaches from there to the top
    [ -0.09,  -0.08,   0.12,   0.07], // the number of different widths left
    [ -0.27,  -0.24,  -0.15,   0.54], // that of different heights
    // The move.
    [  1.27,   0.77,  -0.24,  -1.44], // the logarithm of the spare area after it
    [  6.80,  17.35,   5.36,   3.23], // the same, flatter near 0
    [  3.09,   1.16,  -1.42,  -0.22], // nothing more fits beside the item
    [  0.17,  -0.00,  -0.25,   0.59], // one item fills the width beside it
    [ -0.44,  -1.26,  -0.89,   1.37], // how narrow that is
    [  1.13,  -0.56,  -0.75,   0.46], // nothing more fits above it
    [  0.69,  -0.17,  -0.52,  -0.00], // one item fills the height above it
    [ -0.96,  -0.49,  -0.31,   1.04], // how low that is
    [  0.87,   0.04,  -0.97,  -0.90], // it is level with the near wall
    [ -0.40,  -0.18,  -0.75,  -0.54], // it is above the near wall
    [ -1.09,  -0.63,   0.08,  -1.06], // how dear the near step is to level
    [ -0.93,  -0.75,   0.21,   0.05], // how dear the far step is
    [ -0.89,   0.24,  -0.18,  -1.05], // how high the far step is
    [ -0.99,   0.47,   1.02,  -1.39], // it leaves a deep valley beside it
    [  0.85,   0.62,  -0.25,  -0.07], // one item fills that to the item's top
    [  1.18,   0.29,  -0.67,  -0.35], // one item fills it to the far wall's top
    [  0.26,   0.28,   0.24,  -0.21], // one item of its height fits there
    [ -0.20,  -0.25,   0.01,   0.45], // another item has its height
    [  1.11,   0.07,  -0.36,  -0.18], // one item nearly fills the width beside it
    [  0.37,  -0.12,  -0.16,  -0.44], // one item levels the near step
    [  0.61,   0.11,  -0.48,  -0.22], // it is level with the far wall
];
