//! The column `share_with`: the buffers that must have one offset.

use super::columns::Column::{Id, Pool, ShareWith};
use super::ids::split_ids;
use super::numbers::means_none;
use super::row::Row;
use super::table::Table;
use crate::message::{Result, quoted};
use crate::request::Group;
use std::collections::HashMap;
use std::ops::Range;

#[derive(Default)]
pub struct Sharing {
    /// The buffers of all groups, in the order of input.
    members: Vec<Member>,
    /// Their cells, one after another.
    cells: String,
    /// The indices of a member that names another, and of that other.
    pairs: Vec<[usize; 2]>,
}

struct Member {
    line: usize,
    /// The index of its group, and its own among the buffers of that.
    place: (usize, usize),
    cell: Range<usize>,
    set: Set,
}

/// What holds for a buffer and all that have its offset.
#[derive(Clone, Copy)]
pub struct Set {
    pub has_several: bool,
    /// Whether any of them is larger than 0.
    pub has_size: bool,
    /// A bit for each pool that all of them may use.
    pools: u64,
}

impl Set {
    /// That of one buffer. An empty list of `allowed` pools allows all.
    pub fn of_one(size: i64, allowed: &[usize]) -> Self {
        let pools = allowed.iter().map(|pool| 1 << pool).reduce(|all, bit| all | bit);
        Self { has_several: false, has_size: size > 0, pools: pools.unwrap_or(u64::MAX) }
    }

    /// The first pool that all may use. `row` is one of theirs.
    pub fn first_pool(self, row: &Row<'_>) -> Result<usize> {
        match self.pools {
            0 => Err(row.fault(Pool, "it has no pool in common with those that share its offset")),
            pools => Ok(pools.trailing_zeros() as usize),
        }
    }
}

impl Sharing {
    pub fn add(&mut self, row: &Row<'_>, place: (usize, usize), set: Set) {
        let start = self.cells.len();
        self.cells += row.text(ShareWith).unwrap_or_default();
        self.members.push(Member { line: row.line, place, cell: start..self.cells.len(), set });
    }

    /// Looks up the ids in the cells, once every buffer is added.
    pub fn find_pairs(&mut self, table: &Table<'_>, groups: &[Group]) -> Result<()> {
        if self.cells.is_empty() {
            return Ok(());
        }
        // For each group and id, the member that has them, or `None` if several do.
        let mut ids = HashMap::with_capacity(self.members.len());
        for (index, &Member { place: (group, own), .. }) in self.members.iter().enumerate() {
            let key = (group, &*groups[group].buffers[own].id);
            ids.entry(key).and_modify(|only| *only = None).or_insert(Some(index));
        }
        for (index, member) in self.members.iter().enumerate() {
            let (group, cell) = (member.place.0, &self.cells[member.cell.clone()]);
            let is_id = |name: &str| ids.contains_key(&(group, name));
            // Memory planners write -1 for none.
            if (means_none(cell) || cell == "-1") && !is_id(cell) {
                continue;
            }
            for name in split_ids(cell, is_id) {
                match ids.get(&(group, name)) {
                    Some(&Some(other)) => {
                        self.pairs.extend((other != index).then_some([index, other]))
                    }
                    found => return refuse(table, member.line, name, found.is_some()),
                }
            }
        }
        Ok(())
    }

    /// Spreads the sets along the pairs. The library joins only rectangles, and whether a buffer that
    /// takes no memory gets one depends on its set.
    pub fn join_sets(&mut self) {
        let members = &mut self.members;
        let mut leaders = Vec::from_iter(0..members.len());
        let leader = |leaders: &mut [usize], mut index: usize| {
            while leaders[index] != index {
                leaders[index] = leaders[leaders[index]];
                index = leaders[index];
            }
            index
        };
        for pair in &self.pairs {
            let [one, other] = pair.map(|index| leader(&mut leaders, index));
            let (a, b) = (members[one].set, members[other].set);
            let (has_size, pools) = (a.has_size || b.has_size, a.pools & b.pools);
            (leaders[one], members[other].set) =
                (other, Set { has_several: true, has_size, pools });
        }
        for index in 0..members.len() {
            members[index].set = members[leader(&mut leaders, index)].set;
        }
    }

    /// The line, the place and the set of each buffer.
    pub fn members(&self) -> impl Iterator<Item = (usize, (usize, usize), Set)> {
        self.members.iter().map(|member| (member.line, member.place, member.set))
    }

    /// States the pairs. Those of a set with no size have no rectangles, and all lie at 0.
    pub fn add_to(&self, groups: &mut [Group]) -> Result<()> {
        for pair in &self.pairs {
            let [(group, one), (_, other)] = pair.map(|index| self.members[index].place);
            let Group { buffers, problem, .. } = &mut groups[group];
            buffers[one].share_with.push(other);
            if let Some((one, other)) = buffers[one].rect.zip(buffers[other].rect) {
                problem.add_shared_offset(one, other)?;
            }
        }
        Ok(())
    }
}

/// Refuses a `name` on `line` that is the id of several buffers, or else of none.
fn refuse(table: &Table<'_>, line: usize, name: &str, is_ambiguous: bool) -> Result<()> {
    let mut fault = match table.layout.position(Id) {
        _ if is_ambiguous => "is the id of several buffers",
        None => "names no buffer; to say which column has the ids, set --columns id=HEADER",
        _ if table.layout.group_by.is_empty() => "names no buffer",
        _ => "names no buffer of this group",
    };
    table.for_each_row(|row| {
        if !is_ambiguous && *row.id() == *name && (!row.is_enabled()? || row.is_blocked()?) {
            fault = "names a row that is blocked or not enabled";
        }
        Ok(())
    })?;
    table.for_each_row(|row| {
        let Some(cell) = row.text(ShareWith).filter(|_| row.line == line) else { return Ok(()) };
        let whole = if name == cell { String::new() } else { format!("in {}, ", quoted(cell)) };
        Err(row.fault(ShareWith, format_args!("{whole}{} {fault}", quoted(name))))
    })
}
