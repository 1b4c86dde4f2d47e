//! Signals, terminals, closed pipes and full disks.

use crate::harness::{Run, command, scattered, shell, verify};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::ptr::{null, null_mut};

/// Starts a solve that will not end, with `signal` set to `action`, and waits for its first notes.
fn start_endless(mut pack: Command, signal: libc::c_int, action: libc::sighandler_t) -> Child {
    // SAFETY: `signal` is async-signal-safe, and the action runs no code.
    unsafe {
        pack.pre_exec(move || {
            libc::signal(signal, action);
            Ok(())
        })
    };
    let mut child = pack.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let notes = [notes.next().unwrap(), notes.next().unwrap()];
    assert!(notes[0].contains("gap") && notes[1].contains("Ctrl-C"), "{notes:?}");
    child
}

#[test]
fn a_long_solve_says_how_to_stop_and_a_signal_prints_the_best_so_far() {
    let table = scattered(300);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        let folder = tempfile::tempdir().unwrap();
        let mut pack = command("pack - --json --threads 1 --checkpoint saved", &table);
        pack.current_dir(folder.path());
        let child = start_endless(pack, signal, libc::SIG_DFL);
        // Twice, as `timeout` does.
        for _ in 0..2 {
            // SAFETY: the child has not been waited for, so the id is still its own.
            unsafe { libc::kill(child.id() as libc::pid_t, signal) };
        }
        let run = Run::from(child.wait_with_output().unwrap()).exits(0);
        assert_eq!(run.json()["stop"], "cancelled");
        assert!(folder.path().join("saved").exists());
        verify(&table, run.out, "").exits(0).prints(&["1 packing of 300"]);
    }
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    for signal in [libc::SIGINT, libc::SIGHUP] {
        let pack = command("pack - --threads 1", scattered(300));
        let mut child = start_endless(pack, signal, libc::SIG_IGN);
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
        assert_eq!(u64::from_str_radix(ignored.trim(), 16).unwrap() >> (signal - 1) & 1, 1);
    }
}

/// What a terminal has been sent by the time that it shows a gap.
fn on_a_terminal(args: &str) -> String {
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: the optional arguments are null, and nothing else owns the two new descriptors.
    let (mut screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null(), null()), 0);
        (File::from_raw_fd(ours), File::from_raw_fd(theirs))
    };
    let mut pack = command(args, scattered(300));
    let mut child = pack.env("TERM", "xterm").stderr(terminal).spawn().unwrap();
    drop(pack);
    let mut shown = Vec::new();
    while !String::from_utf8_lossy(&shown).contains(" s, gap ") {
        let mut piece = [0; 256];
        let length = screen.read(&mut piece).unwrap();
        shown.extend(&piece[..length]);
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    String::from_utf8_lossy(&shown).into()
}

#[test]
fn a_terminal_shows_the_gap_and_a_bar_only_for_a_time_limit() {
    assert!(!on_a_terminal("pack - --threads 1").contains(['█', '░']));
    assert!(on_a_terminal("pack - --threads 1 --time-limit 9000").contains("time ░░░"));
}

#[test]
fn packings_stream_until_the_pipe_closes() {
    // These have 15! packings, so the run can end only because nobody reads them.
    let table: String = (1..=15).map(|width| format!("{width}x1\n")).collect();
    for args in ["pack - --height 1 --enumerate packings --json", "generate squares 1000000"] {
        let mut command = command(args, &table);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut vec![0; 200_000]).unwrap();
        let run = Run::from(child.wait_with_output().unwrap()).exits(0);
        assert!(!run.err.contains("error") && !run.err.contains("panic"), "{run:?}");
    }
}

#[test]
fn a_full_disk_is_an_error_that_damages_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let shell = |script: &str| shell(folder.path(), script);
    fs::write(folder.path().join("out.svg"), "earlier").unwrap();
    let pack = "echo 3x4 | snugpack pack -";
    shell(&format!("ulimit -f 0; {pack} --svg out.svg"))
        .exits(2)
        .says(&["cannot write", "out.svg", "too large"])
        .prints(&["optimal"]);
    assert_eq!(shell("ls -A; cat out.svg").out, "out.svg\nearlier");

    for args in [pack, "snugpack generate squares 3", "snugpack completions zsh"] {
        shell(&format!("{args} > /dev/full")).refuses(&["No space left"]);
    }
    shell(&format!("{pack} --gap -1 2> /dev/full")).exits(2);
}
