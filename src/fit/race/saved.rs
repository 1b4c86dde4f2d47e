//! A race as plain data, for checkpoints and work units.

use super::Race;
use super::lane::{Lane, Pace};
use crate::fit::method::Stage;
use crate::fit::{Part, Search};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct SavedLane {
    pub stage: Stage,
    pub pace: Pace,
    pub parts: Vec<Part>,
}

/// With no lanes, it has not begun.
#[derive(Clone, Debug, Default)]
pub(crate) struct SavedRace {
    pub spent: u64,
    pub lanes: Vec<SavedLane>,
}

impl Race {
    /// Where the race stands. A turn that is under way counts as not begun.
    pub fn save(&self) -> SavedRace {
        let save = |lane: &Lane| SavedLane {
            stage: lane.stage,
            pace: lane.pace.clone(),
            parts: lane.parts(),
        };
        SavedRace { spent: self.spent, lanes: self.lanes.iter().map(save).collect() }
    }

    /// Makes a new race of the same box go on from `saved`.
    pub fn restore(&mut self, saved: SavedRace) {
        let lanes = saved.lanes.into_iter().filter(|lane| !lane.parts.is_empty());
        self.lanes = lanes.map(|lane| Lane::new(lane.stage, lane.pace, lane.parts)).collect();
        self.spent = saved.spent;
    }

    /// Makes a new race search some `parts` of one stage, and nothing else.
    pub fn pin(&mut self, stage: Stage, parts: Vec<Part>) {
        self.lanes = vec![Lane::new(stage, Pace::new(stage, 0.0), parts)];
        (self.spent, self.is_pinned) = (super::HARD, true);
    }

    /// The stage that it is pinned to, and the parts that are left.
    pub fn pinned(&self) -> Option<(Stage, Vec<Part>)> {
        self.lanes.first().filter(|_| self.is_pinned).map(|lane| (lane.stage, lane.parts()))
    }

    /// Of the lanes that can be cut into parts and that decide the box, the one that looks
    /// quickest, with the ticks that it still needs.
    pub fn best_to_share(&self) -> Option<(Stage, Vec<Part>, f64)> {
        let lanes = self.lanes.iter().filter(|lane| self.case.is_decided_by(lane.stage.method));
        let sampled = lanes.filter_map(|lane| Some((lane, lane.pace.remaining()?)));
        let (lane, ticks) = sampled.min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((lane.stage, lane.parts(), ticks))
    }

    /// The whole search of a stage.
    pub fn search(&self, stage: Stage) -> Box<dyn Search> {
        self.case.search(stage, 0, Arc::default())
    }
}
