//! `--checkpoint`, and `split`, `work` and `merge`.

use crate::harness::{ROOT, boxes, command, example, run, run_in, shell, verify};
use std::path::Path;
use std::process::Stdio;
use std::{fs, thread, time::Duration};

fn squares(count: u32) -> String {
    run(&format!("generate squares {count}"), "").out
}

#[test]
fn a_stopped_search_goes_on_from_its_file() {
    let (folder, table) = (tempfile::tempdir().unwrap(), squares(16));
    let pack = |threads| {
        let args =
            format!("pack - --json --checkpoint saved --node-limit 2000 --threads {threads}");
        run_in(folder.path(), &args, &table).exits(0).json()
    };
    let pieces = (0..1000).position(|piece| pack(1 + piece % 2)["stop"] == "complete");
    assert!(pieces > Some(1));
    let again = pack(1);
    assert_eq!(
        (boxes(&again).join(" "), &again["stats"]["nodes"]),
        ("54x28 56x27".into(), &0.into())
    );
}

#[test]
fn a_killed_search_leaves_a_file_that_resumes() {
    let (folder, table) = (tempfile::tempdir().unwrap(), squares(21));
    let args = "pack - --json --checkpoint saved --checkpoint-interval 0";
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let mut child = command(args, &table);
        let mut child = child.current_dir(folder.path()).stdout(Stdio::null()).spawn().unwrap();
        thread::sleep(Duration::from_micros(random.u64(..40_000)));
        child.kill().unwrap();
        assert_ne!(child.wait().unwrap().code(), Some(2));
    }
    let result = run_in(folder.path(), "pack - --json --checkpoint saved", &table).exits(0).json();
    assert_eq!((boxes(&result), &result["status"]), (vec!["88x38".into()], &"optimal".into()));
}

#[test]
fn a_full_disk_keeps_the_earlier_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let pack = "snugpack generate squares 16 | snugpack pack - --checkpoint saved";
    shell(folder.path(), &format!("{pack} --node-limit 100")).exits(0);
    let earlier = fs::read(folder.path().join("saved")).unwrap();
    shell(folder.path(), &format!("ulimit -f 1; {pack} --checkpoint-interval 0 --node-limit 500"))
        .exits(2)
        .says(&["cannot write", "the search goes on"])
        .prints(&["feasible"]);
    assert_eq!(fs::read(folder.path().join("saved")).unwrap(), earlier);
    shell(folder.path(), pack).exits(0).prints(&["optimal: area 1512, in 2 boxes"]);
}

#[test]
fn a_damaged_or_foreign_file_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (path, pack) = (folder.path().join("saved"), "pack - --checkpoint saved");
    run_in(folder.path(), pack, squares(5)).exits(0);
    let good = fs::read_to_string(&path).unwrap();
    for (text, cause) in [
        (good.clone(), "another problem"),
        (good.replace("rect 3 3", "rect 3 2"), "damaged"),
        (good.replace("checkpoint 1", "checkpoint 7"), "format version 7"),
        ("width,height\n".into(), "not a snugpack checkpoint"),
        (String::new(), "not a snugpack checkpoint"),
    ] {
        fs::write(&path, &text).unwrap();
        run_in(folder.path(), pack, squares(6)).refuses(&["saved", cause]);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    run_in(folder.path(), "pack - --checkpoint -", squares(6)).refuses(&["ordinary file"]);
}

/// These files stay as they are, so that every later release is tested on them.
#[test]
fn checkpoints_of_format_1_open() {
    let (folder, samples) = (tempfile::tempdir().unwrap(), Path::new(ROOT).join("tests/samples"));
    for (name, args, bound, objective) in
        [("squares", "pack", 1505, 1512), ("jobs", "schedule --capacity 7.5 --contiguous", 18, 18)]
    {
        fs::copy(samples.join(format!("{name}.checkpoint")), folder.path().join(name)).unwrap();
        let table = if name == "jobs" { example("jobs.csv") } else { squares(16) };
        let solve = |more| {
            run_in(folder.path(), &format!("{args} - --json --checkpoint {name} {more}"), &table)
        };
        assert_eq!(solve("--node-limit 0").exits(0).json()["lower_bound"], bound);
        assert_eq!(solve("").exits(0).json()["objective"], objective);
    }
}

#[test]
fn a_search_goes_through_a_folder() {
    let (folder, table) = (tempfile::tempdir().unwrap(), squares(21));
    let snugpack = |args: &str| run_in(folder.path(), args, &table);
    let file = |name: &str| folder.path().join("search").join(name);
    let split = snugpack("split - search --units 5 --unit-time 0.05").exits(0);
    split.says(&["new units", "0-", "s of one core"]);
    snugpack("split - search").refuses(&["not empty"]);
    snugpack("work search 99").refuses(&["no unit 99"]);

    snugpack("work search").exits(0);
    fs::rename(file("result-1"), file("kept")).unwrap();
    fs::copy(file("result-0"), file("result-77")).unwrap();
    fs::write(file("result-1"), "torn").unwrap();
    let waiting =
        snugpack("merge search --json").exits(4).says(&["result-1", "from 1 unit: 1"]).json();
    assert_eq!(
        (&waiting["status"], waiting["missing_units"].to_string()),
        (&"feasible".into(), "[1]".into())
    );
    assert_eq!(fs::read_to_string(file("todo")).unwrap(), "1\n");

    fs::remove_file(file("result-1")).unwrap();
    snugpack("merge search --reissue");
    fs::rename(file("kept"), file("result-78")).unwrap();
    let rounds = (0..1000).map(|_| {
        snugpack("work search --node-limit 3000000").exits(0);
        snugpack("merge search --json")
    });
    let result = rounds.into_iter().find(|run| run.code != Some(4)).unwrap().exits(0);
    assert_eq!(
        (boxes(&result.json()), &result.json()["status"]),
        (vec!["88x38".into()], &"optimal".into())
    );
    verify(&table, result.out, "").exits(0);
}

#[test]
fn split_takes_the_options_of_each_command() {
    let folder = tempfile::tempdir().unwrap();
    let snugpack = |args: &str, name| run_in(folder.path(), args, example(name));
    snugpack("split - a", "jobs.csv").refuses(&["needs --capacity"]);
    snugpack("split - a --capacity 8", "parts.csv").refuses(&["not for a file to pack"]);
    snugpack("split - a --rotate", "buffers.csv").refuses(&["only for a file to pack"]);
    snugpack("split - a --capacity 8", "jobs.csv").exits(0).says(&["needed no units"]);
    snugpack("merge a", "jobs.csv").exits(0).prints(&["optimal: makespan 18", "build-core"]);
    snugpack("split - b --capacity 100", "buffers.csv").exits(0);
    snugpack("merge b", "buffers.csv").exits(1);
}
