//! Small seeded questions with a rule on cuts, patterns or flawed stock, in plain integers.

use crate::tests::parts::case::{self, Offer, Part};
use crate::tests::random;
use crate::{Direction, Number, Problem};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Sheets,
    Subset,
    /// The box is the first offer.
    Fit,
    /// One side of that offer is given, and the other is minimised.
    Strip {
        along_x: bool,
    },
    Area,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub stages: Option<u32>,
    pub first: Option<Direction>,
    pub is_exact: bool,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub base: case::Case,
    pub question: Question,
    /// Only sheets may be without.
    pub rule: Option<Rule>,
    /// The gap along y. That of `base` is along x.
    pub gap_y: i64,
    /// Each is an offer and `[x, y, w, h]`.
    pub flaws: Vec<(usize, [i64; 4])>,
    /// The limit on each free side.
    pub max_side: Option<i64>,
    pub has_patterns: bool,
    pub min_offcut: Option<[i64; 2]>,
}

impl Rule {
    pub fn draw(rng: &mut Rng) -> Self {
        let stages = rng
            .choice([None, None, Some(1), Some(2), Some(2), Some(2), Some(3), Some(3), Some(4)])
            .unwrap();
        let first =
            rng.choice([None, Some(Direction::Horizontal), Some(Direction::Vertical)]).unwrap();
        Self { stages, first, is_exact: rng.bool() && stages != Some(1) }
    }
}

/// Parts that nearly fill the first offer, in pinwheels and in many stages. So the rule often matters.
fn tile(base: &mut case::Case, rng: &mut Rng, count: usize) {
    let Offer { w, h, .. } = base.offers[0];
    let [w, h] = [w, h].map(|side| side - 2 * base.trim + base.gap);
    let mut tiles = random::cut(rng, w, h, count.min(4));
    tiles.truncate(count);
    let template = Part { count: 1, ..base.parts[0] };
    let part = |(w, h, _): (i64, i64, bool)| {
        let [w, h] = [w, h].map(|side| (side - base.gap - i64::from(rng.u8(..8) == 0)).max(1));
        Part { w, h, turns: template.turns && rng.bool(), ..template }
    };
    base.parts = tiles.into_iter().map(part).collect();
}

/// Makes a single stage exact, on sheets of one size that most parts span.
fn span(base: &mut case::Case, rule: &mut Rule, question: Question, rng: &mut Rng) {
    rule.is_exact = true;
    if let Question::Strip { along_x } = question {
        rule.first = Some(if along_x { Direction::Vertical } else { Direction::Horizontal });
    }
    let Offer { w, h, .. } = base.offers[0];
    base.offers.iter_mut().for_each(|offer| (offer.w, offer.h) = (w, h));
    for part in &mut base.parts {
        let is_wide = rule.first.map_or(rng.bool(), |first| first == Direction::Horizontal);
        let length = rng.i64(1..=2);
        let [w, h] = [w, h].map(|side| side - 2 * base.trim - i64::from(rng.u8(..16) == 0));
        (part.w, part.h) = if is_wide { (w, length) } else { (length, h) };
        if part.turns && rng.bool() {
            (part.w, part.h) = (part.h, part.w);
        }
    }
}

impl Case {
    /// At most `count` parts in all. No side of a sheet passes `side` within its trim.
    pub fn draw(rng: &mut Rng, count: usize, side: i64) -> Self {
        let strip = Question::Strip { along_x: rng.bool() };
        let questions = [
            Question::Sheets,
            Question::Sheets,
            Question::Subset,
            Question::Fit,
            strip,
            Question::Area,
        ];
        let question = rng.choice(questions).unwrap();
        let (is_sheets, is_subset) = (question == Question::Sheets, question == Question::Subset);
        let mut base = loop {
            let base = case::Case::draw(rng, count, side);
            if base.is_subset == is_subset {
                break base;
            }
        };
        if !is_sheets {
            base.offers.truncate(1);
            base.trim *= i64::from(is_subset || question == Question::Fit);
        }
        if rng.u8(..3) < 1 + u8::from(question == Question::Fit) {
            tile(&mut base, rng, count);
        }
        let mut rule = (!is_sheets || rng.u8(..5) > 0).then(|| Rule::draw(rng));
        let mut flaws = Vec::new();
        if is_sheets && rng.u8(..3) == 0 {
            // Two rows of one size then differ in little but their flaws.
            base.offers.push(Offer { count: Some(rng.usize(1..=2)), ..base.offers[0] });
            let flaw = |_| {
                (
                    rng.usize(..base.offers.len()),
                    [0..=side, 0..=side, 1..=2, 1..=2].map(|range| rng.i64(range)),
                )
            };
            flaws.extend((0..2).map(flaw));
        }
        if let Some(rule) = rule.as_mut().filter(|rule| rule.stages == Some(1)) {
            match question != Question::Area && rng.bool() {
                true => span(&mut base, rule, question, rng),
                false => (base.blocks, flaws) = Default::default(),
            }
        }
        let has_two_gaps =
            rule.is_some() && base.parts.iter().all(|part| !part.turns) && rng.u8(..6) == 0;
        Self {
            gap_y: if has_two_gaps { rng.i64(0..=2) } else { base.gap },
            max_side: (!base.blocks.is_empty() || rng.u8(..4) == 0).then_some(2 * side),
            has_patterns: is_sheets && rng.bool(),
            min_offcut: (is_sheets && rng.u8(..8) == 0).then(|| [rng.i64(0..=2), rng.i64(0..=2)]),
            base,
            question,
            rule,
            flaws,
        }
    }

    pub fn problem(&self) -> Problem {
        let (base, is_sheets) = (&self.base, self.question == Question::Sheets);
        let length = |length: i64| base.length(length);
        let mut problem = case::Case { is_subset: !is_sheets, ..base.clone() }.problem();
        problem.set_select(base.is_subset);
        let max = self.max_side.map(length);
        if matches!(self.question, Question::Area | Question::Strip { along_x: true }) {
            problem.set_width(None).and(problem.set_max_width(max)).unwrap();
        }
        if matches!(self.question, Question::Area | Question::Strip { along_x: false }) {
            problem.set_height(None).and(problem.set_max_height(max)).unwrap();
        }
        problem.set_gap_y((self.gap_y != base.gap).then(|| length(self.gap_y))).unwrap();
        if let Some(Rule { stages, first, is_exact }) = self.rule {
            problem.set_guillotine(stages.is_none());
            problem.set_stages(stages.map(Number::from)).unwrap();
            problem.set_first_cut(first);
            problem.set_exact(is_exact);
        }
        for &(row, flaw) in &self.flaws {
            let [x, y, w, h] = flaw.map(length);
            let block = crate::Rect::new(w, h).with_x(x).with_y(y);
            problem.add_block(block.with_sheet(Number::from(row as u64))).unwrap();
        }
        if let Some([w, h]) = self.min_offcut {
            problem
                .set_min_offcut_width(length(w))
                .and(problem.set_min_offcut_height(length(h)))
                .unwrap();
        }
        if self.has_patterns {
            let mut copies = problem.rects().to_vec().into_iter();
            problem.clear_rects();
            problem.set_patterns(true);
            for part in &base.parts {
                let rect = copies.nth(part.count - 1).unwrap();
                problem.add(rect.with_copies(Number::from(part.count as u64))).unwrap();
            }
        }
        problem
    }
}
