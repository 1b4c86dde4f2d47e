//! Cells as people type them: decimal commas, grouped thousands, `1 1/2`, `3×7` and `yes`.

use super::dialect::DecimalMark;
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

/// What a file says about a mark that is followed by three digits, as in `1,250`.
#[derive(Clone, Copy, Default)]
pub struct Convention {
    /// The user's word, which overrules the rest.
    pub stated: Option<DecimalMark>,
    /// Whether the file's separator hints at a locale that writes 1250 as `1.250`.
    pub doubts_points: bool,
    /// Whether some number has a point that can only be decimal, or shows it by grouped commas.
    pub shows_point: bool,
    pub shows_comma: bool,
}

impl Convention {
    /// Learns from one number of the file.
    pub fn observe(&mut self, text: &str) {
        match reading(text) {
            Reading::Certain(DecimalMark::Point) => self.shows_point = true,
            Reading::Certain(DecimalMark::Comma) => self.shows_comma = true,
            _ => {}
        }
    }

    pub fn parse(&self, text: &str) -> Result<Number> {
        if let Ok(integer) = text.parse::<i64>() {
            return Ok(integer.into());
        }
        let mark = match reading(text) {
            Reading::Unmarked => DecimalMark::Point,
            Reading::Certain(mark) => mark,
            Reading::Doubtful(mark) => self.settle(mark, text)?,
        };
        let not_a_number = || Failure(format!("{} is not a number", quoted(text)));
        let plain = without_grouping(text, mark).ok_or_else(not_a_number)?;
        mixed_fraction(text).map_or_else(|| plain.parse(), Ok).map_err(|error: snugpack::Error| {
            if error.kind() == ErrorKind::TooLarge { error.into() } else { not_a_number() }
        })
    }

    /// The decimal mark for `text`, whose one `mark` could also group thousands.
    fn settle(&self, mark: DecimalMark, text: &str) -> Result<DecimalMark> {
        match (self.stated, self.shows_point, self.shows_comma) {
            (Some(stated), ..) => Ok(stated),
            (_, true, false) => Ok(DecimalMark::Point),
            (_, false, true) => Ok(DecimalMark::Comma),
            (_, false, false) if mark == DecimalMark::Point && !self.doubts_points => Ok(mark),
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

/// Reads `1 1/2`.
fn mixed_fraction(text: &str) -> Option<Number> {
    let (whole, fraction) = text.split_once(' ')?;
    let (top, bottom) = fraction.split_once('/')?;
    let [whole, top, bottom] = [whole, top, bottom].map(|part| part.trim().parse::<u32>().ok());
    let (whole, top, bottom) = (i128::from(whole?), i128::from(top?), i128::from(bottom?));
    Number::fraction(whole * bottom + top, bottom).ok().filter(|_| top < bottom)
}

/// Whether `text` is meant as a number, well formed or not.
pub fn looks_numeric(text: &str) -> bool {
    let is_sign = |c| matches!(c, '+' | '-' | '−' | '.' | ',');
    let is_part = |c: char| c.is_ascii_digit() || is_sign(c) || SPACERS.contains(&c);
    text.trim_start_matches(is_sign).starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| is_part(c) || matches!(c, '/' | 'e' | 'E'))
}

/// The two sides of `12.5 x 4`.
pub fn split_size(text: &str) -> Option<[&str; 2]> {
    let (width, height) = text.split_once(['x', 'X', '×', '*'])?;
    Some([width.trim(), height.trim()]).filter(|sides| sides.iter().all(|side| looks_numeric(side)))
}

pub fn truth(text: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    let yes = is_among(&["true", "1", "yes", "y", "t", "x", "1.0"]);
    (yes || is_among(&["false", "0", "no", "n", "f", "0.0"])).then_some(yes)
}
