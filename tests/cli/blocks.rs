//! Rows that say `blocked`.

use crate::harness::{boxes, placed, run, solved, verify};
use serde_json::json;

const HEADER: &str = "id,duration,demand,start,blocked,offset,after,deadline\n";

#[test]
fn a_block_takes_capacity_and_is_no_job() {
    for (blocks, makespan) in [
        ("off,5,3,70,yes", 4),
        ("off,5,1,2,yes", 4),
        ("off,5,2,2,yes", 10),
        ("off,5,1,2,yes\nalso,3,1,3,yes", 9),
    ] {
        let table = format!("{HEADER}{blocks}\nmix,1,2,,no\nbake,3,2,,,,mix\n");
        let result = solved("schedule --capacity 3", &table);
        assert_eq!(result["objective"], makespan, "{blocks}");
        assert_eq!(placed(&result, "id"), json!(["mix", "bake"]));
    }
}

#[test]
fn a_block_may_repeat_the_defaults_of_its_columns() {
    let table = "duration,demand,release,weight,start,blocked\n1,1,0.0,1,,no\n2,1,0.0,1,0,yes\n";
    let args = "schedule - --capacity 1 --minimize wait";
    run(args, table).exits(0).prints(&["optimal: wait 2"]).says(&["counts for nothing"]);
    run(args, table.replace("2,1,0.0", "2,1,0.5")).refuses(&["line 3", "(release)"]);
}

#[test]
fn a_flaw_in_a_sheet_is_kept_clear() {
    let table = "id,w,h,x,y,blocked\nknot,1,1,1,1,yes\nlid,3,3,,,\n";
    let result = solved("pack --height 3 --rotate", table);
    assert_eq!((boxes(&result), placed(&result, "x")), (vec!["5x3".into()], json!([2])));
    verify(table.replace("1,1,yes", "2,1,yes"), &result, "").exits(1).prints(&["\"knot\""]);
    run("pack - --height 3 --svg -", table).prints(&["<title>knot: 1 × 1 blocked at 1, 1"]);
}

#[test]
fn reserved_memory_is_not_given_out() {
    let table = "id,lower,upper,size,offset,blocked\nboot,0,99,4,1,yes\na,0,2,3,,\n";
    let result = solved("allocate", table);
    assert_eq!((&result["objective"], placed(&result, "y")), (&json!(8), json!([5])));
    // A buffer that is never live clashes with no block.
    assert_eq!(solved("allocate", &format!("{table}idle,1,1,9,,\n"))["objective"], 9);
}

#[test]
fn a_block_belongs_to_its_group() {
    let table = "room,duration,demand,start,blocked\nA,2,1,,\nA,3,1,0,yes\nB,2,1,,\n";
    let result = solved("schedule --capacity 1 --group-by room", table);
    assert_eq!([&result["groups"][0]["objective"], &result["groups"][1]["objective"]], [5, 2]);
    run("schedule - --capacity 1 --group-by room", table.replace("A,3", "C,3"))
        .refuses(&["group \"C\" has no jobs"]);
}

#[test]
fn a_faulty_block_is_refused_by_name() {
    for (rows, options, parts) in [
        ("off,1,1,,yes", "", &["line 3", "needs its start"][..]),
        ("off,1,1,0,yes", "--contiguous", &["line 3", "needs its offset"]),
        ("off,1,1,0,yes,0", "", &["(offset)", "--contiguous"]),
        ("off,1,1,0,yse", "", &["(blocked)", "\"yse\""]),
        ("off,1,1,0,yes,,a", "", &["(after)", "blocked row"]),
        ("off,1,1,0,yes,,,5", "", &["(deadline)", "blocked row"]),
        ("off,1,1,0,yes\nb,1,1,,,,off", "", &["line 4", "\"off\" is a blocked row"]),
    ] {
        let table = format!("{HEADER}a,1,1\n{rows}\n");
        run(&format!("schedule - --capacity 1 {options}"), table).refuses(parts);
    }
    run("schedule - --capacity 1", format!("{HEADER}off,1,1,0,yes\n")).refuses(&["no jobs"]);
}
