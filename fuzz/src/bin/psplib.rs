//! Any PSPLIB or MMLIB file, `.sm` or `.mm`, is refused or solved.

#![no_main]

use snugpack_fuzz::check_project;
use snugpack_fuzz::formats::input::project::psplib;

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_project(psplib::parse(text));
});
