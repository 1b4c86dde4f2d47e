//! What a solve starts from: a checkpoint, the settings of its searches, and a first packing.

use super::answers::{Answer, Checker};
use super::run::Aim;
use super::{Enumerate, Options, Strategy};
use crate::budget::Budget;
use crate::checkpoint::{Checkpoint, Position, refusal};
use crate::fit::{Bulk, Context, HEURISTIC, Record};
use crate::instance::{Scaled, SetupError};
use crate::memory::Memory;
use crate::model::{Error, ErrorKind, Problem};
use crate::rules::Rules;
use crate::{boxes, heuristic, kernel};
use std::sync::Arc;

const MAX_THREADS: usize = 256;

/// The checkpoint in `options`, with no position that this solve cannot use, or else a new one.
pub(super) fn starting_point(
    problem: &Problem,
    options: &Options,
    aim: Aim,
) -> Result<Checkpoint, Error> {
    let Some(given) = &options.checkpoint else { return Ok(Checkpoint::new(problem)) };
    given.check(problem)?;
    let mut from = Checkpoint { problem: problem.clone(), ..Checkpoint::clone(given) };
    match (from.unit, aim) {
        (Some(number), Aim::Split(..)) => {
            Err(refusal(format!("this is unit {number}, and only a whole search can be split")))
        }
        (Some(number), _) if from.position.is_none() => Err(refusal(format!(
            "unit {number} was made by another build of snugpack: use that one, or split again"
        ))),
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
        let mut position = from.position.clone().unwrap_or_else(|| Position {
            paper: options.strategy == Strategy::Paper,
            disabled: options.disabled.to_vec(),
            first_only: false,
            all_packings: false,
            spent: 0,
            record: Record::new(&scaled.instance),
            packed: Vec::new(),
            boxes: Vec::new(),
            listed: None,
            issued: Vec::new(),
            serial: 0,
        });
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
            seed: (position.spent ^ position.serial << 32) >> 1,
            scratch: Default::default(),
            memory: memory.clone(),
            bulk: Bulk::of(&from.problem),
        };
        Ok(Self { context: Arc::new(context), position })
    }
}

/// The packing that is known at once: the paper's greedy one under its strategy.
pub(super) fn first_answer(
    context: &Context,
    checker: &Checker,
    budget: &mut Budget,
) -> Result<Option<Answer>, SetupError> {
    let (instance, goal) = (&context.instance, &checker.scaled.goal);
    let greedy =
        boxes::follows_paper(context, goal).then(|| boxes::paper::greedy(instance, goal)).flatten();
    let packing = greedy.or_else(|| {
        context.rules.on(HEURISTIC).then(|| heuristic::first_packing(instance, goal, budget))?
    });
    packing.map(|packing| checker.answer(packing, budget)).transpose()
}
