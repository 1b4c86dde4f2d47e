//! Cells that list ids.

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
