//! Finds the header.

use super::choices::Choices;
use super::columns::{Column, Schema};
use super::lines::{Line, SEPARATORS, comment};
use super::numbers::is_measure;
use crate::settings::Kind;
use std::cmp::Reverse;

pub struct Header<'a> {
    pub line: Line<'a>,
    pub separator: u8,
    pub headings: Vec<String>,
}

impl<'a> Header<'a> {
    /// The first line that names the required columns. Failing that, a comment above the rows
    /// may do so, as NumPy writes it.
    pub fn find(lines: &[Line<'a>], choices: &Choices<'_>) -> Option<Self> {
        let plain = lines.iter().filter(|line| !line.is_comment());
        let above_rows =
            lines.iter().take_while(|line| line.is_comment() || line.as_row().is_none());
        let comments = above_rows.filter(|line| line.is_comment());
        let mut numbered = None;
        for &line in plain.chain(comments) {
            let below = lines.iter().find(|next| next.number > line.number && !next.is_comment());
            match Self::read(line, below, choices, choices.schema) {
                // A title such as `Length,2440,Width,1220` yields to a header further down.
                Some(header) if header.has_numbers() => {
                    numbered.get_or_insert(header);
                }
                // In a header of two rows, `Size` may stand above `Length` and `Width`.
                Some(header)
                    if below.is_some_and(|&below| header.is_refined_by(below, choices)) => {}
                Some(header) => return Some(header),
                None => {}
            }
        }
        numbered
    }

    fn is_refined_by(&self, below: Line<'a>, choices: &Choices<'_>) -> bool {
        Self::read(below, None, choices, choices.schema).is_some_and(|lower| {
            !self.line.is_comment() && lower.headings != self.headings && !lower.has_numbers()
        })
    }

    /// The header of jobs that have a duration and no column of demands. One known word is weak
    /// evidence, so the line must not be the title of a table that has no header.
    pub fn find_without_demand(lines: &[Line<'a>], choices: &Choices<'_>) -> Option<Self> {
        let settings = choices.settings;
        if settings.kind != Kind::Schedule || settings.names_every_resource() {
            return None;
        }
        let plain = || lines.iter().filter(|line| !line.is_comment());
        plain().find_map(|&line| {
            let following = || plain().filter(|next| next.number > line.number);
            let schema = Schema::without_demand(settings);
            let header = Self::read(line, following().next(), choices, schema)?;
            let by = following().filter_map(Line::as_row).min_by_key(|&by| by != header.separator);
            let is_single = header.headings.len() == 1;
            let is_title = by.is_some_and(|by| is_single || by != header.separator);
            (!is_title && !header.has_numbers()).then_some(header)
        })
    }

    fn has_numbers(&self) -> bool {
        self.headings.iter().any(|heading| is_measure(heading))
    }

    fn read(
        line: Line<'a>,
        below: Option<&Line<'_>>,
        choices: &Choices<'_>,
        schema: &Schema,
    ) -> Option<Self> {
        let text = comment(line.text).filter(|rest| rest.starts_with(' ')).unwrap_or(line.text);
        let split_at = |separator| {
            let headings = Line { text, ..line }.split(separator);
            let mut known = choices.locate(&headings).ok()?;
            let named = headings.iter().enumerate().filter_map(|(at, heading)| {
                let is_chosen = known.iter().any(|entry| entry.0 == at);
                let column = schema.column(heading).map(|named| named.column);
                let column = column.or_else(|| schema.raw_size(heading))?;
                (!is_chosen).then_some((at, Some(column)))
            });
            known.extend(named.collect::<Vec<_>>());
            let place =
                |column: Column| Some(known.iter().find(|entry| entry.1 == Some(column))?.0);
            let required = schema.required_among(|column| place(column).is_some())?;
            // `--columns` with column numbers matches any line. The header is then the line of words
            // that stands just above a row of numbers.
            if choices.has_numbers() {
                let row = below?.split(separator);
                let mut places = required.iter().filter_map(|&column| place(column));
                // A heading may be blank, as under a merged cell, in a line of several words.
                let words = headings.iter().filter(|heading| !heading.is_empty());
                let is_all_words =
                    words.clone().count() > 1 && words.clone().all(|h| !is_measure(h));
                let is_word = |at: usize| {
                    is_all_words || !(headings[at].is_empty() || is_measure(&headings[at]))
                };
                let has_measure = |at| row.get(at).is_some_and(|cell: &String| is_measure(cell));
                (places.clone().all(is_word) && places.any(has_measure)).then_some(())?;
            }
            Some((known.len(), Self { line, separator, headings }))
        };
        let splits =
            SEPARATORS.into_iter().filter(|&separator| separator != b' ').filter_map(split_at);
        let best = splits.min_by_key(|(known, header)| Reverse((*known, header.headings.len())));
        // Words between spaces may be a title, such as "Width and height", unless all are known.
        let spaced = || {
            split_at(b' ').filter(|(known, header)| {
                *known == header.headings.len() || !choices.list.is_empty()
            })
        };
        best.or_else(spaced).map(|(_, header)| header)
    }
}
