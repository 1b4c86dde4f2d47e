//! Names this build of the search, and generates the C header into `OUT_DIR`, where a test
//! compares it with `include/snugpack.h`.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The C tests compile for the same target, and ask Cargo for the library of the same profile.
    for name in ["TARGET", "HOST", "PROFILE"] {
        println!("cargo::rustc-env=SNUGPACK_BUILD_{name}={}", env::var(name).unwrap());
    }
    name_shared_library();
    name_search();
    #[cfg(feature = "header")]
    generate_header();
}

/// A checkpoint's position is a list of paths through trees, which any change to the search may
/// renumber. A hash of the source tells the builds apart, with no version for anyone to forget.
fn name_search() {
    fn add(path: &Path, hash: u64) -> u64 {
        let Ok(entries) = fs::read_dir(path) else {
            let text = fs::read(path).unwrap().into_iter().filter(|&byte| byte != b'\r');
            return text
                .fold(hash, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
        };
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.is_dir() || path.extension().is_some_and(|kind| kind == "rs"));
        paths.sort();
        paths.iter().fold(hash, |hash, path| add(path, hash))
    }
    let parts = ["boxes", "checkpoint", "fit", "instance", "kernel", "rules.rs", "solver"];
    let paths = parts.map(|part| Path::new("src").join(part));
    paths.iter().for_each(|path| println!("cargo::rerun-if-changed={}", path.display()));
    let hash = paths.iter().fold(1, |hash, path| add(path, hash));
    println!("cargo::rustc-env=SNUGPACK_BUILD_SEARCH={hash:016x}");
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
        .write_to_file(Path::new(&env::var_os("OUT_DIR").unwrap()).join("snugpack.h"));
}
