//! A position as a list of numbers. The layout may change with any build of the search.

use super::{Issue, OpenQuery, Position, Share, Work};
use crate::base::clock::Clock;
use crate::engines::{ENGINES, Engine, Variant};
use crate::goals::parts::{Fit, Mark, Pass, Saved, Set};
use crate::instance::{Layout, Placed, Query, Size, Spot};
use crate::race::{Pace, Record, SavedEntrant, SavedRace};
use crate::search::Part;
use std::sync::Arc;

type Input<'a> = std::slice::Iter<'a, u64>;

pub(super) trait Words: Sized {
    fn put(&self, out: &mut Vec<u64>);

    /// Reads at least one word. `None` if they run out or make no sense.
    fn get(from: &mut Input) -> Option<Self>;
}

/// Types that fit in one word.
macro_rules! single {
    ($($name:ty: |$value:ident| $put:expr, |$word:ident| $get:expr;)*) => {$(
        impl Words for $name {
            fn put(&self, out: &mut Vec<u64>) {
                let $value = *self;
                out.push($put);
            }

            fn get(from: &mut Input) -> Option<Self> {
                let $word = *from.next()?;
                $get
            }
        }
    )*};
}

single! {
    u64: |value| value, |word| Some(word);
    u8: |value| value.into(), |word| word.try_into().ok();
    usize: |value| value as u64, |word| word.try_into().ok();
    i64: |value| value as u64, |word| Some(word as i64);
    bool: |value| value.into(), |word| (word < 2).then_some(word == 1);
    f64: |value| value.to_bits(), |word| Some(f64::from_bits(word));
    &'static Engine: |value| ENGINES.iter().take_while(|&&other| other != value).count() as u64,
        |word| ENGINES.get(word as usize).copied();
}

/// Structs, field by field.
macro_rules! fields {
    ($($name:ty { $($field:tt),* })*) => {$(
        impl Words for $name {
            fn put(&self, out: &mut Vec<u64>) {
                $(self.$field.put(out);)*
            }

            fn get(from: &mut Input) -> Option<Self> {
                Some(Self { $($field: Words::get(from)?),* })
            }
        }
    )*};
}

fields! {
    Size { w, h }
    Query { size, cost, area }
    Part { start, end }
    Variant { engine, count, retries }
    Clock { reading, spent, success }
    Pace { clock, estimate, sample_width, sample_due }
    SavedEntrant { variant, pace, parts }
    SavedRace { spent, entrants }
    Record { wins, first_k }
    Share { part, ticks, token }
    OpenQuery { query, floor, is_side, work }
    Issue { number, token }
    Spot { x, y, turned }
    Placed { kind, spot }
    Layout { sheet, repeat, placed }
    Set { sheet, counts }
    Mark { set, next, is_visited }
    Pass { count, limit, marks }
    Saved { bound, pass, verdicts }
    Position {
        paper, disabled, first_only, all_packings, spent, record, packed, queries, listed, issued, serial,
        parts
    }
}

impl<A: Words, B: Words> Words for (A, B) {
    fn put(&self, out: &mut Vec<u64>) {
        self.0.put(out);
        self.1.put(out);
    }

    fn get(from: &mut Input) -> Option<Self> {
        Some((A::get(from)?, B::get(from)?))
    }
}

impl Words for i128 {
    fn put(&self, out: &mut Vec<u64>) {
        out.extend([(*self >> 64) as u64, *self as u64]);
    }

    fn get(from: &mut Input) -> Option<Self> {
        Words::get(from).map(|(high, low): (i64, u64)| Self::from(high) << 64 | Self::from(low))
    }
}

impl<T: Words> Words for Vec<T> {
    fn put(&self, out: &mut Vec<u64>) {
        self.len().put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn get(from: &mut Input) -> Option<Self> {
        (0..usize::get(from)?).map(|_| T::get(from)).collect()
    }
}

impl<T: Words> Words for Option<T> {
    fn put(&self, out: &mut Vec<u64>) {
        self.is_some().put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn get(from: &mut Input) -> Option<Self> {
        if bool::get(from)? { T::get(from).map(Some) } else { Some(None) }
    }
}

impl Words for String {
    fn put(&self, out: &mut Vec<u64>) {
        self.as_bytes().to_vec().put(out);
    }

    fn get(from: &mut Input) -> Option<Self> {
        Self::from_utf8(Words::get(from)?).ok()
    }
}

impl Words for Work {
    fn put(&self, out: &mut Vec<u64>) {
        match self {
            Self::Race(race, token) => (0u8, (race.clone(), *token)).put(out),
            Self::Shared(variant, shares) => (1u8, (*variant, shares.clone())).put(out),
            Self::Listing(shares) => (2u8, shares.clone()).put(out),
        }
    }

    fn get(from: &mut Input) -> Option<Self> {
        match u8::get(from)? {
            0 => Some(Self::Race(Words::get(from)?, Words::get(from)?)),
            1 => Some(Self::Shared(Words::get(from)?, Words::get(from)?)),
            2 => Words::get(from).map(Self::Listing),
            _ => None,
        }
    }
}

impl Words for Fit {
    fn put(&self, out: &mut Vec<u64>) {
        match self {
            Self::Packed(layout) => (0u8, Layout::clone(layout)).put(out),
            Self::Refuted => 1u8.put(out),
            Self::Open(race) => (2u8, SavedRace::clone(race)).put(out),
        }
    }

    fn get(from: &mut Input) -> Option<Self> {
        match u8::get(from)? {
            0 => Words::get(from).map(Arc::new).map(Self::Packed),
            1 => Some(Self::Refuted),
            2 => Words::get(from).map(Arc::new).map(Self::Open),
            _ => None,
        }
    }
}

/// FNV-1a, in 64 bits.
pub(super) fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    extend_hash(0xcbf2_9ce4_8422_2325, bytes)
}

/// The hash of the bytes that gave `start`, followed by these.
pub(super) fn extend_hash(start: u64, bytes: impl IntoIterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.into_iter().fold(start, step)
}

impl Position {
    /// A hash of everything in it.
    pub fn token(&self) -> u64 {
        let mut words = Vec::new();
        self.put(&mut words);
        hash(words.into_iter().flat_map(u64::to_le_bytes))
    }
}
