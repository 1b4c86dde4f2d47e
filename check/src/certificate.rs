//! Reads a certificate. Nothing here judges it.

use crate::number::Number;
use crate::rects::{Rects, Size};
use crate::{Result, bad_input, quoted};
use std::collections::BTreeMap;
use std::str::FromStr;

const FIRST_LINE: &str = "snugpack certificate 1";
const ALL_TURN: &str = "rotate";

pub struct Certificate {
    pub claim: Claim,
    pub packings: Vec<Packing>,
    /// The boxes that are said to hold no packing.
    pub boxes: Vec<(Size, Plan)>,
}

pub enum Claim {
    /// With `is_every_box`, no box of that area but those of the packings holds the rectangles.
    LeastArea {
        area: Number,
        is_every_box: bool,
    },
    /// The side of this box along the `axis` can be no shorter.
    LeastSide {
        sides: [Number; 2],
        axis: usize,
    },
    Fits([Number; 2]),
    /// `None` is a side of any length.
    DoesNotFit([Option<Number>; 2]),
}

pub struct Packing {
    pub sides: [Number; 2],
    /// For each rectangle: its lower left corner, and whether it is turned.
    pub places: Vec<(Size, bool)>,
}

pub enum Plan {
    /// A weight for each length, along x and along y. Any other length weighs nothing.
    Weights([BTreeMap<i64, u64>; 2]),
    Sweep(SweepPlan),
}

pub struct SweepPlan {
    pub is_along_y: bool,
    /// It lists no outlines first.
    pub is_direct: bool,
    /// What an empty cell costs the left half.
    pub price: u64,
    /// The rectangles that matter, each with the price of its cells, or `None` if outlines leave it
    /// out. Without any, they all matter and cost nothing.
    pub rects: Vec<(usize, Option<u64>)>,
}

pub fn read(table: &str, text: &str) -> Result<(Rects, Certificate)> {
    let lines = text.lines().map(str::trim).zip(1..).filter(|line| !line.0.is_empty());
    let mut lines = lines.peekable();
    if lines.next().is_none_or(|line| line.0 != FIRST_LINE) {
        return bad_input(format!("the certificate must begin with {FIRST_LINE:?}"));
    }
    let all_turn = lines.next_if(|line| line.0 == ALL_TURN).is_some();
    let rects = Rects::read(table, all_turn).map_err(|failure| failure.within("the table"))?;
    check_memory(text, rects.list.len())?;
    let (mut claim, mut packings, mut boxes) = (None, Vec::new(), Vec::new());
    for (line, number) in lines {
        let words: Vec<_> = line.split_whitespace().collect();
        let mut read_line = || {
            match words[..] {
                ["claim", ref rest @ ..] if claim.is_none() => claim = Some(read_claim(rest)?),
                ["packing", w, h, ref places @ ..] => {
                    let places = places.iter().map(|place| read_place(&rects, place));
                    packings.push(Packing {
                        sides: sides(w, h)?,
                        places: places.collect::<Result<_>>()?,
                    });
                }
                ["box", w, h, ref plan @ ..] => {
                    boxes.push((rects.size(sides(w, h)?)?, read_plan(&rects, plan)?))
                }
                _ => return bad_input("it is not the one claim, a packing or a box"),
            }
            Ok(())
        };
        read_line()
            .map_err(|failure| failure.within(&format!("line {number} of the certificate")))?;
    }
    match claim {
        Some(claim) => Ok((rects, Certificate { claim, packings, boxes })),
        None => bad_input("the certificate has no claim"),
    }
}

/// An allocation that fails would abort, so the system is first asked for an upper bound.
fn check_memory(text: &str, rects: usize) -> Result<()> {
    let lines = text.bytes().filter(|&byte| byte == b'\n').count();
    let words = text.bytes().filter(|byte| !byte.is_ascii_graphic()).count();
    let bytes = text.len() + 512 * lines + 80 * words + 160 * rects;
    let mut trial = Vec::<u8>::new();
    let is_given = trial.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&mut trial);
    match is_given {
        true => Ok(()),
        false => bad_input(format!(
            "there is too little memory for the certificate, which needs {} MiB",
            bytes >> 20
        )),
    }
}

fn sides(w: &str, h: &str) -> Result<[Number; 2]> {
    Ok([Number::parse(w)?, Number::parse(h)?])
}

fn whole<T: FromStr>(word: &str) -> Result<T> {
    word.parse().or_else(|_| bad_input(format!("{} is not a whole number in range", quoted(word))))
}

fn read_claim(words: &[&str]) -> Result<Claim> {
    let open = |word| (word != "any").then(|| Number::parse(word)).transpose();
    Ok(match *words {
        ["least-area", area] | ["least-area", area, "every-box"] => {
            Claim::LeastArea { area: Number::parse(area)?, is_every_box: words.len() == 3 }
        }
        ["least-width", w, "at-height", h] => Claim::LeastSide { sides: sides(w, h)?, axis: 0 },
        ["least-height", h, "at-width", w] => Claim::LeastSide { sides: sides(w, h)?, axis: 1 },
        ["fits", w, h] => Claim::Fits(sides(w, h)?),
        ["does-not-fit", w, h] => Claim::DoesNotFit([open(w)?, open(h)?]),
        _ => return bad_input("this kind of claim is unknown"),
    })
}

fn read_place(rects: &Rects, word: &str) -> Result<(Size, bool)> {
    let parts: Vec<_> = word.splitn(4, ',').collect();
    match parts[..] {
        [x, y] | [x, y, "turned"] => Ok((rects.size(sides(x, y)?)?, parts.len() == 3)),
        _ => bad_input(format!("{} is not X,Y or X,Y,turned", quoted(word))),
    }
}

fn read_pairs<T, All: FromIterator<T>>(
    words: &[&str],
    read: impl Fn(&str, &str) -> Result<T>,
) -> Result<All> {
    let read_pair = |word: &&str| match word.split_once(':') {
        Some((key, value)) => read(key, value),
        None => bad_input(format!("{} has no colon", quoted(word))),
    };
    words.iter().map(read_pair).collect()
}

fn read_plan(rects: &Rects, words: &[&str]) -> Result<Plan> {
    let (axis, method, price, listed) = match *words {
        [] => ("x", "outlines", "1", &[][..]),
        [
            "sweep",
            axis @ ("x" | "y"),
            method @ ("outlines" | "direct"),
            "price",
            price,
            "rects",
            ref listed @ ..,
        ] => (axis, method, price, listed),
        ["weights", "x", ref rest @ ..] => {
            let Some(middle) = rest.iter().position(|word| *word == "y") else {
                return bad_input("the weights along y are missing");
            };
            let weights = |words, axis| {
                read_pairs(words, |length, weight| {
                    Ok((rects.length(Number::parse(length)?, axis)?, whole(weight)?))
                })
            };
            return Ok(Plan::Weights([
                weights(&rest[..middle], 0)?,
                weights(&rest[middle + 1..], 1)?,
            ]));
        }
        _ => return bad_input("this kind of plan is unknown"),
    };
    let rects = read_pairs(listed, |number, price| {
        let index = whole::<usize>(number)?.wrapping_sub(1);
        Ok((index, (price != "late").then(|| whole(price)).transpose()?))
    })?;
    let (is_along_y, is_direct) = (axis == "y", method == "direct");
    Ok(Plan::Sweep(SweepPlan { is_along_y, is_direct, price: whole(price)?, rects }))
}
