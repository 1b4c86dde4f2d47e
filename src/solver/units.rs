//! Gathers shares of queries into work units, and gives those out.

use crate::checkpoint::{Checkpoint, Issue, OpenQuery, Position, Proved, Share, Work};

/// Units in the making.
#[derive(Default)]
pub(super) struct Units {
    pub done: Vec<Vec<OpenQuery>>,
    pub filling: Vec<OpenQuery>,
    pub ticks: f64,
    pub target: f64,
    pub count: usize,
    /// Whether they are meant to take all the work on offer.
    pub is_all: bool,
}

impl Units {
    /// Adds a share of a query, or else all of it.
    pub fn add(&mut self, open: &OpenQuery, share: Option<Share>, ticks: f64) {
        if self.filling.last().is_none_or(|last| last.query != open.query) {
            let mut empty = open.clone();
            empty.work.shares_mut().into_iter().for_each(Vec::clear);
            self.filling.push(empty);
        }
        let last = self.filling.last_mut().and_then(|last| last.work.shares_mut());
        last.into_iter().for_each(|shares| shares.extend(share.clone()));
        self.ticks += ticks;
        // The last unit takes a little more, so that no crumbs are left for another round.
        let is_last = self.is_all && self.done.len() + 1 == self.count;
        if self.ticks >= self.target * if is_last { 3.0 } else { 0.9 } {
            self.close();
        }
    }

    pub fn close(&mut self) {
        if !self.filling.is_empty() {
            self.done.push(std::mem::take(&mut self.filling));
        }
        self.ticks = 0.0;
    }
}

/// Makes a unit of `queries`, which are taken from `whole`, and notes there that they are out.
pub(super) fn issue(whole: &mut Checkpoint, queries: Vec<OpenQuery>) -> Option<Checkpoint> {
    let home = whole.position.as_mut()?;
    let taken = home.issued.iter().zip(0..).take_while(|(issue, number)| issue.number == *number);
    let number = taken.count() as u64;
    home.serial += 1;
    let (record, disabled, packed) = (home.record.clone(), home.disabled.clone(), Vec::new());
    let (listed, issued, parts) = (home.listed.map(|_| 0), Vec::new(), Default::default());
    let mut position =
        Position { disabled, record, packed, queries, listed, issued, parts, ..*home };
    let issue = Issue { number, token: position.token() };
    for lent in &mut position.queries {
        let open = home.queries.iter_mut().find(|open| open.query == lent.query)?;
        match (&mut open.work, lent.work.shares_mut()) {
            (Work::Race(_, token), _) => *token = Some(issue.token),
            (work, lent) => {
                let (shares, lent) = (work.shares_mut()?.iter_mut(), lent?);
                let same = shares.filter(|share| lent.iter().any(|lent| lent.part == share.part));
                same.for_each(|share| share.token = Some(issue.token));
            }
        }
    }
    home.issued.insert(number as usize, issue);
    position.issued.push(issue);
    let (problem, proved) = (whole.problem.clone(), Proved { nodes: 0, ..whole.proved.clone() });
    Some(Checkpoint { problem, proved, unit: Some(number), position: Some(position) })
}
