//! What cannot be combined in one problem.

use super::{Error, ErrorKind, Field, MAX_RECTS, Minimize, Number, Problem, Rect};

const NEEDS_A_SUM: &str = "needs a sum to minimise: waiting, tardiness or cost";

impl Problem {
    /// Checks what can only be judged once the whole problem is there.
    pub(crate) fn check_settings(&self) -> Result<(), Error> {
        if self.rects().iter().map(Rect::mode_count).sum::<usize>() > MAX_RECTS {
            return Err(Error::too_many(MAX_RECTS, "modes in all"));
        }
        self.check_gap_count()?;
        let conflict = self
            .cuts_conflict()
            .or_else(|| self.buffer_conflict())
            .or_else(|| self.question_conflict())
            .or_else(|| self.box_conflict())
            .or_else(|| {
                let mut rects = self.rects().iter().enumerate();
                rects.find_map(|(i, rect)| {
                    let fault = self.rect_conflict(rect).or_else(|| self.price_conflict(rect))?;
                    Some(format!("{} {fault}", self.label(i)))
                })
            });
        let conflict = conflict.or_else(|| {
            self.blocks().iter().enumerate().find_map(|(i, block)| {
                let fault = match (self.is_cumulative(), block.y()) {
                    _ if block.is_drain() && !block.is_empty() && self.given_height().is_none() => {
                        "is a drain, so the box's height must be given"
                    }
                    _ if block.stock_row().is_some_and(|row| row >= self.sheets().len()) => {
                        "names a row of the stock that is not there"
                    }
                    (true, Some(_)) => "has a y, but cumulative mode has no y",
                    (false, None) if !block.is_empty() => {
                        "needs a fixed y, since the height is contiguous"
                    }
                    _ => return None,
                };
                Some(format!("{} {fault}", block.block_label(i)))
            })
        });
        match conflict {
            Some(message) => Err(Error::new(ErrorKind::Conflict, message)),
            None if self.has_patterns() => self.check_order(),
            None => Ok(()),
        }
    }

    /// What does not go with sheets, a subset, a trim or powers of two.
    fn question_conflict(&self) -> Option<String> {
        let has_sheets = !self.sheets().is_empty();
        let is_given = self.width().and(self.fixed_height()).is_some();
        let limits =
            [self.width(), self.height(), self.max_width(), self.max_height(), self.max_aspect()];
        let delays = ("waiting or tardiness to minimise", self.minimize() != Minimize::Box);
        let powers = ("sides that are powers of two", self.is_power_of_two());
        let forbids_choices = self.is_sheets_or_subset() || self.trim().is_some();
        let choice = forbids_choices.then(|| self.choice_extension()).flatten();
        let choices = (choice.unwrap_or_default(), choice.is_some());
        let heights = [self.height(), self.max_height()];
        let height = ("a height of the box, or a limit on it", heights != [None; 2]);
        let beside_sheets = [
            choices,
            ("a present time", self.now().is_some()),
            ("a size of the box, or a limit on it", limits.iter().any(Option::is_some)),
            ("a subset to select", self.selects()),
            ("cumulative mode", self.is_cumulative()),
            ("precedences", self.precedences().len() > 0),
            ("further resources", !self.resources().is_empty()),
            delays,
            powers,
        ];
        let beside_trim = [
            choices,
            ("a present time", self.now().is_some()),
            ("cumulative mode", self.is_cumulative()),
            ("further resources", !self.resources().is_empty()),
            delays,
        ];
        let beside_align = [
            ("guillotine cuts", self.has_cuts()),
            ("cumulative mode, which has no y; align x alone", self.is_cumulative()),
        ];
        let refusals = [
            ("an align", self.align().is_some(), &beside_align[..]),
            ("sheets", has_sheets, &beside_sheets),
            ("selecting a subset", self.selects(), &[delays, powers, choices]),
            ("a trim", self.trim().is_some(), &beside_trim),
            ("pools", !self.pools().is_empty(), &[height]),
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
        if !has_sheets && self.has_patterns() {
            return Some("patterns need sheets".into());
        }
        if !has_sheets && self.min_offcut().is_some() {
            return Some("a least offcut needs sheets".into());
        }
        let trim = self.trim()?;
        let is_gone = |side: Number| trim.plus(trim).is_none_or(|both| both >= side);
        let sheet = self.sheets().iter().find(|sheet| is_gone(sheet.width().min(sheet.height())));
        let sides = [self.width(), self.height(), self.max_width(), self.max_height()];
        let is_box_gone = sides.into_iter().flatten().any(is_gone);
        let gone = sheet.map(|it| it.label()).or(is_box_gone.then(|| "the box".into()))?;
        Some(format!("a trim of {trim} leaves nothing of {gone}"))
    }

    fn box_conflict(&self) -> Option<String> {
        if self.max_aspect().is_some() && self.width().or(self.fixed_height()).is_some() {
            return Some("a maximum aspect ratio needs both sides of the box free".into());
        }
        if self.minimize() != Minimize::Box
            && self.fixed_height().is_none()
            && !self.rects().is_empty()
        {
            let what =
                if self.minimize() == Minimize::Cost { "a cost" } else { "waiting or tardiness" };
            return Some(format!("to minimise {what}, the box's height must be given"));
        }
        if self.cutoff().is_some() && !self.has_objective() {
            return Some("a cutoff needs an objective, and a question of fit has none".into());
        }
        if self.move_cost().is_some() && !self.minimize().is_sum() {
            return Some(format!("a move cost {NEEDS_A_SUM}"));
        }
        [("width", self.width(), self.max_width()), ("height", self.height(), self.max_height())]
            .into_iter()
            .find_map(|(side, given, max)| {
                let (given, max) = given.zip(max).filter(|(given, max)| given > max)?;
                Some(format!("the box's {side} is {given}, past its maximum of {max}"))
            })
    }

    fn rect_conflict(&self, rect: &Rect) -> Option<String> {
        let (turns, is_box) = (rect.is_rotatable(), self.minimize() == Minimize::Box);
        let limits = [rect.x(), rect.y(), rect.release(), rect.deadline()];
        let is_job = |mode: &Rect| {
            mode.is_empty() || mode.demands().next().is_some() || !mode.machines().is_empty()
        };
        let is_constrained = rect.is_empty() || limits.iter().any(Option::is_some);
        let fault = if is_constrained && !self.sheets().is_empty() {
            "has a fixed position, a window or a size of 0, which are not supported on sheets"
        } else if (is_constrained || rect.align().or(rect.align_x()).is_some()) && self.has_cuts() {
            "has a fixed position, a window, an align or a size of 0, which are not supported with guillotine cuts"
        } else if is_constrained && self.trim().is_some() {
            "has a fixed position, a window or a size of 0, which are not supported with a trim"
        } else if rect.copies().is_some() && !self.has_patterns() {
            "has a number of copies, which needs patterns"
        } else if self.is_sheets_or_subset() && rect.hint().is_some() {
            "has a hint, which is not supported with sheets or a subset to select"
        } else if !self.selects() && rect.value().is_some() {
            "has a value, but no subset is selected"
        } else if self.is_cumulative() && rect.y().or(rect.align()).is_some() {
            "has a y or an align, but cumulative mode has no y"
        } else if self.is_cumulative() && rect.min_y().or(rect.max_y()).is_some() {
            "has a least or greatest y, but cumulative mode has no y"
        } else if turns && rect.modes().any(is_job) {
            "may rotate, which one with a size of 0 or a further demand cannot"
        } else if turns && !is_box {
            "may rotate, which is not supported when waiting or tardiness is minimised"
        } else if rect.modes().any(|mode| mode.is_empty() != rect.is_empty())
            && self.given_height().is_none()
        {
            "has modes with and without an area, so the box's height must be given"
        } else {
            return None;
        };
        Some(fault.into())
    }

    /// What `rect` has that the objective would pass over.
    fn price_conflict(&self, rect: &Rect) -> Option<String> {
        let objective = self.minimize();
        let has_soft_date = objective == Minimize::Wait && rect.late_weight().is_some();
        rect.modes().flat_map(Rect::attributes).find_map(|(attribute, _)| {
            Some(match attribute.field {
                Field::Weight if !objective.counts_waiting() && !objective.counts_tardiness() => {
                    "has a weight, but neither waiting nor tardiness is minimised".into()
                }
                Field::Due if !objective.counts_tardiness() && !has_soft_date => {
                    let soft = if objective == Minimize::Wait { ", and a soft one needs a late weight" } else { "" };
                    format!("has a due date, but tardiness is not minimised; a hard limit is a deadline{soft}")
                }
                Field::LateWeight if !has_soft_date => {
                    "has a late weight, but the sum of the waiting is not minimised".into()
                }
                Field::MoveCost | Field::SkipCost | Field::ModeCost if !objective.is_sum() => {
                    format!("has a {}, which {NEEDS_A_SUM}", attribute.what)
                }
                _ => return None,
            })
        })
    }
}
