//! What a solve starts from: a checkpoint, and the settings of its searches.

use super::answers::Checker;
use super::{Enumerate, Options, Strategy};
use crate::base::budget::{Budget, Stopped};
use crate::base::{kernel, memory::Memory};
use crate::checkpoint::{Checkpoint, Position, refusal};
use crate::engines::{Context, ENGINES, ProblemSize, Role};
use crate::goals::{boxes, parts};
use crate::instance::Scaled;
use crate::instance::features::{
    BLOCKS, BUFFERS, CHOICES, CUTS, DERIVED, JOBS, LATTICE, STOCK_FLAWS,
};
use crate::model::{Error, ErrorKind, Minimize, Problem};
use crate::rules::{Rule, Rules};
use crate::{heuristic, presolve};
use std::sync::Arc;
use std::time::Duration;

const MAX_THREADS: usize = 256;

/// An explanation leaves rectangles out, and that must never make the rest harder to place. A job's links
/// go with it, and a drain grows by no more than it took. The cuts of a layout serve any part of it,
/// and buffers that shared an offset still do.
/// Where this is off, the conflict is all the rectangles.
pub(super) const SHRINK: Rule =
    Rule::new("explain-shrink", &[JOBS, BLOCKS, CHOICES, CUTS, STOCK_FLAWS, BUFFERS, LATTICE]);

/// What to do with the open queries.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    Solve,
    /// Make this many work units at most, each about this long.
    Split(usize, Duration),
}

/// Every rule, engine and heuristic that has a switch. Some come more than once.
pub(crate) fn all_rules() -> impl Iterator<Item = Rule> {
    let engines = ENGINES.iter().filter(|engine| engine.role != Role::Fallback);
    let lists = [presolve::RULES, boxes::RULES, boxes::paper::RULES, parts::RULES, &[SHRINK]];
    let lists = lists.into_iter();
    let pruning = lists.chain(ENGINES.iter().map(|engine| engine.rules)).flatten().copied();
    engines.map(|engine| engine.switch()).chain(pruning).chain(heuristic::switches())
}

fn check_switches(disabled: &[String]) -> Result<(), Error> {
    let Some(unknown) = disabled.iter().find(|&name| all_rules().all(|rule| rule.name != name))
    else {
        return Ok(());
    };
    let mut names: Vec<_> = all_rules().map(|rule| rule.name).collect();
    names.sort_unstable();
    names.dedup();
    let message =
        format!("SNUGPACK_DISABLE names {unknown:?}, but the rules are: {}", names.join(", "));
    Err(Error::new(ErrorKind::InvalidValue, message))
}

/// Fails unless this solve can have a shape curve.
fn check_curve(problem: &Problem, options: &Options, aim: Aim) -> Result<(), Error> {
    let is_unit = options.checkpoint.as_ref().is_some_and(|given| given.unit.is_some());
    let obstacles = [
        ("sheets", !problem.sheets().is_empty()),
        ("a subset to select", problem.selects()),
        ("an objective other than the box", problem.minimize() != Minimize::Box),
        ("a given width, since both sides must be free", problem.width().is_some()),
        ("a given height, since both sides must be free", problem.given_height().is_some()),
        ("only sizes of 0", problem.fixed_height().is_some()),
        ("a maximum aspect ratio", problem.max_aspect().is_some()),
        ("sides that are powers of two", problem.is_power_of_two()),
        ("a certificate", options.certificate),
        ("work units", is_unit || matches!(aim, Aim::Split(..))),
    ];
    obstacles.into_iter().find(|obstacle| obstacle.1).map_or(Ok(()), |(what, _)| {
        let message = format!("a shape curve cannot be combined with {what}");
        Err(Error::new(ErrorKind::Conflict, message))
    })
}

/// The checkpoint in `options`, with no position that this solve cannot use, or else a new one.
pub(super) fn starting_point(
    problem: &Problem,
    options: &Options,
    aim: Aim,
) -> Result<Checkpoint, Error> {
    if let (Aim::Split(..), true) = (aim, problem.is_sheets_or_subset()) {
        let message = "work units are not supported for sheets or a subset to select";
        return Err(Error::new(ErrorKind::Conflict, message));
    }
    if options.enumerate == Enumerate::Curve {
        check_curve(problem, options, aim)?;
    }
    // A subset misses its cutoff for want of rectangles, so no few of them are at fault.
    if options.explain && problem.selects() && problem.cutoff().is_some() {
        let message = "an explanation is not supported for a subset with a cutoff";
        return Err(Error::new(ErrorKind::Conflict, message));
    }
    let Some(given) = &options.checkpoint else { return Ok(Checkpoint::new(problem)) };
    given.check(problem)?;
    let mut from = Checkpoint { problem: problem.clone(), ..Checkpoint::clone(given) };
    match (from.unit, aim) {
        (Some(number), Aim::Split(..)) => {
            Err(refusal(format!("this is unit {number}, and only a whole search can be split")))
        }
        (Some(_), _) => Ok(from),
        (None, _) => {
            let paper = options.strategy == Strategy::Paper;
            from.position.take_if(|own| own.paper != paper || *own.disabled != *options.disabled);
            if let Aim::Solve = aim {
                from.recall_units();
            }
            Ok(from)
        }
    }
}

pub(super) struct Setup {
    pub context: Arc<Context>,
    pub position: Position,
}

impl Setup {
    pub fn new(
        scaled: &Scaled,
        options: &Options,
        from: &Checkpoint,
        aim: Aim,
        memory: &Memory,
    ) -> Result<Self, Error> {
        check_switches(&options.disabled)?;
        let mut position = from.position.clone().unwrap_or_else(|| Position {
            paper: options.strategy == Strategy::Paper,
            disabled: options.disabled.to_vec(),
            ..Position::default()
        });
        if let Some(what) =
            from.problem.extension().filter(|_| options.enumerate == Enumerate::Packings)
        {
            let message =
                format!("listing every packing is not supported for a problem with {what}");
            return Err(Error::new(ErrorKind::Conflict, message));
        }
        let can_split = scaled.instance.features.are_within(DERIVED) && !from.problem.has_cuts();
        if let (Aim::Split(..), false) = (aim, can_split) {
            let what = from
                .problem
                .has_cuts()
                .then_some("guillotine cuts")
                .or(from.problem.choice_extension())
                .or(scaled.instance.features.include(LATTICE).then_some("these alignments"));
            let what = what.unwrap_or("these costs");
            let message = format!("work units are not supported for a problem with {what}");
            return Err(Error::new(ErrorKind::Conflict, message));
        }
        if from.unit.is_none() {
            position.first_only = options.enumerate == Enumerate::First;
            position.all_packings = options.enumerate == Enumerate::Packings;
        }
        let threads = match (aim, options.threads) {
            (Aim::Split(..), _) => 1,
            (_, 0) => std::thread::available_parallelism().map_or(1, usize::from),
            (_, threads) => threads.min(MAX_THREADS),
        };
        let chosen =
            || kernel::chosen().map_err(|message| Error::new(ErrorKind::InvalidValue, message));
        let context = Context {
            instance: scaled.instance.clone(),
            rules: Rules::new(&scaled.instance, position.disabled.as_slice().into()),
            kernel: options.kernel.map_or_else(chosen, Ok)?,
            paper: position.paper,
            threads,
            thresholds: options.thresholds,
            seed: (position.spent ^ position.serial << 32) >> 1,
            bin_search: parts::bin_search,
            scratch: Default::default(),
            memory: memory.clone(),
            size: ProblemSize::of(&from.problem),
        };
        let features = context.rules.features.without(BLOCKS).without(STOCK_FLAWS);
        if !ENGINES.iter().any(|engine| engine.settles(features)) {
            return Err(Error::new(
                ErrorKind::Internal,
                "no engine honours all that this problem asks",
            ));
        }
        Ok(Self { context: Arc::new(context), position })
    }
}

/// Why there is no packing, if a quick check can name the rectangles at fault.
pub(super) fn contradiction(
    checker: &Checker,
    budget: &mut Budget,
) -> Result<Option<String>, Stopped> {
    let (problem, Scaled { instance, objective, .. }) = (&checker.problem, &*checker.scaled);
    if !instance.is_relaxed_by_items() {
        return Ok(None);
    }
    if let Some((item, index)) = presolve::excess_demand(instance) {
        let resource = problem.resources()[index].label(index);
        return Ok(Some(format!("{} takes more of {resource} than there is", problem.label(item))));
    }
    if let Some(index) = presolve::overdrawn_budget(instance) {
        let budget = problem.budgets()[index].label_as("budget", index);
        return Ok(Some(format!(
            "the jobs use more of {budget} than there is, whatever their modes"
        )));
    }
    let label = |i: usize| if i < instance.len() { problem.label(i) } else { "a block".into() };
    let pinned =
        instance.features.include(BLOCKS).then(|| instance.with_blocks_pinned(objective.max));
    let whole = pinned.as_ref().unwrap_or(instance);
    if let Some(detail) = presolve::contradiction(whole, objective.max, &label, budget)? {
        return Ok(Some(detail));
    }
    let item = presolve::blocked_out(instance, objective.max, budget)?;
    Ok(item.map(|item| format!("{} has no room in the box between the blocks", label(item))))
}
