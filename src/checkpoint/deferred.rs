//! A checkpoint that is finished only if somebody asks for it.

use super::Checkpoint;
use crate::instance::{Grid, Query};
use std::sync::OnceLock;

/// Most callers never read an outcome's checkpoint, and it can hold very many refuted boxes. So those
/// are converted from grid steps to the problem's own numbers only when it is read.
#[derive(Clone, Debug)]
pub(crate) struct Deferred {
    /// The checkpoint without those boxes.
    pub draft: Checkpoint,
    refuted: Option<(Vec<Query>, Grid)>,
    finished: OnceLock<Checkpoint>,
}

impl From<Checkpoint> for Deferred {
    fn from(draft: Checkpoint) -> Self {
        Self { draft, refuted: None, finished: OnceLock::new() }
    }
}

impl Deferred {
    pub fn new(draft: Checkpoint, refuted: Vec<Query>, grid: Grid) -> Self {
        Self { refuted: Some((refuted, grid)), ..draft.into() }
    }

    pub fn get(&self) -> &Checkpoint {
        let Some((refuted, grid)) = &self.refuted else { return &self.draft };
        self.finished.get_or_init(|| {
            let mut whole = self.draft.clone();
            whole.proved.refuted.extend(
                refuted
                    .iter()
                    .filter(|query| query.cost.is_none())
                    .filter_map(|query| grid.real_sides(query.size)),
            );
            whole
        })
    }
}
