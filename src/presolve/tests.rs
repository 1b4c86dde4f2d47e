//! The reductions, each alone against brute force.

use super::ReducedBox;
use super::lift::lift_heights;
use crate::instance::{Item, Size};
use crate::rules::Rules;
use crate::tests::oracle::items_fit;
use crate::tests::random::{cases, nearly_full};
use fastrand::Rng;
use std::sync::Arc;

#[test]
fn a_reduced_box_fits_when_the_whole_does_and_a_core_does_not() {
    let (mut refuted, mut cores) = (0, 0);
    for seed in 0..cases(4000) {
        let (whole, size) = nearly_full(&mut Rng::with_seed(seed));
        let reduced = ReducedBox::new(&whole, size, &Rules::new(&whole, Arc::default()));
        let fits = reduced.as_ref().is_some_and(|reduced| items_fit(&reduced.items, reduced.size));
        assert_eq!(fits, items_fit(&whole.items, size), "seed {seed}");
        refuted += usize::from(reduced.is_none());
        let Some(reduced) = reduced else { continue };
        let fails = |&count: &usize| !items_fit(&reduced.items[..count], reduced.size);
        if let Some(count) = (1..reduced.items.len()).find(fails) {
            let core = reduced.core(0..count);
            assert!(!items_fit(core.iter().map(|&i| &whole.items[i]), size), "seed {seed}");
            cores += 1;
        }
    }
    assert!(refuted > 500 && cores > 50, "{refuted} {cores}");
}

#[test]
fn a_stack_that_fitted_still_fits_after_lifting() {
    for seed in 0..cases(3000) {
        let mut rng = Rng::with_seed(seed);
        let height = rng.choice([9, 63, 64, 65, 200, 700, 1023, 1024, 1500]).unwrap();
        let mut items: Vec<Item> = Vec::new();
        for _ in 0..rng.usize(1..=6) {
            let fresh = Item::free(Size::new(rng.i64(1..=height), rng.i64(1..=height)), rng.bool());
            items.push(rng.choice(&items).filter(|_| rng.u8(..4) == 0).map_or(fresh, |item| *item));
        }
        let mut lifted = items.clone();
        let lowered = lift_heights(&mut lifted, height);
        let mut stacks = vec![(0, 0)];
        for (old, new) in items.iter().zip(&lifted) {
            assert!(old.size.fits_in(new.size), "seed {seed}");
            for (before, after) in stacks.clone() {
                let ways = old.orientations().zip(new.orientations());
                stacks.extend(ways.map(|(old, new)| (before + old.1.h, after + new.1.h)));
            }
        }
        stacks.retain(|stack| stack.0 <= height);
        assert!(stacks.iter().all(|stack| stack.1 <= lowered), "seed {seed}");
        let tallest = stacks.iter().map(|stack| stack.0).max();
        assert!(lowered <= height && (height >= 1024 || Some(lowered) == tallest), "seed {seed}");
    }
}
