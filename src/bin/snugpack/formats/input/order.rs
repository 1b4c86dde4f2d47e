//! The order of the rows: the columns `after` and `successors`, and `--links`.

use super::columns::Column;
use super::groups::Groups;
use super::ids::{id_in, split_ids, split_link};
use super::modes::Jobs;
use super::numbers::{Convention, means_none};
use super::row::Row;
use crate::dialect::DecimalMark;
use crate::message::{Failure, Result, fail, quoted, warning};
use crate::settings::NamedLink;
use snugpack::{Link, LinkKind, Number, Problem};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

/// The rectangles that a row stands for, as indices into the problem of its group.
#[derive(Clone, Default, PartialEq)]
struct Copies {
    indices: Range<usize>,
    is_summary: bool,
}

/// Adds every precedence and link. `made` has the line of each row that made rectangles, with those.
pub fn add(jobs: &Jobs<'_>, made: &[(usize, Range<usize>)], groups: &mut Groups) -> Result<()> {
    let (table, ids) = (jobs.table, Ids::new(jobs, made)?);
    let mut unit = LagUnit(table.convention.x_unit);
    jobs.for_each(|row, _| {
        let (own, by_id) = (copies_of(row, made), &ids.by_group[&row.group()]);
        let is_id = |id: &str| by_id.contains_key(id);
        for column in [Column::After, Column::Successors] {
            let cell = row.text(column).filter(|cell| !means_none(cell) || is_id(cell));
            let Some(cell) = cell else { continue };
            if !row.is_enabled()? && !own.is_summary {
                continue;
            }
            let problem = groups.find(row).map(|group| &mut group.problem);
            let mut problem = problem.filter(|_| !own.indices.is_empty());
            let mut add_word = |word| {
                let link = split_link(word, is_id).filter(|_| !is_id(word));
                let (id, kind, lag) = link.unwrap_or((word, LinkKind::FinishStart, ""));
                let min = match lag {
                    "" => Number::ZERO,
                    _ => row
                        .convention
                        .parse_lag(lag)
                        .and_then(|(min, own)| unit.check(own).map(|()| min))?,
                };
                let other = ids.find(by_id, id)?;
                let (from, to) =
                    if column == Column::After { (other, &own) } else { (&own, other) };
                let Some(problem) = &mut problem else { return Ok(()) };
                for_each_pair(from, to, kind, |from, to| match (kind, min == Number::ZERO) {
                    (LinkKind::FinishStart, true) => problem.add_after(to, from),
                    _ => problem.add_link(Link::new(from, to, kind).with_min(min)),
                })
            };
            let mut words = split_words(cell, row.convention, is_id).into_iter();
            words.try_for_each(&mut add_word).map_err(|why: Failure| row.fault(column, why))?;
        }
        Ok(())
    })?;
    let Some(links) = &table.settings.links else { return Ok(()) };
    if !table.layout.group_by.is_empty() {
        fail!("--links cannot go with --group-by; write links such as 7FS+3 in the column after");
    }
    links.iter().try_for_each(|link| {
        let added =
            unit.check(link.unit).and_then(|()| add_named(link, &ids, &mut groups.list[0].problem));
        added.map_err(|why| match link.line {
            Some(line) => why.at(format_args!("--links, line {line}")),
            None => why.at("a link in the settings"),
        })
    })
}

fn add_named(link: &NamedLink, ids: &Ids, problem: &mut Problem) -> Result<()> {
    let (by_id, kind) = (&ids.by_group[&Vec::new()], LinkKind::named(&link.kind)?);
    let (from, to) = (ids.find(by_id, &link.from)?, ids.find(by_id, &link.to)?);
    let (min, max) = (link.min.0, link.max.map(|max| max.0));
    if max.is_some() && (from.is_summary || to.is_summary) {
        fail!("a link with a summary cannot have a greatest lag; link its tasks");
    }
    for_each_pair(from, to, kind, |from, to| {
        problem.add_link(Link::new(from, to, kind).with_min(min).with_max(max))
    })
}

/// A link holds between every copy of one row and every copy of the other.
fn for_each_pair(
    from: &Copies,
    to: &Copies,
    kind: LinkKind,
    mut add: impl FnMut(usize, usize) -> std::result::Result<(), snugpack::Error>,
) -> Result<()> {
    // A summary finishes with the last of its tasks and starts with the first, so only a link from
    // its finish or to its start holds for each of them.
    let name = kind.name();
    if (from.is_summary && name.starts_with('S')) || (to.is_summary && name.ends_with('F')) {
        fail!("a link of the kind {name} with this summary is not supported; link its tasks");
    }
    let mut pairs =
        to.indices.clone().flat_map(|to| from.indices.clone().map(move |from| (from, to)));
    Ok(pairs.try_for_each(|(from, to)| add(from, to))?)
}

/// The ids and the links in `cell`. Only in a table with decimal commas is `1FS+2,5` one link.
fn split_words(cell: &str, convention: Convention, is_id: impl Fn(&str) -> bool) -> Vec<&str> {
    let ids = split_ids(cell, &is_id);
    if ids.iter().all(|id| is_id(id)) {
        return ids;
    }
    let usual = convention.shows_comma || (convention.separator == b';' && !convention.shows_point);
    let has_commas = convention.stated.map_or(usual, |mark| mark == DecimalMark::Comma);
    let is_word = |word: &str| {
        is_id(word) || ((has_commas || !word.contains(',')) && id_in(word, &is_id).is_some())
    };
    if has_commas && !cell.starts_with(['[', '(', '{']) {
        return cell.split(';').flat_map(|part| split_ids(part.trim(), is_word)).collect();
    }
    split_ids(cell, is_word)
}

/// What `row` made, or for a summary what the rows below it made.
fn copies_of(row: &Row<'_>, made: &[(usize, Range<usize>)]) -> Copies {
    let last = row.layout.summaries.get(&row.line);
    let rows = &made[made.partition_point(|entry| entry.0 < row.line)..];
    let rows = &rows[..rows.partition_point(|entry| entry.0 <= *last.unwrap_or(&row.line))];
    let indices = rows.first().zip(rows.last()).map_or(0..0, |(a, b)| a.1.start..b.1.end);
    Copies { indices, is_summary: last.is_some() }
}

/// An id that two rows of a group share maps to `None`.
type ById = HashMap<Arc<str>, Option<Copies>>;

struct Ids {
    by_group: HashMap<Vec<String>, ById>,
    blocked: HashSet<Arc<str>>,
    has_column: bool,
}

impl Ids {
    fn new(jobs: &Jobs<'_>, made: &[(usize, Range<usize>)]) -> Result<Self> {
        let (mut by_group, mut blocked) = (HashMap::<_, ById>::new(), HashSet::new());
        let has_column = jobs.table.layout.position(Column::Id).is_some();
        jobs.for_each(|row, _| {
            let by_id = by_group.entry(row.group()).or_default();
            if has_column && row.text(Column::Id).is_none() {
                return Ok(());
            }
            if row.is_enabled()? && row.is_blocked()? {
                blocked.insert(row.id());
                return Ok(());
            }
            let copies = copies_of(row, made);
            match by_id.get_mut(&row.id()) {
                // A row that is left out may be another version of one that is not.
                Some(_) if !row.is_enabled()? && !copies.is_summary => {}
                Some(found) if *found != Some(Copies::default()) => *found = None,
                _ => _ = by_id.insert(row.id(), Some(copies)),
            }
            Ok(())
        })?;
        Ok(Self { by_group, blocked, has_column })
    }

    /// The rectangles of `id`, in the group whose ids are `by_id`.
    fn find<'a>(&self, by_id: &'a ById, id: &str) -> Result<&'a Copies> {
        match by_id.get(id) {
            Some(Some(copies)) => Ok(copies),
            Some(None) => fail!("several rows have the id {}", quoted(id)),
            None if self.blocked.contains(id) => {
                fail!("{} is a blocked row; to start after it, set a release", quoted(id))
            }
            None if self.by_group.values().any(|other| other.contains_key(id)) => {
                fail!("{} is in another group, and --group-by solves each by itself", quoted(id))
            }
            None if self.has_column => fail!("unknown id {}", quoted(id)),
            None => fail!(
                "unknown id {}; to name the column of ids, set --columns id=HEADER",
                quoted(id)
            ),
        }
    }
}

/// The unit of the table's times, or else of the first lag that has one.
struct LagUnit(Option<&'static str>);

impl LagUnit {
    fn check(&mut self, unit: Option<&'static str>) -> Result<()> {
        match (self.0, unit) {
            (Some(known), Some(unit)) if known != unit => {
                fail!(
                    "a lag is in {unit}, and other times are in {known}; mixed units are not converted"
                )
            }
            (None, Some(unit)) => {
                warning(format!(
                    "a lag is in {unit}, so times with no unit are taken to be in {unit}"
                ));
                self.0 = Some(unit);
            }
            _ => {}
        }
        Ok(())
    }
}
