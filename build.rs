//! Generates the C header into `OUT_DIR`. A test compares it with `include/snugpack.h`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The C tests compile for the same target, and ask Cargo for the library of the same profile.
    for name in ["TARGET", "HOST", "PROFILE"] {
        println!("cargo::rustc-env=SNUGPACK_BUILD_{name}={}", env::var(name).unwrap());
    }
    name_shared_library();
    #[cfg(feature = "header")]
    generate_header();
}

/// Only CMake asks for a SONAME. Given always, it would leak into the cdylibs of dependent crates.
fn name_shared_library() {
    println!("cargo::rerun-if-env-changed=SNUGPACK_SONAME");
    if let Ok(name) = env::var("SNUGPACK_SONAME") {
        let is_apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
        let flag = if is_apple { "-install_name,@rpath/" } else { "-soname," };
        println!("cargo::rustc-link-arg-cdylib=-Wl,{flag}{name}");
    }
}

#[cfg(feature = "header")]
fn generate_header() {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    let version = format!(
        "\n#define SNUGPACK_VERSION_MAJOR {}\n#define SNUGPACK_VERSION_MINOR {}\n\
         #define SNUGPACK_VERSION_PATCH {}\n#define SNUGPACK_VERSION \"{}\"",
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
        env!("CARGO_PKG_VERSION"),
    );
    // From the source files, because cbindgen's crate mode runs `cargo metadata`.
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml").expect("a valid cbindgen.toml"))
        .with_after_include(version)
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("src/ffi should parse")
        .write_to_file(std::path::Path::new(&env::var_os("OUT_DIR").unwrap()).join("snugpack.h"));
}
