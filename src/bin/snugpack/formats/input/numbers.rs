//! Cells as people type them: decimal commas, grouped thousands, `1 1/2`, `3×7` and `yes`.

use super::spellings::NONE;
use super::units::split_cell;
use crate::clock::{self, Moment, Time};
use crate::dialect::DecimalMark;
use crate::message::{Failure, Result, fail, quoted};
use snugpack::{ErrorKind, Number};

impl DecimalMark {
    fn of(mark: char) -> Self {
        if mark == ',' { Self::Comma } else { Self::Point }
    }

    fn other(self) -> Self {
        if self == Self::Comma { Self::Point } else { Self::Comma }
    }

    fn char(self) -> char {
        if self == Self::Comma { ',' } else { '.' }
    }
}

/// Characters that only ever group thousands.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// What a whole file says about its numbers: how to read a mark that is followed by three digits, as
/// in `1,250`, and what its times count in and from.
#[derive(Clone, Copy, Default)]
pub struct Convention {
    /// The mark that `--decimal` gives, which overrules the rest.
    pub stated: Option<DecimalMark>,
    /// The file's separator. A semicolon hints at a locale that writes 1250 as `1.250`.
    pub separator: u8,
    /// A mark that groups thousands in a column of whole numbers, as in `3,072`.
    pub groups_wholes: Option<DecimalMark>,
    /// Whether some number shows that the decimal mark is a point, as `2.5` and `1,250,000` do.
    pub shows_point: bool,
    pub shows_comma: bool,
    /// The unit along x, if a heading or a cell names it.
    pub x_unit: Option<&'static str>,
    /// The earliest date, which is time 0.
    pub origin: Option<Moment>,
}

impl Convention {
    /// Learns from one number of the file. `is_whole` says that its column allows no fractions.
    pub fn observe(&mut self, text: &str, is_whole: bool) {
        match reading(text) {
            Reading::Certain(DecimalMark::Point) => self.shows_point = true,
            Reading::Certain(DecimalMark::Comma) => self.shows_comma = true,
            Reading::Doubtful(mark) if is_whole && !text.ends_with("000") => {
                self.groups_wholes = Some(mark);
            }
            _ => {}
        }
    }

    pub fn parse(&self, text: &str, is_whole: bool) -> Result<Number> {
        if let Ok(integer) = text.parse::<i64>() {
            return Ok(integer.into());
        }
        let mark = match reading(text) {
            Reading::Unmarked => DecimalMark::Point,
            Reading::Certain(mark) => mark,
            Reading::Doubtful(mark) => self.settle(mark, text, is_whole)?,
        };
        let not_a_number = || Failure(format!("{} is not a number", quoted(text)));
        let plain = without_grouping(text, mark).ok_or_else(not_a_number)?;
        mixed_fraction(text).map_or_else(|| plain.parse(), Ok).map_err(|error: snugpack::Error| {
            if error.kind() == ErrorKind::TooLarge { error.into() } else { not_a_number() }
        })
    }

    /// A lag such as `+3`, `- 1 day` or `01:30:00`, and its unit.
    pub fn parse_lag(&self, text: &str) -> Result<(Number, Option<&'static str>)> {
        let size = text.strip_prefix(['+', '-', '−']).map_or(text, str::trim_start);
        let (number, unit) = match clock::is_clock(size).then(|| clock::parse(size)).transpose()? {
            Some(Time::Span(seconds)) => (seconds, Some("s")),
            Some(_) => fail!("{} is a date, where a lag is due", quoted(text)),
            None => (self.parse(split_cell(size).0, false)?, split_cell(size).1),
        };
        let sign = if text.starts_with(['-', '−']) { -1 } else { 1 };
        Ok((Number::fraction(sign * number.numerator(), number.denominator())?, unit))
    }

    /// The decimal mark for `text`, whose one `mark` could also group thousands.
    fn settle(&self, mark: DecimalMark, text: &str, is_whole: bool) -> Result<DecimalMark> {
        // `2,000` is whole either way. A file with commas between its cells is not from a locale
        // with decimal commas, so there it is 2000.
        let groups = self.groups_wholes == Some(mark) || self.separator == b',';
        match (self.stated, self.shows_point, self.shows_comma) {
            (Some(stated), ..) => Ok(stated),
            (_, true, false) => Ok(DecimalMark::Point),
            (_, false, true) => Ok(DecimalMark::Comma),
            (_, false, false) if mark == DecimalMark::Point && self.separator != b';' => Ok(mark),
            _ if is_whole && groups => Ok(mark.other()),
            _ => fail!(
                "{} is ambiguous: \"{}\" may be a decimal mark ({}) or a thousands separator ({}); \
                 set --decimal comma or --decimal point",
                quoted(text),
                mark.char(),
                text.replace(',', "."),
                text.replace(mark.char(), "")
            ),
        }
    }
}

enum Reading {
    Unmarked,
    /// The number itself shows the decimal mark.
    Certain(DecimalMark),
    /// It has this mark once, where a thousands separator could stand.
    Doubtful(DecimalMark),
}

fn reading(text: &str) -> Reading {
    let Some(at) = text.rfind(['.', ',']) else { return Reading::Unmarked };
    let (before, last, after) = (&text[..at], text.as_bytes()[at].into(), &text[at + 1..]);
    let mark = DecimalMark::of(last);
    if before.contains(last) && !text.contains('/') {
        Reading::Certain(mark.other())
    } else if is_first_group(before) && is_group(after) {
        Reading::Doubtful(mark)
    } else {
        Reading::Certain(mark)
    }
}

/// Whether the one mark in `text` could be a decimal mark or a thousands separator.
pub fn is_doubtful(text: &str) -> bool {
    matches!(reading(text), Reading::Doubtful(_))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_group(text: &str) -> bool {
    text.len() == 3 && is_digits(text)
}

fn is_first_group(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-']);
    digits.len() <= 3 && is_digits(digits) && !digits.starts_with('0')
}

/// `text` in the library's notation. `None` when its groups are not thousands.
fn without_grouping(text: &str, mark: DecimalMark) -> Option<String> {
    if text.contains('/') {
        return (mark == DecimalMark::Point).then(|| text.into());
    }
    let (whole, decimals) = text.split_once(mark.char()).unwrap_or((text, ""));
    let groups: Vec<_> =
        whole.split(|c| c == mark.other().char() || SPACERS.contains(&c)).collect();
    if groups.len() > 1 && !(is_first_group(groups[0]) && groups[1..].iter().all(|g| is_group(g))) {
        return None;
    }
    let point = if whole.len() < text.len() { "." } else { "" };
    Some(groups.concat().replace('−', "-") + point + decimals)
}

/// The fractions that have a character of their own.
const VULGAR: [(char, &str); 7] = [
    ('½', "1/2"),
    ('¼', "1/4"),
    ('¾', "3/4"),
    ('⅛', "1/8"),
    ('⅜', "3/8"),
    ('⅝', "5/8"),
    ('⅞', "7/8"),
];

/// Reads `1 1/2`, `1-1/2` or `1½`.
pub fn mixed_fraction(text: &str) -> Option<Number> {
    let vulgar = VULGAR.iter().find_map(|&(sign, fraction)| {
        let whole = text.strip_suffix(sign)?;
        Some((if whole.is_empty() { "0" } else { whole }, fraction))
    });
    let (whole, fraction) = vulgar.or_else(|| text.split_once([' ', '-', '\u{a0}']))?;
    let (top, bottom) = fraction.split_once('/')?;
    let [whole, top, bottom] = [whole, top, bottom].map(|part| part.trim().parse::<u32>().ok());
    let (whole, top, bottom) = (i128::from(whole?), i128::from(top?), i128::from(bottom?));
    Number::fraction(whole * bottom + top, bottom).ok().filter(|_| top < bottom)
}

/// Whether `text` is meant as a number, well formed or not.
pub fn looks_numeric(text: &str) -> bool {
    let is_sign = |c| matches!(c, '+' | '-' | '−' | '.' | ',');
    let is_part =
        |c: char| c.is_ascii_digit() || is_sign(c) || SPACERS.contains(&c) || "/eE".contains(c);
    text.trim_start_matches(is_sign).starts_with(|c: char| c.is_ascii_digit())
        && text.trim_end_matches(VULGAR.map(|entry| entry.0)).chars().all(is_part)
}

/// Whether `text` is a number with a unit, such as `795 mm`.
pub fn has_unit(text: &str) -> bool {
    let (number, unit) = split_cell(text);
    unit.is_some() && looks_numeric(number)
}

/// The two sides of `12.5 x 4` or `3px x 4px`.
pub fn split_size(text: &str) -> Option<[&str; 2]> {
    text.match_indices(['x', 'X', '×', '*']).take(2).find_map(|(at, times)| {
        let sides = [text[..at].trim(), text[at + times.len()..].trim()];
        sides.iter().all(|side| looks_numeric(split_cell(side).0)).then_some(sides)
    })
}

/// Whether `cell` is meant as one number or as two.
pub fn is_measure(cell: &str) -> bool {
    looks_numeric(split_cell(cell).0) || split_size(cell).is_some()
}

pub fn truth(text: &str) -> Option<bool> {
    let text = text.to_lowercase();
    let is_among = |words: &str| words.split(' ').any(|word| word == text);
    let yes = is_among("true 1 yes y t x 1.0 ja wahr oui vrai sí si verdadero");
    (yes || is_among("false 0 no n f 0.0 nein falsch non faux falso")).then_some(yes)
}

/// Whether `text` is what people put in a cell that they leave empty on purpose.
pub fn means_none(text: &str) -> bool {
    NONE.iter().any(|spelling| spelling.word.eq_ignore_ascii_case(text))
}

/// Whether `text` stands for a count with no limit.
pub fn means_any(text: &str) -> bool {
    ["any", "unlimited", "inf", "∞"].iter().any(|word| word.eq_ignore_ascii_case(text))
}
