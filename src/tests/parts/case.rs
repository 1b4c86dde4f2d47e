//! Small seeded questions of sheets and of a subset, in plain integers.

use crate::{Number, Problem, Rect, Sheet};
use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub w: i64,
    pub h: i64,
    pub turns: bool,
    pub count: usize,
    pub value: Option<i64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub w: i64,
    pub h: i64,
    pub count: Option<usize>,
    pub cost: Option<i64>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub parts: Vec<Part>,
    /// A subset has one, which is its box.
    pub offers: Vec<Offer>,
    /// Each is `[x, y, w, h]`.
    pub blocks: Vec<[i64; 4]>,
    pub gap: i64,
    pub trim: i64,
    pub is_subset: bool,
    /// Each length stands for this many times itself, and each cost or value for its square.
    pub unit: Number,
}

impl Case {
    /// `count` parts in all. No side of a sheet passes `side` within its trim.
    pub fn draw(rng: &mut Rng, count: usize, side: i64) -> Self {
        let [is_subset, turns, has_prices, has_blocks, gap, trim] =
            [3, 2, 2, 4, 4, 5].map(|odds| rng.u8(..odds) == 0);
        let (gap, trim) = (i64::from(gap), i64::from(trim));
        let offer = |_| Offer {
            w: rng.i64(side / 2 + 1..=side) + 2 * trim,
            h: rng.i64(side / 2 + 1..=side) + 2 * trim,
            count: (rng.u8(..3) == 0).then(|| rng.usize(..=3)),
            cost: (has_prices && rng.u8(..5) > 0).then(|| rng.i64(0..=9)),
        };
        let mut offers: Vec<_> = (0..if is_subset { 1 } else { 3 }).map(offer).collect();
        offers.truncate(rng.usize(1..=3));
        let (mut parts, mut left, longest) = (Vec::new(), count, side * rng.i64(4..=7) / 8);
        while left > 0 {
            let part = Part {
                w: rng.i64(1..=longest).max(rng.i64(1..=longest)),
                h: rng.i64(1..=longest),
                turns: turns && rng.u8(..4) > 0,
                count: rng.choice([1, 1, 1, 2, 3, 5]).unwrap().min(left),
                value: (is_subset && has_prices).then(|| rng.i64(0..=20)),
            };
            left -= part.count;
            parts.push(if rng.bool() { part } else { Part { w: part.h, h: part.w, ..part } });
        }
        let block = |_| [0..=side, 0..=side, 1..=2, 1..=2].map(|range| rng.i64(range));
        let blocks = (0..if has_blocks { 1 + count % 2 } else { 0 }).map(block).collect();
        let (over, under) = rng.choice([(1, 1), (1, 1), (1, 7), (3, 10), (1 << 30, 1)]).unwrap();
        Self { parts, offers, blocks, gap, trim, is_subset, unit: Number::ratio(over, under) }
    }

    pub fn length(&self, length: i64) -> Number {
        self.unit.times(length.into()).unwrap()
    }

    /// The objective that a cost or a value in the case's own integers stands for.
    pub fn objective(&self, amount: i64) -> Number {
        self.length(amount).times(self.unit).unwrap()
    }

    fn counts_sheets(&self) -> bool {
        self.offers.iter().all(|it| (it.w, it.h) == (self.offers[0].w, self.offers[0].h))
    }

    pub fn cost(&self, offer: &Offer) -> i64 {
        offer.cost.unwrap_or(if self.counts_sheets() { 1 } else { offer.w * offer.h })
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::new();
        for part in &self.parts {
            let rect = Rect::new(self.length(part.w), self.length(part.h))
                .with_rotation(part.turns)
                .with_value(part.value.map(|value| self.objective(value)));
            for _ in 0..part.count {
                problem.add(rect.clone()).unwrap();
            }
        }
        for block in &self.blocks {
            let [x, y, w, h] = block.map(|length| self.length(length));
            problem.add_block(Rect::new(w, h).with_x(x).with_y(y)).unwrap();
        }
        problem.set_gap(self.length(self.gap)).unwrap();
        let has_trim = self.trim > 0 || !self.is_subset;
        problem.set_trim(has_trim.then(|| self.length(self.trim))).unwrap();
        problem.set_select(self.is_subset);
        for offer in &self.offers {
            let (w, h) = (self.length(offer.w), self.length(offer.h));
            if self.is_subset {
                problem.set_width(w).and(problem.set_height(h)).unwrap();
                continue;
            }
            // The usual cost of 1 does not grow with the unit.
            let cost = offer.cost.or((self.counts_sheets() && self.unit != 1.into()).then_some(1));
            let sheet = Sheet::new(w, h).with_cost(cost.map(|cost| self.objective(cost)));
            problem.add_sheet(sheet.with_count(offer.count)).unwrap();
        }
        problem
    }

    /// The question for `tests/cpsat_judge.py`.
    pub fn json(&self) -> Value {
        let parts = self.parts.iter().flat_map(|&Part { w, h, turns, count, value }| {
            vec![json!({"w": w, "h": h, "turns": turns, "value": value.unwrap_or(w * h)}); count]
        });
        let offers = self.offers.iter().map(|it| {
            let count = if self.is_subset { Some(1) } else { it.count };
            json!({"w": it.w, "h": it.h, "count": count, "cost": self.cost(it)})
        });
        json!({
            "parts": parts.collect::<Vec<_>>(), "offers": offers.collect::<Vec<_>>(),
            "blocks": self.blocks, "gap": self.gap, "trim": self.trim, "is_subset": self.is_subset,
        })
    }
}
