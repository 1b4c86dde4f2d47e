//! The `snugpack-check` command. All of it is in the crate of that name, in the folder `check`.

fn main() -> std::process::ExitCode {
    snugpack_check::main()
}
