//! Lists every distinct packing of the answer boxes, in parts that can be saved and shared.

use super::answers::Checker;
use super::ledger::Ledger;
use super::reporter::Reporter;
use crate::budget::{Budget, Limits};
use crate::checkpoint::{OpenBox, Work};
use crate::fit::{Context, Part, Search, Step, schedule};
use crate::instance::{Goal, SetupError, Size};

/// The search for all packings of the answer that the tight box `size` gives.
pub(super) fn search(context: &Context, goal: Goal, size: Size) -> Box<dyn Search> {
    let rules = context.rules.for_all_packings();
    schedule::sweep(&context.instance, goal.answer_box(size), &rules)
}

/// Once the answer boxes are proved, makes their lists the work that is left.
pub(super) fn begin(ledger: &mut Ledger) {
    let has_work = |open: &mut OpenBox| open.work.shares_mut().is_some_and(|left| !left.is_empty());
    if ledger.is_unit {
        return;
    }
    if ledger.position.listed.is_some() {
        return ledger.position.boxes.retain_mut(has_work);
    }
    let list = |size| {
        let work = Work::Listing(vec![Part::whole().into()]);
        OpenBox { size, floor: 0, is_probe: false, work }
    };
    let mut sizes: Vec<_> =
        ledger.standing.answers.all().iter().map(|one| one.packing.size).collect();
    sizes.sort_by_key(|&size| ledger.goal.answer_box(size));
    (ledger.position.boxes, ledger.position.listed) =
        (sizes.into_iter().map(list).collect(), Some(0));
}

/// Streams the packings that are left.
pub(super) fn stream(
    context: &Context,
    ledger: &mut Ledger,
    checker: &Checker,
    limits: &Limits,
    reporter: &mut Reporter,
) -> Result<(), SetupError> {
    for index in 0..ledger.position.boxes.len() {
        let size = ledger.position.boxes[index].size;
        while let Work::Listing(shares) = &ledger.position.boxes[index].work
            && let Some(share) = shares.first()
        {
            let mut search = search(context, ledger.goal, size);
            search.restrict(&share.part);
            let mut is_exhausted = false;
            while !is_exhausted {
                if limits.poll().is_some() {
                    return Err(SetupError::Stopped);
                }
                let mut budget = Budget::new(limits, 1_000_000);
                match search.run(&mut budget) {
                    Step::Found(packing) => {
                        reporter.solution(&checker.solution(&packing, size, &mut budget)?);
                        ledger.position.listed = ledger.position.listed.map(|count| count + 1);
                    }
                    Step::Exhausted => is_exhausted = true,
                    Step::Paused => {}
                }
                if let Work::Listing(shares) = &mut ledger.position.boxes[index].work {
                    shares.splice(..1, search.part().filter(|_| !is_exhausted).map(Into::into));
                }
                reporter.update(&ledger.standing, &checker.scaled);
                if reporter.wants_checkpoint() {
                    reporter.checkpoint(&reporter.save(ledger, &checker.scaled));
                }
            }
        }
    }
    Ok(())
}
