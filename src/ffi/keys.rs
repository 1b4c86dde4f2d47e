//! Keys, which name a rectangle or a block while removals change its index.

use super::error::CallResult;
use crate::Error;
use std::sync::Arc;

/// The keys of a list that grows at its end. They rise along the list, and none is given twice.
///
/// Items added since the last removal have consecutive keys, so adding one needs no call here.
#[derive(Clone, Default)]
pub(super) struct Keys {
    /// The keys of the items that the last removal left.
    older: Arc<Vec<u64>>,
    /// The greatest key that had been given by then.
    given: u64,
}

impl Keys {
    pub fn key(&self, index: usize) -> u64 {
        let newer = || self.given + 1 + (index - self.older.len()) as u64;
        self.older.get(index).copied().unwrap_or_else(newer)
    }

    /// The index of the item with this key, in a list of `count`.
    pub fn index(&self, key: u64, count: usize) -> Option<usize> {
        match key.checked_sub(self.given + 1) {
            Some(newer) => usize::try_from(newer).ok()?.checked_add(self.older.len()),
            None => self.older.binary_search(&key).ok(),
        }
        .filter(|&index| index < count)
    }

    /// The keys of a list of `count` once the items at the sorted indices `gone` are removed.
    pub fn without(&self, gone: &[usize], count: usize) -> CallResult<Self> {
        Error::unless_room(count * size_of::<u64>(), "the keys")?;
        let mut older = Vec::with_capacity(count);
        let stays = |index: &usize| gone.binary_search(index).is_err();
        older.extend((0..count).filter(stays).map(|index| self.key(index)));
        Ok(Self { older: older.into(), ..self.cleared(count) })
    }

    /// The keys of a list of `count` once it is emptied.
    pub fn cleared(&self, count: usize) -> Self {
        Self { older: Arc::default(), given: self.key(count) - 1 }
    }
}
