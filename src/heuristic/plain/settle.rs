//! Pushes a packing left and down, which often shrinks its box.

use super::frame::Frame;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::skyline::Skyline;
use crate::instance::{FAR, Instance, Packing, Size, Spot};

pub(super) fn settle(
    instance: &Instance,
    mut spots: Vec<Spot>,
    budget: &mut Budget,
) -> Result<Packing, Stopped> {
    for transposed in [true, false, true, false] {
        let frame = Frame { transposed };
        let mut order: Vec<_> = spots.iter().map(|&spot| frame.spot(spot).y).zip(0..).collect();
        sort(&mut order, budget)?;
        let mut skyline = Skyline::flat(Size::new(FAR, FAR));
        for (_, i) in order {
            budget.charge(60 + skyline.0.len() as u64 / 2)?;
            let spot = frame.spot(spots[i]);
            let size = frame.size(instance.items[i].placed_size(spot.turned));
            let y = skyline.cover(spot.x, spot.x + size.w, |floor| floor + size.h);
            spots[i] = frame.spot(Spot { y, ..spot });
        }
    }
    Ok(Packing::new(instance, spots))
}
