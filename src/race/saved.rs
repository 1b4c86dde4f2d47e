//! A race as plain data, for checkpoints and work units.

use super::Race;
use super::entrant::{Entrant, SavedEntrant};
use crate::engines::Variant;
use crate::search::Part;

/// With no entrants, it has not begun.
#[derive(Clone, Debug, Default)]
pub(crate) struct SavedRace {
    pub spent: u64,
    pub entrants: Vec<SavedEntrant>,
}

impl Race {
    /// Where the race stands. A turn that is under way counts as not begun.
    pub fn save(&self) -> SavedRace {
        SavedRace { spent: self.spent, entrants: self.entrants.iter().map(Entrant::save).collect() }
    }

    /// Makes a new race of the same query go on from `saved`.
    pub fn restore(&mut self, saved: SavedRace) {
        let entrants = saved.entrants.into_iter().filter(|entrant| !entrant.parts.is_empty());
        self.entrants = entrants.map(|saved| Entrant::new(saved, &self.prepared)).collect();
        self.spent = saved.spent;
    }

    /// Makes a new race search some `parts` of one variant, and nothing else.
    pub fn pin(&mut self, variant: Variant, parts: Vec<Part>) {
        self.entrants = vec![self.entrant(variant, parts)];
        (self.spent, self.is_pinned) = (self.hard_ticks(), true);
    }

    /// The variant that it is pinned to, and the parts that are left.
    pub fn pinned(&self) -> Option<(Variant, Vec<Part>)> {
        let entrant = self.entrants.first().filter(|_| self.is_pinned)?;
        Some((entrant.variant, entrant.save().parts))
    }

    /// Of the entrants that can be cut into parts and that settle the query, the one that looks
    /// quickest, with the ticks that it still needs.
    pub fn best_to_share(&self) -> Option<(Variant, Vec<Part>, f64)> {
        let entrants = self.entrants.iter().filter(|entrant| self.settles(entrant));
        let sampled = entrants.filter_map(|entrant| Some((entrant, entrant.pace.remaining()?)));
        let (entrant, ticks) = sampled.min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((entrant.variant, entrant.save().parts, ticks))
    }
}
