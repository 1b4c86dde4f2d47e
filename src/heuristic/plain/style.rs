//! How a beam search ranks its partial packings. No one style suits every instance.

use crate::heuristic::log_uniform;
use fastrand::Rng;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    /// Fill the narrowest valley first, and not the lowest.
    pub narrowest: bool,
    /// Try both ends of a valley, and not only the one with the higher wall.
    pub both_ends: bool,
    /// The penalty for a step in the skyline, in mean item areas.
    pub step: f64,
    /// The share of a mean side from which a step costs its full penalty.
    pub full_step: f64,
    /// The rewards for placing an item early that is large, wide or tall, in mean item areas.
    pub large: f64,
    pub wide: f64,
    pub tall: f64,
    /// The size of a random reward for each kind of item.
    pub noise: f64,
}

impl Style {
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            narrowest: rng.bool(),
            both_ends: rng.bool(),
            step: log_uniform(rng, 0.003, 0.3),
            full_step: log_uniform(rng, 0.01, 0.5),
            large: log_uniform(rng, 0.003, 0.5),
            wide: log_uniform(rng, 0.001, 0.2),
            tall: log_uniform(rng, 0.001, 0.2),
            noise: log_uniform(rng, 0.001, 0.1),
        }
    }

    /// This style, with about a quarter of it drawn anew.
    pub fn varied(&self, rng: &mut Rng) -> Self {
        fn pick<T>(rng: &mut Rng, old: T, new: T) -> T {
            if rng.u8(..4) == 0 { new } else { old }
        }
        let new = Self::random(rng);
        Self {
            narrowest: pick(rng, self.narrowest, new.narrowest),
            both_ends: pick(rng, self.both_ends, new.both_ends),
            step: pick(rng, self.step, new.step),
            full_step: pick(rng, self.full_step, new.full_step),
            large: pick(rng, self.large, new.large),
            wide: pick(rng, self.wide, new.wide),
            tall: pick(rng, self.tall, new.tall),
            noise: pick(rng, self.noise, new.noise),
        }
    }
}
