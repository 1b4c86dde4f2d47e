//! Any table is refused or solved, and `verify` accepts what is then printed.
//!
//! An input is a command on one line, and then its table. A `~` may follow, and then the table that
//! stands in for the file of `--stock` or `--links`.

#![no_main]

use snugpack::Options;
use snugpack_fuzz::args::Command;
use snugpack_fuzz::formats::input::Source;
use snugpack_fuzz::formats::output::{
    JsonPrinter, Packed, Printer, ReportPrinter, write_csv, write_cuts, write_offcuts, write_svg,
};
use snugpack_fuzz::request::{self, Request};
use snugpack_fuzz::settings::Settings;
use snugpack_fuzz::{is_valid, parse, save, solve_briefly, split_at};
use std::io::sink;

fn read(line: &str, table: &[u8], beside: &[u8]) -> Option<Vec<Request>> {
    let path = |_| save("beside", beside).into();
    let (input, settings) = match parse(line.split(' ').chain(["-"]))? {
        Command::Pack { input, flags, mut pack, select, .. } => {
            pack.stock = pack.stock.map(path);
            let mut settings = pack.settings(&input).ok()?;
            settings.scalars.set_select(select);
            flags.tighten(&mut settings).ok()?;
            (input, settings)
        }
        Command::Schedule { input, capacity, mut schedule, flags, select, .. } => {
            schedule.links = schedule.links.map(path);
            let mut settings = schedule.settings(capacity, &input).ok()?;
            settings.scalars.set_select(select);
            flags.tighten(&mut settings).ok()?;
            (input, settings)
        }
        Command::Allocate { input, capacity, pools, spill, flags, .. } => {
            let mut settings = Settings::of_memory(capacity, pools, spill).ok()?;
            flags.tighten(&mut settings).ok()?;
            (input, settings)
        }
        _ => return None,
    };
    let source = Source::new(String::new(), table.to_vec(), input.dialect).ok()?;
    source.kind_of_header();
    request::read(source, &settings).ok()
}

fn run(bytes: &[u8]) -> Option<()> {
    let [line, tables] = split_at(b'\n', bytes);
    let [table, beside] = split_at(b'~', tables);
    let request = &read(str::from_utf8(line).ok()?, table, beside)?[0];
    let (outcome, mut json) = (solve_briefly(&request.problem, Options::new())?, Vec::new());
    ReportPrinter::new(request).finish(&mut sink(), &outcome).unwrap();
    JsonPrinter::new(request).finish(&mut json, &outcome).unwrap();
    // One group is not a whole result.
    assert!(request.group.is_some() || is_valid(table, &json));
    let packings = [Packed { request, solution: outcome.solutions().first()?, outcome: &outcome }];
    write_csv(&mut sink(), &packings, false).unwrap();
    write_cuts(&mut sink(), &packings, false).unwrap();
    write_offcuts(&mut sink(), &packings, false).unwrap();
    write_svg(&mut sink(), &packings).unwrap();
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run(bytes);
});
