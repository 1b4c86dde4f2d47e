//! Takes in the result of a work unit.
//!
//! The subtrees that a unit was given stay in the checkpoint until its result says which of them are
//! still open. So a result that is missing, repeated or stale can never make a query look refuted.

use super::{Checkpoint, OpenQuery, Position, Work};
use crate::model::Error;

impl Checkpoint {
    /// Takes in all that `other` has proved. If it is the result of a unit that is out, that unit
    /// is accounted for, and the call returns true. Results may come in any order, and again.
    ///
    /// A unit may take in other results too, before it is worked on, and so skip what they settle.
    pub fn merge(&mut self, other: &Self) -> Result<bool, Error> {
        other.check(&self.problem)?;
        self.proved.learn(&other.proved, &self.problem);
        let (Some(own), Some(theirs)) = (&mut self.position, &other.position) else {
            return Ok(false);
        };
        own.packed.extend(&theirs.packed);
        own.packed.sort_unstable();
        own.packed.dedup();
        let is_result = self.unit.is_none() && other.unit.is_some() && own.has_same_trees(theirs);
        let is_awaited = is_result && own.accept_result(theirs);
        if is_awaited {
            self.proved.nodes = self.proved.nodes.saturating_add(other.proved.nodes);
        }
        Ok(is_awaited)
    }
}

impl Position {
    /// Takes in the result of an awaited unit. Returns false if no such unit is awaited.
    fn accept_result(&mut self, result: &Self) -> bool {
        let Some(index) = self.issued.iter().position(|issue| result.issued == [*issue]) else {
            return false;
        };
        let token = self.issued.remove(index).token;
        for open in &mut self.queries {
            let is_same = |left: &&OpenQuery| left.query == open.query;
            if let Some(left) = result.queries.iter().find(is_same) {
                open.work.exchange(token, &left.work);
            }
            open.work.recall(token);
        }
        self.listed = self.listed.map(|count| count.saturating_add(result.listed.unwrap_or(0)));
        true
    }
}

impl Work {
    /// Replaces the work that the unit with this token was given by what it has `left` undone.
    fn exchange(&mut self, token: u64, left: &Self) {
        let (shares, left) = match (self, left) {
            (Self::Race(race, held), Self::Race(left, _)) if *held == Some(token) => {
                return race.clone_from(left);
            }
            (Self::Shared(variant, shares), Self::Shared(same, left)) if variant == same => {
                (shares, left)
            }
            (Self::Listing(shares), Self::Listing(left)) => (shares, left),
            _ => return,
        };
        if let Some(first) = shares.iter().position(|share| share.token == Some(token)) {
            shares.retain(|share| share.token != Some(token));
            shares.splice(first..first, left.iter().cloned());
        }
    }
}
