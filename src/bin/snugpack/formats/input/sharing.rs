//! The column `share_with`: the buffers that must have one offset.

use super::columns::Column::{Height, Id, Pool, ShareWith};
use super::groups::Groups;
use super::ids::split_ids;
use super::numbers::means_none;
use super::row::{Row, Sign};
use super::shapes::Shapes;
use super::table::Table;
use crate::message::{Result, quoted};
use snugpack::Number;
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Sharing {
    /// For each group of `--group-by`, the buffer that has each id, or `None` if several do.
    ids: HashMap<Vec<String>, HashMap<Arc<str>, Option<Member>>>,
    pairs: Vec<[Member; 2]>,
    /// The sets that the pairs connect, and by line the index of each member's.
    sets: Vec<Set>,
    set_indices: HashMap<usize, usize>,
}

#[derive(Clone, Copy)]
struct Member {
    line: usize,
    /// The index of its group, and its own among the buffers of that.
    place: (usize, usize),
    own: Set,
}

/// What holds for some buffers together.
#[derive(Clone, Copy)]
pub struct Set {
    /// Whether any of them is larger than 0.
    pub has_size: bool,
    /// A bit for each pool that all of them may use.
    pools: u64,
}

fn bits(allowed: &[usize]) -> u64 {
    allowed.iter().map(|pool| 1 << pool).reduce(|all, bit| all | bit).unwrap_or(u64::MAX)
}

impl Sharing {
    pub fn new(table: &Table<'_>, shapes: &Shapes) -> Result<Self> {
        let mut sharing = Self::default();
        if table.layout.position(ShareWith).is_none() {
            return Ok(sharing);
        }
        // For each group, its index and its count so far. And the rows that have a cell, by line.
        let (mut groups, mut asking) = (HashMap::new(), HashMap::new());
        table.for_each_row(|row| {
            if !row.is_enabled()? {
                return Ok(());
            }
            let next = groups.len();
            let place = groups.entry(row.group()).or_insert((next, 0));
            if !row.is_blocked()? {
                let has_size = row.number(Height, Sign::NotNegative)? > Some(Number::ZERO);
                let own = Set { has_size, pools: bits(&shapes.pools(row)?) };
                let member = Member { line: row.line, place: *place, own };
                let ids = sharing.ids.entry(row.group()).or_default();
                ids.entry(row.id()).and_modify(|only| *only = None).or_insert(Some(member));
                asking.extend(row.text(ShareWith).map(|_| (row.line, member)));
                place.1 += 1;
            }
            Ok(())
        })?;
        table.for_each_row(|row| {
            let Some(&member) = asking.get(&row.line) else { return Ok(()) };
            for name in sharing.names(row) {
                let other = sharing.find(row, name)?;
                sharing.pairs.extend((other.line != member.line).then_some([member, other]));
            }
            Ok(())
        })?;
        sharing.gather_sets();
        Ok(sharing)
    }

    /// The ids in the cell of `row`. Memory planners write -1 for none.
    pub fn names<'a>(&self, row: &'a Row<'_>) -> Vec<&'a str> {
        let Some(cell) = row.text(ShareWith) else { return Vec::new() };
        let ids = self.ids.get(&row.group());
        let is_id = |name: &str| ids.is_some_and(|ids| ids.contains_key(name));
        let is_none = !is_id(cell) && (means_none(cell) || cell == "-1");
        if is_none { Vec::new() } else { split_ids(cell, is_id) }
    }

    fn find(&self, row: &Row<'_>, name: &str) -> Result<Member> {
        let fault = match self.ids[&row.group()].get(name) {
            Some(&Some(member)) => return Ok(member),
            Some(None) => "is the id of several buffers",
            None if row.layout.position(Id).is_none() => {
                "names no buffer; to say which column has the ids, set --columns id=HEADER"
            }
            None if row.layout.group_by.is_empty() => "names no buffer",
            None => "names no buffer of this group",
        };
        Err(row.fault(ShareWith, format_args!("{} {fault}", quoted(name))))
    }

    fn gather_sets(&mut self) {
        let mut partners = HashMap::<usize, Vec<Member>>::new();
        for &[one, other] in &self.pairs {
            partners.entry(one.line).or_default().push(other);
            partners.entry(other.line).or_default().push(one);
        }
        for [first, _] in &self.pairs {
            let Some(mut waiting) = partners.remove(&first.line) else { continue };
            let mut set = first.own;
            while let Some(Member { line, own, .. }) = waiting.pop() {
                set = Set { has_size: set.has_size || own.has_size, pools: set.pools & own.pools };
                self.set_indices.insert(line, self.sets.len());
                waiting.extend(partners.remove(&line).into_iter().flatten());
            }
            self.sets.push(set);
        }
    }

    /// The buffers that have the offset of `row`, if there are others.
    pub fn set_of(&self, row: &Row<'_>) -> Option<Set> {
        Some(self.sets[*self.set_indices.get(&row.line)?])
    }

    /// The first pool that is `allowed` to `row`, and to all that have its offset.
    pub fn first_pool(&self, row: &Row<'_>, allowed: &[usize]) -> Result<usize> {
        match self.set_of(row).map_or(bits(allowed), |set| set.pools) {
            0 => Err(row.fault(Pool, "it has no pool in common with those that share its offset")),
            pools => Ok(pools.trailing_zeros() as usize),
        }
    }

    /// States the pairs. Those of a set with no size have no rectangles, and all lie at 0.
    pub fn add_to(&self, groups: &mut Groups) -> Result<()> {
        for [one, other] in &self.pairs {
            let group = &mut groups.list[one.place.0];
            let [one, other] = [one, other].map(|member| group.buffers[member.place.1].rect);
            if let Some((one, other)) = one.zip(other) {
                group.problem.add_shared_offset(one, other)?;
            }
        }
        Ok(())
    }
}
