use super::{Offsets, RULES, search::RESTARTS};
use crate::base::budget::{Budget, Limits, StopReason};
use crate::instance::{FAR, Instance, Item, Scaled, Size};
use crate::model::{LifetimeGap, Rect};
use crate::presolve::least_height;
use crate::rules::Rules;
use crate::search::{Search, Step};
use crate::tests::random::{at, problem_of, turn};
use fastrand::Rng;
use std::collections::HashSet;
use std::sync::Arc;

fn buffer(lower: i64, upper: i64, size: i64) -> Item {
    Item { min_x: lower, max_x: lower, ..Item::free(Size::new(upper - lower, size), false) }
}

/// Whether the next buffer may lie at `y`, given the `offsets` of those before it.
fn is_allowed(items: &[Item], offsets: &[i64], y: i64, capacity: i64) -> bool {
    let item = &items[offsets.len()];
    let clashes = |(other, &offset): (&Item, &i64)| {
        let together =
            other.min_x < item.min_x + item.size.w && item.min_x < other.min_x + other.size.w;
        together && offset < y + item.size.h && y < offset + other.size.h
    };
    (0..=capacity - item.size.h).contains(&y)
        && y % item.align == 0
        && item.y.is_none_or(|pin| pin == y)
        && !items.iter().zip(offsets).any(clashes)
}

/// Tries every offset for every buffer, in order of time. Offsets that no longer matter are
/// forgotten, so that equal states merge.
fn brute_force(items: &[Item], capacity: i64) -> bool {
    let mut states = HashSet::from([Vec::new()]);
    for item in items {
        let mut next = HashSet::new();
        for mut offsets in states {
            for (earlier, offset) in items.iter().zip(&mut offsets) {
                if earlier.min_x + earlier.size.w <= item.min_x {
                    *offset = 0;
                }
            }
            let allowed = (0..capacity).filter(|&y| is_allowed(items, &offsets, y, capacity));
            next.extend(allowed.map(|y| [&offsets[..], &[y]].concat()));
        }
        states = next;
    }
    !states.is_empty()
}

/// Runs the search in short turns, splitting and stopping it now and then, and checks what it finds.
fn fits(items: &[Item], capacity: i64, disabled: &[&str]) -> bool {
    let instance = Arc::new(Instance::plain(items.to_vec()));
    let alone = disabled.first().map(|_| &"learning");
    let rules =
        Rules::new(&instance, disabled.iter().chain(alone).map(|&name| name.to_owned()).collect());
    let mut searches =
        vec![Box::new(Offsets::new(&instance, Size::new(FAR, capacity).into(), &rules))
            as Box<dyn Search>];
    let mut rng = Rng::with_seed(items.len() as u64);
    while let Some(mut search) = searches.pop() {
        let limits = Limits::default().with_faults(rng.bool().then(|| rng.u64(..20)), false);
        match search.run(&mut Budget::new(&limits, 2000)) {
            Step::Found(packing) => {
                let offsets: Vec<_> = packing.spots.iter().map(|spot| spot.y).collect();
                for (index, &y) in offsets.iter().enumerate() {
                    assert!(is_allowed(items, &offsets[..index], y, capacity), "{items:?}");
                }
                return true;
            }
            Step::Exhausted => {}
            Step::GaveUp => unreachable!(),
            Step::Paused => {
                if searches.is_empty() {
                    searches.extend(search.split());
                }
                searches.insert(0, search);
            }
        }
    }
    false
}

/// Buffers that fill `capacity` at every moment, but for `slack`. Such sets often do not fit.
fn tight_set(rng: &mut Rng, moments: i64, capacity: i64, slack: i64) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    for lower in 0..moments {
        let live = items.iter().filter(|item| item.min_x + item.size.w > lower);
        let mut free = capacity - rng.i64(0..=slack) - live.map(|item| item.size.h).sum::<i64>();
        while free > 0 {
            let size = rng.i64(2..=capacity / 2 + 1).min(free);
            items.push(buffer(lower, moments.min(lower + rng.i64(1..=3)), size));
            free -= size;
        }
    }
    items
}

fn constrain(rng: &mut Rng, items: &mut [Item], capacity: i64) {
    for item in items {
        match rng.u8(..12) {
            0 | 1 => item.align = rng.i64(2..=3),
            2 => item.y = Some(rng.i64(0..=capacity - item.size.h)),
            _ => {}
        }
    }
}

#[test]
fn agrees_with_brute_force_under_each_rule() {
    let mut rng = Rng::with_seed(1);
    let mut verdicts = [[0; 2]; 2];
    for round in 0..3000 {
        let (moments, capacity) = (rng.i64(2..=20), rng.i64(4..=9));
        let constrained = round % 2 == 1;
        let mut items =
            tight_set(&mut rng, moments, capacity, round as i64 / 2 % 2 + i64::from(constrained));
        if constrained {
            constrain(&mut rng, &mut items, capacity);
        }
        let expected = brute_force(&items, capacity);
        verdicts[usize::from(constrained)][usize::from(expected)] += 1;
        rng.shuffle(&mut items);
        // A lucky restart could hide a rule that cuts too much.
        for off in [&[][..], &[RESTARTS.name, RULES[round / 4 % RULES.len()].name]] {
            assert_eq!(fits(&items, capacity, off), expected, "{off:?} {capacity} {items:?}");
        }
    }
    assert!(verdicts.as_flattened().iter().all(|&count| count >= 5), "{verdicts:?}");
}

#[test]
fn rules_change_no_verdict_at_larger_capacities() {
    let mut rng = Rng::with_seed(2);
    let all: Vec<_> =
        RULES.iter().map(|rule| rule.name).filter(|&name| name != RESTARTS.name).collect();
    let mut verdicts = [0; 2];
    for round in 0..600 {
        let capacity = rng.i64(8..=20);
        let items = tight_set(&mut rng, 12, capacity, round % 3);
        let expected = fits(&items, capacity, &all);
        verdicts[usize::from(expected)] += 1;
        assert_eq!(fits(&items, capacity, &[RESTARTS.name]), expected, "{capacity} {items:?}");
    }
    assert!(verdicts.iter().all(|&count| count >= 5), "{verdicts:?}");
}

/// Fills a box without waste: the lowest stretch of the skyline takes a buffer, again and again.
fn perfect_set(rng: &mut Rng, moments: usize, capacity: i64) -> Vec<Item> {
    let (mut floor, mut items) = (vec![0; moments], Vec::new());
    while let Some((first, &level)) = floor.iter().enumerate().min_by_key(|entry| entry.1)
        && level < capacity
    {
        let room = floor[first..].iter().take_while(|&&y| y == level).count();
        let end = first + rng.usize(1..=12).min(room);
        let size = (rng.i64(1..=4) * (capacity / 10)).min(capacity - level);
        floor[first..end].fill(level + size);
        items.push(buffer(first as i64, end as i64, size));
    }
    items
}

#[test]
fn rebuilds_perfect_allocations_at_any_scale() {
    let mut rng = Rng::with_seed(3);
    for (moments, capacity) in [(30, 10), (60, 1 << 50), (100, 1001), (1500, 10)] {
        let items = perfect_set(&mut rng, moments, capacity);
        assert!(fits(&items, capacity, &[]));
        assert!(!fits(&items, capacity - 1, &[]));
    }
}

#[test]
fn pins_and_alignments_past_the_capacity_are_refuted() {
    let aligned = Item { align: FAR, ..buffer(0, 2, 1) };
    assert!(fits(&[aligned, buffer(1, 3, 5)], FAR, &[]));
    assert!(!fits(&[aligned, aligned], FAR, &[]));
    assert!(!fits(&[Item { y: Some(FAR), ..buffer(0, 1, 1) }], FAR, &[]));
}

#[test]
fn pins_may_hold_buffers_of_one_lifetime_apart() {
    // The pins leave one order of the long buffers, with a hole between them on the left.
    for (low, high) in [(1, 2), (2, 1)] {
        let pinned = Item { y: Some(low), ..buffer(1, 2, 1) };
        let aside = Item { y: Some(low + 1 + high), ..buffer(0, 1, 1) };
        let items = [buffer(0, 2, low), pinned, buffer(0, 2, high), aside, buffer(1, 2, 1)];
        assert!(fits(&items, 5, &[RESTARTS.name]));
    }
}

/// One node takes quadratic time where many long tenants have a gap, or those with many gaps lie among pins.
#[test]
fn a_cancel_is_seen_within_a_node() {
    let rect = |lower: i64, upper: i64| Rect::new(upper - lower, 1).with_x(at(lower));
    let gap = |start: i64| LifetimeGap::new(start, start + 1);
    let long = (0..2000).map(|i| rect(i, 9000).with_gaps([gap(2000 + 2 * i)]));
    let pins = (0..2000).map(|i| rect(2 * i, 2 * i + 1).with_y(at(5)));
    let broken = rect(0, 3999).with_gaps((0..1999).map(|i| gap(2 * i + 1)));
    for problem in [problem_of(long), problem_of(pins.chain(vec![broken; 3]))] {
        let instance = Scaled::new(&problem, &mut turn(0)).unwrap().instance;
        let rules = Rules::new(&instance, Arc::default());
        let mut search = Offsets::new(&instance, Size::new(FAR, 3000).into(), &rules);
        while search.current.as_ref().is_none_or(|current| current.runs == 0) {
            search.run(&mut turn(0));
        }
        for _ in 0..5 {
            let limits = Limits::default();
            limits.stop(StopReason::Cancelled);
            let mut budget = Budget::new(&limits, u64::MAX);
            assert!(matches!(search.run(&mut budget), Step::Paused));
            assert!(budget.spent() < 500_000, "{}", budget.spent());
        }
    }
}

#[test]
fn the_padded_peak_is_never_above_the_least_capacity_and_often_meets_it() {
    let (mut rng, mut raised, mut met) = (Rng::with_seed(4), 0, 0);
    for round in 0..900 {
        let aligns = [&[4][..], &[2, 4], &[1, 2, 3, 6]][round % 3];
        let mut items = tight_set(&mut rng, 4, 6, 3);
        items.iter_mut().for_each(|item| item.align = *rng.choice(aligns).unwrap());
        let instance = Instance::plain(items.clone());
        let [plain, padded] =
            [false, true].map(|it| least_height(&instance, it, &mut turn(u64::MAX)).unwrap());
        assert!(!brute_force(&items, padded - 1), "{items:?}");
        raised += usize::from(padded > plain);
        met += usize::from(padded > plain && brute_force(&items, padded));
    }
    assert!(raised > 200 && met > 150, "{raised} {met}");
}
