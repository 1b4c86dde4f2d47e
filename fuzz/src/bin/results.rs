//! `verify` gives a verdict on any result, and accepts no box that is too small.

#![no_main]

use snugpack_fuzz::formats::input::{Source, decode};
use snugpack_fuzz::formats::result::Claims;
use snugpack_fuzz::task::{Kind, Settings};
use snugpack_fuzz::verify;

const TABLE: &str = include_str!("../../seeds/tables/pair.csv");
/// The area of its rectangles.
const AREA: f64 = 13.0;

fn run(bytes: &[u8]) -> Option<()> {
    let claims = Claims::parse(&decode(bytes.to_vec(), None).ok()?).ok()?;
    let source = Source::new(String::new(), TABLE.into(), claims.input).ok()?;
    let task = source.read(claims.settings().unwrap_or(Settings::new(Kind::Pack))).ok()?;
    verify::check(&task, &claims).ok()?;
    for packing in &claims.solutions {
        assert!(packing.width.0.to_f64() * packing.height.0.to_f64() >= AREA);
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run(bytes);
});
