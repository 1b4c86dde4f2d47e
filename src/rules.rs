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
