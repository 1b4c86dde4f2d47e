//! `verify` gives a verdict on any result, and accepts no box that is too small. Any is safe as a hint.

#![no_main]

use snugpack_fuzz::dialect::Dialect;
use snugpack_fuzz::formats::input::decode;
use snugpack_fuzz::formats::result::GroupClaims;
use snugpack_fuzz::settings::{Kind, Settings};
use snugpack_fuzz::{hint, read, verify};

const TABLE: &str = include_str!("../../seeds/tables/pair.csv");
/// The area of its rectangles.
const AREA: f64 = 13.0;

fn run(bytes: &[u8]) -> Option<()> {
    let text = decode(bytes.to_vec(), None).ok()?;
    let mut hinted = [read(TABLE.as_bytes(), Dialect::default(), Settings::new(Kind::Pack))?];
    let _ = hint::apply(&text, &mut hinted);
    let result = <GroupClaims>::parse(&text).ok()?;
    let claims = result.groups.into_iter().next()?;
    let settings = claims.settings.clone().unwrap_or(Settings::new(Kind::Pack));
    // Other columns or groups would make other rectangles.
    let dialect = Dialect { columns: Vec::new(), group_by: Vec::new(), ..claims.input.clone() };
    let request = read(TABLE.as_bytes(), dialect, settings)?;
    verify::check(&request, &claims).ok()?;
    // Sheets hold the rectangles together, and a subset need not hold them all.
    let is_one_box = request.settings.sheets.is_empty() && !request.problem.selects();
    for packing in claims.solutions.iter().filter(|_| is_one_box) {
        assert!(packing.width.0.to_f64() * packing.height.0.to_f64() >= AREA);
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run(bytes);
});
