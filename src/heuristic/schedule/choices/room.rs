//! The room that is left for jobs with choices: in each pool, on each resource and on each machine.

use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::heuristic::holes::Holes;
use crate::heuristic::schedule::profile::{Fields, Profile};
use crate::heuristic::schedule::rows::Rows;
use crate::instance::{FAR, GridChoice, Instance, Item, Size};

/// A job meets only a few of thousands of machines, so each has a profile of its own.
#[derive(Default)]
pub(super) struct Room {
    /// How a profile of one resource holds it.
    fields: Fields,
    /// The shared height, the further resources, and then the machines.
    profiles: Vec<Profile>,
    /// For each pool, from its own bottom. Empty in cumulative mode.
    holes: Vec<Holes>,
    /// The profiles that the choice at hand meets, with its demands.
    uses: Vec<(usize, i64)>,
}

impl Room {
    /// An empty box of this height. A search for room looks at about `reach` steps or holes.
    pub fn new(
        instance: &Instance,
        height: i64,
        reach: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (table, none) = (instance.table(), Instance::plain(Vec::new()));
        let mut room = Self { fields: Fields::new(&none, FAR), ..Self::default() };
        let shared: Vec<_> =
            instance.blocks.iter().map(|it| it.span).filter(|_| instance.cumulative).collect();
        let further = instance.resources.iter().map(|it| (it.capacity, &it.blocked));
        let machines = table.machines.iter().map(|blocked| (1, blocked));
        for (capacity, blocked) in [(height, &shared)].into_iter().chain(further).chain(machines) {
            let (mut profile, mut ticks) =
                (Profile::new(&none, &room.fields, capacity, reach), 100);
            blocked.iter().for_each(|&span| profile.block(&room.fields, None, span, &mut ticks));
            budget.charge(ticks)?;
            room.profiles.push(profile);
        }
        let sizes = table.all.iter().map(|mode| mode.size).filter(|size| size.h > 0);
        let thinnest = sizes.fold(Size::new(FAR, FAR), Size::meet);
        for pool in table.pools.iter().filter(|_| !instance.cumulative) {
            let (mut holes, top) = (Holes::default(), pool.height.min(height - pool.base));
            holes.reset(Size::new(FAR, top), thinnest, reach);
            for block in instance.blocks.iter().filter(|it| (0..top).contains(&(it.y - pool.base)))
            {
                let (Span { left, right, height }, mut ticks) = (block.span, 0);
                holes.take(
                    (left, block.y - pool.base),
                    Size::new(right - left, height),
                    0,
                    &mut ticks,
                );
                budget.charge(ticks)?;
            }
            room.holes.push(holes);
        }
        Ok(room)
    }

    /// Copies `other`, without allocating from the second time on.
    pub fn load(&mut self, other: &Self, ticks: &mut u64) {
        *ticks += 15 * (other.profiles.len() + other.holes.len()) as u64;
        if self.profiles.is_empty() {
            self.fields = Fields::new(&Instance::plain(Vec::new()), FAR);
        }
        self.profiles.resize_with(other.profiles.len(), Profile::default);
        self.holes.resize_with(other.holes.len(), Holes::default);
        self.profiles.iter_mut().zip(&other.profiles).for_each(|(own, other)| own.load(other));
        self.holes.iter_mut().zip(&other.holes).for_each(|(own, other)| own.load(other));
    }

    fn list_uses(&mut self, instance: &Instance, choice: GridChoice) {
        let table = instance.table();
        let (height, pool) = (table.mode(choice).size.h, table.pools[usize::from(choice.pool)]);
        self.uses.clear();
        self.uses
            .extend(table.held_machine(choice).map(|it| (1 + instance.resources.len() + it, 1)));
        self.uses.extend(table.demands(choice).map(|(resource, demand)| (1 + resource, demand)));
        if instance.cumulative && height > 0 && pool.resource.is_none() {
            self.uses.push((0, height));
        }
    }

    /// The earliest place from `from` on for a job with this choice, at a y among `rows` of its pool.
    pub fn find(
        &mut self,
        instance: &Instance,
        (item, choice): (&Item, GridChoice),
        from: i64,
        rows: Rows,
        ticks: &mut u64,
    ) -> Option<(i64, i64)> {
        self.list_uses(instance, choice);
        let size = instance.table().mode(choice).size;
        let holes = self.holes.get(usize::from(choice.pool)).filter(|_| size.h > 0);
        let count = self.uses.len() + usize::from(holes.is_some());
        // It asks each in turn, until all agree.
        let (mut x, mut y, mut agreeing, mut next) = (from, 0, 0, 0);
        while agreeing < count {
            let before = x;
            match self.uses.get(next) {
                Some(&(index, demand)) => {
                    x = self.profiles[index].find(
                        &self.fields,
                        x,
                        Size::new(size.w, demand),
                        &[0],
                        ticks,
                    )?;
                }
                None => (x, y) = holes?.find(x, size, item, rows, ticks)?,
            }
            agreeing = if x > before { 1 } else { agreeing + 1 };
            next = if next + 1 == count { 0 } else { next + 1 };
        }
        Some((x, y))
    }

    /// Takes what [`Self::find`] has found room for.
    pub fn take(
        &mut self,
        instance: &Instance,
        choice: GridChoice,
        (x, y): (i64, i64),
        ticks: &mut u64,
    ) {
        self.list_uses(instance, choice);
        let size = instance.table().mode(choice).size;
        for &(index, demand) in &self.uses {
            self.profiles[index].take(x, Size::new(size.w, demand), &[0], ticks);
        }
        if let Some(holes) = self.holes.get_mut(usize::from(choice.pool)).filter(|_| size.h > 0) {
            holes.take((x, y), size, 0, ticks);
        }
    }
}
