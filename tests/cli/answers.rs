//! An answer is of use as well as right, and says what it rests on.

use crate::harness::{boxes, run, run_in, solved};
use std::fs;

#[test]
fn the_squarest_texture_comes_first() {
    let icons = "width,height,count\n12,20,100\n";
    let all = boxes(&solved("pack --power-of-two", icons));
    assert_eq!(all[..3], ["128x256", "256x128", "64x512"]);
    run("pack - --power-of-two -o -", icons).exits(0).prints(&[",128,256\n"]);
}

#[test]
fn a_pinned_job_with_no_release_gets_a_warning() {
    let args = "schedule - --capacity 1 --minimize wait";
    let jobs = "id,duration,demand,start,release\nnew,2,1,,0\nbooked,5,1,700,\n";
    run(args, jobs).says(&["warning", "\"booked\"", "700", "release"]).prints(&["wait 700"]);
    assert_eq!(run(args, jobs.replace("700,", "700,700")).prints(&["wait 0"]).err, "");
}

#[test]
fn weights_that_are_too_fine_get_a_remedy() {
    let primes = [1009, 1013, 1019, 1021, 1031, 1033, 1039];
    for count in [6, 7] {
        let rows = primes[..count].iter().map(|time| format!("{time},1,1/{time}\n"));
        let table = format!("duration,demand,weight\n{}", String::from_iter(rows));
        run("schedule - --capacity 1 --minimize wait", table + "9000,1,1\n")
            .refuses(&["common denominator", "a few decimal places"]);
    }
}

#[test]
fn many_groups_go_on_from_their_checkpoints() {
    let folder = tempfile::tempdir().unwrap();
    let rows = (1..=30).map(|batch| format!("3,{batch},{batch}\n4,2,{batch}\n"));
    let table = format!("w,h,batch\n{}", String::from_iter(rows));
    let solve = || run_in(folder.path(), "pack - --group-by batch --checkpoint saved", &table);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    solve().exits(0).prints(&["optimal: 30 groups"]);
    let finished = read("saved.30");
    assert!(finished.contains("rect 3 30"), "{finished}");
    fs::write(folder.path().join("saved.7"), "").unwrap();
    solve().exits(0).prints(&["optimal: 30 groups"]);
    assert!(read("saved.7").contains("rect 3 7") && read("saved.30") == finished);
}

#[test]
fn copies_that_nobody_offered_are_not_left_out() {
    let args = "pack - --width 5 --height 5 --select";
    let cartons = "id,width,height,count\ntin,2,2,any\n";
    let report = run(args, cartons).exits(0).prints(&[", 4 fit\n"]).out;
    let picture = run(&format!("{args} --svg -"), cartons).exits(0).out;
    assert!(!report.contains("left out") && !picture.contains("left out"), "{report}{picture}");
    run(args, format!("{cartons}pole,6,1,any\n")).prints(&["left out: \"pole\"\n"]);
    run(args, cartons.replace("any", "6")).prints(&["4 of 6 chosen", "left out: 2 of"]);
}

#[test]
fn a_flaw_that_names_its_sheet_gets_a_warning() {
    let table = "w,h,x,y,blocked,sheet\n9,9,,,,\n1,1,4,4,yes,2\n";
    run("pack - --sheet 10x10", table).exits(1).says(&["warning", "\"sheet\", which may change"]);
}

/// A packing that touched the ceiling would lower it by one step of the fine grid at a time.
#[test]
fn a_strip_with_a_flaw_takes_few_boxes() {
    let table = "width,height,x,y,blocked\n\
        484.483,908.595,,,\n674.33,438.611,,,\n400.473,552.649,,,\n893.097,791.287,,,\n\
        734.9,422.953,,,\n685.944,912.587,,,\n607.73,834.117,,,\n\
        356.25,291.89,475.05,476.66,yes\n";
    let result = solved("pack --rotate --width 2000 --threads 1", table);
    assert!(result["stats"]["boxes_tested"].as_u64().unwrap() < 50, "{result}");
}
