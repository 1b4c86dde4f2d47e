//! What makes a value, or a problem as a whole, invalid.

use super::range::Range;
use super::{Error, ErrorKind, Minimize, Number, Problem, Rect};

impl Problem {
    /// Checks the values of a rectangle or a block, which a message calls `label`.
    pub(super) fn check_values(
        &self,
        rect: &Rect,
        label: impl Fn() -> String,
    ) -> Result<(), Error> {
        let size = if rect.may_be_empty() { Range::NotNegative } else { Range::Positive };
        for (what, value, range) in [
            ("width", Some(rect.width()), size),
            ("height", Some(rect.height()), size),
            ("hinted x", rect.hint().map(|hint| hint.x), Range::NotNegative),
            ("hinted y", rect.hint().and_then(|hint| hint.y), Range::NotNegative),
        ] {
            range.check(value, || format!("the {what} of {}", label()))?;
        }
        for (attribute, value) in rect.attributes() {
            attribute
                .range
                .check(Some(value), || format!("the {} of {}", attribute.what, label()))?;
        }
        rect.demands().try_for_each(|(index, amount)| {
            let resource = self.resource(index)?;
            let what = || format!("the demand of {} on {}", label(), resource.label(index));
            Range::NotNegative.check(Some(amount), what)
        })
    }

    /// Checks that a block has a position, and nothing that only a rectangle can have.
    pub(super) fn check_block(&self, block: &Rect, index: usize) -> Result<(), Error> {
        let label = || block.block_label(index);
        self.check_values(block, label)?;
        let faults = [
            ("needs a fixed x", block.x().is_none()),
            ("cannot rotate", block.is_rotatable()),
            ("cannot have a window", block.release().or(block.deadline()).is_some()),
            ("cannot be aligned", block.align().is_some()),
            ("cannot have a weight or a due date", block.weight().or(block.due()).is_some()),
            ("cannot have a value", block.value().is_some()),
            ("cannot have a hint", block.hint().is_some()),
        ];
        match faults.into_iter().find(|fault| fault.1) {
            Some((fault, _)) => {
                Err(Error::new(ErrorKind::InvalidValue, format!("{} {fault}", label())))
            }
            None => Ok(()),
        }
    }

    /// Checks what can only be judged once the whole problem is there.
    pub(crate) fn check_settings(&self) -> Result<(), Error> {
        let conflict = self.question_conflict().or_else(|| self.box_conflict()).or_else(|| {
            let mut rects = self.rects().iter().enumerate();
            rects.find_map(|(i, rect)| {
                Some(format!("{} {}", self.label(i), self.rect_conflict(rect)?))
            })
        });
        let conflict = conflict.or_else(|| {
            self.blocks().iter().enumerate().find_map(|(i, block)| {
                let fault = match (self.is_cumulative(), block.y()) {
                    (true, Some(_)) => "has a y, but cumulative mode has no y",
                    (false, None) if !block.is_empty() => {
                        "needs a fixed y, since the height is contiguous"
                    }
                    _ => return None,
                };
                Some(format!("{} {fault}", block.block_label(i)))
            })
        });
        conflict.map_or(Ok(()), |message| Err(Error::new(ErrorKind::Conflict, message)))
    }

    /// What does not go with sheets, a subset or powers of two.
    fn question_conflict(&self) -> Option<String> {
        let has_sheets = !self.sheets().is_empty();
        let is_given = self.width().and(self.fixed_height()).is_some();
        let limits =
            [self.width(), self.height(), self.max_width(), self.max_height(), self.max_aspect()];
        let delays = ("waiting or tardiness to minimise", self.minimize() != Minimize::Box);
        let powers = ("sides that are powers of two", self.is_power_of_two());
        let beside_sheets = [
            ("a size of the box, or a limit on it", limits.iter().any(Option::is_some)),
            ("a subset to select", self.selects()),
            ("cumulative mode", self.is_cumulative()),
            ("precedences", self.precedences().len() > 0),
            ("further resources", !self.resources().is_empty()),
            delays,
            powers,
        ];
        let refusals = [
            ("sheets", has_sheets, &beside_sheets[..]),
            ("selecting a subset", self.selects(), &[delays, powers]),
            (powers.0, powers.1, &[delays, ("a box that has no free side", is_given)]),
        ];
        for (question, _, others) in refusals.into_iter().filter(|entry| entry.1) {
            if let Some((other, _)) = others.iter().find(|other| other.1) {
                return Some(format!("{question} cannot be combined with {other}"));
            }
        }
        if self.selects() && !is_given {
            return Some("to select a subset, both sides of the box must be given".into());
        }
        let trim = self.trim()?;
        let is_gone = |side: Number| trim.plus(trim).is_none_or(|both| both >= side);
        match self.sheets().iter().find(|sheet| is_gone(sheet.width().min(sheet.height()))) {
            Some(sheet) => Some(format!("a trim of {trim} leaves nothing of {}", sheet.label())),
            None => (!has_sheets).then(|| "a trim needs sheets".into()),
        }
    }

    fn box_conflict(&self) -> Option<String> {
        if self.max_aspect().is_some() && self.width().or(self.fixed_height()).is_some() {
            return Some("a maximum aspect ratio needs both sides of the box free".into());
        }
        if self.minimize() != Minimize::Box
            && self.fixed_height().is_none()
            && !self.rects().is_empty()
        {
            return Some("to minimise waiting or tardiness, the box's height must be given".into());
        }
        [("width", self.width(), self.max_width()), ("height", self.height(), self.max_height())]
            .into_iter()
            .find_map(|(side, given, max)| {
                let (given, max) = given.zip(max).filter(|(given, max)| given > max)?;
                Some(format!("the box's {side} is {given}, past its maximum of {max}"))
            })
    }

    fn rect_conflict(&self, rect: &Rect) -> Option<&'static str> {
        let (turns, is_box) = (rect.is_rotatable(), self.minimize() == Minimize::Box);
        let limits = [rect.x(), rect.y(), rect.release(), rect.deadline(), rect.align()];
        Some(
            if !self.sheets().is_empty() && (rect.is_empty() || limits.iter().any(Option::is_some))
            {
                "has a fixed position, a window, an align or a size of 0, which are not supported on sheets"
            } else if self.is_sheets_or_subset() && rect.hint().is_some() {
                "has a hint, which is not supported with sheets or a subset to select"
            } else if !self.selects() && rect.value().is_some() {
                "has a value, but no subset is selected"
            } else if self.is_cumulative() && rect.y().or(rect.align()).is_some() {
                "has a y or an align, but cumulative mode has no y"
            } else if turns && (rect.is_empty() || rect.demands().next().is_some()) {
                "may rotate, which one with a size of 0 or a further demand cannot"
            } else if turns && !is_box {
                "may rotate, which is not supported when waiting or tardiness is minimised"
            } else if is_box && rect.weight().is_some() {
                "has a weight, but neither waiting nor tardiness is minimised"
            } else if self.minimize() != Minimize::Tardiness && rect.due().is_some() {
                "has a due date, but tardiness is not minimised; a hard limit is a deadline"
            } else {
                return None;
            },
        )
    }
}
