//! The heuristics, as an engine that looks for a packing of one box.

use super::{Engine, MAX_LARGE, MAX_SMALL, Role};
use crate::base::budget::Budget;
use crate::base::memory::KIB;
use crate::heuristic::Improver;
use crate::instance::features::{BLOCKS, BUFFERS, CHOICES, CUTS, JOBS, LATTICE, STOCK_FLAWS};
use crate::instance::{Features, Objective, Question};
use crate::search::{Search, Step};

/// Its switch and its memory also stand for the heuristics that run outside any race.
pub(crate) static ENGINE: Engine = Engine {
    name: "heuristic",
    decides: Features::of(&[JOBS, BLOCKS, CHOICES, CUTS, STOCK_FLAWS, BUFFERS, LATTICE]),
    role: Role::Heuristic,
    // It cannot aim at a given cost, so it meets penalties only outside the race. So too with a table of
    // modes, which has no rows for the items that stand in for blocks, and with a saw, whose cuts may
    // cross those.
    suits: |it| {
        it.instance.penalties.is_empty()
            && it.instance.modes.is_none()
            && (it.instance.saw.is_none() || it.instance.has_plain_parts())
            && (!it.context.paper || it.instance.len() > MAX_SMALL)
    },
    build: |input| {
        let objective = Objective::new(Question::Fit, input.query.size);
        Box::new(Improver::new(input.instance, objective, input.rules, input.seed))
    },
    is_seeded: true,
    bytes: |size| 256 * KIB + size.linear(600, 32) + 2 * KIB * size.items.min(MAX_LARGE),
    ..Engine::DEFAULT
};

impl Search for Improver {
    fn run(&mut self, budget: &mut Budget) -> Step {
        Improver::run(self, None, budget).map_or(Step::Paused, Step::Found)
    }
}
