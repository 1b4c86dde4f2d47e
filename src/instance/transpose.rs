//! Swapping the axes of a problem that stays the same when they are swapped.

use super::{Instance, Item, Packing, Spot};
use crate::base::budget::{Budget, Stopped};
use std::collections::HashMap;

/// For each item, the item that stands in for it once the axes are swapped. `None` if one is
/// missing. A square or a rotatable item stands in for itself.
pub(super) fn partners(items: &[Item], budget: &mut Budget) -> Result<Option<Vec<usize>>, Stopped> {
    let needs_partner = |item: &Item| !item.rotatable && item.size.w != item.size.h;
    let fixed = || items.iter().filter(|item| needs_partner(item));
    if fixed().map(|item| item.size.w - item.size.h).sum::<i64>() != 0 {
        return Ok(None);
    }
    let mut partners: Vec<_> = (0..items.len()).collect();
    let mut waiting: HashMap<_, Vec<usize>> = HashMap::with_capacity(fixed().count());
    for (i, item) in items.iter().enumerate().filter(|entry| needs_partner(entry.1)) {
        budget.charge(150)?;
        match waiting.get_mut(&(item.size.transposed(), item.align)).and_then(Vec::pop) {
            Some(other) => partners.swap(i, other),
            None => waiting.entry((item.size, item.align)).or_default().push(i),
        }
    }
    Ok(waiting.values().all(Vec::is_empty).then_some(partners))
}

impl Packing {
    /// The mirror image about the diagonal, given each item's partner.
    pub(super) fn transposed(&self, instance: &Instance, partners: &[usize]) -> Self {
        let spot = |(item, &partner): (&Item, &usize)| {
            let Spot { x, y, turned } = self.spots[partner];
            Spot { x: y, y: x, turned: item.rotatable && !turned }
        };
        Self {
            spots: instance.items.iter().zip(partners).map(spot).collect(),
            size: self.size.transposed(),
            choices: Vec::new(),
        }
    }
}
