//! The paper's filters of boxes, against every box that cannot shrink.

use super::bounds::least_width;
use super::sides::Sides;
use crate::instance::{FAR, Instance, Size};
use crate::rules::Rules;
use crate::tests::oracle::tight_boxes;
use crate::tests::random::{self, cases};
use fastrand::Rng;
use std::sync::Arc;

#[test]
fn no_minimal_box_is_skipped() {
    for seed in 0..cases(400) {
        let mut rng = Rng::with_seed(seed);
        let (most, count) =
            (rng.choice([4, 12, 1000]).unwrap(), if seed % 40 == 0 { 5 } else { 4 });
        let piece = |_| (rng.i64(1..=most), rng.i64(1..=most), rng.u8(..6) == 0);
        let pieces: Vec<_> = (0..count - seed % 3).map(piece).collect();
        let mut boxes = tight_boxes(&pieces);
        boxes.sort_unstable();
        boxes.dedup_by(|later, kept| later.1 >= kept.1);

        let instance = Arc::new(Instance::plain(random::items(&pieces)));
        let rules = Rules::new(&instance, Arc::default());
        let mut sides = Sides::new(&instance, Size::new(FAR, FAR), &rules);
        for (w, h) in boxes {
            let size = Size::new(w, h);
            assert!(
                least_width(&instance, h, &rules).is_some_and(|least| least <= w),
                "seed {seed}"
            );
            assert_eq!((sides.width_from(size), sides.height_from(h)), (Some(w), Some(h)));
            assert!(sides.width_from(Size::new(w - 1, h)).is_some_and(|next| next <= w));
            for smaller in [Size::new(w - 1, h), Size::new(w, h - 1)] {
                assert!(!size.fits_in(sides.grow(smaller, None)), "seed {seed}");
            }
        }
    }
}
