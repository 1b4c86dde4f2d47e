//! Judges how the rows fall into groups, before any group is built.

use super::advice::argument;
use super::columns::{Column, plain};
use super::row::Row;
use super::table::Table;
use crate::message::{Result, fail, note, quoted, warning};
use std::collections::HashMap;

const MAX_GROUPS: usize = 10_000;

/// What parts must share to be cut from the same board.
const STOCK: [Column; 2] = [Column::Material, Column::Thickness];

/// Two cells or names that differ, each in quotes.
type Pair = [String; 2];

#[derive(Default)]
pub struct Grouping {
    groups: HashMap<Vec<String>, Seen>,
    /// Two ways in which the name of one group is written.
    joined: Option<Pair>,
    /// For each of [`STOCK`], two values that differ within a group.
    mixed: [Option<Pair>; 2],
}

/// What the first rows of a group say.
struct Seen {
    name: Option<String>,
    /// For each of [`STOCK`], the key of its first cell, and that cell in quotes.
    stock: [Option<(String, String)>; 2],
}

impl Grouping {
    pub fn observe(&mut self, row: &Row<'_>) -> Result<()> {
        let name = row.group_name();
        if name.is_none() && STOCK.iter().all(|&column| row.layout.position(column).is_none()) {
            return Ok(());
        }
        let new = || Seen { name: name.clone(), stock: Default::default() };
        let seen = self.groups.entry(row.group()).or_insert_with(new);
        if let Some((first, name)) = seen.name.as_ref().zip(name).filter(|(a, b)| *a != b) {
            self.joined.get_or_insert_with(|| [quoted(first), quoted(&name)]);
        }
        for ((column, first), mixed) in STOCK.into_iter().zip(&mut seen.stock).zip(&mut self.mixed)
        {
            let at = row.layout.position(column).filter(|_| mixed.is_none());
            let Some((at, cell)) = at.zip(row.text(column)) else { continue };
            let key = row.key(at);
            let (first_key, first) = first.get_or_insert_with(|| (key.clone(), quoted(cell)));
            if *first_key != key {
                *mixed = Some([first.clone(), quoted(cell)]);
            }
        }
        if self.groups.len() > MAX_GROUPS {
            fail!("line {}: there are more groups than the limit of {MAX_GROUPS}", row.line);
        }
        Ok(())
    }

    pub fn report(&self, table: &Table<'_>) {
        if let Some([one, other]) = &self.joined {
            note(format!("{one} and {other} are taken as one group"));
        }
        let names = self.groups.values().filter_map(|seen| seen.name.as_deref());
        let words = names.filter(|name| name.starts_with(char::is_alphabetic));
        let mut names: Vec<_> = words.map(|name| (plain(name), name)).collect();
        names.sort_unstable();
        if let Some([(_, one), (_, other)]) = names.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let (one, other) = (quoted(one), quoted(other));
            warning(format!(
                "{one} and {other} are two groups; to make them one, write them alike"
            ));
        }
        let layout = &table.layout;
        let (mut group_by, mut findings) = (layout.group_by.clone(), Vec::new());
        for (column, mixed) in STOCK.into_iter().zip(&self.mixed) {
            if let Some([one, other]) = mixed {
                findings.push(format!("{} ({one}, {other})", table.schema.name(column)));
                group_by.extend(layout.position(column));
            }
        }
        if !findings.is_empty() {
            let names: Vec<_> = group_by.iter().map(|&at| argument(&layout.headings, at)).collect();
            warning(format!(
                "parts that differ in {} share one box; to keep them apart, set --group-by \"{}\"",
                findings.join(" and "),
                names.join(",")
            ));
        }
    }
}
