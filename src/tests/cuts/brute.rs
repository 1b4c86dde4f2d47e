//! Tries every cut at every place in every piece, on the scale of the input and with a blade of real width.

use super::case::{Case, Question, Rule};
use crate::tests::parts::brute::Counts;
use crate::tests::parts::case::{self, Offer};
use crate::{Direction, Number};
use std::collections::{BTreeSet, HashMap};

/// The left and right edges, and the bottom and top ones.
type Piece = [[i64; 2]; 2];
/// One bit for each set of parts, by its index in `Saw::sets`.
type Yield = u128;

struct Saw<'a> {
    case: &'a Case,
    rule: Rule,
    gaps: [i64; 2],
    /// What no part may reach into: each flaw, with the gap around it.
    flaws: Vec<Piece>,
    /// Every set of parts. The index of a union is the sum of the indices.
    sets: Vec<Counts>,
    /// For each set, those that it leaves enough parts for.
    partners: Vec<Yield>,
    /// By the piece, the stage and the axis of its cuts.
    known: HashMap<(Piece, u32, usize), Yield>,
}

impl<'a> Saw<'a> {
    fn new(case: &'a Case, rule: Rule, blocks: &[[i64; 4]]) -> Self {
        let (parts, gaps) = (&case.base.parts, [case.base.gap, case.gap_y]);
        let around = |&[x, y, w, h]: &[i64; 4]| {
            [[x - gaps[0], x + w + gaps[0]], [y - gaps[1], y + h + gaps[1]]]
        };
        let mut sets = vec![Vec::new()];
        for part in parts {
            let with = |count| sets.iter().map(move |set| [&set[..], &[count]].concat());
            sets = (0..=part.count).flat_map(with).collect();
        }
        assert!(sets.len() <= Yield::BITS as usize);
        let partners = sets.iter().map(|set| {
            let goes_with =
                |other: &Counts| (0..parts.len()).all(|i| set[i] + other[i] <= parts[i].count);
            sets.iter()
                .enumerate()
                .map(|(index, other)| Yield::from(goes_with(other)) << index)
                .sum()
        });
        let (partners, flaws) = (partners.collect(), blocks.iter().map(around).collect());
        Self { case, rule, gaps, flaws, sets, partners, known: HashMap::new() }
    }

    fn is_flawed(&self, piece: Piece) -> bool {
        self.flaws.iter().any(|flaw| {
            (0..2).all(|axis| flaw[axis][0] < piece[axis][1] && piece[axis][0] < flaw[axis][1])
        })
    }

    /// A piece that is not cut again is waste, or a part of just its size.
    fn uncut(&self, piece: Piece) -> Yield {
        let ([w, h], mut index, mut all) = (piece.map(|[low, high]| high - low), 1, 1);
        for part in &self.case.base.parts {
            if ((part.w, part.h) == (w, h) || part.turns && (part.h, part.w) == (w, h))
                && !self.is_flawed(piece)
            {
                all |= 1 << index;
            }
            index *= part.count + 1;
        }
        all
    }

    /// What `piece` can give when it is cut on `axis` in `stage`, and so on. Without a limit, the stage
    /// only counts how many have passed without a cut.
    fn yields(&mut self, piece: Piece, stage: u32, axis: usize) -> Yield {
        if piece.iter().any(|[low, high]| low >= high) {
            return 1;
        }
        // Where a piece without flaws lies makes no difference.
        let place = if self.is_flawed(piece) {
            piece
        } else {
            piece.map(|[low, high]| [1000, 1000 + high - low])
        };
        if let Some(&known) = self.known.get(&(place, stage, axis)) {
            return known;
        }
        let (last, mut all) = (self.rule.stages, self.uncut(piece));
        let is_past = stage > last.unwrap_or(2);
        if !is_past {
            all |= self.yields(piece, stage + 1, 1 - axis);
        }
        for at in piece[axis][0] + 1 - self.gaps[axis]..piece[axis][1] {
            let (mut low, mut high) = (piece, piece);
            (low[axis][1], high[axis][0]) = (at, at + self.gaps[axis]);
            let [low, high] = match last {
                None => [low, high].map(|side| self.yields(side, 1, 0)),
                Some(_) if !is_past => [low, high].map(|side| self.yields(side, stage, axis)),
                Some(_) if self.rule.is_exact => break,
                Some(_) => [self.uncut(low) | self.uncut(high), 1],
            };
            let mut rest = low;
            while rest != 0 {
                let set = rest.trailing_zeros();
                all |= (high & self.partners[set as usize]) << set;
                rest &= rest - 1;
            }
        }
        *self.known.entry((place, stage, axis)).or_insert(all)
    }

    /// What a sheet or a box gives.
    fn whole(&mut self, w: i64, h: i64) -> Yield {
        let (trim, first) = (self.case.base.trim, self.rule.first);
        let piece = [[trim, w - trim], [trim, h - trim]];
        let starts = [Direction::Vertical, Direction::Horizontal].into_iter().enumerate();
        let starts = starts.filter(|start| first.is_none_or(|first| first == start.1));
        starts.fold(0, |all, (axis, _)| all | self.yields(piece, 1, axis))
    }
}

/// The right answer to a case.
#[derive(Debug, PartialEq)]
pub struct Truth {
    pub is_feasible: bool,
    pub objective: Option<Number>,
    /// Where a side is free, each box that holds the parts and no other such box, by rising width.
    pub curve: Vec<(i64, i64)>,
}

impl Case {
    pub fn truth(&self) -> Truth {
        let base = &self.base;
        let Some(rule) =
            self.rule.filter(|_| !matches!(self.question, Question::Sheets | Question::Subset))
        else {
            let sets = Vec::from_iter((0..base.offers.len()).map(|row| self.sets(row)));
            let objective = base.optimum_of(&sets).map(|amount| base.objective(amount));
            return Truth { is_feasible: objective.is_some(), objective, curve: Vec::new() };
        };
        let (mut saw, Offer { w, h, .. }) = (Saw::new(self, rule, &base.blocks), base.offers[0]);
        let in_a_row = base
            .parts
            .iter()
            .map(|it| (it.w.max(it.h) + base.gap.max(self.gap_y)) * it.count as i64);
        let free = 1..=self.max_side.unwrap_or(in_a_row.sum());
        let (widths, heights) = match self.question {
            Question::Strip { along_x: true } => (free, h..=h),
            Question::Strip { along_x: false } => (w..=w, free),
            Question::Area => (free.clone(), free),
            _ => (w..=w, h..=h),
        };
        let (all, mut curve) = (saw.sets.len() - 1, Vec::<(i64, i64)>::new());
        for w in widths {
            let mut lower =
                heights.clone().take_while(|&h| curve.last().is_none_or(|last| h < last.1));
            let least = lower.find(|&h| saw.whole(w, h) >> all == 1);
            curve.extend(least.map(|h| (w, h)));
        }
        let objectives = curve.iter().filter_map(|&(w, h)| match self.question {
            Question::Strip { along_x } => Some(base.length(if along_x { w } else { h })),
            Question::Area => Some(base.objective(w * h)),
            _ => None,
        });
        Truth { is_feasible: !curve.is_empty(), objective: objectives.min(), curve }
    }

    /// The sets that one row of the stock holds.
    fn sets(&self, row: usize) -> BTreeSet<Counts> {
        let own = self.flaws.iter().filter(|flaw| flaw.0 == row).map(|flaw| flaw.1);
        let (blocks, offer) =
            (Vec::from_iter(own.chain(self.base.blocks.clone())), &self.base.offers[row]);
        let Some(rule) = self.rule else {
            return case::Case { blocks, ..self.base.clone() }.sets(offer);
        };
        let mut saw = Saw::new(self, rule, &blocks);
        let all = saw.whole(offer.w, offer.h);
        saw.sets
            .into_iter()
            .enumerate()
            .filter(|set| all >> set.0 & 1 == 1)
            .map(|set| set.1)
            .collect()
    }
}
