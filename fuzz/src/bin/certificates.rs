//! `snugpack-check` gives a verdict on any table and certificate, and never denies a real packing.
//!
//! An input is a table, a line of three dashes, and a certificate.

#![no_main]

use snugpack::{Number, Options, Problem, Rect};
use snugpack_check::{Limits, check};
use snugpack_fuzz::solve_briefly;
use std::time::{Duration, Instant};

/// Whether the solver packs a table of widths and heights in the box that `words` rule out.
fn is_contradicted(table: &str, words: &str) -> Option<bool> {
    let (w, h) = words.split_once(" rectangles, they do not fit in ")?.1.split_once(" x ")?;
    let mut problem = Problem::new();
    for line in table.strip_prefix("width,height\n")?.lines() {
        let (w, h) = line.split_once(',')?;
        problem.add(Rect::new(w.parse::<Number>().ok()?, h.parse::<Number>().ok()?)).ok()?;
    }
    problem.set_width(w.parse::<Number>().ok()).ok()?;
    problem.set_height(h.parse::<Number>().ok()).ok()?;
    Some(!solve_briefly(&problem, Options::new())?.solutions().is_empty())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (table, certificate) = text.split_once("---\n").unwrap_or(("width,height\n2,3\n", text));
    let limits = Limits { threads: 1, deadline: Some(Instant::now() + Duration::from_millis(20)) };
    if let Ok(words) = check(table, certificate, limits) {
        assert_ne!(is_contradicted(table, &words), Some(true));
    }
});
