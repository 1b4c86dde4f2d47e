//! Names this build of the search, tells the tests what they can use, and generates the C header
//! into `OUT_DIR`, where a test compares it with `include/snugpack.h`.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The C tests compile for the same target, and ask Cargo for the library of the same profile.
    // The wheel takes its tag from the target.
    for name in ["TARGET", "HOST", "PROFILE"] {
        println!("cargo::rustc-env=SNUGPACK_BUILD_{name}={}", env::var(name).unwrap());
    }
    name_shared_library();
    name_search();
    describe_test_environment();
    #[cfg(feature = "header")]
    generate_header();
}

/// A checkpoint's position is a list of paths through trees, which any change to the search may
/// renumber. A hash of the source tells the builds apart, with no version for anyone to forget.
fn name_search() {
    fn sources(folder: &Path) -> Vec<PathBuf> {
        let mut paths: Vec<_> = folder.read_dir().unwrap().map(|at| at.unwrap().path()).collect();
        paths.retain(|path| path.is_dir() || path.extension().is_some_and(|kind| kind == "rs"));
        paths.sort();
        paths
    }
    fn add(path: &Path, hash: u64) -> u64 {
        if path.is_dir() {
            return sources(path).iter().fold(hash, |hash, path| add(path, hash));
        }
        let text = fs::read(path).unwrap().into_iter().filter(|&byte| byte != b'\r');
        text.fold(hash, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    }
    // Everything counts that is not known to be outside the search, so a new module needs no entry.
    let mut paths = sources(Path::new("src"));
    paths.retain(|path| !["bin", "ffi", "tests"].iter().any(|name| path.ends_with(name)));
    paths.iter().for_each(|path| println!("cargo::rerun-if-changed={}", path.display()));
    let hash = paths.iter().fold(1, |hash, path| add(path, hash));
    println!("cargo::rustc-env=SNUGPACK_BUILD_SEARCH={hash:016x}");
}

/// A Rust test can only be skipped as it is compiled. These flags let it say, for example,
/// `#[cfg_attr(not(has_data), ignore = "SNUGPACK_DATA is unset")]`.
fn describe_test_environment() {
    for (flag, variable) in [
        ("has_data", "SNUGPACK_DATA"),
        ("has_cpsat", "SNUGPACK_CPSAT_PYTHON"),
        ("lacks_cxx", "SNUGPACK_NO_CXX"),
    ] {
        println!("cargo::rerun-if-env-changed={variable}");
        println!("cargo::rustc-check-cfg=cfg({flag})");
        if env::var_os(variable).is_some() {
            println!("cargo::rustc-cfg={flag}");
        }
    }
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
