//! `scripts/snugpack-slurm`, against the mocks of Slurm's commands in this folder.

#![cfg(all(unix, feature = "cli"))]

use std::fs;
use std::process::{Command, Output};
use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SNUGPACK: &str = env!("CARGO_BIN_EXE_snugpack");
/// A name that breaks wherever it is not quoted.
const FOLDER: &str = "Ann's $earch";

struct Cluster(TempDir);

impl Cluster {
    /// Splits the search for the squares 1 to `count`.
    fn split(count: u32, options: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let rows: String = (1..=count).map(|side| format!("{side},{side}\n")).collect();
        fs::write(home.path().join("in.csv"), format!("width,height\n{rows}")).unwrap();
        let mut split = Command::new(SNUGPACK);
        split.current_dir(&home).args(["split", "in.csv", FOLDER]).args(options.split(' '));
        assert!(split.output().unwrap().status.success());
        Self(home)
    }

    fn run(&self, variables: &[(&str, &str)], options: &[&str]) -> Output {
        self.run_with_sbatch_option(variables, options, "--partition=long")
    }

    fn run_with_sbatch_option(
        &self,
        variables: &[(&str, &str)],
        options: &[&str],
        sbatch_option: &str,
    ) -> Output {
        Command::new(format!("{ROOT}/scripts/snugpack-slurm"))
            .current_dir(&self.0)
            .env("PATH", format!("{ROOT}/tests/slurm:{}", std::env::var("PATH").unwrap()))
            .env("SNUGPACK", SNUGPACK)
            .envs(variables.iter().copied())
            .args(options)
            .args([FOLDER, sbatch_option, "--", "--json"])
            .output()
            .unwrap()
    }

    fn lines(&self, file: &str) -> Vec<String> {
        let text = fs::read_to_string(self.0.path().join(file)).unwrap_or_default();
        text.lines().map(str::to_owned).collect()
    }

    fn units_left(&self) -> usize {
        self.lines(&format!("{FOLDER}/todo")).len()
    }
}

#[track_caller]
fn assert_ends(run: &Output, code: i32, status: &str, objective: Option<u64>) {
    assert_eq!(run.status.code(), Some(code), "{}", String::from_utf8_lossy(&run.stderr));
    let result: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    assert_eq!(
        (result["status"].as_str(), result["objective"].as_u64()),
        (Some(status), objective)
    );
}

#[track_caller]
fn assert_fails(run: &Output, cause: &str) {
    let stderr = String::from_utf8_lossy(&run.stderr);
    assert!(stderr.contains(cause), "{stderr}");
    assert_eq!((run.status.code(), run.stdout.len()), (Some(2), 0));
}

#[test]
fn a_search_that_needs_no_units_still_gives_its_result() {
    let cluster = Cluster::split(4, "--units 10");
    assert_ends(&cluster.run(&[], &[]), 0, "optimal", Some(35));
    assert!(cluster.lines("calls").is_empty());
    assert_ends(&Cluster::split(4, "--width 3").run(&[], &[]), 1, "infeasible", None);
}

#[test]
fn a_proof_outlasts_small_arrays_and_a_lost_task() {
    let cluster = Cluster::split(21, "--units 12 --unit-time 0.001");
    assert!(cluster.units_left() > 2);
    let run = cluster.run(&[("MOCK_MAX_ARRAY_SIZE", "2"), ("MOCK_FAULT", "lose")], &[]);
    assert_ends(&run, 0, "optimal", Some(38 * 88));
    assert!(cluster.0.path().join("lost").exists());
    assert!(cluster.lines("calls").iter().all(|call| call.contains("--partition=long")));
}

#[test]
fn a_failing_sbatch_ends_the_run_and_another_goes_on() {
    let cluster = Cluster::split(20, "--units 12 --unit-time 0.001");
    // A result that `merge` cannot read is no progress.
    fs::write(cluster.0.path().join(FOLDER).join("result-0"), "damaged").unwrap();
    assert_fails(&cluster.run(&[("MOCK_FAULT", "refuse")], &[]), "Invalid partition");
    assert_eq!(cluster.lines("calls").len(), 3);
    assert_ends(&cluster.run(&[], &[]), 0, "optimal", Some(34 * 85));
}

#[test]
fn no_array_passes_slurms_default_size() {
    let cluster = Cluster::split(32, "--units 2000 --unit-time 0.02");
    assert!(cluster.units_left() > 1001);
    cluster.run(&[("MOCK_FAULT", "refuse")], &[]);
    assert!(cluster.lines("calls")[0].contains("--array=0-1000 "));
    cluster.run(&[("MOCK_FAULT", "refuse")], &["--max-array=50", "--time-limit", "600"]);
    let call = cluster.lines("calls").pop().unwrap();
    assert!(["--array=0-49 ", "--time=20 ", "--time-limit 600"].iter().all(|is| call.contains(is)));
}

#[test]
fn a_partition_that_allows_too_little_time_is_told() {
    let cluster = Cluster::split(20, "--units 12 --unit-time 0.001");
    let short = [("MOCK_MAX_MINUTES", "30")];
    assert_fails(&cluster.run(&short, &[]), "lower --time-limit");
    assert_eq!((cluster.lines("calls").len(), cluster.lines("queue").len()), (1, 0));
    assert_ends(&cluster.run(&short, &["--time-limit=1200"]), 0, "optimal", Some(34 * 85));
}

#[test]
fn an_array_that_is_still_queued_is_awaited() {
    let cluster = Cluster::split(20, "--units 12 --unit-time 0.001");
    let stopped = cluster.run(&[("MOCK_FAULT", "busy")], &[]);
    assert!(String::from_utf8_lossy(&stopped.stderr).contains("is waiting: Resources"));
    assert_eq!((cluster.lines("calls").len(), cluster.lines("queue").len()), (1, 1));
    assert_ends(&cluster.run(&[], &[]), 0, "optimal", Some(34 * 85));
}

#[test]
fn a_task_uses_the_cpus_that_it_gets() {
    for (option, threads) in [("--exclusive", 3), ("--cpus-per-task=2", 2), ("--mem=1G", 1)] {
        let cluster = Cluster::split(20, "--units 2 --unit-time 0.001");
        cluster.run_with_sbatch_option(&[], &[], option);
        assert!(cluster.lines("tasks")[0].contains(&format!("--threads {threads} ")), "{option}");
    }
}

#[test]
fn bad_options_are_named() {
    let cluster = Cluster::split(4, "--units 10");
    assert_fails(&cluster.run(&[], &["--max-array", "0"]), "--max-array is '0'");
    assert_fails(&cluster.run(&[], &["--mem=1G"]), "--mem is not an option");
    assert_fails(&cluster.run(&[], &["elsewhere"]), "elsewhere is not a folder");
}
