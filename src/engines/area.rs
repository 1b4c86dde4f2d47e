//! The area bound under dual feasible functions.

use super::Engine;
use crate::base::budget::Budget;
use crate::base::memory::KIB;
use crate::instance::features::{CONSTRAINED_ITEMS, CUTS, LATTICE, PENALTIES, RESOURCES};
use crate::instance::{Features, Instance, Size};
use crate::presolve::dual_feasible::{DualFeasible, functions};
use crate::search::{Search, Step};
use std::sync::Arc;

/// Weighs the lengths on each axis so that whatever fitted side by side still does, and compares
/// areas again. Any packing carries over to the new sizes (Fekete and Schepers). In cumulative mode
/// only columns are stacks, so only heights are weighed.
pub(super) static ENGINE: Engine = Engine {
    name: "dual-feasible",
    relaxes: Features::of(&[CONSTRAINED_ITEMS, RESOURCES, PENALTIES, CUTS, LATTICE]),
    suits: |_| true,
    build: |input| Box::new(all_pairs(input.instance, input.query.size)),
    bytes: |size| 64 * KIB + KIB * size.items.min(64).pow(2) * 3 / 2,
    setup_ticks: |count| 100 * count * count,
    ..Engine::DEFAULT
};

struct WeighedArea {
    instance: Arc<Instance>,
    size: Size,
    /// The pairs of functions for the width and the height that are still to try, last first.
    pairs: Vec<(DualFeasible, DualFeasible)>,
}

/// Functions for the width and the height that refute the box, if the budget finds any.
pub(crate) fn refuting_functions(
    instance: Arc<Instance>,
    size: Size,
    budget: &mut Budget,
) -> Option<(DualFeasible, DualFeasible)> {
    let mut search = all_pairs(instance, size);
    matches!(search.run(budget), Step::Exhausted).then(|| search.pairs.pop())?
}

/// Tries the functions on items that each fit in the box. If none refutes it, it gives up.
fn all_pairs(instance: Arc<Instance>, size: Size) -> WeighedArea {
    let sizes = || instance.items.iter().flat_map(|item| item.orientations()).map(|way| way.1);
    let across = if instance.cumulative {
        vec![DualFeasible::Plain]
    } else {
        functions(sizes().map(|s| s.w), size.w)
    };
    let up = functions(sizes().map(|s| s.h), size.h);
    let mut indices: Vec<_> =
        (0..across.len()).flat_map(|i| (0..up.len()).map(move |j| (i, j))).collect();
    // One axis at a time is the more likely to succeed.
    indices.sort_by_key(|&(i, j)| i == 0 || j == 0);
    let pairs = indices.into_iter().map(|(i, j)| (across[i], up[j])).collect();
    WeighedArea { instance, size, pairs }
}

impl Search for WeighedArea {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let size = self.size;
        while let Some(&(across, up)) = self.pairs.last() {
            let area =
                |of: Size| Size::new(across.weigh(of.w, size.w), up.weigh(of.h, size.h)).area();
            let mut room = area(size);
            for item in &self.instance.items {
                room -= item
                    .orientations()
                    .filter(|way| way.1.fits_in(size))
                    .map(|way| area(way.1))
                    .min()
                    .unwrap_or(0);
                if room < 0 {
                    return Step::Exhausted;
                }
                if budget.charge(12).is_err() {
                    return Step::Paused;
                }
            }
            self.pairs.pop();
            if !budget.spend(10) {
                return Step::Paused;
            }
        }
        Step::GaveUp
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::oracle::items_fit;
    use crate::tests::random::{self, cases, nearly_full, turn};
    use fastrand::Rng;

    fn is_refuted(instance: &Arc<Instance>, size: Size) -> bool {
        let mut search = all_pairs(instance.clone(), size);
        loop {
            match search.run(&mut turn(500)) {
                Step::Paused => {}
                end => return matches!(end, Step::Exhausted),
            }
        }
    }

    #[test]
    fn it_refutes_only_what_does_not_fit() {
        let mut refuted = 0;
        for seed in 0..cases(1500) {
            let mut rng = Rng::with_seed(seed);
            let (instance, size) = nearly_full(&mut rng);
            if instance.items.iter().all(|item| items_fit([item], size)) {
                let has_no_room = is_refuted(&instance, size);
                assert!(!(has_no_room && items_fit(&instance.items, size)), "seed {seed}");
                refuted += usize::from(has_no_room);
            }
            let [w, h] = [(); 2].map(|()| rng.choice([6, 12, 25, 60, 1 << 40]).unwrap());
            let tiles = random::tiles(&mut rng, w, h, 2 + seed as usize % 8);
            let items = tiles.into_iter().map(|tile| random::item_of(&mut rng, tile)).collect();
            assert!(!is_refuted(&Arc::new(Instance::plain(items)), Size::new(w, h)));
        }
        assert!(refuted > 100, "{refuted}");
    }
}
