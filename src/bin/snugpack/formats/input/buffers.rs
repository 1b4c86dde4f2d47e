//! The rows of `allocate`, in MiniMalloc's format.

use super::columns::Column;
use super::groups::Groups;
use super::numbers::means_none;
use super::row::{Range, Row};
use super::table::Table;
use crate::message::Result;
use crate::task::{Buffer, Group};
use snugpack::{Number, Rect};

pub fn read(table: &Table<'_>) -> Result<Groups> {
    let mut groups = Groups::default();
    table.for_each_row(|row| {
        if !row.is_enabled()? {
            return Ok(());
        }
        let Group { problem, buffers, .. } = groups.of(row);
        let mut buffer = read_buffer(row)?;
        if buffer.size > 0 && buffer.lower < buffer.upper {
            let rect = Rect::new(buffer.upper - buffer.lower, buffer.size)
                .with_name(buffer.id.clone())
                .with_x(Number::from(buffer.lower))
                .with_y(buffer.offset.map(Number::from))
                .with_align((buffer.alignment > 1).then(|| buffer.alignment.into()));
            buffer.rect = Some(problem.add(rect)?);
        } else if buffer.offset.is_some_and(|offset| offset % buffer.alignment != 0) {
            return Err(row.bad_value(Column::Y, "is not a multiple of the alignment"));
        }
        buffers.push(buffer);
        Ok(())
    })?;
    Ok(groups)
}

fn read_buffer(row: &Row<'_>) -> Result<Buffer> {
    if row.text(Column::Gaps).is_some_and(|gaps| !means_none(gaps)) {
        return Err(row.bad_value(Column::Gaps, "cannot be honoured: gaps are not supported"));
    }
    if row.integer(Column::Count, Range::Any)?.is_some_and(|count| count != 1) {
        return Err(row.bad_value(Column::Count, "is not supported: give each buffer a row"));
    }
    let required = |column, range| row.required(column, row.integer(column, range)?);
    let lower = required(Column::X, Range::NotNegative)?;
    let (last_column, upper) = match row.layout.position(Column::End) {
        Some(_) => (Column::End, required(Column::End, Range::Any)? + 1),
        None => (Column::Upper, required(Column::Upper, Range::Any)?),
    };
    if upper < lower {
        return Err(row.bad_value(last_column, format_args!("is before the start, {lower}")));
    }
    Ok(Buffer {
        id: row.id(),
        lower,
        upper,
        size: required(Column::Height, Range::NotNegative)?,
        alignment: row.integer(Column::Align, Range::Positive)?.unwrap_or(1),
        offset: row.integer(Column::Y, Range::NotNegative)?,
        hint: row.integer(Column::Hint, Range::Any)?.filter(|&hint| hint >= 0),
        rect: None,
    })
}
