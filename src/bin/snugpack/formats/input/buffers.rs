//! The rows of `allocate`, in MiniMalloc's format.

use super::columns::{BYTES, Column};
use super::groups::Groups;
use super::numbers::{means_any, means_none};
use super::row::{Row, Sign};
use super::shapes::Shapes;
use super::sharing::{Set, Sharing};
use super::table::Table;
use super::units::split_heading;
use super::{blocks, gaps};
use crate::buffer::Buffer;
use crate::message::{Failure, Result, fail, note, quoted, warning};
use crate::option_values::memory_size;
use crate::request::Group;
use snugpack::{LifetimeGap, Number, Problem, Rect, Resource};

pub fn read(table: &Table<'_>) -> Result<Groups> {
    let (shapes, spills) = (Shapes::new(table)?, table.settings.spills());
    if table.layout.position(Column::SkipCost).is_some() && !spills {
        fail!("the role skip_cost needs --spill");
    }
    gaps::check_count(table)?;
    check_size_unit(table)?;
    let mut builder =
        Builder { pools: shapes.empty.pools(), spills, pinned_empty: None, too_large: None };
    let (mut groups, mut sharing) =
        (Groups::starting_with(shapes.empty.clone()), Sharing::default());
    let (shares, mut has_waiting) = (table.layout.position(Column::ShareWith).is_some(), false);
    table.for_each_row(|row| {
        if !row.is_enabled()? {
            return Ok(());
        }
        let group = groups.index_of(row);
        let Group { problem, buffers, .. } = &mut groups.list[group];
        let (mut buffer, allowed) = (read_buffer(row)?, shapes.pools(row)?);
        if row.is_blocked()? {
            let shape = Rect::job(buffer.upper - buffer.lower, buffer.size).with_name(buffer.id);
            return blocks::add(problem, row, shape.with_pools(allowed), false);
        }
        let set = Set::of_one(buffer.size, &allowed);
        if shares {
            sharing.add(row, (group, buffers.len()), set);
        }
        // A buffer that takes no memory waits until those that share its offset are known.
        match shares && !buffer.is_live() {
            true => has_waiting = true,
            false => builder.add(row, &mut buffer, allowed, set, problem)?,
        }
        buffers.push(buffer);
        Ok(())
    })?;
    sharing.find_pairs(table, &groups.list)?;
    if has_waiting {
        sharing.join_sets();
        let mut members = sharing.members().peekable();
        table.for_each_row(|row| {
            if let Some((_, (group, own), set)) = members.next_if(|&(line, ..)| line == row.line) {
                let Group { problem, buffers, .. } = &mut groups.list[group];
                if !buffers[own].is_live() {
                    builder.add(row, &mut buffers[own], shapes.pools(row)?, set, problem)?;
                }
            }
            Ok(())
        })?;
    }
    sharing.add_to(&mut groups.list)?;
    builder.report();
    Ok(groups)
}

/// Gives buffers their rectangles, and keeps the first of each kind of doubtful row.
struct Builder<'a> {
    pools: &'a [Resource],
    spills: bool,
    pinned_empty: Option<usize>,
    too_large: Option<Failure>,
}

impl Builder<'_> {
    /// Adds `buffer` to `problem` if the search must choose its place, and otherwise places it.
    fn add(
        &mut self,
        row: &Row<'_>,
        buffer: &mut Buffer,
        allowed: Vec<usize>,
        set: Set,
        problem: &mut Problem,
    ) -> Result<()> {
        let (pools, spills, is_live) = (self.pools, self.spills, buffer.is_live());
        let gaps = gaps::read(row, buffer)?;
        let skip_cost = if spills { skip_cost(row, buffer)? } else { None };
        buffer.gaps = gaps::text(&gaps);
        if spills && skip_cost != Some(buffer.size.into()) {
            buffer.skip_cost = skip_cost.map_or("never".into(), |cost| cost.to_string().into());
        }
        if !is_live && !gaps.is_empty() {
            // Its gaps change nothing, but must make sense all the same.
            let checked = Problem::new().add(rect(buffer, Some(gaps.clone())));
            checked.map_err(|error| row.fault(Column::Gaps, error))?;
        }
        let has_choice = spills || !pools.is_empty() || set.has_several;
        if is_live || (has_choice && set.has_size) {
            if skip_cost.is_none() && !is_held(buffer, &allowed, pools) {
                let why = format!("no pool that it may use holds {}", buffer.least_capacity());
                self.too_large.get_or_insert_with(|| row.fault(Column::Height, why));
            }
            let rect = rect(buffer, is_live.then_some(gaps));
            let added = problem.add(rect.with_pools(allowed).with_skip_cost(skip_cost));
            buffer.rect = Some(added.map_err(|error| row.fault(blamed(row), error))?);
        } else if has_choice && buffer.offset > Some(0) {
            let is = "is for a buffer of size 0, which with --pool, --spill or share_with lies at 0 \
                unless it shares the offset of a larger one";
            return Err(row.bad_value(Column::Y, is));
        } else if buffer.offset.is_some_and(|offset| offset % buffer.alignment != 0) {
            return Err(row.bad_value(Column::Y, "is not a multiple of the alignment"));
        } else if !pools.is_empty() {
            buffer.pool = Some(set.first_pool(row)?);
        }
        if buffer.size == 0 && buffer.lower < buffer.upper && buffer.offset > Some(0) {
            self.pinned_empty.get_or_insert(row.line);
        }
        Ok(())
    }

    fn report(self) {
        if let Some(line) = self.pinned_empty {
            note(format!(
                "a buffer of size 0 with a fixed offset, as on line {line}, may end up inside \
                 another, which MiniMalloc's validator would call an overlap"
            ));
        }
        self.too_large.into_iter().for_each(|fault| warning(fault.0));
    }
}

/// Under a heading such as `size (KB)` the numbers are not bytes, so `512K` would be misread.
fn check_size_unit(table: &Table<'_>) -> Result<()> {
    let mut headings =
        BYTES.iter().filter_map(|&it| table.layout.headings.get(table.layout.position(it)?));
    let is_scaled = |heading: &&String| {
        split_heading(heading).1.is_some_and(|unit| memory_size(&format!("1{unit}")) > Some(1))
    };
    let Some(heading) = headings.find(is_scaled).map(|it| quoted(it)) else {
        return Ok(());
    };
    if table.settings.has_first_resource() || table.settings.scalars.cutoff().is_some() {
        note(format!(
            "a capacity or a cutoff counts in the unit of {heading}, so 1K is 1024 of those"
        ));
    }
    table.for_each_row(|row| {
        let has_unit = |cell: &str| !cell.contains(['x', 'X']) && memory_size(cell).is_some();
        match BYTES.into_iter().find(|&column| row.text(column).is_some_and(has_unit)) {
            Some(column) if row.is_enabled()? => {
                let is = format!("has a unit, as {heading} has; mixed units are not converted");
                Err(row.bad_value(column, is))
            }
            _ => Ok(()),
        }
    })
}

/// The rectangle of `buffer`, whose `gaps` are `None` if it takes no memory. It is then at least 1 by
/// 1, and one gap throughout, so that it gets an offset and a pool and is in no other's way.
fn rect(buffer: &Buffer, gaps: Option<Vec<LifetimeGap>>) -> Rect {
    let (lower, life) = (buffer.lower, (buffer.upper - buffer.lower).max(1));
    Rect::new(life, buffer.size.max(1))
        .with_name(buffer.id.clone())
        .with_x(Number::from(lower))
        .with_y(buffer.offset.map(Number::from))
        .with_align((buffer.alignment > 1).then(|| buffer.alignment.into()))
        .with_gaps(gaps.unwrap_or_else(|| vec![LifetimeGap::new(lower, lower + life)]))
}

/// The column to name when the library refuses a buffer. All but its gaps is checked before that.
fn blamed(row: &Row<'_>) -> Column {
    if row.text(Column::Gaps).is_some() { Column::Gaps } else { Column::Height }
}

/// Whether there are no `pools`, or one that is `allowed` is large enough. An empty list allows all.
fn is_held(buffer: &Buffer, allowed: &[usize], pools: &[Resource]) -> bool {
    let holds = |(index, pool): (usize, &Resource)| {
        (allowed.is_empty() || allowed.contains(&index))
            && (pool.is_unlimited() || pool.capacity() >= buffer.least_capacity().into())
    };
    pools.is_empty() || pools.iter().enumerate().any(holds)
}

/// What it costs to spill `buffer`, or `None` if it must stay.
fn skip_cost(row: &Row<'_>, buffer: &Buffer) -> Result<Option<Number>> {
    let cell = row.text(Column::SkipCost).filter(|cell| !means_none(cell));
    if cell.is_some_and(|cell| cell.eq_ignore_ascii_case("never") || means_any(cell)) {
        return Ok(None);
    }
    Ok(row.number(Column::SkipCost, Sign::NotNegative)?.or(Some(buffer.size.into())))
}

fn read_buffer(row: &Row<'_>) -> Result<Buffer> {
    if row.integer(Column::Count, Sign::Any)?.is_some_and(|count| count != 1) {
        return Err(row.bad_value(Column::Count, "is not supported: give each buffer a row"));
    }
    let required = |column, sign| row.required(column, row.integer(column, sign)?);
    let lower = required(Column::X, Sign::NotNegative)?;
    let (last_column, upper) = match row.layout.position(Column::End) {
        Some(_) => (Column::End, required(Column::End, Sign::Any)? + 1),
        None => (Column::Upper, required(Column::Upper, Sign::Any)?),
    };
    if upper < lower {
        return Err(row.bad_value(last_column, format_args!("is before the start, {lower}")));
    }
    // Memory planners write -1 for a buffer that has no place yet.
    let offset = match row.integer(Column::Y, Sign::Any)? {
        Some(-1) => None,
        _ => row.integer(Column::Y, Sign::NotNegative)?,
    };
    Ok(Buffer {
        id: row.id(),
        lower,
        upper,
        size: required(Column::Height, Sign::NotNegative)?,
        alignment: row.integer(Column::Align, Sign::Positive)?.unwrap_or(1),
        offset,
        hint: row.integer(Column::Hint, Sign::Any)?.filter(|&hint| hint >= 0),
        ..Buffer::default()
    })
}
