//! The reductions, the area bound and the search for y, each alone against brute force.

use super::board::{Board, largest_first};
use super::lift::lift_heights;
use super::y_search::{Span, YSearch};
use super::{Step, scales};
use crate::budget::{Budget, Limits};
use crate::instance::{Instance, Item, Size, Spot};
use crate::rules::Rules;
use crate::tests::oracle::items_fit;
use crate::tests::random::{self, cases};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

fn nearly_full(rng: &mut Rng) -> (Arc<Instance>, Size) {
    let pieces = random::pieces(rng, 7);
    let (w, h) = random::tight_box(rng, &pieces);
    (Arc::new(Instance::plain(random::items(&pieces))), Size::new(w, h))
}

#[test]
fn a_board_fits_when_the_whole_does_and_a_core_does_not() {
    let (mut refuted, mut cores) = (0, 0);
    for seed in 0..cases(4000) {
        let (whole, size) = nearly_full(&mut Rng::with_seed(seed));
        let board = Board::new(&whole, size, &Rules::new(&whole, Arc::default()));
        let fits = board.as_ref().is_some_and(|board| items_fit(&board.items, board.size));
        assert_eq!(fits, items_fit(&whole.items, size), "seed {seed}");
        refuted += usize::from(board.is_none());
        let Some(board) = board else { continue };
        let fails = |&count: &usize| !items_fit(&board.items[..count], board.size);
        if let Some(count) = (1..board.items.len()).find(fails) {
            let core = &largest_first(&whole.items)[..board.core(count)];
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

fn is_refuted_by_scales(instance: &Arc<Instance>, size: Size) -> bool {
    let doubt = Arc::<AtomicBool>::default();
    let mut search = scales::search(instance.clone(), size, doubt.clone());
    while matches!(search.run(&mut Budget::new(&Limits::default(), 500)), Step::Paused) {}
    !doubt.load(Relaxed)
}

#[test]
fn scales_refute_only_what_does_not_fit() {
    let mut refuted = 0;
    for seed in 0..cases(1500) {
        let mut rng = Rng::with_seed(seed);
        let (instance, size) = nearly_full(&mut rng);
        if instance.items.iter().all(|item| items_fit([item], size)) {
            let is_refuted = is_refuted_by_scales(&instance, size);
            assert!(!(is_refuted && items_fit(&instance.items, size)), "seed {seed}");
            refuted += usize::from(is_refuted);
        }
        let [w, h] = [(); 2].map(|()| rng.choice([6, 12, 25, 60, 1 << 40]).unwrap());
        let tiles = random::tiles(&mut rng, w, h, 2 + seed as usize % 8);
        let items = tiles.into_iter().map(|tile| random::item_of(&mut rng, tile)).collect();
        assert!(!is_refuted_by_scales(&Arc::new(Instance::plain(items)), Size::new(w, h)));
    }
    assert!(refuted > 100, "{refuted}");
}

/// Each span with its y, sorted so that equal spans are interchangeable.
type Stacking = Vec<[i64; 4]>;

/// Drops the spans that are `left` in every order.
fn drop_all(left: &[Span], placed: Stacking, capacity: i64, all: &mut BTreeSet<Stacking>) {
    for (index, span) in left.iter().enumerate() {
        let below = placed.iter().filter(|other| other[0] < span.right && span.left < other[1]);
        let y = below.map(|other| other[2] + other[3]).max().unwrap_or(0);
        if y + span.height <= capacity {
            let mut placed = [&placed[..], &[[span.left, span.right, span.height, y]]].concat();
            placed.sort();
            drop_all(&[&left[..index], &left[index + 1..]].concat(), placed, capacity, all);
        }
    }
    all.extend(left.is_empty().then_some(placed));
}

fn search_all(search: &mut YSearch, spans: &[Span], all: &mut BTreeSet<Stacking>) {
    if search.is_complete() {
        let mut spots = vec![Spot::default(); spans.len()];
        search.write_spots(&mut spots);
        let place = |(span, spot): (&Span, Spot)| [span.left, span.right, span.height, spot.y];
        let mut placed: Stacking = spans.iter().zip(spots).map(place).collect();
        placed.sort();
        all.insert(placed);
        return;
    }
    let mut from = 0;
    while let Some(child) = search.descend(from, &mut 0) {
        search_all(search, spans, all);
        search.ascend(child);
        from = child + 1;
    }
}

#[test]
fn the_search_for_y_reaches_every_stacking_that_is_pushed_down() {
    for seed in 0..cases(600) {
        let mut rng = Rng::with_seed(seed);
        let span = |left| Span { left, right: left + rng.i64(1..=3), height: rng.i64(1..=3) };
        let spans: Vec<_> = (0..5).map(|i| (seed as i64 >> i) % 4).map(span).collect();
        let load = |x| spans.iter().filter(move |s| s.left <= x && x < s.right).map(|s| s.height);
        let capacity = (0..7).map(|x| load(x).sum::<i64>()).max().unwrap() + rng.i64(0..=1);
        let (mut expected, mut found) = Default::default();
        drop_all(&spans, Vec::new(), capacity, &mut expected);
        let mut search = YSearch::new(spans.len(), capacity);
        search.start(&spans);
        search_all(&mut search, &spans, &mut found);
        assert!(found.is_superset(&expected), "seed {seed}");
    }
}
