//! Each rule alone, against what justifies it.

use super::{valleys, walls};
use crate::instance::{Item, Size};
use crate::kernel::valley::{Move, Profile, portable::BOUND};
use crate::tests::oracle::items_fit;
use crate::tests::random::{self, cases};
use fastrand::Rng;

#[test]
fn a_dominated_gap_holds_all_that_can_enter_it() {
    let mut dominated = 0;
    for seed in 0..cases(3000) {
        let mut rng = Rng::with_seed(seed);
        let items = random::items(&random::pieces(&mut rng, 6));
        let (depth, last) = (rng.usize(..items.len().min(3)), rng.i64(0..=9));
        let placed = items[depth].size;
        let is_useless = |gap: i64| {
            let enters = |&i: &usize| items[i].orientations().any(|way| way.1.w <= gap);
            let mut inside = (0..items.len()).filter(|&i| i != depth).filter(enters);
            items_fit(inside.clone().map(|i| &items[i]), Size::new(gap, placed.h))
                && inside.all(|i| i > depth && items[i].canonical() != items[depth].canonical())
        };
        let mask = walls::dominated(&items, depth, placed, last);
        for x in (0..128).filter(|x| mask >> x & 1 == 1) {
            assert!(0 < x && x < last && (is_useless(x) || is_useless(last - x)), "seed {seed}");
            assert_eq!(mask >> (last - x) & 1, 1, "seed {seed}: the mirror rule needs symmetry");
            dominated += 1;
        }
    }
    assert!(dominated > 1000, "{dominated}");
}

#[test]
fn items_fit_under_the_height_of_their_shelves() {
    for seed in 0..cases(500) {
        let mut rng = Rng::with_seed(seed);
        let (width, count) = (rng.i64(2..=6), rng.usize(1..=6));
        let mut sizes: Vec<_> =
            (0..count).map(|_| Size::new(rng.i64(1..=width.min(3)), rng.i64(1..=3))).collect();
        let height = walls::shelf_height(&mut sizes, width);
        let items: Vec<_> = sizes.iter().map(|&size| Item::free(size, false)).collect();
        assert!(items_fit(&items, Size::new(width, height)), "seed {seed}");
    }
}

#[test]
fn no_valley_rules_out_a_position_of_a_tiling() {
    for seed in 0..cases(500) {
        let mut rng = Rng::with_seed(seed);
        let box_w = rng.choice([7, 20, 64, 128]).unwrap();
        let box_h = rng.choice([6, 20, 100, 255]).unwrap();
        let size = Size::new(box_w.into(), box_h.into());
        let tiles = random::tiles(&mut rng, size.w, size.h, 2 + seed as usize % 9);
        let items: Vec<_> = tiles.iter().map(|&tile| random::item_of(&mut rng, tile)).collect();
        let mut profile = Profile([0; 192]);
        profile.0[..box_w.into()].fill(box_h);
        for (depth, &[x, _, w, h]) in tiles.iter().enumerate() {
            let item = Move { w: w as u8, h: h as u8, box_w, box_h };
            for weigh in [|h| h, |_| 1] {
                for valley in valleys::of(&items[depth + 1..], size, weigh) {
                    assert_ne!((BOUND.filter)(&profile, &valley, item, 1 << x), 0, "seed {seed}");
                }
            }
            profile.0[x as usize..][..w as usize].iter_mut().for_each(|free| *free -= item.h);
        }
    }
}
