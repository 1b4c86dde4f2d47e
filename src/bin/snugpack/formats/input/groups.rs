//! The rows of a table, sorted into the groups that are solved apart.

use super::row::Row;
use crate::request::Group;
use std::collections::HashMap;

#[derive(Default)]
pub struct Groups {
    /// In the order of their first rows.
    pub list: Vec<Group>,
    indices: HashMap<Vec<String>, usize>,
}

impl Groups {
    /// The group of `row`, which is started if it is new.
    pub fn of(&mut self, row: &Row<'_>) -> &mut Group {
        let index = *self.indices.entry(row.group()).or_insert_with_key(|cells| {
            let name = (!cells.is_empty()).then(|| cells.join(", "));
            self.list.push(Group { name, ..Group::default() });
            self.list.len() - 1
        });
        &mut self.list[index]
    }
}
