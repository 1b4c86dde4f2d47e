//! What a job may choose among: its modes, and the machines and pools of each.

use super::details::{Choices, Key};
use super::{Number, Rect};
use std::sync::Arc;

/// The most modes that one rectangle may have.
pub const MAX_MODES: usize = 1_000;

fn sorted_set(indices: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut indices = Vec::from_iter(indices);
    indices.sort_unstable();
    indices.dedup();
    indices
}

impl Rect {
    fn choices(&self) -> Option<&Choices> {
        self.details()?.choices.as_deref()
    }

    fn with_choices(self, change: impl FnOnce(&mut Choices)) -> Self {
        self.with_details(|details| {
            change(Arc::make_mut(details.choices.get_or_insert_default()));
            details.choices.take_if(|all| **all == Choices::default());
        })
    }

    /// Adds another way to run it. A rectangle is its own mode 0, and exactly one mode is used.
    ///
    /// A further mode has only its sizes, demands, amounts, machines, pools, mode cost and mode name.
    /// All else, such as the window, belongs to the whole job and stands on mode 0.
    #[must_use]
    pub fn with_mode(self, mode: Self) -> Self {
        self.with_choices(|choices| choices.others.push(mode))
    }

    /// Replaces the mode at `index`, from 1 on, or adds it if that is the number of modes.
    pub(super) fn with_mode_at(self, index: usize, mode: Self) -> Self {
        if index == self.mode_count() {
            return self.with_mode(mode);
        }
        self.with_choices(|choices| choices.others[index - 1] = mode)
    }

    /// Removes every mode but its own.
    #[must_use]
    pub fn without_modes(self) -> Self {
        self.with_choices(|choices| choices.others = Vec::new())
    }

    fn other_modes(&self) -> &[Self] {
        self.choices().map_or(&[], |choices| &choices.others)
    }

    /// Its modes, from itself on.
    pub fn modes(&self) -> impl Iterator<Item = &Self> + Clone {
        std::iter::once(self).chain(self.other_modes())
    }

    /// The mode at `index`.
    pub fn mode(&self, index: usize) -> Option<&Self> {
        index.checked_sub(1).map_or(Some(self), |other| self.other_modes().get(other))
    }

    pub(crate) fn mode_count(&self) -> usize {
        1 + self.other_modes().len()
    }

    /// Sets what this mode is called.
    #[must_use]
    pub fn with_mode_name(self, name: impl Into<Arc<str>>) -> Self {
        self.with_choices(|choices| choices.mode_name = Some(name.into()))
    }

    /// What this mode is called.
    pub fn mode_name(&self) -> Option<&str> {
        self.choices()?.mode_name.as_deref()
    }

    /// Sets the [machines](super::Problem::add_machine) of which this mode holds any one. A block takes
    /// them all.
    #[must_use]
    pub fn with_machines(self, machines: impl IntoIterator<Item = usize>) -> Self {
        self.with_choices(|choices| choices.machines = sorted_set(machines))
    }

    /// The machines of which it holds one, rising. With none it needs no machine.
    pub fn machines(&self) -> &[usize] {
        self.choices().map_or(&[], |choices| &choices.machines)
    }

    /// Sets the [pools](super::Problem::add_pool) of which this mode lies in any one. A block lies in
    /// them all.
    #[must_use]
    pub fn with_pools(self, pools: impl IntoIterator<Item = usize>) -> Self {
        self.with_choices(|choices| choices.pools = sorted_set(pools))
    }

    /// The pools that it names, rising. None stands for every pool.
    pub fn pools(&self) -> &[usize] {
        self.choices().map_or(&[], |choices| &choices.pools)
    }

    /// Whether it names this pool, or none.
    pub(crate) fn takes_pool(&self, pool: usize) -> bool {
        self.pools().is_empty() || self.pools().contains(&pool)
    }

    /// Sets how much this mode uses up of a [budget](super::Problem::add_budget).
    #[must_use]
    pub fn with_amount(self, budget: usize, amount: impl Into<Number>) -> Self {
        self.with_number(Key::Amount(budget), Some(amount.into()).filter(|&it| it != Number::ZERO))
    }

    /// How much it uses up of a budget.
    pub fn amount(&self, budget: usize) -> Number {
        self.number(Key::Amount(budget)).unwrap_or(Number::ZERO)
    }

    /// Each budget that it uses any of, with the amount.
    pub fn amounts(&self) -> impl Iterator<Item = (usize, Number)> + '_ {
        self.numbers().iter().filter_map(|&(key, amount)| match key {
            Key::Amount(budget) => Some((budget, amount)),
            _ => None,
        })
    }
}
