//! The first release wrote the files in `released`, and the second those in `released/a76d4ed`. They
//! stay as they are, so that every later release is tested on them. Each line of `commands` names a
//! result, and the arguments that gave it.

use crate::certificates::check;
use crate::harness::{ROOT, boxes, run_in, shell, sizes, solved};
use serde_json::Value;
use std::fs;
use tempfile::TempDir;

fn copy_of_released() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    shell(folder.path(), &format!("cp -R '{ROOT}/tests/cli/released/.' .")).exits(0);
    folder
}

#[test]
fn its_command_lines_give_the_same_answers_and_its_results_verify() {
    let folder = copy_of_released();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    for line in read("commands").lines() {
        let (name, args) = line.split_once(' ').unwrap();
        let then: Value =
            serde_json::from_slice(&fs::read(folder.path().join(name)).unwrap()).unwrap();
        let is_refuted = then["status"] == "infeasible";
        let now = run_in(folder.path(), &format!("{args} --threads 1 --json"), "");
        let now = now.exits(is_refuted.into()).json();
        for key in ["status", "stop", "objective", "lower_bound", "settings", "input"] {
            assert_eq!(now[key], then[key], "{key} of {line}");
        }
        assert_eq!(boxes(&now), boxes(&then), "{line}");
        // The parts may turn, so their sizes as placed may differ.
        if !is_refuted && !args.contains("parts.csv") {
            assert_eq!(sizes(&now), sizes(&then), "{line}");
        }
        let table = args.split(' ').nth(1).unwrap();
        run_in(folder.path(), &format!("verify {table} {name}"), "").exits(0);
    }
}

#[test]
fn its_checkpoint_and_its_folder_of_units_go_on() {
    let folder = copy_of_released();
    let snugpack = |args| run_in(folder.path(), args, "");
    let resumed = snugpack("pack squares.csv --checkpoint squares.checkpoint --json").exits(0);
    // A unit holds a position in the search of the build that made it, so it is issued anew.
    snugpack("work search 1").exits(0).says(&["unit 1 was made by another build"]);
    let reissued = snugpack("merge search --reissue --json");
    assert!(
        matches!(reissued.code, Some(0 | 4)) && !reissued.err.contains("left out"),
        "{reissued:?}"
    );
    assert!(reissued.json()["lower_bound"].as_u64() >= Some(1508));
    let mut rounds = (0..1000).map(|_| {
        snugpack("work search").exits(0);
        snugpack("merge search --json")
    });
    let merged = rounds.find(|run| run.code != Some(4)).unwrap().exits(0);
    for result in [resumed.json(), merged.json()] {
        assert_eq!(
            (boxes(&result).join(" "), &result["status"]),
            ("54x28 56x27".into(), &"optimal".into())
        );
    }
}

#[test]
fn a_word_that_is_now_known_takes_nothing_from_a_table_that_it_read() {
    for table in [
        "Sheet,2440 mm,1220 mm\nname,width,height\n,3,4\n",
        "Sheet,2440 mm,1220 mm\n3;4\n",
        "width,height,Active,Long,Due day\n3,4,since May,no,Monday\n",
        "Pos,Description,width,height,Breite\n10,lid,3,4,9\n",
    ] {
        assert_eq!(sizes(&solved("pack", table)), "1 3x4", "{table}");
    }
}

#[test]
fn the_command_lines_of_a76d4ed_give_the_same_answers_and_its_results_verify() {
    let copy = copy_of_released();
    let folder = copy.path().join("a76d4ed");
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    let claims = |result: Value| {
        let keys = "group status stop objective lower_bound upper_bound conflict settings input";
        let groups = result["groups"].as_array().cloned().unwrap_or(vec![result]);
        let values = |group: &Value| Vec::from_iter(keys.split(' ').map(|key| group[key].clone()));
        Vec::from_iter(groups.iter().map(values))
    };
    let commands = read("commands");
    for line in commands.lines() {
        let (name, args) = line.split_once(' ').unwrap();
        let then: Value = serde_json::from_str(&read(name)).unwrap();
        let now = run_in(&folder, &format!("{args} --threads 1 --json"), "");
        let now = now.exits((then["status"] == "infeasible").into()).json();
        assert_eq!(claims(now), claims(then), "{line}");
        let table = args.split(' ').nth(1).unwrap();
        run_in(&folder, &format!("verify {table} {name}"), "").exits(0);
    }
    check(&read("tiles.csv"), &read("tiles.certificate"), "").exits(0).prints(&["area is 26"]);
}

#[test]
fn the_checkpoints_and_the_units_of_a76d4ed_go_on() {
    let copy = copy_of_released();
    let snugpack = |args: &str| run_in(&copy.path().join("a76d4ed"), args, "");
    let stock = "--sheet 2440x1220:any:78 --sheet 800x800:1:10";
    let cuts = snugpack(&format!("pack cuts.csv {stock} --checkpoint cuts.checkpoint --json"));
    assert_eq!(cuts.exits(0).json()["objective"], 88);
    let queue = "schedule queue.csv --capacity 10 --resource ram=9";
    let resumed = snugpack(&format!("{queue} --checkpoint queue.checkpoint --json")).exits(0);
    // The unit is worked on in a copy of the folder, so that its stored result is merged too.
    shell(copy.path(), "cp -R a76d4ed/search other; snugpack work other 0").exits(0);
    let reissued = snugpack("merge search --reissue");
    assert!(!reissued.err.contains("left out"), "{reissued:?}");
    let mut rounds = (0..1000).map(|_| {
        snugpack("work search").exits(0);
        snugpack("merge search --json")
    });
    let merged = rounds.find(|run| run.code != Some(4)).unwrap().exits(0);
    for result in [resumed.json(), merged.json()] {
        assert_eq!((&result["status"], &result["objective"]), (&"optimal".into(), &41.into()));
    }
}
