//! What only buffers have: shared offsets, gaps, and a pool whose peak is minimised.

use super::{Problem, edit};
use crate::model::{Error, MAX_GAPS, MAX_LINKS, Minimize, Number, Rect, Resource};
use std::sync::Arc;

impl Problem {
    /// Gives two buffers the same offset in the same pool, and lets them overlap.
    ///
    /// All the buffers that such pairs connect form one group. Any of its members may overlap, and it is
    /// left out as a whole or not at all.
    pub fn add_shared_offset(&mut self, rect: usize, other: usize) -> Result<(), Error> {
        self.check_pair(rect, other, "share an offset with")?;
        if self.shared_offsets.len() == MAX_LINKS {
            return Err(Error::too_many(MAX_LINKS, "shared offsets"));
        }
        edit(&mut self.shared_offsets, 1)?.push((rect, other));
        Ok(())
    }

    /// The pairs of buffers that share an offset, in the order of input.
    pub fn shared_offsets(&self) -> &[(usize, usize)] {
        &self.shared_offsets
    }

    /// Removes every shared offset.
    pub fn clear_shared_offsets(&mut self) {
        self.shared_offsets = Arc::default();
    }

    /// For each rectangle, the first of those that share its offset.
    pub(crate) fn offset_leaders(&self) -> Vec<usize> {
        let mut leaders = Vec::from_iter(0..self.rects.len());
        for &(mut a, mut b) in &*self.shared_offsets {
            // Each index leads to a lesser one, or to itself. Rem's algorithm joins the two paths.
            while leaders[a] != leaders[b] {
                (a, b) = if leaders[a] > leaders[b] { (a, b) } else { (b, a) };
                let lesser = leaders[b];
                a = std::mem::replace(&mut leaders[a], lesser);
            }
        }
        (0..leaders.len()).for_each(|i| leaders[i] = leaders[leaders[i]]);
        leaders
    }

    /// The same problem with only the `kept` rectangles, whose indices rise. Those that shared an offset
    /// still do, also where the buffers that connected them are gone.
    pub(crate) fn with_only(&self, kept: &[usize]) -> Result<Self, Error> {
        let mut part = self.clone();
        part.clear_shared_offsets();
        let gone = (0..self.rects.len()).filter(|index| kept.binary_search(index).is_err());
        part.remove(&Vec::from_iter(gone))?;
        let (leaders, mut latest) = (self.offset_leaders(), vec![None; self.rects.len()]);
        for (index, &old) in kept.iter().enumerate() {
            if let Some(other) = latest[leaders[old]].replace(index) {
                part.add_shared_offset(index, other)?;
            }
        }
        Ok(part)
    }

    /// The index of the pool whose peak is minimised.
    pub(crate) fn unlimited_pool(&self) -> Option<usize> {
        self.pools.iter().position(Resource::is_unlimited)
    }

    /// How many gaps its buffers have in all.
    pub(crate) fn gap_count(&self) -> usize {
        self.rects.iter().map(|rect| rect.gaps().len()).sum()
    }

    /// The first thing that it has which only buffers can have, as a message would name it.
    pub(crate) fn buffer_extension(&self) -> Option<&'static str> {
        let all = [
            ("shared offsets", !self.shared_offsets.is_empty()),
            ("gaps in lifetimes", self.gap_count() > 0),
            ("an unlimited pool", self.unlimited_pool().is_some()),
        ];
        all.into_iter().find_map(|(name, is_there)| is_there.then_some(name))
    }

    /// What does not go with any of those.
    pub(in crate::model) fn buffer_conflict(&self) -> Option<String> {
        let extension = self.buffer_extension()?;
        let others = [
            ("sheets", !self.sheets.is_empty()),
            ("a subset to select", self.selects()),
            ("cumulative mode", self.is_cumulative()),
            ("precedences or links", self.precedences.len() + self.links.len() > 0),
            ("further resources or budgets", self.resources.len() + self.budgets.len() > 0),
            ("machines", !self.machines.is_empty()),
            ("drains", self.blocks.iter().any(Rect::is_drain)),
            ("a gap between rectangles", self.spacing() != [Number::ZERO; 2]),
            ("waiting or tardiness", !matches!(self.minimize, Minimize::Box | Minimize::Cost)),
            ("move costs", self.prices_moves()),
            ("mode costs", self.rects.iter().any(|rect| rect.mode_cost().is_some())),
        ];
        if let Some((other, _)) = others.into_iter().find(|other| other.1) {
            return Some(format!("{extension} cannot be combined with {other}"));
        }
        if let Some(fault) = self.unlimited_pool_conflict() {
            return Some(fault.into());
        }
        let is_buffer =
            |rect: &Rect| rect.x().is_some() && !rect.is_rotatable() && rect.mode_count() == 1;
        if let Some(i) = self.rects.iter().position(|rect| !is_buffer(rect)) {
            let label = self.label(i);
            return Some(format!(
                "with {extension}, {label} must be a buffer: with a fixed x, no rotation and no modes"
            ));
        }
        let mut sharing = self.shared_offsets.iter().flat_map(|&(rect, other)| [rect, other]);
        let empty = sharing.find(|&i| self.rects[i].is_empty())?;
        Some(format!("{} takes no space, so it has no offset to share", self.label(empty)))
    }

    fn unlimited_pool_conflict(&self) -> Option<&'static str> {
        match self.pools.iter().filter(|pool| pool.is_unlimited()).count() {
            0 => None,
            2.. => Some("only one pool may be unlimited"),
            _ if self.minimize != Minimize::Box => {
                Some("the peak of an unlimited pool is minimised, so a cost cannot be")
            }
            _ => self.width().is_none().then_some("an unlimited pool needs the box's width"),
        }
    }

    pub(in crate::model) fn check_gap_count(&self) -> Result<(), Error> {
        match self.gap_count() > MAX_GAPS {
            true => Err(Error::too_many(MAX_GAPS, "gaps in all")),
            false => Ok(()),
        }
    }
}
