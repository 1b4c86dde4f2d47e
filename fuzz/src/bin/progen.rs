//! Any ProGen/max `.sch` file is refused or solved.

#![no_main]

use snugpack_fuzz::check_project;
use snugpack_fuzz::formats::input::project::progen;

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_project(progen::parse(text));
});
