//! The instances of the differential tester.

use crate::tests::constrained::SMALL;
use crate::tests::constrained::case::{Case, Extent, FEATURES, Feature, Job, Side};
use crate::tests::random;
use crate::{Number, Problem};
use fastrand::Rng;

/// Around the limits of the tables, the lanes and the vectors.
const EDGES: [i64; 12] = [16, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 1 << 16, 1 << 32];
/// Around the limits of the bit sets, and of the small searches.
const COUNTS: [usize; 8] = [16, 32, 48, 64, 64, 64, 128, 256];

#[derive(Clone, Debug)]
pub struct Trial {
    pub case: Case,
    pub sides: [Side; 2],
    pub aspect: Option<(i64, i64)>,
    /// A box that is known to hold the jobs.
    pub witness: Option<[i64; 2]>,
}

impl Trial {
    pub fn draw(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut trial = match rng.u8(..20) {
            0..7 => Self::tiny(rng),
            7..13 => Self::medium(rng),
            13..19 => Self::cut(rng.usize(3..=9), rng),
            _ => Self::cut(rng.choice(COUNTS).unwrap() + rng.usize(..3) - 1, rng),
        };
        trial.case.unit = (1, 1);
        trial
    }

    /// Within reach of brute force.
    fn tiny(rng: &mut Rng) -> Self {
        let case =
            Case::mixed(&mut rng.fork(), Extent { jobs: rng.usize(1..=SMALL.jobs), ..SMALL });
        let side =
            |most| if rng.bool() { Side::Given(rng.i64(3..=most)) } else { Side::AtMost(most) };
        Self { case, sides: [SMALL.width, SMALL.height].map(side), aspect: None, witness: None }
    }

    /// Within reach of CP-SAT. A given box is nearly full.
    fn medium(rng: &mut Rng) -> Self {
        let (jobs, side) = (rng.usize(5..=8), rng.i64(5..=12));
        let extent = Extent { jobs, side, width: 4 * side, height: 2 * side };
        let case = match rng.u8(..4) {
            0 => Case::random(rng, extent, &[], false),
            1 => Case::random(rng, extent, &[Feature::Rotation], false),
            _ => Case::mixed(rng, extent),
        };
        let area: i64 = case.jobs.iter().map(|job| (job.w + case.gap) * (job.h + case.gap)).sum();
        let h = rng.i64(side..=2 * side);
        let w = area / h + rng.i64(0..=3) + 1;
        let sides = match rng.u8(..6) {
            0 => [Side::Given(w), Side::Given(h)],
            1 => [Side::Free, Side::Given(h)],
            2 => [Side::Given(w), Side::AtMost(2 * h)],
            3 => [Side::AtMost(2 * w), Side::AtMost(h)],
            _ => [Side::Free; 2],
        };
        let is_open = sides.iter().all(|side| !matches!(side, Side::Given(_)));
        let aspect = rng.choice([(1, 1), (3, 2), (7, 3)]).filter(|_| is_open && rng.u8(..4) == 0);
        Self { case, sides, aspect, witness: None }
    }

    /// `count` jobs cut from a box, with constraints that they meet where they lay.
    fn cut(count: usize, rng: &mut Rng) -> Self {
        let least = 4 * count.isqrt() as i64;
        let [w, h] = [(); 2].map(|()| (rng.choice(EDGES).unwrap() + rng.i64(-2..=1)).max(least));
        let is_plain = rng.u8(..3) > 0;
        let features: Vec<_> = FEATURES.into_iter().filter(|_| !is_plain && rng.bool()).collect();
        let (cumulative, turns) = (!is_plain && rng.u8(..3) == 0, rng.bool());
        let mut tiles = random::tiles(rng, w, h, count);
        // A pinwheel may give too many. With them goes the zero slack.
        tiles.truncate(if count > 9 { count } else { usize::MAX });
        tiles.sort_by_key(|tile| tile[0]);
        let has_gap = features.contains(&Feature::Gap) && tiles.iter().all(|t| t[2].min(t[3]) > 1);
        let (gap, is_loose) = (i64::from(has_gap), rng.bool());
        let mut jobs = Vec::new();
        for (index, &[x, y, w, h]) in tiles.iter().enumerate() {
            let (early, late, step) = (rng.i64(0..=x), rng.i64(0..=w), rng.i64(2..=4));
            let mut has = |feature| features.contains(&feature) && rng.u8(..4) == 0;
            let before = (0..index).filter(|&i| tiles[i][0] + tiles[i][2] <= x).rev().take(3);
            let job = Job {
                after: before.filter(|_| has(Feature::After)).collect(),
                x: has(Feature::FixedX).then_some(x),
                y: (has(Feature::FixedY) && !cumulative).then_some(y),
                release: has(Feature::Release).then_some(early),
                deadline: has(Feature::Deadline).then_some(x + w + late / 2),
                align: (has(Feature::Align) && !cumulative && y % step == 0).then_some(step),
                w: (w - gap - i64::from(is_loose && rng.u8(..4) == 0)).max(1),
                h: h - gap,
                rotatable: turns && rng.bool(),
            };
            let is_turned = job.rotatable && rng.bool();
            jobs.push(if is_turned { Job { w: job.h, h: job.w, ..job } } else { job });
        }
        let witness = [w - gap, h - gap];
        let sides = witness.map(|side| match rng.u8(..8) {
            0 => Side::Free,
            1 => Side::AtMost(side),
            _ => Side::Given(side),
        });
        Self {
            case: Case { jobs, gap, cumulative, unit: (1, 1) },
            sides,
            aspect: None,
            witness: Some(witness),
        }
    }

    pub fn problem(&self) -> Problem {
        let mut problem = self.case.problem(self.sides[0], self.sides[1]);
        let aspect = self.aspect.map(|(over, under)| Number::ratio(over.into(), under.into()));
        problem.set_max_aspect(aspect).unwrap();
        problem
    }

    pub fn given(&self) -> [Option<i64>; 2] {
        self.sides.map(|side| if let Side::Given(side) = side { Some(side) } else { None })
    }

    /// What is minimised in a box of these sides. A question of fit has 1.
    pub fn cost(&self, sides: [i64; 2]) -> i128 {
        let free = sides.into_iter().zip(self.given()).filter(|side| side.1.is_none());
        free.map(|side| i128::from(side.0)).product()
    }

    /// The same question in another order and unit, and with its axes swapped if it has no
    /// constraints.
    pub fn disguised(&self, rng: &mut Rng) -> Self {
        let mut order: Vec<_> = (0..self.case.jobs.len()).collect();
        rng.shuffle(&mut order);
        let place = |job: &usize| order.iter().position(|other| other == job).unwrap();
        let moved = |job: &Job| Job { after: job.after.iter().map(place).collect(), ..job.clone() };
        let mut twin = self.clone();
        twin.case.jobs = order.iter().map(|&job| moved(&self.case.jobs[job])).collect();
        twin.case.unit = rng.choice([(1, 7), (3, 10), (1000, 1)]).unwrap();
        if self.case.has_free_jobs() {
            twin.case.jobs.iter_mut().for_each(|job| std::mem::swap(&mut job.w, &mut job.h));
            twin.sides.reverse();
        }
        twin
    }
}
