//! The goal of the least sum of penalties: total waiting, or total tardiness.

use super::{Goal, Verdicts, next_step};
use crate::base::budget::{Budget, Stopped};
use crate::engines::{Context, Lagrangian};
use crate::instance::{Core, Cost, Query, Size};
use crate::presolve::{Extent, least_cost, least_penalty, least_spill, windows::windows};
use std::sync::Arc;

pub(super) struct LeastPenalty {
    /// The box of every query. It holds each allowed schedule that is pushed left, and to push a
    /// job left raises no penalty.
    size: Size,
    /// Its bound rises as its engine runs, mostly far past the query that this was asked.
    lagrangian: Arc<Lagrangian>,
    /// The bound that needed no search, from which the steps grow.
    start: i64,
    /// The open costs are `low..best`.
    low: i64,
    best: Option<i64>,
    is_infeasible: bool,
}

impl LeastPenalty {
    pub fn new(context: &Context, max: Size, budget: &mut Budget) -> Result<Self, Stopped> {
        let instance = &*context.instance;
        let extent = Extent::new(instance, max, budget)?;
        let windows = windows(instance, extent.most, budget)?.ok().filter(|_| !extent.is_empty());
        let low = windows.as_ref().map_or(Ok(0), |all| {
            let of_penalties = least_penalty(instance, all, extent.most.h, budget)?;
            let of_spills = least_spill(instance, extent.most.h, &context.rules, budget)?;
            Ok(least_cost(instance, all, of_penalties).max(of_spills))
        })?;
        Ok(Self {
            size: extent.most,
            lagrangian: context.scratch(),
            start: low,
            low,
            best: None,
            is_infeasible: windows.is_none(),
        })
    }

    fn query(&self, cost: Option<i64>) -> Query {
        Query { cost, ..self.size.into() }
    }

    fn next_cost(&self) -> Option<i64> {
        self.best.map(|best| next_step(self.start, self.low, best - 1))
    }

    fn is_open(&self) -> bool {
        !self.is_infeasible && self.best.is_none_or(|best| self.low < best)
    }
}

impl Goal for LeastPenalty {
    /// Until there is a schedule, it asks for any.
    fn next(&mut self, under_way: &[Query], begun: &[Query]) -> Option<Query> {
        let earlier = begun.iter().copied().find(|&query| self.wants(query));
        (under_way.is_empty() && self.is_open())
            .then(|| earlier.unwrap_or(self.query(self.next_cost())))
    }

    fn side_query(&mut self, _: &[Query]) -> Option<Query> {
        let highest = self.best.filter(|_| self.is_open()).map(|best| best - 1);
        (self.next_cost() < highest).then(|| self.query(highest))
    }

    fn floor(&self, _: Query) -> Cost {
        self.low.into()
    }

    fn refuted(&mut self, query: Query, _: Option<&Core>) {
        match query.cost {
            _ if !self.size.fits_in(query.size) => {}
            Some(cost) => self.low = self.low.max(cost + 1),
            None => self.is_infeasible = true,
        }
    }

    fn packed(&mut self, query: Query) {
        self.best = self.best.into_iter().chain(query.cost).min();
    }

    fn is_settled(&self, query: Query) -> bool {
        let is_packed = self.best.is_some_and(|best| query.cost.is_none_or(|cost| best <= cost));
        self.is_infeasible || is_packed || query.cost.is_some_and(|cost| cost < self.low)
    }

    fn wants(&self, query: Query) -> bool {
        !self.is_settled(query)
    }

    fn frontier(&mut self) -> Option<Cost> {
        self.start = self.start.max(self.lagrangian.bound());
        self.low = self.low.max(self.start);
        self.is_open().then_some(self.low.into())
    }

    fn len(&self) -> usize {
        1
    }

    fn save(&self) -> Verdicts {
        let refuted = self.query((!self.is_infeasible).then_some(self.low - 1));
        Verdicts { refuted: vec![refuted], packed: Vec::new() }
    }
}
