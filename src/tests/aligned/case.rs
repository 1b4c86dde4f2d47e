//! Small seeded problems with alignments, in plain integers.

use crate::{Number, Problem, Rect, Resource};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, Default)]
pub struct Part {
    pub w: i64,
    pub h: i64,
    pub turns: bool,
    pub align_x: Option<i64>,
    pub align: Option<i64>,
    /// Only jobs have these.
    pub x: Option<i64>,
    pub release: Option<i64>,
    pub deadline: Option<i64>,
    pub after: Option<usize>,
    /// It holds the one further resource.
    pub is_exclusive: bool,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub parts: Vec<Part>,
    /// Each is `[x, y, w, h]`.
    pub blocks: Vec<[i64; 4]>,
    pub align: Option<i64>,
    pub gap: i64,
    pub trim: i64,
    pub cumulative: bool,
    /// Each length stands for this many times itself.
    pub unit: Number,
}

impl Case {
    /// Free parts. Often all have one alignment, and then often one padding too.
    pub fn draw(rng: &mut Rng, count: usize, side: i64) -> Self {
        let [turns, has_blocks, has_gap, has_trim, is_even] =
            [2, 4, 3, 2, 4].map(|odds| rng.u8(..odds) == 0);
        let (style, common) = (rng.u8(..6), rng.i64(2..=4));
        let mut parts: Vec<Part> = Vec::new();
        while parts.len() < count {
            let stride = if is_even { common } else { 1 };
            let [w, h] = [(); 2].map(|()| side - rng.i64(0..side) / stride * stride);
            let [own_x, own_y] = [(); 2].map(|()| rng.bool().then(|| rng.i64(2..=3)));
            let (align_x, align) = match style {
                0 | 1 => (None, None),
                2 => (Some(common), None),
                3 => (own_x.filter(|_| is_even), Some(common)),
                _ => (own_x, own_y),
            };
            let turns = turns && rng.u8(..4) > 0;
            let fresh = Part { w, h, turns, align_x, align, ..Part::default() };
            parts.push(match (rng.u8(..8), parts.last()) {
                (0, Some(&last)) => last,
                (1, Some(&last)) => Part { w: last.w, h: last.h, ..fresh },
                (2, Some(&last)) => Part { w: last.h, h: last.w, ..fresh },
                _ => fresh,
            });
        }
        let block = |_| [0..=2 * side, 0..=2 * side, 1..=3, 1..=3].map(|range| rng.i64(range));
        let blocks = (0..if has_blocks { 1 + count % 2 } else { 0 }).map(block).collect();
        let (over, under) = rng.choice([(1, 1), (1, 1), (1, 7), (3, 10), (1 << 30, 1)]).unwrap();
        Self {
            parts,
            blocks,
            align: [Some(common), Some(common), None, None, None, Some(2)][usize::from(style)],
            gap: if has_gap { rng.i64(1..=2) } else { 0 },
            trim: if has_trim { rng.i64(1..=2) } else { 0 },
            cumulative: false,
            unit: Number::ratio(over, under),
        }
    }

    /// Jobs whose starts are aligned, with windows, pins, precedences and a further resource.
    pub fn draw_jobs(rng: &mut Rng, count: usize) -> Self {
        let mut case =
            Self { trim: 0, gap: 0, cumulative: rng.bool(), ..Self::draw(rng, count, 3) };
        let common = case.align.take_if(|_| case.cumulative);
        for (i, job) in case.parts.iter_mut().enumerate() {
            let mut maybe = |odds, range| (rng.u8(..odds) == 0).then(|| rng.i64(range));
            *job = Part {
                turns: false,
                align_x: job.align_x.or(common).or(maybe(2, 2..=3)),
                align: job.align.filter(|_| !case.cumulative),
                x: maybe(10, 0..=4),
                release: maybe(3, 1..=3),
                deadline: maybe(6, 4..=9),
                after: maybe(3, 0..=i as i64).map(|it| it as usize).filter(|&it| it < i),
                is_exclusive: maybe(3, 0..=0).is_some(),
                ..*job
            };
        }
        case
    }

    pub fn length(&self, length: i64) -> Number {
        self.unit.times(length.into()).unwrap()
    }

    /// With nothing said about the box.
    pub fn problem(&self) -> Problem {
        let length = |length: Option<i64>| length.map(|length| self.length(length));
        let mut problem = Problem::new();
        if self.parts.iter().any(|part| part.is_exclusive) {
            problem.add_resource(Resource::new(1)).unwrap();
        }
        for (i, part) in self.parts.iter().enumerate() {
            let rect = Rect::new(self.length(part.w), self.length(part.h))
                .with_rotation(part.turns)
                .with_align_x(length(part.align_x))
                .with_align(length(part.align))
                .with_x(length(part.x))
                .with_release(length(part.release))
                .with_deadline(length(part.deadline));
            problem.add(if part.is_exclusive { rect.with_demand(0, 1) } else { rect }).unwrap();
            part.after.into_iter().for_each(|earlier| problem.add_after(i, earlier).unwrap());
        }
        for block in &self.blocks {
            let [x, y, w, h] = block.map(|length| self.length(length));
            let y = (!self.cumulative).then_some(y);
            problem.add_block(Rect::new(w, h).with_x(x).with_y(y)).unwrap();
        }
        problem.set_align(length(self.align)).unwrap();
        problem.set_gap(self.length(self.gap)).unwrap();
        problem.set_trim(length(Some(self.trim).filter(|&trim| trim > 0))).unwrap();
        problem.set_cumulative(self.cumulative);
        problem
    }
}
