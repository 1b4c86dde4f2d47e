//! A number that parses prints as itself, and a table's cell reads it alike.

#![no_main]

use snugpack::Number;
use snugpack_fuzz::dialect::Dialect;
use snugpack_fuzz::formats::input::Source;
use snugpack_fuzz::settings::{Kind, Settings};

fn as_cell(text: &str) -> Option<Number> {
    let table = format!("width,height\n\"{}\",1\n", text.replace('"', "\"\""));
    let source = Source::new(String::new(), table.into(), Dialect::default()).ok()?;
    Some(source.read(&Settings::new(Kind::Pack)).ok()?[0].problem.rects()[0].width())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (number, cell) = (text.parse::<Number>().ok(), as_cell(text));
    for value in number.iter().chain(&cell) {
        assert_eq!(value.to_string().parse(), Ok(*value));
    }
    assert!(number.zip(cell).is_none_or(|(number, cell)| number == cell));
});
