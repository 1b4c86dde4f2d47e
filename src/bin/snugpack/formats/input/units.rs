//! Units in headings and in cells. Nothing is converted, so they only have to agree.

use super::spellings::{self, Tier, UNITS};

/// What marks a number as approximate, as SketchUp writes a length that it has rounded.
pub const ROUGHLY: [char; 2] = ['~', '≈'];

/// The unit that `text` spells.
pub fn named(text: &str) -> Option<&'static str> {
    Some(spellings::find(&UNITS, &text.trim_end_matches('.').to_lowercase())?.meaning)
}

/// The unit in what a workbook shows after a number. A short word such as `GB` counts as one.
pub fn shown(text: &str) -> Option<String> {
    let word = text.split_whitespace().next()?;
    let is_short = (2..=3).contains(&word.chars().count()) && word.chars().all(char::is_alphabetic);
    named(word).map(String::from).or_else(|| is_short.then(|| word.to_lowercase()))
}

/// Splits a cell such as `795 mm`, `~ 795 mm` or `23 1/2"` into its number and its unit.
pub fn split_cell(text: &str) -> (&str, Option<&'static str>) {
    let exact = text.strip_prefix(ROUGHLY).map(str::trim_start);
    let text = exact.filter(|rest| rest.starts_with(char::is_numeric)).unwrap_or(text);
    let number = text.trim_end_matches(|c: char| !c.is_numeric());
    if number.is_empty() || number.len() == text.len() {
        return (text, None);
    }
    named(text[number.len()..].trim_start()).map_or((text, None), |unit| (number, Some(unit)))
}

/// Splits a heading such as `Width (mm)`, `width_mm` or `Länge in mm` into its name and its unit.
/// Whatever stands in brackets counts as a unit, unless a part of it is a known one.
pub fn split_heading(heading: &str) -> (&str, Option<String>) {
    if let Some((name, rest)) = heading.split_once(['(', '[']) {
        let parts = || rest.split(['(', '[', ')', ']', ',']).map(str::trim);
        let unknown = || rest.trim_end_matches([')', ']']).trim().to_lowercase();
        return (name, Some(parts().rev().find_map(named).map_or_else(unknown, String::from)));
    }
    let suffixed = || {
        let (name, suffix) = heading.rsplit_once([' ', '_', '-', '/'])?;
        let unit = spellings::find(&UNITS, &suffix.to_lowercase())?;
        let name = name.strip_suffix(" in").or(name.strip_suffix(" en")).unwrap_or(name);
        (unit.tier == Tier::Main).then(|| (name, Some(unit.meaning.into())))
    };
    suffixed().unwrap_or((heading, None))
}
