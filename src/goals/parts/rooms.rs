//! Proves, in integers, how much price each size of sheet holds at most.

use super::fits::Paused;
use super::guillotine::{BottomUp, Goods};
use super::knapsack::Knapsack;
use super::measure::Measure;
use super::proof::{Pass, Proof};
use super::shared::Shared;
use super::subset::{Subsets, knapsack};
use crate::base::budget::{Budget, Stopped};
use crate::instance::{Cost, Layout};
use std::sync::Arc;

/// The search for the present sheet. The tree of subsets takes over where building is of no more use.
enum Search {
    Unbuilt,
    BottomUp(BottomUp),
    Tree(Proof),
}

pub(super) struct Rooms {
    shared: Arc<Shared>,
    pub prices: Vec<Cost>,
    /// For each size of sheet: the bound so far, and the price that it is to be brought down to.
    pub rooms: Vec<Cost>,
    pub aims: Vec<Cost>,
    sheet: usize,
    search: Search,
    knapsack: Option<Arc<Knapsack>>,
}

impl Rooms {
    pub fn new(
        shared: Arc<Shared>,
        prices: Vec<Cost>,
        aims: Vec<Cost>,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (area, counts) = (&shared.measures()[0], shared.parts.counts());
        let rooms = (0..aims.len()).map(|sheet| area.most_value(sheet, &prices, &counts, budget));
        let rooms = rooms.collect::<Result<_, _>>()?;
        Ok(Self { shared, prices, rooms, aims, sheet: 0, search: Search::Unbuilt, knapsack: None })
    }

    pub fn is_done(&self) -> bool {
        self.sheet == self.rooms.len()
    }

    /// Starts again for lower aims.
    pub fn aim_at(&mut self, aims: Vec<Cost>) {
        (self.aims, self.sheet, self.search) = (aims, 0, Search::Unbuilt);
    }

    pub fn measure(&self) -> Measure {
        Measure::new(&self.shared.parts, self.prices.iter().copied(), self.rooms.clone())
    }

    fn tree(&mut self, budget: &mut Budget) -> Result<Search, Stopped> {
        let known = self.knapsack.clone();
        let knapsack =
            known.map_or_else(|| knapsack(&self.shared, self.prices.clone(), budget), Ok)?;
        self.rooms.iter_mut().zip(&knapsack.most).for_each(|(room, &most)| *room = most.min(*room));
        self.knapsack = Some(knapsack.clone());
        let tree = Subsets::new(self.shared.clone(), knapsack, self.sheet);
        Ok(Search::Tree(Proof::new(Box::new(tree), Pass::default(), &self.shared.context)))
    }

    /// Goes on until a room falls, or a layout turns up that may pass its sheet's aim.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Option<Arc<Layout>>, Paused> {
        let (parts, sheet) = (&*self.shared.parts, self.sheet);
        let (room, aim) = (self.rooms[sheet], self.aims[sheet]);
        match &mut self.search {
            _ if room <= aim => (self.sheet, self.search) = (sheet + 1, Search::Unbuilt),
            Search::Unbuilt => {
                let goods = Goods { parts, sheet, values: &self.prices, counts: &parts.counts() };
                self.search = match BottomUp::new(goods, &self.shared.context.rules) {
                    Some(mut search) => {
                        if self.shared.is_bulk() {
                            search.bound_by_table(budget)?;
                        }
                        Search::BottomUp(search)
                    }
                    None => self.tree(budget)?,
                };
            }
            Search::BottomUp(search) => {
                while !search.is_done() && search.bound() >= room {
                    if let Some(layout) = search.step(parts, aim, budget)? {
                        return Ok(Some(layout.into()));
                    }
                    if !budget.spend(0) {
                        return Err(Paused);
                    }
                }
                self.rooms[sheet] = search.bound().min(room);
                if search.bound() >= room {
                    self.search = self.tree(budget)?;
                }
            }
            Search::Tree(proof) => {
                let mut bound = -room;
                let found = proof.run(&mut bound, -aim - 1, budget);
                self.rooms[sheet] = -bound;
                return Ok(found?.into_iter().flatten().next());
            }
        }
        Ok(None)
    }
}
