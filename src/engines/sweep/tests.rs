//! The sweep on boxes too large for brute force, against its plainest form.

use super::edges::ListEdges;
use super::layout::Layout;
use super::lookahead::Lookahead;
use super::walk::Walk;
use crate::base::kernel::{self, Kernel};
use crate::engines::Context;
use crate::engines::engine::Input;
use crate::instance::{Instance, Item, Size};
use crate::search::{Search, Step};
use crate::tests::random::{self, cases, context, turn};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::sync::Arc;

fn input(context: &Context, size: Size, retries: u8) -> Input<'_> {
    let (instance, rules) = (context.instance.clone(), context.rules.clone());
    Input { context, instance, query: size.into(), rules, retries, seed: 0, best: None }
}

fn search(context: &Context, size: Size, outline: bool) -> Box<dyn Search> {
    (super::SWEEP.build)(input(context, size, u8::from(!outline)))
}

fn end(mut search: Box<dyn Search>) -> Step {
    search.run(&mut turn(u64::MAX))
}

fn fits(instance: &Arc<Instance>, size: Size, kernel: Kernel, off: &[&str]) -> bool {
    let search = search(&context(instance, kernel, off), size, true);
    matches!(end(search), Step::Found(_))
}

fn any_kernel(rng: &mut Rng) -> Kernel {
    rng.choice(Vec::from_iter(kernel::available())).unwrap()
}

/// It never claims a refutation, and each retry misses fewer packings.
#[test]
fn a_lopsided_sweep_that_misses_every_packing_gives_up() {
    let mut misses = [0; super::LEANING.widenings as usize + 1];
    for seed in 0..cases(300) {
        let ((instance, size), kernel) = (nearly_full(seed), kernel::chosen().unwrap());
        let (context, has_packing) =
            (context(&instance, kernel, &[]), fits(&instance, size, kernel, &[]));
        for (retries, misses) in (0..).zip(&mut misses) {
            match end((super::LEANING.build)(input(&context, size, retries))) {
                Step::Found(_) => {}
                Step::GaveUp => *misses += usize::from(has_packing),
                step => panic!("seed {seed}: {step:?}"),
            }
        }
    }
    assert!(misses.is_sorted_by(|a, b| a > b) && misses.last() > Some(&0), "{misses:?}");
}

/// Pieces cut from a box, of which some are a little smaller, and one may then be a little larger.
fn nearly_full(seed: u64) -> (Arc<Instance>, Size) {
    let mut rng = Rng::with_seed(seed);
    // Around the limits of a bit set of edges, a table of buckets, 16-bit lanes and 32-bit lanes.
    let sides =
        [12, 30, 64, 66, 130, 255, 510, 511, 1022, 1023, 5000, (1 << 23) - 1, 1 << 25, 1 << 40];
    let size = Size::new(rng.choice(sides).unwrap(), rng.choice(sides).unwrap());
    let count = rng.usize(4..=8);
    let cut = random::cut(&mut rng, size.w, size.h, count);
    let turning = rng.bool();
    let mut items = Vec::new();
    for (index, (w, h, _)) in cut.into_iter().enumerate() {
        let mut less = |side: i64| (side - rng.i64(0..=1 + side / 8) * rng.i64(0..=1)).max(1);
        let (w, h) = if index == 0 { (size.w.min(w + w / 8 + 1), h) } else { (less(w), less(h)) };
        items.push(Item::free(Size::new(w, h), turning && rng.bool()));
    }
    (Arc::new(Instance::plain(items)), size)
}

#[test]
fn outlines_and_probes_change_no_verdict() {
    let rules = super::SWEEP.rules.iter().map(|rule| rule.name);
    let plainest: Vec<_> = rules.filter(|&name| name != "twins").collect();
    let mut verdicts = [0; 2];
    for seed in 0..cases(1500) {
        let (instance, size) = nearly_full(seed);
        let expected = fits(&instance, size, kernel::chosen().unwrap(), &plainest);
        verdicts[usize::from(expected)] += 1;
        for kernel in kernel::available() {
            for off in [&[][..], &[plainest[seed as usize % plainest.len()]]] {
                let found = fits(&instance, size, kernel, off);
                assert_eq!(found, expected, "seed {seed} on {kernel:?} without {off:?}");
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

/// The x of every packing that the search finds.
fn all_starts(context: &Context, size: Size, outline: bool) -> BTreeSet<Vec<i64>> {
    let (mut search, mut all) = (search(context, size, outline), BTreeSet::new());
    while let Step::Found(packing) = search.run(&mut turn(u64::MAX)) {
        all.insert(packing.spots.iter().map(|spot| spot.x).collect());
    }
    all
}

/// Boxes that were cut up have many equal heights, and tiny pieces that hold large ones apart.
#[test]
fn every_packing_has_an_outline_that_leads_to_it() {
    for seed in 0..cases(1000) {
        let mut rng = Rng::with_seed(seed);
        let (size, count) = (Size::new(rng.i64(8..=30), rng.i64(6..=20)), rng.usize(4..=6));
        let mut items = random::items(&random::cut(&mut rng, size.w, size.h, count));
        items[0].size.w -= rng.i64(0..items[0].size.w.min(2));
        let instance = Arc::new(Instance::plain(items));
        let kernel = any_kernel(&mut rng);
        let plainest = context(&instance, kernel::chosen().unwrap(), &["mirror", "comb"]);
        let expected = all_starts(&plainest, size, false);
        assert!(!expected.is_empty());
        let found = all_starts(&context(&instance, kernel, &["mirror"]), size, true);
        assert_eq!(found, expected, "seed {seed} on {kernel:?}");
    }
}

/// In a full box every packing is pushed left, and so is its image.
#[test]
fn the_mirror_rule_keeps_each_packing_or_its_image() {
    for seed in 0..cases(1000) {
        let mut rng = Rng::with_seed(seed);
        let (size, count) = (Size::new(rng.i64(8..=30), rng.i64(6..=20)), rng.usize(3..=5));
        let mut sizes: Vec<_> = random::cut(&mut rng, size.w, size.h, count);
        // A corner of one piece becomes a tiny item, which an outline leaves out.
        if let Some(index) = sizes.iter().position(|&(w, h, _)| w.min(h) > 1) {
            let (w, h, _) = sizes.remove(index);
            sizes.extend([(1, 1, false), (w - 1, 1, false), (w, h - 1, false)]);
        }
        let instance = Arc::new(Instance::plain(random::items(&sizes)));
        let drawing = |starts: &[i64], is_mirrored: bool| {
            let place = |(&(w, h, _), &x): (&(i64, i64, bool), &i64)| {
                (w, h, if is_mirrored { size.w - x - w } else { x })
            };
            let mut places: Vec<_> = sizes.iter().zip(starts).map(place).collect();
            places.sort();
            places
        };
        let kernel = any_kernel(&mut rng);
        let kept = all_starts(&context(&instance, kernel, &[]), size, seed % 4 > 0);
        let kept: BTreeSet<_> = kept.iter().map(|starts| drawing(starts, false)).collect();
        for starts in all_starts(&context(&instance, kernel, &["mirror"]), size, true) {
            let is_kept = |is_mirrored| kept.contains(&drawing(&starts, is_mirrored));
            assert!(is_kept(false) || is_kept(true), "seed {seed}: {starts:?}");
        }
    }
}

type Scalar = Walk<u64, ListEdges>;

/// Visits the nodes below the current one while `visit` returns `Some(go deeper)`.
fn each_node(walk: &mut Scalar, visit: &mut dyn FnMut(&Scalar) -> Option<bool>) -> Option<()> {
    let mut from = 0;
    while let Some(child) = walk.descend(from, &mut 0) {
        if visit(walk)? {
            each_node(walk, visit)?;
        }
        walk.ascend(child);
        from = child + 1;
    }
    Some(())
}

/// Whether an item that starts past `after` breaks the left-shift rule. With tall items, the scalar
/// walk and a probe each let a few such nodes pass, and not the same ones.
fn can_slide(walk: &Scalar, after: i64) -> bool {
    let layout = walk.layout();
    let started = || walk.started().map(|(shape, x)| (layout.shapes[shape].0, x));
    let load = |at: i64| {
        started().filter(|it| (it.1..it.1 + it.0.w).contains(&at)).map(|it| it.0.h).sum::<i64>()
    };
    layout.left_shift
        && started().any(|(size, x)| x > after && load(x - 1) + size.h <= layout.size.h)
}

/// Up to 64 pieces, with copies, in every width of lane.
#[test]
fn a_probe_and_the_scalar_walk_agree_on_subtrees() {
    let (mut alive, mut dead, mut unsure) = (0, 0, 0);
    for seed in (0..cases(400)).chain([528]) {
        let mut rng = Rng::with_seed(seed);
        let [wide, tall] = [(); 2].map(|()| rng.choice([4, 12, 30, 70, 1000, 1 << 20]).unwrap());
        let mut items: Vec<Item> = Vec::new();
        for _ in 0..rng.usize(6..=32) {
            let fresh = Item::free(Size::new(rng.i64(1..=wide), rng.i64(1..=tall)), seed % 3 > 0);
            items.push(rng.choice(&items).filter(|_| rng.u8(..4) == 0).map_or(fresh, |item| *item));
        }
        let instance = Arc::new(Instance::plain(items));
        let h = tall + rng.i64(0..=tall) * rng.i64(1..=3);
        let size = Size::new(wide.max(instance.area as i64 * rng.i64(102..125) / 100 / h + 1), h);
        for kernel in kernel::available() {
            let context = context(&instance, kernel, &["mirror"]);
            let layout = Layout::new(&instance, size, &context.rules);
            let layout = Layout { left_shift: seed % 2 == 0, wider_first: seed % 4 == 0, ..layout };
            let Some(mut lookahead) = Lookahead::new(&layout, &context.rules, &context) else {
                continue;
            };
            let mut effort = 0;
            each_node(&mut Scalar::new(layout), &mut |node| {
                let is_small = node.counts.iter().sum::<u32>() == 5;
                effort += if is_small { 200 } else { 1 };
                if is_small {
                    let x = node.here().x;
                    let goes_on = &mut |node: &Scalar| {
                        (!node.is_complete() || can_slide(node, x)).then_some(!node.is_complete())
                    };
                    let is_dead = each_node(&mut node.clone(), goes_on).is_some();
                    match (is_dead, lookahead.probe(node, u64::MAX).is_dead) {
                        (false, true) => panic!("seed {seed}: {kernel:?} lost a solution"),
                        (false, false) => alive += 1,
                        (true, true) => dead += 1,
                        (true, false) => unsure += 1,
                    }
                }
                (effort < 20_000).then_some(!is_small)
            });
        }
    }
    let has_probes = kernel::available().count() > 1;
    assert!(!has_probes || alive.min(dead) > 1000.max(20 * unsure), "{alive} {dead} {unsure}");
}
