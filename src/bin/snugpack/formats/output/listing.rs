//! A packing as a table, in each command's own terms. The report and the CSV share it.

use crate::request::{Placed, Request};
use crate::settings::Kind;
use snugpack::Number;
use std::fmt;

pub enum Cell {
    Number(Number),
    Flag(bool),
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Flag(flag) => f.pad(if *flag { "yes" } else { "no" }),
        }
    }
}

/// A column that follows the id: its heading, and how to fill it.
pub type Field = (&'static str, fn(&Placed<'_>) -> Cell);

pub fn fields(request: &Request) -> &'static [Field] {
    const X: fn(&Placed<'_>) -> Cell = |at| Cell::Number(at.x);
    const Y: fn(&Placed<'_>) -> Cell = |at| Cell::Number(at.y.unwrap_or(Number::ZERO));
    const WIDTH: fn(&Placed<'_>) -> Cell = |at| Cell::Number(at.width);
    const HEIGHT: fn(&Placed<'_>) -> Cell = |at| Cell::Number(at.height);
    const RIGHT: fn(&Placed<'_>) -> Cell = |at| Cell::Number(at.right);
    const ROTATED: fn(&Placed<'_>) -> Cell = |at| Cell::Flag(at.rotated);
    const JOB: &[Field] =
        &[("start", X), ("end", RIGHT), ("duration", WIDTH), ("demand", HEIGHT), ("offset", Y)];
    match request.settings.kind {
        Kind::Pack => {
            &[("x", X), ("y", Y), ("width", WIDTH), ("height", HEIGHT), ("rotated", ROTATED)]
        }
        Kind::Schedule if request.settings.cumulative => &JOB[..JOB.len() - 1],
        Kind::Schedule => JOB,
        Kind::Allocate => &[("lower", X), ("upper", RIGHT), ("size", HEIGHT), ("offset", Y)],
    }
}
