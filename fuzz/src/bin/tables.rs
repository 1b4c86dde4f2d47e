//! Any table is refused or solved, and `verify` accepts what is then printed. Any is safe as a stock.

#![no_main]

use snugpack::Options;
use snugpack_fuzz::dialect::Dialect;
use snugpack_fuzz::formats::input::Source;
use snugpack_fuzz::formats::output::{
    JsonPrinter, Packed, Printer, ReportPrinter, write_csv, write_svg,
};
use snugpack_fuzz::formats::result::GroupClaims;
use snugpack_fuzz::option_values::pool;
use snugpack_fuzz::settings::{Kind, Objective, Settings};
use snugpack_fuzz::{read, solve_briefly, verify};
use std::io::sink;

fn run(bytes: &[u8]) -> Option<()> {
    let source = Source::new(String::new(), bytes.to_vec(), Dialect::default()).ok()?;
    let _ = source.read_stock();
    let settings = match source.kind_of_header().unwrap_or(Kind::Pack) {
        Kind::Schedule => {
            let mut settings = Settings::with_capacity(Kind::Schedule, Some(8.into())).ok()?;
            settings.scalars.set_cumulative(bytes.len() % 2 == 1);
            let objectives = [Objective::Makespan, Objective::Wait, Objective::Tardiness];
            Settings { minimize: objectives[bytes.len() % 3], ..settings }
        }
        Kind::Allocate => {
            let pools = |texts: &[&str]| texts.iter().map(|text| pool(text).unwrap()).collect();
            match bytes.len() % 4 {
                0 => Settings::new(Kind::Allocate),
                1 => Settings::of_memory(Some(8.into()), Vec::new(), true).ok()?,
                2 => Settings::of_memory(None, pools(&["fast=8", "slow=any"]), false).ok()?,
                _ => Settings::of_memory(None, pools(&["fast=8", "slow=4"]), true).ok()?,
            }
        }
        kind => Settings::new(kind),
    };
    let mut request = read(bytes, Dialect::default(), settings)?;
    if request.settings.kind == Kind::Allocate {
        request.fix_width_to_lifetimes().ok()?;
    }
    let (outcome, mut json) = (solve_briefly(&request.problem, Options::new())?, Vec::new());
    ReportPrinter::new(&request).finish(&mut sink(), &outcome).unwrap();
    JsonPrinter::new(&request).finish(&mut json, &outcome).unwrap();
    let result = <GroupClaims>::parse(str::from_utf8(&json).unwrap()).unwrap();
    verify::check(&read(bytes, Dialect::default(), request.settings.clone())?, &result.groups[0])
        .unwrap();
    let packings =
        [Packed { request: &request, solution: outcome.solutions().first()?, outcome: &outcome }];
    write_csv(&mut sink(), &packings, false).unwrap();
    write_svg(&mut sink(), &packings).unwrap();
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run(bytes);
});
