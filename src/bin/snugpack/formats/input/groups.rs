//! The rows of a table, sorted into the groups that are solved apart.

use super::row::Row;
use crate::message::{Result, fail, quoted};
use crate::request::Group;
use snugpack::Problem;
use std::collections::HashMap;

#[derive(Default)]
pub struct Groups {
    /// In the order of their first rows.
    pub list: Vec<Group>,
    indices: HashMap<Vec<String>, usize>,
    /// What each group starts with.
    empty: Problem,
}

impl Groups {
    pub fn starting_with(empty: Problem) -> Self {
        Self { empty, ..Self::default() }
    }

    /// Refuses a group that has nothing to place. `noun` is what it lacks.
    pub fn check_filled(&self, noun: &str) -> Result<()> {
        let is_empty =
            |group: &&Group| group.problem.rects().is_empty() && group.buffers.is_empty();
        match self.list.iter().find(is_empty).map(|group| &group.name) {
            Some(Some(name)) => fail!(
                "group {} has no {noun}s, only blocked rows; each of those blocks its own group",
                quoted(name)
            ),
            Some(None) => fail!("there are no {noun}s, only blocked rows"),
            None => Ok(()),
        }
    }

    /// The group of `row`, if a row has started it.
    pub fn find(&mut self, row: &Row<'_>) -> Option<&mut Group> {
        Some(&mut self.list[*self.indices.get(&row.group())?])
    }

    /// The group of `row`, which is started if it is new.
    pub fn of(&mut self, row: &Row<'_>) -> &mut Group {
        let index = self.index_of(row);
        &mut self.list[index]
    }

    /// The index of that group.
    pub fn index_of(&mut self, row: &Row<'_>) -> usize {
        *self.indices.entry(row.group()).or_insert_with(|| {
            let name = row.group_name();
            self.list.push(Group { name, problem: self.empty.clone(), ..Group::default() });
            self.list.len() - 1
        })
    }
}
