//! Any flexible job shop `.fjs` file is refused or solved.

#![no_main]

use snugpack_fuzz::check_project;
use snugpack_fuzz::formats::input::project::flexible;

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_project(flexible::parse(text));
});
