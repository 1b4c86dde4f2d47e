//! The library's version.

use libc::c_char;

/// The version of the library that is loaded, such as "1.2.3". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
