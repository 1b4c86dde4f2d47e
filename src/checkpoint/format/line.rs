//! The words of one line.

use std::str::{FromStr, Split};

pub(super) struct Line<'a>(pub Split<'a, char>);

impl Line<'_> {
    pub fn value<T: FromStr>(&mut self) -> Option<T> {
        self.0.next()?.parse().ok()
    }

    pub fn value_or_dash<T: FromStr>(&mut self) -> Option<Option<T>> {
        let word = self.0.next()?;
        if word == "-" { Some(None) } else { word.parse().ok().map(Some) }
    }
}
