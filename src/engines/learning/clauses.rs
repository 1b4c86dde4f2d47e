//! Clauses over bounds, with two watched literals each.

use super::trail::{Conflict, Lit, Reason, Trail};
use super::tuning::{CLAUSE_LIMIT_STEP, FIRST_CLAUSE_LIMIT, LAST_CLAUSE_LIMIT, MOST_LITERALS};
use crate::base::budget::{Budget, Stopped};
use std::cmp::Reverse;
use std::ops::Range;

struct Clause {
    lits: Range<u32>,
    /// How many levels its literals lay on when it was learnt.
    glue: u32,
    /// Whether it has explained a conflict since the last reduction.
    used: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// While this holds, the clause needs no visit.
    blocker: Lit,
}

pub(super) struct Clauses {
    lits: Vec<Lit>,
    clauses: Vec<Clause>,
    /// For each view, by rising bound: the clauses to visit when the view reaches that bound.
    watches: Vec<Vec<(i64, Vec<Watch>)>>,
    /// How many clauses and literals, from the front, belong to the model.
    given: (usize, usize),
    limit: usize,
}

impl Clauses {
    /// Each given clause has two or more open literals, on different views.
    pub fn new(views: usize, given: &[Vec<Lit>], budget: &mut Budget) -> Result<Self, Stopped> {
        let mut store = Self {
            lits: Vec::new(),
            clauses: Vec::new(),
            watches: vec![Vec::new(); views],
            given: (given.len(), given.iter().map(Vec::len).sum()),
            limit: FIRST_CLAUSE_LIMIT,
        };
        for clause in given {
            budget.charge(60)?;
            store.add(clause, 0);
        }
        Ok(store)
    }

    /// Adds a clause that watches its first two literals, and returns its index.
    pub fn add(&mut self, lits: &[Lit], glue: u32) -> u32 {
        let (clause, first) = (self.clauses.len() as u32, self.lits.len() as u32);
        self.lits.extend_from_slice(lits);
        self.clauses.push(Clause { lits: first..self.lits.len() as u32, glue, used: true });
        if let [a, b, ..] = *lits {
            self.watch(a, Watch { clause, blocker: b });
            self.watch(b, Watch { clause, blocker: a });
        }
        clause
    }

    pub fn lits(&self, clause: u32) -> &[Lit] {
        let range = &self.clauses[clause as usize].lits;
        &self.lits[range.start as usize..range.end as usize]
    }

    pub fn mark_used(&mut self, clause: u32) {
        self.clauses[clause as usize].used = true;
    }

    fn watch(&mut self, lit: Lit, watch: Watch) {
        let Lit { view, bound } = !lit;
        let lists = &mut self.watches[view as usize];
        match lists.binary_search_by_key(&bound, |list| list.0) {
            Ok(at) => lists[at].1.push(watch),
            Err(at) => lists.insert(at, (bound, vec![watch])),
        }
    }

    /// Visits the clauses that lost a watched literal when a view rose from `old` to `now`.
    pub fn propagate(
        &mut self,
        now: Lit,
        old: i64,
        trail: &mut Trail,
        work: &mut u64,
    ) -> Result<(), Conflict> {
        let view = now.view as usize;
        let mut at = self.watches[view].partition_point(|list| list.0 <= old);
        while let Some((bound, list)) = self.watches[view].get_mut(at).filter(|l| l.0 <= now.bound)
        {
            let (lost, mut list) = (!Lit::at_least(now.view, *bound), std::mem::take(list));
            *work += 5 + 3 * list.len() as u64;
            let mut result = Ok(());
            list.retain_mut(|watch| {
                result.is_err() || trail.holds(watch.blocker) || {
                    *work += 25;
                    self.visit(watch, lost, trail).unwrap_or_else(|conflict| {
                        result = Err(conflict);
                        true
                    })
                }
            });
            self.watches[view][at].1 = list;
            result?;
            at += 1;
        }
        Ok(())
    }

    /// Returns whether the clause goes on watching `lost`.
    #[inline]
    fn visit(&mut self, watch: &mut Watch, lost: Lit, trail: &mut Trail) -> Result<bool, Conflict> {
        let range = &self.clauses[watch.clause as usize].lits;
        let lits = &mut self.lits[range.start as usize..range.end as usize];
        if lits[0] == lost {
            lits.swap(0, 1);
        }
        watch.blocker = lits[0];
        if trail.holds(lits[0]) {
            return Ok(true);
        }
        let Some(other) = lits[2..].iter().position(|&lit| !trail.fails(lit)) else {
            return trail.set(lits[0], Reason::Clause(watch.clause)).map(|()| true);
        };
        lits.swap(1, other + 2);
        let lit = lits[1];
        self.watch(lit, *watch);
        Ok(false)
    }

    /// An upper bound on the memory of the learnt clauses, at the worst moment of their growth.
    pub fn learnt_bytes(&self) -> usize {
        64 * (self.lits.len() - self.given.1) + 512 * (self.clauses.len() - self.given.0)
    }

    pub fn is_full(&self) -> bool {
        self.clauses.len() - self.given.0 > self.limit
            || self.lits.len() - self.given.1 > MOST_LITERALS
    }

    /// At the root and after propagation, drops the worse half of the learnt clauses, and all that
    /// the root has settled.
    pub fn reduce(&mut self, trail: &Trail, work: &mut u64) {
        *work += 10 * (self.lits.len() + self.watches.len()) as u64;
        let (lits, mut clauses) =
            (std::mem::take(&mut self.lits), std::mem::take(&mut self.clauses));
        let mut learnt = clauses.split_off(self.given.0);
        learnt.sort_by_key(|c| (c.glue > 3 && !c.used, c.glue, Reverse(c.lits.start)));
        learnt.truncate(learnt.len() / 2);
        self.watches.iter_mut().for_each(Vec::clear);
        let mut open = Vec::new();
        let mut keep = |store: &mut Self, clause: &Clause| {
            let lits = &lits[clause.lits.start as usize..clause.lits.end as usize];
            if !lits.iter().any(|&lit| trail.holds(lit)) {
                open.clear();
                open.extend(lits.iter().filter(|&&lit| !trail.fails(lit)));
                debug_assert!(open.len() >= 2);
                let index = store.add(&open, clause.glue);
                store.clauses[index as usize].used = false;
            }
        };
        clauses.iter().for_each(|clause| keep(self, clause));
        self.given = (self.clauses.len(), self.lits.len());
        for clause in &learnt {
            if self.lits.len() - self.given.1 < MOST_LITERALS / 2 {
                keep(self, clause);
            }
        }
        self.limit = LAST_CLAUSE_LIMIT.min(self.limit + CLAUSE_LIMIT_STEP);
    }
}
