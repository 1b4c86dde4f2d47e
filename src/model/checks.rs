//! What makes the values of one rectangle or block invalid.

use super::range::Range;
use super::{Error, ErrorKind, Field, Hint, MAX_MODES, Problem, Rect};

/// How a message refers to something.
type Label<'a> = &'a dyn Fn() -> String;

/// Fails with the first fault that is there.
fn refuse_any(faults: &[(&str, bool)], label: Label) -> Result<(), Error> {
    faults.iter().find(|fault| fault.1).map_or(Ok(()), |(fault, _)| {
        Err(Error::new(ErrorKind::InvalidValue, format!("{} {fault}", label())))
    })
}

/// Checks that `index` names one of `count` things of a `kind`.
fn check_index(kind: &str, index: Option<usize>, count: usize, label: Label) -> Result<(), Error> {
    index.filter(|&index| index >= count).map_or(Ok(()), |index| {
        let message = format!("{} names {kind} {index}, but the count is {count}", label());
        Err(Error::new(ErrorKind::BadIndex, message))
    })
}

impl Problem {
    /// Checks the values of a rectangle, which a message calls `label`.
    pub(super) fn check_values(
        &self,
        rect: &Rect,
        label: impl Fn() -> String,
    ) -> Result<(), Error> {
        self.check_mode(rect, &label)?;
        self.check_hint(rect, rect.hint(), &label)?;
        rect.check_gaps(&label)?;
        let faults = [
            ("is no block, so it cannot be a drain", rect.is_drain()),
            ("is no block, so it cannot name a row of the stock", rect.sheet().is_some()),
        ];
        refuse_any(&faults, &label)?;
        let mut others = rect.modes().enumerate().skip(1);
        others.try_for_each(|(index, mode)| self.check_further_mode(mode, index, &label))
    }

    /// Checks the mode at `index`, from 1 on, of a rectangle that a message calls `label`.
    pub(super) fn check_further_mode(
        &self,
        mode: &Rect,
        index: usize,
        label: Label,
    ) -> Result<(), Error> {
        if index == MAX_MODES {
            let message = format!("{} has more than {MAX_MODES} modes", label());
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        let label = || format!("{} of {}", super::label("mode", mode.mode_name(), index), label());
        self.check_mode(mode, &label)?;
        let of_job = mode.attributes().find(|entry| entry.0.field != Field::ModeCost);
        let others = [
            ("name", mode.name().is_some()),
            ("hint", mode.hint().is_some()),
            ("rotation", mode.is_rotatable()),
            ("list of modes", mode.mode_count() > 1),
            ("list of gaps", !mode.gaps().is_empty()),
            ("mark", mode.is_drain() || mode.is_spare()),
        ];
        let other = others.into_iter().find(|other| other.1).map(|other| other.0);
        of_job.map(|entry| entry.0.what).or(other).map_or(Ok(()), |what| {
            let message = format!("{} has its own {what}, which belongs to the whole job", label());
            Err(Error::new(ErrorKind::InvalidValue, message))
        })
    }

    /// Checks the numbers and indices of one mode, or of a block.
    fn check_mode(&self, rect: &Rect, label: Label) -> Result<(), Error> {
        let size = if rect.may_be_empty() { Range::NotNegative } else { Range::Positive };
        size.check(Some(rect.width()), || format!("the width of {}", label()))?;
        size.check(Some(rect.height()), || format!("the height of {}", label()))?;
        for (attribute, value) in rect.attributes() {
            let what = || format!("the {} of {}", attribute.what, label());
            attribute.range.check(Some(value), what)?;
        }
        for (index, amount) in rect.demands() {
            let resource = self.resource(index)?;
            let what = || format!("the demand of {} on {}", label(), resource.label(index));
            Range::NotNegative.check(Some(amount), what)?;
        }
        for (index, amount) in rect.amounts() {
            check_index("budget", Some(index), self.budgets().len(), label)?;
            let budget = || self.budgets()[index].label_as("budget", index);
            let what = || format!("the amount that {} uses of {}", label(), budget());
            Range::NotNegative.check(Some(amount), what)?;
        }
        check_index("machine", rect.machines().last().copied(), self.machines().len(), label)?;
        check_index("pool", rect.pools().last().copied(), self.pools().len(), label)
    }

    /// Checks a hint for `rect`.
    pub(crate) fn check_hint(
        &self,
        rect: &Rect,
        hint: Option<Hint>,
        label: Label,
    ) -> Result<(), Error> {
        let Some(Hint { x, y, mode, machine, pool, .. }) = hint else { return Ok(()) };
        Range::NotNegative.check(Some(x), || format!("the hinted x of {}", label()))?;
        Range::NotNegative.check(y, || format!("the hinted y of {}", label()))?;
        let label = || format!("the hint for {}", label());
        check_index("mode", mode, rect.mode_count(), &label)?;
        check_index("machine", machine, self.machines().len(), &label)?;
        check_index("pool", pool, self.pools().len(), &label)
    }

    /// Checks that a block has a position, and nothing that only a rectangle can have.
    pub(super) fn check_block(&self, block: &Rect, index: usize) -> Result<(), Error> {
        let label = || block.block_label(index);
        self.check_mode(block, &label)?;
        let faults = [
            ("needs a fixed x", block.x().is_none()),
            ("cannot rotate", block.is_rotatable()),
            ("cannot have a window", block.release().or(block.deadline()).is_some()),
            ("cannot be aligned", block.align().or(block.align_x()).is_some()),
            ("cannot have a weight or a due date", block.weight().or(block.due()).is_some()),
            ("cannot have a hint", block.hint().is_some()),
            ("cannot have modes", block.mode_count() > 1 || block.mode_name().is_some()),
            ("cannot have gaps", !block.gaps().is_empty()),
            ("cannot use a budget", block.amounts().next().is_some()),
        ];
        refuse_any(&faults, &label)?;
        let mut others = block
            .attributes()
            .filter(|it| !matches!(it.0.field, Field::X | Field::Y | Field::Sheet));
        others.next().map_or(Ok(()), |(other, _)| {
            refuse_any(&[(&format!("cannot have a {}", other.what), true)], &label)
        })
    }
}
