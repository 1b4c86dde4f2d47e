//! How a beam search ranks its partial packings. No one style suits every instance.

use super::{log_uniform, uniform};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    /// The penalty for a step in the skyline, in mean item areas.
    pub step: f64,
    /// The share of a mean side from which a step costs its full penalty.
    pub full_step: f64,
    /// The penalty for a column near the top that no single item would finish, in mean item areas.
    pub unfinished: f64,
    /// The rewards for placing an item early that is large, wide or tall, in mean item areas.
    pub large: f64,
    pub wide: f64,
    pub tall: f64,
    /// The size of a random reward for each kind of item.
    pub noise: f64,
}

/// Prices the steps in a skyline.
pub(super) struct Steps {
    full: f64,
    slope: f64,
}

impl Steps {
    #[inline]
    pub fn penalty(&self, rise: i64) -> f64 {
        let penalty = self.slope * rise.abs() as f64;
        if penalty < self.full { penalty } else { self.full }
    }
}

impl Style {
    /// Any style for a schedule, which has no top to finish.
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            step: log_uniform(rng, 0.003, 0.3),
            full_step: log_uniform(rng, 0.01, 0.5),
            unfinished: 0.0,
            large: log_uniform(rng, 0.001, 0.25),
            wide: log_uniform(rng, 0.001, 0.2),
            tall: log_uniform(rng, 0.001, 0.2),
            noise: log_uniform(rng, 0.001, 0.1),
        }
    }

    /// A style near the one that suits most tight boxes. That was tuned on half of the suite `tight`.
    pub fn usual(rng: &mut Rng) -> Self {
        let mut near = |value: f64| log_uniform(rng, value / 1.7, value * 1.7);
        Self {
            step: near(0.05),
            full_step: near(0.09),
            unfinished: near(0.024),
            large: near(0.016),
            wide: near(0.003),
            tall: near(0.016),
            noise: near(0.002),
        }
    }

    /// The reward for an item with this area, width and height, each as a share of the mean.
    pub fn reward(&self, area: f64, w: f64, h: f64, rng: &mut Rng) -> f64 {
        self.large * area + self.wide * w * w + self.tall * h * h + self.noise * uniform(rng)
    }

    pub fn steps(&self, mean_area: f64, mean_height: f64) -> Steps {
        let full = self.step * mean_area;
        Steps { full, slope: full / (self.full_step * mean_height) }
    }
}
