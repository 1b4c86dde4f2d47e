//! The rows of `pack` and `schedule`.

use super::blocks;
use super::columns::Column;
use super::grain::Grain;
use super::groups::Groups;
use super::modes::Jobs;
use super::numbers::{means_any, means_none};
use super::order;
use super::row::{Row, Sign};
use super::shapes::Shapes;
use super::table::Table;
use crate::message::{Result, fail, note};
use crate::request::Group;
use crate::settings::Settings;
use crate::stock::{Flaw, Flaws};
use snugpack::{MAX_COPIES, MAX_RECTS, Number, Rect};
use std::sync::Arc;

pub fn read(table: &Table<'_>) -> Result<Groups> {
    let shapes = Shapes::new(table)?;
    let jobs = Jobs::new(table, &shapes)?;
    check_total(&jobs, &shapes)?;
    let &Settings { rotate, minimize, .. } = table.settings;
    let cumulative = shapes.empty.is_cumulative();
    let mut groups = Groups::starting_with(shapes.empty.clone());
    let may_have_order = table.settings.links.is_some()
        || table
            .layout
            .position(Column::After)
            .or(table.layout.position(Column::Successors))
            .is_some();
    let (mut made, mut overruled, mut has_due) = (Vec::new(), None, false);
    let mut has_order = table.settings.links.is_some() || !table.layout.summaries.is_empty();
    let (mut weighted_block, mut turned, mut flaws) = (None, None, Flaws::default());
    jobs.for_each(|row, modes| {
        if !row.is_enabled()? {
            return Ok(());
        }
        let (shape, count) = (shapes.of(row)?.with_name(row.id()), count(row, &shapes)?);
        let sheet = row.text(Column::Sheet).filter(|cell| !means_none(cell));
        if row.is_blocked()? {
            let unused =
                [Column::Weight, Column::Value].into_iter().find(|&it| row.text(it).is_some());
            weighted_block =
                weighted_block.or(unused.map(|column| (table.schema.name(column), row.line)));
            if let Some(sheet) = sheet {
                let block = blocks::placed(row, shape, cumulative)?;
                if count > 0 {
                    flaws.add(Flaw { sheet: sheet.into(), block, line: row.line });
                }
                return Ok(());
            }
            let add = |copy| blocks::add(&mut groups.of(row).problem, row, copy, cumulative);
            return std::iter::repeat_n(shape, count as usize).try_for_each(add);
        }
        if sheet.is_some() {
            return Err(row.bad_value(Column::Sheet, "is only for a blocked row, which is a flaw"));
        }
        let (width, height) = (shape.width(), shape.height());
        let (is_oriented, grain) = (row.flag(Column::Oriented)? == Some(true), row.grain()?);
        let may_rotate = row.flag(Column::Rotate)?;
        let rotatable = may_rotate.unwrap_or(rotate) && !is_oriented && grain == Grain::None;
        if grain == Grain::Across && width != height {
            turned.get_or_insert(row.line);
        }
        let oriented = |mode: Rect| match (grain, mode.width(), mode.height()) {
            (Grain::Across, width, height) => mode.with_size(height, width),
            _ => mode,
        };
        let shape = modes.iter().cloned().map(oriented).fold(oriented(shape), Rect::with_mode);
        let number = |column| row.number(column, Sign::NotNegative);
        let (due, late_weight) = (number(Column::Due)?, number(Column::LateWeight)?);
        let is_soft = minimize.counts_tardiness() || late_weight.is_some();
        let (soft, hard) = if is_soft { (due, None) } else { (None, due) };
        let rect = shape
            .with_rotation(rotatable)
            .with_x(number(Column::X)?)
            .with_y(number(Column::Y)?)
            .with_release(number(Column::Release)?)
            .with_deadline(number(Column::Deadline)?.into_iter().chain(hard).min())
            .with_align(row.number(Column::Align, Sign::Positive)?)
            .with_align_x(row.number(Column::AlignX, Sign::Positive)?)
            .with_min_y(number(Column::MinY)?)
            .with_max_y(number(Column::MaxY)?)
            .with_due(soft)
            .with_late_weight(late_weight)
            .with_move_cost(number(Column::MoveCost)?)
            .with_skip_cost(number(Column::SkipCost)?)
            .with_weight(number(Column::Weight)?)
            .with_value(number(Column::Value)?);
        if count > 0 {
            let (rect, count) = match shapes.empty.has_patterns() {
                true => (rect.with_copies(Number::from(count)), 1),
                false => (rect, count as usize),
            };
            let Group { problem, materials, .. } = groups.of(row);
            materials.observe(
                [Column::Material, Column::Thickness]
                    .map(|column| row.text(column).filter(|cell| !means_none(cell))),
            );
            let (is_any, first) = (is_any(row), problem.rects().len());
            made.extend(may_have_order.then_some((row.line, first..first + count)));
            for (number, copy) in std::iter::repeat_n(rect, count).enumerate() {
                problem.add(copy.with_spare(is_any && number > 0))?;
            }
        }
        has_order |= row.text(Column::After).or(row.text(Column::Successors)).is_some();
        has_due |= hard.is_some();
        if (rotate || may_rotate == Some(true)) && !rotatable && width != height {
            let cause = match grain {
                _ if is_oriented => "the oriented column says yes",
                Grain::None => "the rotate column says no",
                _ => "a part has a grain",
            };
            overruled.get_or_insert((row.line, cause));
        }
        Ok(())
    })?;
    if groups.list.is_empty() {
        fail!("there are no {}s: every count is 0", table.schema.noun());
    }
    if let Some((line, cause)) = overruled {
        let leave = if rotate { "--rotate" } else { "the rotate column" };
        note(format!("{leave} does not apply where {cause}, as on line {line}"));
    }
    if let Some(line) = turned {
        note(format!(
            "a sheet's grain runs along x, so the sides are swapped where a part's grain runs the \
             other way, as on line {line}"
        ));
    }
    if has_due {
        note(
            "a due date is a hard deadline here; it is soft only with --minimize tardiness, or \
             with --minimize wait and a late_weight",
        );
    }
    if let Some((name, line)) = weighted_block {
        note(format!("the {name} of a blocked row counts for nothing, as on line {line}"));
    }
    let flaws = Arc::new(flaws);
    groups.list.iter_mut().for_each(|group| group.flaws = flaws.clone());
    if has_order {
        order::add(&jobs, &made, &mut groups)?;
    }
    Ok(groups)
}

fn is_any(row: &Row<'_>) -> bool {
    row.text(Column::Count).is_some_and(means_any)
}

/// How many copies a row makes. The box says how many `any` is.
fn count(row: &Row<'_>, shapes: &Shapes) -> Result<u64> {
    let empty = &shapes.empty;
    if !row.is_enabled()? {
        return Ok(0);
    }
    if is_any(row) {
        if !empty.selects() || row.is_blocked()? {
            return Err(
                row.bad_value(Column::Count, "is only for a row that --select chooses from")
            );
        }
        // One that is too large for the box still stands in the list of what is left out.
        let copies = empty
            .copies_by_area(&shapes.of(row)?.with_name(row.id()))
            .map(|copies| copies.max(1) as u64);
        return copies.map_err(|error| row.fault(Column::Count, error));
    }
    Ok(row.integer(Column::Count, Sign::NotNegative)?.map_or(1, i64::unsigned_abs))
}

/// Refuses too many copies, each with its modes, before any is made.
fn check_total(jobs: &Jobs<'_>, shapes: &Shapes) -> Result<()> {
    let layout = &jobs.table.layout;
    if layout.position(Column::Count).is_none() {
        return Ok(());
    }
    let what = if layout.position(Column::Mode).is_some() { "modes" } else { "rectangles" };
    let has_sheets = !jobs.table.settings.sheets.is_empty();
    // Patterns count their copies, and make none.
    let (mut made, mut counted) = (0u64, 0u64);
    jobs.for_each(|row, modes| {
        let count = count(row, shapes)?.saturating_mul(1 + modes.len() as u64);
        let (total, limit, what, advice) = match (shapes.empty.has_patterns(), has_sheets) {
            _ if count > 0 && row.is_blocked()? => (&mut made, MAX_RECTS as u64, what, ""),
            (true, _) => (&mut counted, MAX_COPIES, "copies", ""),
            (false, true) => (&mut made, MAX_RECTS as u64, what, "; --patterns takes more"),
            (false, false) => (&mut made, MAX_RECTS as u64, what, ""),
        };
        *total = total.saturating_add(count);
        if *total > limit {
            let is = format_args!("takes the total past the limit of {limit} {what}{advice}");
            return Err(row.bad_value(Column::Count, is));
        }
        Ok(())
    })
}
