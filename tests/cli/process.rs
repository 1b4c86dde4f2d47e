//! Signals, closed pipes and full disks.

use crate::harness::{Run, command, scattered, shell, verify};
use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

#[test]
fn a_long_solve_says_how_to_stop_and_a_signal_prints_the_best_so_far() {
    let table = scattered(300);
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let mut pack = command("pack - --json --threads 1", &table);
        let mut child = pack.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut notes = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let notes = [notes.next().unwrap(), notes.next().unwrap()];
        // Twice, as `timeout` does.
        for _ in 0..2 {
            // SAFETY: the child has not been waited for, so the id is still its own.
            unsafe { libc::kill(child.id() as libc::pid_t, signal) };
        }
        let run = Run::from(child.wait_with_output().unwrap()).exits(0);
        assert!(notes[0].contains("gap") && notes[1].contains("Ctrl-C"), "{notes:?}");
        assert_eq!(run.json()["stop"], "cancelled");
        verify(&table, run.out, "").exits(0).prints(&["1 packing of 300"]);
    }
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

#[test]
fn a_replaced_file_keeps_its_link_and_its_mode() {
    let folder = tempfile::tempdir().unwrap();
    let script = "touch real.csv; chmod 640 real.csv; ln -s real.csv link.csv
                  echo 3x4 | snugpack pack - -o link.csv > /dev/null
                  readlink link.csv; stat -c %a real.csv; tail -n 1 real.csv";
    assert_eq!(shell(folder.path(), script).out, "real.csv\n640\n1,0,0,3,4,no,3,4\n");
}
