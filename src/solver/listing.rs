//! Lists every distinct packing of the answer boxes, in parts that can be saved and shared.

use super::answers::Checker;
use super::ledger::Ledger;
use super::reporter::Reporter;
use crate::base::budget::{Budget, Limits};
use crate::checkpoint::{OpenQuery, Work};
use crate::engines::{Context, timeline};
use crate::instance::{Halt, Objective, Size};
use crate::search::{Part, Search, Step};

/// The search for all packings of the answer that the tight box `size` gives.
pub(super) fn search(context: &Context, objective: Objective, size: Size) -> Box<dyn Search> {
    let rules = context.rules.for_all_packings();
    timeline::general(&context.instance, objective.answer_box(size).into(), &rules)
}

/// Once the answer boxes are proved, makes their lists the work that is left.
pub(super) fn begin(ledger: &mut Ledger) {
    if ledger.is_unit {
        return;
    }
    if ledger.position.listed.is_some() {
        return ledger.position.queries.retain(|open| !open.work.shares().is_empty());
    }
    let list = |size: Size| {
        let work = Work::Listing(vec![Part::whole().into()]);
        OpenQuery { query: size.into(), floor: 0, is_side: false, work }
    };
    let mut sizes: Vec<_> = ledger.packings.iter().map(|packing| packing.size).collect();
    sizes.retain(|&size| ledger.objective.counts(ledger.objective.cost(size)));
    sizes.sort_by_key(|&size| ledger.objective.answer_box(size));
    (ledger.position.queries, ledger.position.listed) =
        (sizes.into_iter().map(list).collect(), Some(0));
}

/// Streams the packings that are left.
pub(super) fn stream(
    context: &Context,
    ledger: &mut Ledger,
    checker: &Checker,
    limits: &Limits,
    reporter: &mut Reporter,
) -> Result<(), Halt> {
    for index in 0..ledger.position.queries.len() {
        let size = ledger.position.queries[index].query.size;
        while let Work::Listing(shares) = &ledger.position.queries[index].work
            && let Some(share) = shares.first()
        {
            let mut search = search(context, ledger.objective, size);
            search.restrict(&share.part);
            let mut is_exhausted = false;
            while !is_exhausted {
                if limits.poll().is_some() {
                    return Err(Halt::Stopped);
                }
                let mut budget = Budget::new(limits, 1_000_000);
                match search.run(&mut budget) {
                    Step::Found(packing) => {
                        reporter.solution(&checker.solution(&packing, size, &mut budget)?);
                        ledger.position.listed = ledger.position.listed.map(|count| count + 1);
                    }
                    Step::Exhausted => is_exhausted = true,
                    Step::Paused => {}
                    Step::GaveUp => unreachable!("the general search covers its whole tree"),
                }
                if let Work::Listing(shares) = &mut ledger.position.queries[index].work {
                    shares.splice(..1, (!is_exhausted).then(|| search.part().into()));
                }
                reporter.update(&ledger.standing, &checker.scaled);
                if reporter.wants_checkpoint() {
                    reporter.checkpoint(reporter.save(ledger, &checker.scaled).get());
                }
            }
        }
    }
    Ok(())
}
