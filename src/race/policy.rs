//! Who runs next in a race, and for how long. Floats are used freely, since they decide no result.
//!
//! 1. Each entrant has a [`Clock`], and the one that is furthest behind runs next.
//! 2. At first the shares follow which engines answered the earlier queries.
//! 3. Once the query proves hard, the trees are sampled, and the smallest takes nearly all the time.
//!    Wider samples follow whenever they cost little beside the work so far.
//!
//! The constants were tuned on the benchmark suites `speed`, `mixed` and `schedules`.

use super::entrant::{Entrant, Pace, SavedEntrant};
use super::{Race, Record};
use crate::base::clock::{Clock, furthest_behind};
use crate::engines::Variant;
use crate::search::Part;

/// The shortest and the longest turn, in ticks. The longest keeps a stop prompt.
const SHORTEST_TURN: u64 = 20_000;
const LONGEST_TURN: u64 = 1_000_000;
/// Between those, a turn is this fraction of the entrant's share of the work so far.
const TURN_FRACTION: f64 = 1.0 / 8.0;

/// Each retry of an engine that runs beside another has a larger tree, and waits this many times as long.
const DELAY_GROWTH: u64 = 5;

/// The share of an engine that has won nothing lately.
const LEAST_SHARE: f64 = 0.015;
/// The end is *far off* when it takes this many times the work so far. Others then cost little, and
/// one may find a short cut.
const FAR_OFF: f64 = 50.0;
/// Once some tree is sampled: the least share of a larger tree, and the extra share of a search of
/// unknown size. The second of each pair holds while the end is far off.
const LARGER_TREE_SHARE: [f64; 2] = [0.003, 0.1];
const UNKNOWN_SIZE_SHARE: [f64; 2] = [0.01, 0.3];

/// A tree of fewer ticks than this is in reach.
const IN_REACH: f64 = 1e10;

/// The first and the greatest width of a sample, and the factor from one to the next.
const FIRST_WIDTH: usize = 16;
const LAST_WIDTH: usize = 16_384;
const WIDENING: usize = 4;
/// The work on a query is at least this many times that of a build or of a sample that fails.
const WORK_PER_TRY: u64 = 30;
/// It is at least this many times that of a sample before the next one, which costs more.
const WORK_PER_SAMPLE: f64 = 100.0;

impl Race {
    /// The work after which a query is hard.
    pub(super) fn hard_ticks(&self) -> u64 {
        self.prepared.context().thresholds.hard_query
    }

    pub fn is_hard(&self) -> bool {
        self.spent >= self.hard_ticks()
    }

    /// The ticks that the most promising tree still needs, once that is known.
    pub fn remaining(&self) -> Option<f64> {
        self.remaining_without(None)
    }

    /// The same among the entrants that are not at this `variant`.
    pub(super) fn remaining_without(&self, variant: Option<Variant>) -> Option<f64> {
        let others = self.entrants.iter().filter(|entrant| Some(entrant.variant) != variant);
        others.filter_map(|entrant| entrant.pace.remaining()).min_by(f64::total_cmp)
    }

    /// Whether the end is far off beside this much work, if that is known.
    pub fn is_far_off(&self, spent: u64) -> Option<bool> {
        Some(self.remaining()? > FAR_OFF * spent as f64)
    }

    /// An entrant that has had no turn, with these `parts` to do.
    pub(super) fn entrant(&self, variant: Variant, parts: Vec<Part>) -> Entrant {
        let sample_due = self.hard_ticks().max(WORK_PER_TRY * variant.setup_ticks());
        let (clock, sample_width) = (Clock::default(), FIRST_WIDTH);
        let pace = Pace { clock, estimate: None, sample_width, sample_due };
        Entrant::new(SavedEntrant { variant, pace, parts }, &self.prepared)
    }

    /// A new entrant starts as if it had taken its first turn, so a cheap favourite goes first.
    pub(super) fn enter(&self, variant: Variant, record: &Record) -> Entrant {
        let mut entrant = self.entrant(variant, vec![Part::whole()]);
        let share = earned(&entrant, record) + LEAST_SHARE;
        entrant.pace.clock.reading =
            (SHORTEST_TURN + self.prepared.setup_ticks(variant)) as f64 / share;
        entrant
    }

    /// Of the entrants that can run, one that is due a sample, or else the one furthest behind.
    pub(super) fn choose(&self, record: &Record) -> Option<usize> {
        let ready = || self.entrants.iter().enumerate().filter(|(_, it)| self.is_ready(it));
        let due = ready().filter(|(_, entrant)| self.is_due_a_sample(entrant, record));
        let clock = |(index, entrant): (usize, &Entrant)| (index, entrant.pace.clock);
        furthest_behind(due.map(clock)).or_else(|| furthest_behind(ready().map(clock)))
    }

    /// Whether some entrant could take a turn now.
    pub fn has_turn(&self) -> bool {
        self.entrants.iter().any(|entrant| self.is_ready(entrant))
    }

    /// Whether the entrant with the greatest share is a sweep whose parts are all in other hands. That
    /// lasts only until one of them is split, and a free thread could meanwhile only run its rivals.
    pub fn is_held_up(&self, record: &Record) -> bool {
        let leaders = self.entrants.iter().filter(|it| it.variant.engine.beside.is_none());
        let shares = leaders.map(|entrant| (self.share(entrant, record), entrant));
        shares.max_by(|a, b| a.0.total_cmp(&b.0)).is_some_and(|(_, favourite)| {
            favourite.variant.engine.along.is_some() && !favourite.has_work_for_a_thread()
        })
    }

    fn is_ready(&self, entrant: &Entrant) -> bool {
        let Variant { engine, count, retries } = entrant.variant;
        let delay = self.prepared.context().thresholds.companion_delay;
        let lead = delay.saturating_mul(DELAY_GROWTH.saturating_pow(retries.into()));
        entrant.has_work_for_a_thread()
            && (self.spent >= (engine.delay)(count as u64) || self.entrants.len() == 1)
            && self.leader_of(entrant).is_none_or(|leader| leader.pace.clock.spent >= lead)
    }

    /// The entrant that this one runs beside.
    fn leader_of(&self, entrant: &Entrant) -> Option<&Entrant> {
        let leader = entrant.variant.engine.beside?;
        self.entrants.iter().find(|other| other.variant.engine == leader)
    }

    pub(super) fn share(&self, entrant: &Entrant, record: &Record) -> f64 {
        let entrant = self.leader_of(entrant).unwrap_or(entrant);
        let Some(least) = self.remaining() else { return earned(entrant, record) + LEAST_SHARE };
        let far_off = usize::from(self.is_far_off(self.spent) == Some(true));
        match entrant.pace.remaining() {
            // The work on a second tree is lost, so it runs only while it is very close.
            Some(own) => (least / own).powi(8).max(LARGER_TREE_SHARE[far_off]),
            None => earned(entrant, record) + UNKNOWN_SIZE_SHARE[far_off],
        }
    }

    pub(super) fn turn_ticks(&self, share: f64) -> u64 {
        let wanted = (self.spent as f64 * share * TURN_FRACTION) as u64;
        if self.is_pinned { LONGEST_TURN } else { wanted.clamp(SHORTEST_TURN, LONGEST_TURN) }
    }

    pub(super) fn is_due_a_sample(&self, entrant: &Entrant, record: &Record) -> bool {
        // A first sample must be cheap beside the entrant's share of all the work on the query.
        let first_pays = || {
            let whole = self.spent as f64 + self.remaining().unwrap_or(0.0);
            // An engine whose least share passes 1 leaves that much less to the others.
            let favourite = self.entrants.iter().map(|it| it.odds.1).fold(1.0, f64::max);
            whole * (earned(entrant, record) + LEAST_SHARE) / favourite
                >= 2.0 * self.hard_ticks() as f64
        };
        // A lone entrant has no rival to be compared with, but one sample tells how far off the end is.
        let is_wanted = || match entrant.pace.estimate {
            Some(_) => self.entrants.len() > 1,
            // Most variants of the largest items end soon in a packing, whatever the size of their trees.
            None if entrant.variant.engine.takes_largest
                && entrant.pace.clock.spent < self.hard_ticks() / 2 =>
            {
                false
            }
            None => first_pays(),
        };
        let may_sample = !self.is_pinned && entrant.variant.engine.beside.is_none();
        may_sample && self.spent >= entrant.pace.sample_due && is_wanted()
    }

    /// Whether a stalled search should go on all the same. Its retry has a far larger tree, so that
    /// holds for the first half of a tree that is in reach.
    pub(super) fn is_worth_a_wait(&self, variant: Variant) -> bool {
        let is_young = |Pace { clock, estimate, .. }: &Pace| {
            estimate.is_some_and(|total| (2.0 * clock.spent as f64..IN_REACH).contains(&total))
        };
        self.entrants.iter().any(|entrant| entrant.variant == variant && is_young(&entrant.pace))
    }

    /// A sample is dropped if it would more than double the work so far.
    pub(super) fn sample_ticks(&self) -> u64 {
        self.spent + 4 * self.hard_ticks()
    }
}

/// The entrant's part of the recent verdicts, from 0 to 1.
fn earned(entrant: &Entrant, record: &Record) -> f64 {
    let (first, least) = entrant.odds;
    record.share(entrant.variant.engine).unwrap_or(first).max(least)
}

/// The factor by which an entrant's estimates are raised. It takes a clear lead to displace the engine that
/// has been winning, and less of one as the samples get wider.
pub(super) fn lead_needed(entrant: &Entrant, record: &Record) -> f64 {
    let Variant { engine, .. } = entrant.variant;
    let full = 1.0 + (engine.lead_needed - 1.0) * (1.0 - 2.0 * earned(entrant, record)).max(0.0);
    let doubt = (FIRST_WIDTH as f64 / entrant.pace.sample_width as f64).sqrt();
    if engine.takes_largest { full } else { full.powf(doubt) }
}

impl Pace {
    /// The ticks that it still needs. Narrow samples tend to fall short, so an entrant that outruns
    /// its estimate is taken to be far from done.
    pub(super) fn remaining(&self) -> Option<f64> {
        let (spent, total) = (self.clock.spent as f64, self.estimate?);
        Some((total - 0.8 * spent).max(0.3 * spent).max(1.0))
    }

    /// Sets when to try again, should a sample need more than its `ticks`. With none, it has no memory now.
    pub(super) fn postpone_sample(&mut self, ticks: Option<u64>, now: u64) {
        self.sample_due = ticks.map_or(4 * now, |ticks| WORK_PER_TRY * ticks);
    }

    /// Takes in a sample that cost `ticks`. The next waits longer if the tree looks far larger or
    /// smaller than what its best `rival` has left.
    pub(super) fn end_sample(
        &mut self,
        estimate: f64,
        lead_needed: f64,
        ticks: u64,
        rival: Option<f64>,
        now: u64,
    ) {
        let total = estimate * lead_needed;
        let ratio = rival.map_or(1.0, |rival| total / rival);
        // A narrow sample can fall far short, so only a wide one can show a safe lead.
        let lead = ratio.recip().min((self.sample_width / FIRST_WIDTH) as f64 / 2.0);
        let behind = (ratio.max(lead) / 2.0).clamp(1.0, 30.0);
        let affordable = (WORK_PER_SAMPLE * behind * ticks as f64) as u64;
        // An entrant that starts late must not run for long on a narrow sample.
        let due = (now + now / 2).clamp(affordable, affordable.saturating_mul(4));
        self.sample_due = if self.sample_width < LAST_WIDTH { due } else { u64::MAX };
        self.estimate = Some(total);
        self.sample_width *= WIDENING;
    }
}
