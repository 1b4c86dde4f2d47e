//! The ways to answer a trial, and whether their answers can all be true.

use super::cpsat::CpSat;
use super::largest_first;
use super::trial::Trial;
use crate::base::kernel;
use crate::tests::constrained::SMALL;
use crate::tests::constrained::case::Side;
use crate::tests::{certificates, random};
use crate::{ErrorKind, Number, Options, Status, StopReason, Strategy, solve};
use fastrand::Rng;
use snugpack_check::{Failure, Limits};
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// CP-SAT is slow to start, so it sees one in so many of the trials that suit it.
const CP_SAT_INTERVAL: u64 = 4;
/// A solve that takes this long will not end.
const HANG: Duration = Duration::from_secs(200);

/// What a judge claims, in the trial's own unit.
#[derive(Debug, Default)]
pub struct Claim {
    /// The cost of a packing that it has.
    pub found: Option<Number>,
    /// No packing costs less. `None` if there is no packing at all.
    pub bound: Option<Number>,
    /// Every optimal box, with its shorter side first.
    pub boxes: Option<Vec<[Number; 2]>>,
}

impl Claim {
    fn denies(&self, other: &Self) -> bool {
        let differs = self.boxes.as_ref().zip(other.boxes.as_ref()).is_some_and(|(a, b)| a != b);
        differs || other.found.is_some_and(|cost| self.bound.is_none_or(|bound| cost < bound))
    }
}

pub fn number(value: i128) -> Number {
    Number::ratio(value, 1)
}

fn sorted(boxes: impl Iterator<Item = [Number; 2]>) -> Vec<[Number; 2]> {
    let mut boxes: Vec<_> = boxes.map(|[w, h]| [w.min(h), w.max(h)]).collect();
    boxes.sort();
    boxes
}

fn by_solver(trial: &Trial, options: Options) -> Result<Claim, String> {
    let nodes = if trial.case.jobs.len() > 13 { 600 } else { 20_000 };
    let options = options.with_node_limit(nodes).with_time_limit(HANG);
    let outcome = solve(&trial.problem(), &options).map_err(|error| error.to_string())?;
    assert_ne!(outcome.stop_reason(), StopReason::TimeLimit, "no node limit stops {trial:?}");
    let (over, under) = (i128::from(trial.case.unit.0), i128::from(trial.case.unit.1));
    let unscale = |value: Number, power| {
        Number::ratio(value.numerator() * under.pow(power), value.denominator() * over.pow(power))
    };
    let power = trial.given().iter().filter(|side| side.is_none()).count() as u32;
    let cost = |value: Option<Number>| value.map_or(number(1), |value| unscale(value, power));
    let sides = outcome
        .solutions()
        .iter()
        .map(|one| [one.width(), one.height()].map(|side| unscale(one.number(side), 1)));
    let found = (!outcome.solutions().is_empty()).then(|| cost(outcome.objective()));
    let bound = match outcome.status() {
        Status::Infeasible => None,
        Status::Optimal => found,
        _ => Some(cost(outcome.lower_bound())),
    };
    let boxes = (outcome.stop_reason() == StopReason::Complete).then(|| sorted(sides));
    Ok(Claim { found, bound, boxes })
}

/// Whether `snugpack-check` confirms the proof soon. `None` if the trial has no certificate.
fn is_confirmed(trial: &Trial) -> Result<Option<bool>, String> {
    let (problem, options) = (trial.problem(), Options::new().with_node_limit(20_000));
    let outcome = match solve(&problem, &options.with_certificate(true)) {
        Err(error) if error.kind() == ErrorKind::Conflict => return Ok(None),
        outcome => outcome.map_err(|error| error.to_string())?,
    };
    let Some(text) = outcome.certificate() else { return Ok(None) };
    let limits = Limits { threads: 1, deadline: Some(Instant::now() + Duration::from_secs(2)) };
    match certificates::check(&problem, text, limits) {
        Ok(_) => Ok(Some(true)),
        Err(Failure::Undecided(_)) => Ok(Some(false)),
        Err(failure) => Err(format!("{failure:?} in {text}")),
    }
}

fn by_brute_force(trial: &Trial) -> Option<Claim> {
    let lengths = |side, most| match side {
        Side::Given(side) if side <= most => Some(side..=side),
        Side::AtMost(side) if side <= most => Some(1..=side),
        _ => None,
    };
    let (widths, heights) =
        (lengths(trial.sides[0], SMALL.width)?, lengths(trial.sides[1], SMALL.height)?);
    let mut boxes: Vec<_> = widths.flat_map(|w| heights.clone().map(move |h| [w, h])).collect();
    boxes.retain(|&[w, h]| trial.case.fits((w, h)));
    let least = boxes.iter().map(|&sides| trial.cost(sides)).min();
    boxes.retain(|&sides| Some(trial.cost(sides)) == least);
    let boxes = sorted(boxes.into_iter().map(|sides| sides.map(Number::from)));
    Some(Claim { found: least.map(number), bound: least.map(number), boxes: Some(boxes) })
}

pub struct Judges {
    cp_sat: Option<CpSat>,
    /// How many trials each judge was asked about, and how many it decided.
    pub tally: BTreeMap<&'static str, [u64; 2]>,
}

impl Judges {
    pub fn new() -> Self {
        Self { cp_sat: CpSat::start(), tally: BTreeMap::new() }
    }

    /// Two claims that cannot both be true, or an error.
    pub fn dispute(&mut self, trial: &Trial, seed: u64) -> Option<String> {
        let claims = match self.claims(trial, seed) {
            Ok(claims) => claims,
            Err(error) => return Some(error),
        };
        for (name, claim) in claims.iter().filter(|claim| claim.0 != "witness") {
            let [asked, decided] = self.tally.entry(name).or_default();
            *asked += 1;
            *decided += u64::from(claim.found == claim.bound);
        }
        let mut pairs = claims.iter().flat_map(|a| claims.iter().map(move |b| (a, b)));
        pairs.find(|(a, b)| a.1.denies(&b.1)).map(|pair| format!("{pair:?}"))
    }

    fn claims(&mut self, trial: &Trial, seed: u64) -> Result<Vec<(&'static str, Claim)>, String> {
        let rng = &mut Rng::with_seed(seed);
        let mut claims = vec![
            ("auto", by_solver(trial, Options::new())?),
            ("paper", by_solver(trial, Options::new().with_strategy(Strategy::Paper))?),
            ("two threads", by_solver(trial, random::without(&["heuristic"]).with_threads(2))?),
            ("across boxes", by_solver(trial, random::across_without(&["heuristic"]))?),
            ("disguised", by_solver(&trial.disguised(rng), Options::new())?),
        ];
        // Each kernel runs one search alone, with no heuristic to cover for a lost solution.
        let searches = ["sweep", "sweep", "general", "learning", "cutset-search"];
        for kernel in kernel::available() {
            let kept = rng.choice(searches).unwrap();
            let off = searches
                .map(|name| if name == kept || name == "general" { "heuristic" } else { name });
            let options = Options { kernel: Some(kernel), ..random::without(&off) };
            claims.push((kernel.name(), by_solver(trial, options)?));
        }
        if let Some(is_confirmed) = is_confirmed(&trial.disguised(rng))? {
            let [asked, decided] = self.tally.entry("snugpack-check").or_default();
            *asked += 1;
            *decided += u64::from(is_confirmed);
        }
        let found = trial.witness.map(|sides| number(trial.cost(sides)));
        claims.push(("witness", Claim { found, bound: Some(Number::ZERO), boxes: None }));
        claims.extend(by_brute_force(trial).map(|claim| ("brute force", claim)));
        claims.extend(largest_first::judge(trial).map(|claim| ("largest first", claim)));
        let cp_sat = self.cp_sat.as_mut().filter(|_| seed.is_multiple_of(CP_SAT_INTERVAL));
        claims.extend(cp_sat.and_then(|peer| peer.judge(trial)).map(|claim| ("CP-SAT", claim)));
        Ok(claims)
    }
}
