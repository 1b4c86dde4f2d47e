//! The switches of the pruning rules, and the one place that decides which an instance permits.

use crate::instance::Instance;
use once_cell::sync::Lazy;
use std::sync::Arc;

/// A fact about a solve that some rules rely on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Needs {
    /// No window, fixed x or precedence.
    FreeX = 1,
    /// No fixed y or alignment.
    FreeY = 2,
    /// Not cumulative mode.
    Contiguous = 4,
    /// Cumulative mode.
    Cumulative = 8,
    /// One packing of a box is enough.
    OnePacking = 16,
}

/// A pruning rule. It is declared beside its code, with the reason why it loses no solution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub name: &'static str,
    pub needs: &'static [Needs],
}

/// The rules in force for one solve. Ask when a search is built, not in its inner loop.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    facts: u8,
    disabled: Arc<[String]>,
}

impl Rules {
    pub fn new(instance: &Instance, disabled: Arc<[String]>) -> Self {
        let facts = [
            (Needs::FreeX, instance.free_x),
            (Needs::FreeY, instance.free_y),
            (Needs::Contiguous, !instance.cumulative),
            (Needs::Cumulative, instance.cumulative),
            (Needs::OnePacking, true),
        ];
        let facts = facts.iter().filter(|fact| fact.1).map(|fact| fact.0 as u8).sum();
        Self { facts, disabled }
    }

    /// The rules that hold when every packing of a box is wanted.
    pub fn for_all_packings(&self) -> Self {
        Self { facts: self.facts & !(Needs::OnePacking as u8), ..self.clone() }
    }

    pub fn on(&self, rule: Rule) -> bool {
        rule.needs.iter().all(|&need| self.facts & need as u8 != 0)
            && !self.disabled.iter().any(|name| name == rule.name)
    }
}

/// The names in `SNUGPACK_DISABLE`, with which a benchmark measures a rule's worth.
pub(crate) fn disabled_by_environment() -> Arc<[String]> {
    static NAMES: Lazy<Arc<[String]>> = Lazy::new(|| {
        let list = std::env::var("SNUGPACK_DISABLE").unwrap_or_default();
        list.split(',').map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect()
    });
    NAMES.clone()
}

#[cfg(test)]
mod tests {
    use super::{Needs::*, *};
    use crate::instance::{Item, Size};

    #[test]
    fn a_rule_is_on_only_with_all_its_needs_and_its_switch() {
        let free = Item::free(Size::new(2, 1), false);
        let needs: [&[Needs]; 6] =
            [&[FreeX], &[FreeY], &[Contiguous], &[Cumulative], &[OnePacking], &[FreeX, FreeY]];
        let on = |rules: &Rules, name| needs.map(|needs| u8::from(rules.on(Rule { name, needs })));
        for (item, cumulative, mut expected) in [
            (free, false, [1, 1, 1, 0, 1, 1]),
            (Item { min_x: 1, ..free }, true, [0, 1, 0, 1, 1, 0]),
            (Item { align: 2, ..free }, false, [1, 0, 1, 0, 1, 0]),
        ] {
            let instance = Instance::new(vec![item], Default::default(), 0, cumulative);
            let rules = Rules::new(&instance, ["off".to_owned()].into());
            assert_eq!((on(&rules, "on"), on(&rules, "off")), (expected, [0; 6]));
            expected[4] = 0;
            assert_eq!(on(&rules.for_all_packings(), "on"), expected);
        }
    }
}
