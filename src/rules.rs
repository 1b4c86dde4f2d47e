//! The switches of the pruning rules, and the one place that decides which are in force.

use crate::instance::{Features, Instance, features::LISTING};
use once_cell::sync::Lazy;
use std::sync::Arc;

/// A pruning rule. It is declared beside its code, with the reason why it loses no solution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub name: &'static str,
    tolerates: Features,
}

impl Rule {
    /// A rule that is off wherever there is a feature that it does not name.
    pub const fn new(name: &'static str, tolerates: &[Features]) -> Self {
        Self { name, tolerates: Features::of(tolerates) }
    }
}

/// The rules in force for one instance. Ask when a search is built, not in its inner loop.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub features: Features,
    disabled: Arc<[String]>,
}

impl Rules {
    pub fn new(instance: &Instance, disabled: Arc<[String]>) -> Self {
        Self { features: instance.features, disabled }
    }

    /// The same switches, for a relaxation or a reduction of the instance.
    pub fn for_instance(&self, instance: &Instance) -> Self {
        Self::new(instance, self.disabled.clone())
    }

    /// The rules that hold when every packing of a box is wanted.
    pub fn for_all_packings(&self) -> Self {
        Self { features: Features::of(&[self.features, LISTING]), ..self.clone() }
    }

    pub fn on(&self, rule: Rule) -> bool {
        self.features.are_within(rule.tolerates)
            && !self.disabled.iter().any(|name| name == rule.name)
    }
}

/// The names in `SNUGPACK_DISABLE`, with which a benchmark measures a rule's worth.
pub(crate) fn disabled_by_environment() -> Arc<[String]> {
    static NAMES: Lazy<Arc<[String]>> = Lazy::new(|| {
        let list = std::env::var_os("SNUGPACK_DISABLE").unwrap_or_default();
        let list = list.to_string_lossy();
        list.split(',').map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect()
    });
    NAMES.clone()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::instance::features::{CUMULATIVE, WINDOWS, Y_LIMITS};
    use crate::instance::{Item, Size};

    #[test]
    fn a_rule_is_on_only_with_features_that_it_tolerates_and_its_switch() {
        let free = Item::free(Size::new(2, 1), false);
        let tolerated: [&[Features]; 5] = [
            &[Y_LIMITS, CUMULATIVE, LISTING],
            &[WINDOWS, CUMULATIVE, LISTING],
            &[WINDOWS, Y_LIMITS, LISTING],
            &[WINDOWS, Y_LIMITS, CUMULATIVE],
            &[CUMULATIVE, LISTING],
        ];
        let on =
            |rules: &Rules, name| tolerated.map(|set| u8::from(rules.on(Rule::new(name, set))));
        for (item, cumulative, mut expected) in [
            (free, false, [1, 1, 1, 1, 1]),
            (Item { min_x: 1, ..free }, true, [0, 1, 0, 1, 0]),
            (Item { align: 2, ..free }, false, [1, 0, 1, 1, 0]),
        ] {
            let instance = Instance::new(vec![item], Default::default(), 0, cumulative);
            let rules = Rules::new(&instance, ["off".to_owned()].into());
            assert_eq!((on(&rules, "on"), on(&rules, "off")), (expected, [0; 5]));
            expected[3] = 0;
            assert_eq!(on(&rules.for_all_packings(), "on"), expected);
        }
    }
}
