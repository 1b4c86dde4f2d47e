//! The features of an item, a skyline and a move. [`weights`](super::weights) names each, in this order.

use super::lengths::{Lengths, items_of};
use super::{Evaluation, dot};
use crate::heuristic::skyline::{Skyline, Valley};

pub(super) const OF_ITEM: usize = 7;
const OF_GAPS: usize = 6;
pub(super) const OF_SKYLINE: usize = 2 * OF_GAPS + 9;
pub(super) const OF_MOVE: usize = 21;

/// What is known of a node while one of its valleys is filled.
pub(super) struct Prospect {
    pub left: u64,
    /// The area that may still be lost, and how much of that the columns and the slabs surely lose.
    pub spare: f32,
    pub losses: [f32; 2],
    /// An area times this is 1 if it would be dear to lose.
    pub price: f32,
}

/// The features of an item with these sides.
pub(super) fn of_item((w, h): (f32, f32)) -> [f32; OF_ITEM] {
    [log2(w + 0.05), log2(h + 0.05), w, h, w * w, h * h, w * h]
}

impl Evaluation {
    #[inline(always)]
    fn area(&self, items: u64) -> f32 {
        self.areas.iter().zip(items.to_le_bytes()).map(|(sums, set)| sums[usize::from(set)]).sum()
    }

    /// The features of a skyline, or `None` if it cannot be completed. It notes the sure losses.
    pub(super) fn survey(
        &mut self,
        skyline: &Skyline,
        valley: &Valley,
        prospect: &mut Prospect,
    ) -> Option<[f32; OF_SKYLINE]> {
        let Self { widths, heights, columns, slabs, .. } = self;
        let all = &skyline.0;
        columns.clear();
        columns.extend(skyline.rooms().filter(|it| it.h > 0).map(|it| (it.h, widths.share(it.w))));
        slabs.clear();
        slabs.extend(skyline.slabs().map(|(left, floor, right)| {
            let depth = all[left].y.min(all[right].y) - all[floor].y;
            (all[right].x - all[left + 1].x, heights.share(depth))
        }));
        let Self { widths, heights, columns, slabs, .. } = &*self;
        let (of_columns, column_loss) = self.weigh_gaps(heights, columns, prospect)?;
        let (of_slabs, slab_loss) = self.weigh_gaps(widths, slabs, prospect)?;
        prospect.losses = [column_loss, slab_loss];

        let [mut steps, mut lids, mut walls] = [0.0; 3];
        for three in all.windows(3) {
            let [before, own, after] = [three[0], three[1], three[2]];
            let (width, room) = (after.x - own.x, all[0].y - own.y);
            let (rises, lid) = ([before.y - own.y, after.y - own.y], widths.matching(width));
            let dear = prospect.price * widths.share(width);
            for rise in rises.map(|rise| if rise < room { rise.max(0) } else { 0 }) {
                steps += least(dear * heights.share(rise), 1.0);
                walls += flag(heights.is_single(rise));
            }
            lids += depth(widths.share(width)) * flag(lid & heights.within(room) != 0);
        }
        let spare = prospect.spare * self.side;
        let rest = [
            steps,
            lids,
            walls,
            log2(spare + 0.3),
            shortness(widths.share(valley.room.w)),
            flag(widths.is_single(valley.room.w)),
            flag(heights.is_single(valley.room.h)),
            widths.variety() as f32,
            heights.variety() as f32,
        ];
        let mut features = [0.0; OF_SKYLINE];
        features[..OF_GAPS].copy_from_slice(&of_columns);
        features[OF_GAPS..2 * OF_GAPS].copy_from_slice(&of_slabs);
        features[2 * OF_GAPS..].copy_from_slice(&rest);
        Some(features)
    }

    /// The features of the columns or of the slabs, and the area of theirs that no sum of `lengths`
    /// fills. `None` if they lose too much, or if some item has no gap that is long enough.
    #[inline(always)]
    fn weigh_gaps(
        &self,
        lengths: &Lengths,
        gaps: &[(i64, f32)],
        &Prospect { left, spare, price, .. }: &Prospect,
    ) -> Option<([f32; OF_GAPS], f32)> {
        let (mut features, mut loss, mut fitting) = ([0.0; OF_GAPS], 0.0, 0);
        for &(length, thickness) in gaps {
            // The gaps that are no longer than this one can take only the items that fit in it.
            let shorter = |&(other, thickness): &(i64, f32)| {
                flag(other <= length) * lengths.share(other) * thickness
            };
            let (demand, items) =
                (gaps.iter().map(shorter).sum::<f32>(), items_of(lengths.within(length)));
            let supply = self.area(items) + spare;
            loss += lengths.share(lengths.loss(length)) * thickness;
            if (demand > supply) | (loss > spare) {
                return None;
            }
            fitting |= items;
            let single = flag(lengths.is_single(length));
            let (deep, short) = (depth(thickness), shortness(lengths.share(length)));
            let own = [
                1.0,
                deep,
                deep * single,
                thickness * short,
                deep * flag(items != left) * demand / supply,
                least(2.0 * price * thickness / self.side, 1.0),
            ];
            (0..OF_GAPS).for_each(|feature| features[feature] += own[feature]);
        }
        (fitting == left).then_some((features, loss))
    }

    /// The part of a move's score that comes from the spare area, if the move loses nothing.
    #[inline(always)]
    pub(super) fn spare_score(&self, &Prospect { spare, losses, .. }: &Prospect) -> f32 {
        let features = of_spare(most(spare - losses[0] - losses[1], 0.0) * self.side);
        dot(&features, &self.weights[OF_ITEM + OF_SKYLINE..])
    }

    /// The features of placing an item at the higher wall of a valley. `None` if it loses too much.
    #[inline(always)]
    pub(super) fn place(
        &self,
        item: usize,
        turned: bool,
        valley: &Valley,
        &Prospect { spare, losses, price, .. }: &Prospect,
    ) -> Option<[f32; OF_MOVE]> {
        let (Self { widths, heights, .. }, room) = (self, valley.room);
        let size = self.items[item].placed_size(turned);
        // What is left beside the item and above it.
        let (beside, above) = (room.w - size.w, room.h - size.h);
        if (beside < 0) | (above < 0) {
            return None;
        }
        let (near, far) = (valley.walls[0].max(valley.walls[1]), valley.depth());
        let (w, deep) = (widths.share(size.w), heights.share(size.h.min(far)));
        let (lost_beside, lost_above) = (widths.loss(beside), heights.loss(above));
        let columns = losses[0] + w * heights.share(lost_above - heights.loss(room.h));
        let slabs = losses[1] + deep * widths.share(lost_beside - widths.loss(room.w));
        if (columns > spare) | (slabs > spare) {
            return None;
        }
        let [steep, flat] = of_spare(most(spare - columns - slabs, 0.0) * self.side);
        let (closes, finishes) = (flag(lost_beside == beside), flag(lost_above == above));
        let (open_beside, open_above) = ((1.0 - closes) * depth(deep), (1.0 - finishes) * depth(w));
        let single_beside = flag(widths.is_single(beside));
        let single_above = flag(heights.is_single(above));
        let [near_step, far_step] = [near, far].map(|wall| heights.share((wall - size.h).abs()));
        let others = !(((1 << 64) | 1) << item);
        let fillers = widths.matching(beside) & others;
        let peers = heights.matching(size.h) & others;
        let nears = heights.matching(near - size.h) & others;
        Some([
            steep,
            flat,
            closes,
            open_beside * single_beside,
            open_beside * shortness(widths.share(beside)),
            finishes,
            open_above * single_above,
            open_above * shortness(heights.share(above)),
            flag(size.h == near),
            flag(size.h > near),
            least(price * w * near_step, 1.0),
            closes * least(price * w * far_step, 1.0),
            closes * least(far_step, 2.0),
            open_beside,
            flag(fillers & peers != 0),
            flag(fillers & heights.matching(far) != 0),
            flag(peers & widths.within(beside) != 0),
            flag(peers != 0),
            open_beside * flag(fillers != 0),
            flag(nears != 0),
            closes * flag(size.h == far),
        ])
    }
}

/// The first two features of a move, which leaves this much to spare.
#[inline(always)]
fn of_spare(spare: f32) -> [f32; 2] {
    [log2(spare + 0.3), log2(spare + 3.0)]
}

/// From 0 to 1: how much a gap of this thickness matters.
#[inline(always)]
fn depth(thickness: f32) -> f32 {
    least(4.0 * thickness, 1.0)
}

/// From 1 to 0: how few ways there are to fill a gap of this length.
#[inline(always)]
fn shortness(length: f32) -> f32 {
    most(1.0 - 0.4 * length, 0.0)
}

#[inline(always)]
pub(super) fn flag(holds: bool) -> f32 {
    f32::from(u8::from(holds))
}

/// These two take one instruction, since they need not treat NaN as `min` and `max` do.
#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn most(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// A logarithm that is straight between the powers of two, and alike on every platform.
#[inline(always)]
pub(crate) fn log2(value: f32) -> f32 {
    value.to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0
}
