//! Cells that list ids, or links to them.

use super::numbers::is_measure;
use crate::clock::is_clock;
use snugpack::LinkKind;

/// The id, the kind and the lag with its sign, in a link such as `7FS+3` or `7SS-1 day`. The lag may
/// be empty.
pub fn split_link(text: &str, is_id: impl Fn(&str) -> bool) -> Option<(&str, LinkKind, &str)> {
    let is_lag = |lag: &str| {
        let size = lag.strip_prefix(['+', '-', '−']).map(str::trim_start);
        lag.is_empty() || size.is_some_and(|size| is_measure(size) || is_clock(size))
    };
    let upper = text.to_ascii_uppercase();
    LinkKind::ALL.iter().find_map(|&kind| {
        let at = upper.rfind(kind.name())?;
        let (id, lag) = (text[..at].trim_end(), text[at + 2..].trim_start());
        (is_id(id) && is_lag(lag)).then_some((id, kind, lag))
    })
}

/// The id that `text` is, or else that it is a link to.
pub fn id_in(text: &str, is_id: impl Fn(&str) -> bool) -> Option<&str> {
    if is_id(text) { Some(text) } else { split_link(text, is_id).map(|link| link.0) }
}

/// The ids in `cell`. Spaces, commas or semicolons separate them, and the list may stand in
/// brackets, as `['a', 'b']` does. Ids that hold spaces are found too, alone or between commas.
pub fn split_ids(cell: &str, is_id: impl Fn(&str) -> bool) -> Vec<&str> {
    let words: Vec<_> = cell.split_whitespace().collect();
    if words.iter().all(|word| is_id(word)) {
        return words;
    }
    if is_id(cell) {
        return vec![cell];
    }
    let split = |list| {
        let mut ids = Vec::new();
        for part in str::split(list, [',', ';']).map(str::trim) {
            match as_id(part, &is_id) {
                Some(id) => ids.push(id),
                None => ids.extend(part.split_whitespace().map(|w| as_id(w, &is_id).unwrap_or(w))),
            }
        }
        ids
    };
    let ids = split(cell);
    match inside(cell, &[('[', ']'), ('(', ')'), ('{', '}')]) {
        Some(list) if !ids.iter().all(|id| is_id(id)) => split(list),
        _ => ids,
    }
}

/// The id that `text` is, perhaps in quotes, or with the `.0` that a data frame adds to a number.
fn as_id(text: &str, is_id: impl Fn(&str) -> bool) -> Option<&str> {
    let forms = [Some(text), inside(text, &[('\'', '\''), ('"', '"')]), text.strip_suffix(".0")];
    forms.into_iter().flatten().find(|form| is_id(form))
}

fn inside<'a>(text: &'a str, pairs: &[(char, char)]) -> Option<&'a str> {
    pairs.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}
