//! Further resources, and sizes of 0.

use crate::harness::{example, placed, run, run_in, solved, verify};
use serde_json::json;

const JOBS: &str = "id,duration,demand,Memory (GB)\na,2,1,1.5\nb,3,,1.5\nc,4,1,\n";

#[test]
fn each_resource_binds() {
    for (options, makespan) in [
        ("--capacity 2 --resource memory=3", 4),
        ("--capacity 2 --resource memory=5/2", 5),
        ("--capacity 1 --contiguous --resource 4=3", 6),
        ("--resource demand=1 --resource memory=3", 6),
    ] {
        assert_eq!(solved(&format!("schedule {options}"), JOBS)["objective"], makespan);
    }
    run("schedule - --capacity 2 --resource memory=1", JOBS).exits(1).prints(&["Memory"]);
}

#[test]
fn the_outputs_show_each_resource() {
    let args = "schedule - --resource cores=2 --resource gpus=1 --columns duration=t";
    let table = "id,t,cores,gpus\na,2,2,0\n";
    run(args, table).exits(0).prints(&["makespan 2\n", "duration  cores  gpus\n"]);
    let csv = run(&format!("{args} -o -"), table).out;
    assert_eq!(csv, "id,start,end,duration,cores,gpus\na,0,2,2,2,0\n");
    let svg = run(&format!("{args} --svg -"), table).prints(&[">cores<", ">gpus<", ">a<"]).out;
    assert_eq!(svg.matches("<title>load<").count(), 1);
}

#[test]
fn verify_holds_a_result_to_the_lesser_capacity() {
    let result = solved("schedule --capacity 2 --resource memory=3", JOBS);
    assert_eq!(result["settings"]["resources"], json!([{"column": "memory", "capacity": 3}]));
    verify(JOBS, &result, "--resource Memory=2").exits(1).prints(&["Memory (GB)"]);
}

#[test]
fn a_bad_resource_is_refused_by_name() {
    for (options, parts) in [
        ("--capacity 2 --resource disk=1", &["--resource", "no column \"disk\""][..]),
        ("--capacity 2 --resource memory", &["memory=64"]),
        ("--capacity 2 --resource memory=-1", &["negative"]),
        ("--capacity 2 --resource memory=3 --resource 4=3", &["--resource", "column 4"]),
        ("--resource memory=3", &["column 3", "--capacity"]),
        ("--resource demand=3 --contiguous", &["--contiguous needs --capacity"]),
    ] {
        run(&format!("schedule - {options}"), JOBS).refuses(parts);
    }
    run("schedule - --resource r=1", "duration,r\n1,-1\n").refuses(&["line 2, column 2 (r)"]);
    for (count, code) in [(64, 0), (65, 2)] {
        let each = |form: fn(usize) -> String| (0..count).map(form).collect::<String>();
        let table = format!("duration{}\n1{}\n", each(|i| format!(",r{i}")), ",1".repeat(count));
        run(&format!("schedule -{}", each(|i| format!(" --resource r{i}=1"))), table).exits(code);
    }
}

#[test]
fn a_job_may_have_a_size_of_0() {
    let table =
        "id,duration,demand,after\ncast,2,1,\ncure,5,0,cast\nsign,0,9,cure\ntidy,3,1,cast\n";
    for mode in ["", "--contiguous"] {
        let result = solved(&format!("schedule --capacity 1 {mode}"), table);
        assert_eq!((&result["objective"], &placed(&result, "x")[2]), (&json!(7), &json!(7)));
    }
    run("schedule - --capacity 1 --svg -", table).prints(&["<title>sign: 0 × 9 at 7", ">cure<"]);
    run("pack -", "w,h\n0,1\n").refuses(&["must be positive"]);
}

#[test]
fn checkpoints_and_units_reach_the_same_optimum() {
    let (folder, table) = (tempfile::tempdir().unwrap(), example("berths.csv"));
    let snugpack = |args: String| run_in(folder.path(), &args, &table);
    let options = "--capacity 12 --contiguous --resource cranes=6 --minimize tardiness";
    let best = solved(&format!("schedule {options}"), &table);
    let resume = format!("schedule - {options} --checkpoint saved --json");
    assert_eq!(snugpack(format!("{resume} --node-limit 1")).json()["stop"], "node_limit");
    snugpack(resume.replace("=6", "=7")).refuses(&["another problem"]);
    snugpack(format!("split - units {options} --unit-time 0.0001")).exits(0);
    let mut rounds = (0..1000).map(|_| {
        snugpack("work units".into()).exits(0);
        snugpack("merge units --json".into())
    });
    for result in [snugpack(resume), rounds.find(|run| run.code != Some(4)).unwrap()] {
        verify(&table, &result.out, "").exits(0);
        for key in ["status", "objective", "settings"] {
            assert_eq!(result.json()[key], best[key]);
        }
    }
    snugpack("split - other --as pack --minimize wait".into()).refuses(&["--minimize"]);
}
