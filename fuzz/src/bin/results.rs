//! `verify` gives a verdict on any result, and accepts no box that is too small. Any is safe as a hint.
//!
//! An input is a result. A `~` may follow, and then a table in place of [`PAIR`].

#![no_main]

use snugpack_fuzz::formats::input::{Source, decode};
use snugpack_fuzz::formats::result::GroupClaims;
use snugpack_fuzz::settings::{Kind, Settings};
use snugpack_fuzz::{hint, is_valid, request, split_at};

const PAIR: &[u8] = b"id,width,height\na,3,4\nb,2,1/2\n";
/// The area of its rectangles.
const AREA: f64 = 13.0;

fn run(bytes: &[u8]) -> Option<()> {
    let [result, table] = split_at(b'~', bytes);
    let table = if table.is_empty() { PAIR } else { table };
    let text = decode(result.to_vec(), None).ok()?;
    let claims = <GroupClaims>::parse(&text).ok().and_then(|all| all.groups.into_iter().next());
    let own = claims.as_ref().and_then(|claims| claims.settings.clone());
    let settings = own.unwrap_or(Settings::new(Kind::Pack));
    let source = Source::new(String::new(), table.to_vec(), Default::default()).ok()?;
    if let Ok(mut requests) = request::read(source, &settings) {
        let _ = hint::apply(&text, &mut requests);
    }
    let claims = claims?;
    // Sheets hold the rectangles together, and a subset need not hold them all.
    let is_one_box = settings.sheets.is_empty() && !settings.scalars.selects();
    if is_valid(table, result) && table == PAIR && claims.input.is_unstated() && is_one_box {
        for packing in &claims.solutions {
            assert!(packing.width.0.to_f64() * packing.height.0.to_f64() >= AREA);
        }
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run(bytes);
});
