//! Items that all have one height, or one width, as a question of bin packing.
//!
//! Let every height be h, and let the box have room for m of them. At most m items then cover any x, in
//! cumulative mode too. Taken by their left edges, each finds one of m rows free. So the items fit exactly
//! if their widths fit in m bins as long as the box.
//!
//! Let every width be w, with room for m. Each item covers exactly one of the columns w − 1, 2w − 1, …,
//! mw − 1, and those that share a column have heights that sum to at most the box's. So the same holds
//! for the heights.

use super::Engine;
use super::engine::Input;
use crate::base::budget::Budget;
use crate::base::memory::MIB;
use crate::instance::features::{
    CUTS, FREE_ITEMS, LATTICE, PENALTIES, PRECEDENCE, RESOURCES, WINDOWS, Y_LIMITS,
};
use crate::instance::{Features, Instance, Item, Packing, Size, Spot};
use crate::search::{Search, Step};
use std::sync::Arc;

pub(super) static ENGINE: Engine = Engine {
    name: "bin-packing",
    decides: FREE_ITEMS,
    relaxes: Features::of(&[WINDOWS, PRECEDENCE, Y_LIMITS, RESOURCES, PENALTIES, CUTS, LATTICE]),
    suits: |it| it.reduced.as_ref().is_some_and(|it| Bins::of(&it.items, it.size).is_some()),
    build,
    bytes: |size| 5 * MIB + size.linear(4_000, 0),
    setup_ticks: |count| 20_000 + 2_000 * count,
    odds: |_| (0.5, 0.5),
    ..Engine::DEFAULT
};

#[derive(Clone, Copy)]
struct Bins {
    are_columns: bool,
    /// The side that the items share.
    thickness: i64,
    /// The length of a bin, and how many there are.
    size: Size,
}

impl Bins {
    /// One bin needs no search. That also keeps this engine out of the queries that its own search asks.
    fn of(items: &[Item], size: Size) -> Option<Self> {
        [false, true].into_iter().find_map(|are_columns| {
            let flip = |size: Size| if are_columns { size.transposed() } else { size };
            let thickness = flip(items.first()?.size).h;
            let size = Size::new(flip(size).w, flip(size).h / thickness);
            let is_alike = |item: &Item| !item.rotatable && flip(item.size).h == thickness;
            (size.h > 1 && items.iter().all(is_alike)).then_some(Self {
                are_columns,
                thickness,
                size,
            })
        })
    }
}

struct InBins {
    bins: Bins,
    search: Box<dyn Search>,
    instance: Arc<Instance>,
}

fn build(Input { context, instance, query, seed, .. }: Input) -> Box<dyn Search> {
    let bins = Bins::of(&instance.items, query.size).expect("the engine suits these items");
    let length = |item: &Item| if bins.are_columns { item.size.h } else { item.size.w };
    let bars = instance.items.iter().map(|item| Item::free(Size::new(length(item), 1), false));
    let search =
        (context.bin_search)(context.for_subset(Instance::plain(bars.collect()), seed), bins.size);
    Box::new(InBins { bins, search, instance })
}

impl Search for InBins {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let packing = match self.search.run(budget) {
            Step::Found(packing) => packing,
            other => return other,
        };
        let spots = packing.spots.iter().map(|spot| {
            let (along, across) = (spot.x, spot.y * self.bins.thickness);
            let (x, y) = if self.bins.are_columns { (across, along) } else { (along, across) };
            Spot { x, y: if self.instance.cumulative { 0 } else { y }, turned: false }
        });
        Step::Found(Packing::new(&self.instance, spots.collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::kernel;
    use crate::engines::Preparation;
    use crate::tests::oracle::items_fit;
    use crate::tests::random::{self, cases, turn};
    use crate::{Number, Options, Rect, Status, solve};
    use fastrand::Rng;

    /// Whether the lengths fit in bins with this much room, by trying each in each.
    fn fit(lengths: &[i64], rooms: &mut [i64]) -> bool {
        let Some((&first, rest)) = lengths.split_first() else { return true };
        (0..rooms.len()).any(|bin| {
            rooms[bin] -= first;
            let fits = rooms[bin] >= 0 && fit(rest, rooms);
            rooms[bin] += first;
            fits
        })
    }

    #[test]
    fn it_agrees_with_brute_force() {
        let mut tally = [0; 2];
        for seed in 0..cases(600) {
            let rng = &mut Rng::with_seed(seed);
            let (count, thickness, longest) =
                (rng.i64(2..=3), rng.i64(1..=3), rng.choice([7, 7, 1 << 40]).unwrap());
            let lengths: Vec<_> =
                (0..rng.usize(4..=8)).map(|_| rng.i64(longest / 3..=longest)).collect();
            let length = lengths.iter().sum::<i64>() / count + rng.i64(0..=longest / 4);
            let (are_columns, cumulative) = (rng.bool(), rng.bool());
            let flip = |w, h| if are_columns { Size::new(h, w) } else { Size::new(w, h) };
            let items = lengths.iter().map(|&length| Item::free(flip(length, thickness), false));
            let instance =
                Arc::new(Instance::new(items.collect(), Default::default(), 0, cumulative));
            let size = flip(length, count * thickness + rng.i64(0..thickness));
            let fits = fit(&lengths, &mut vec![length; count as usize]);
            assert!(longest > 7 || items_fit(&instance.items, size) == fits, "seed {seed}");

            let off = [&[][..], &["heuristic"], &["lift", "spanning"]][rng.usize(..3)];
            let context = random::context(&instance, kernel::chosen().unwrap(), off);
            let Ok(Preparation::Open(prepared)) =
                Preparation::new(context.into(), size.into(), &mut turn(u64::MAX))
            else {
                continue;
            };
            let Some(variant) = prepared.variants(0).into_iter().find(|it| *it.engine == ENGINE)
            else {
                continue;
            };
            let mut search = prepared.search(variant, seed);
            let found = loop {
                match search.run(&mut turn(5_000)) {
                    Step::Paused => {}
                    Step::Found(packing) => break prepared.whole_packing(variant, packing),
                    Step::Exhausted => break None,
                    Step::GaveUp => panic!("seed {seed}"),
                }
            };
            assert_eq!(found.map(|it| it.size.fits_in(size)), fits.then_some(true), "seed {seed}");
            tally[usize::from(fits)] += 1;
        }
        assert!(tally.iter().all(|&count| count > 30), "{tally:?}");
    }

    #[test]
    fn jobs_on_equal_machines_are_proved_in_few_nodes() {
        for seed in 0..3 {
            let mut rng = Rng::with_seed(seed);
            let mut problem =
                random::problem_of((0..19).map(|_| Rect::new(rng.i64(50_000..150_000), 1)));
            problem.set_height(Number::from(8)).unwrap();
            problem.set_cumulative(seed > 0);
            let outcome = solve(&problem, &Options::new().with_node_limit(5_000_000)).unwrap();
            assert_eq!(outcome.status(), Status::Optimal, "seed {seed}");
        }
    }
}
