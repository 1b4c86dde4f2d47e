//! Buffers with gaps and shared offsets, in pools, and spilled.

use crate::harness::{example, placed, run, run_in, solved, solved_beside, verify};
use serde_json::json;

const GAPS: &str = "id,lower,upper,size,gaps\n";
const SHARING: &str = "id,lower,upper,size,share_with\n";
const THREE: &str = "id,lower,upper,size\nnil,0,4,0\na,0,4,600\nb,0,4,500\nc,0,4,400\n";

#[test]
fn a_gap_frees_all_of_a_buffer_or_a_part() {
    for (gaps, least) in [
        ("", 112),
        ("-", 112),
        ("3-7", 64),
        ("'3–7", 64),
        ("5-6 4-5", 64),
        ("\"1-2, 4-6\"", 64),
        ("\"['1-2', '4-6']\"", 64),
        ("[]", 112),
        ("3-5", 112),
        ("3-7@0:16", 64),
        ("3-7@0:0x20", 80),
        ("3-7@24:40", 88),
    ] {
        let result = solved("allocate", &format!("{GAPS}a,0,10,64,{gaps}\nb,4,6,48,\n"));
        assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(least)));
    }
}

#[test]
fn under_the_heading_end_a_gap_includes_its_upper_limit() {
    let written = run("allocate - -o -", "id,start,end,size,gaps\na,0,9,8,7-9@0:2 4-4\nb,4,4,8,\n");
    assert_eq!(
        written.exits(0).out,
        "id,lower,upper,size,gaps,offset\na,0,10,8,7-10@0:2 4-5,0\nb,4,5,8,,0\n"
    );
}

#[test]
fn a_faulty_gap_is_named_with_its_line() {
    for (gaps, part) in [
        ("1-4", "\"1-4\" reaches outside the lifetime, 2-9"),
        ("3-4 8-10", "\"8-10\" reaches outside"),
        ("5-3", "does not end after it starts"),
        ("3-6 5-7", "overlaps another"),
        ("3-6@2:9", "keeps the bytes 2:9"),
        ("3-6@2", "is not a gap such as"),
        ("7-Mar", "made a date"),
        ("2027-03-07", "made a date"),
        ("3/7/2027", "made a date"),
        ("46453", "made a date"),
        ("3.5-7", "3-7@0:16\n"),
    ] {
        run("allocate -", format!("{GAPS}b,0,1,1,\na,2,9,8,{gaps}\n")).refuses(&[
            "line 3",
            "(gaps)",
            "buffer \"a\"",
            part,
        ]);
    }
    run("allocate -", format!("{GAPS}nil,2,9,0,5-3\n")).refuses(&["line 2", "does not end after"]);
    run("allocate -", "lower,upper,size,offset,gaps,blocked\n0,9,4,,,\n0,9,4,0,2-3,yes\n")
        .refuses(&["line 3", "not for a blocked row"]);
}

#[test]
fn buffers_that_share_an_offset_may_overlap() {
    let table = format!("{SHARING}c,2,4,6,b\nx,0,4,3,-1\nb,1,3,8,a\na,0,2,8,a\n");
    let mut result = solved("allocate", &table);
    let offsets = placed(&result, "y");
    assert!(result["objective"] == 11 && offsets[0] == offsets[2] && offsets[2] == offsets[3]);
    run("allocate - -o -", &table).prints(&["size,share_with,offset\nc,2,4,6,b,", "x,0,4,3,,"]);
    result["solutions"][0]["placements"][0]["y"] = (offsets[0].as_i64().unwrap() + 1).into();
    verify(&table, result, "").exits(1).prints(&["\"c\" does not share the offset"]);
    // A data frame writes the whole numbers of a column with empty cells so.
    assert_eq!(solved("allocate", &format!("{SHARING}7,0,2,4,\n8,0,2,4,7.0\n"))["objective"], 4);
}

#[test]
fn share_with_must_name_one_buffer() {
    run("allocate -", format!("{SHARING}a,0,2,4,\nb,0,2,4,z\n")).refuses(&[
        "line 3",
        "buffer \"b\"",
        "\"z\" names no buffer",
    ]);
    run("allocate -", format!("{SHARING}conv 1,0,2,4,\nb,0,2,4,conv 2\n"))
        .refuses(&["in \"conv 2\", \"conv\" names no buffer"]);
    run("allocate -", format!("{SHARING}a,0,2,4,\na,0,2,4,\nb,0,2,4,a\n"))
        .refuses(&["line 4", "several buffers"]);
    let grouped = "chip,id,lower,upper,size,share_with\n1,a,0,2,4,\n2,a,0,2,5,b\n2,b,0,2,6,\n";
    let result = solved("allocate --group-by chip", grouped);
    assert_eq!(result["groups"][1]["objective"], 6);
    run("allocate - --group-by chip", format!("{grouped}1,c,0,2,4,b\n"))
        .refuses(&["of this group"]);
    run("allocate -", "id,lower,upper,size,share_with,enabled\na,0,2,4,,no\nb,0,2,4,a,yes\n")
        .refuses(&["line 3", "\"a\" names a row that is blocked or not enabled"]);
}

#[test]
fn the_csv_states_the_same_problem_again() {
    let rows = "x y,0,2,3,\n-x,0,2,3,\na,0,2,4,\nb,0,2,4,\"x y, a\"\nc,0,2,4,a -x\n";
    let priced = "id,lower,upper,size,skip_cost\na,0,2,6,never\nb,0,2,4,99.5\nc,0,2,1,\n";
    for (options, table, parts) in [
        ("", format!("{SHARING}{rows}"), ["\nb,0,2,4,\"x y, a\",0\n", "\nc,0,2,4,a '-x,0\n"]),
        (
            "--capacity 8 --spill",
            priced.into(),
            ["\na,0,2,6,never,", "\nb,0,2,4,99.5,,yes\nc,0,2,1,,"],
        ),
    ] {
        let write = |table: &str| run(&format!("allocate - -o - {options}"), table).exits(0);
        let written = write(&table).prints(&parts).out;
        assert_eq!(write(&written).out, written);
    }
}

#[test]
fn a_size_is_read_exactly_or_refused() {
    let table = "lower,upper,size\n0,1,512 B\n0,1,2 KB\n0,1,0x10\n";
    assert_eq!(solved("allocate", table)["objective"], 2576);
    let advice = "such as 1536K";
    for size in ["1.5K", "1.5M", "2.0M", "1 024M", "0xZ"] {
        run("allocate -", format!("id,lower,upper,size\na,0,1,{size}\n"))
            .refuses(&["buffer \"a\"", advice]);
    }
    run("allocate - --capacity 1.5M", table).refuses(&[advice]);
    run("allocate - --pool fast=1.5M", table).refuses(&[advice]);

    let in_kilobytes = "lower,upper,size (KB)\n0,1,4\n0,1,0x10\n";
    run("allocate - --capacity 1K", in_kilobytes).exits(0).says(&["in the unit of \"size (KB)\""]);
    run("allocate -", format!("{in_kilobytes}0,1,1M\n")).refuses(&["line 4", "mixed units"]);
}

#[test]
fn a_buffer_that_takes_no_memory_shares_an_offset_too() {
    let table = "id,lower,upper,size,share_with,offset\n\
        low,0,4,5,,0\na,0,4,2,view,\nview,0,4,0,,\nbrief,4,4,9,a,\nnil,0,1,0,void,\nvoid,0,1,0,,\n";
    let result = solved("allocate", table);
    assert_eq!(result["objective"], 14);
    assert_eq!(placed(&result, "y"), json!([0, 5, 5, 5, 0, 0]));
    assert_eq!(placed(&result, "height"), json!([5, 2, 0, 9, 0, 0]));
    let written = run("allocate - -o -", table).exits(0).out;
    assert_eq!(run("allocate - -o -", &written).exits(0).out, written);

    // Buffers of size 0 connect others, and agree on a pool among themselves.
    let chains = "id,lower,upper,size,share_with,pool\n\
        v,0,4,0,w a,\nw,0,4,0,,slow\na,0,4,6,,\nb,0,4,5,w,\nnil,0,1,0,void,\nvoid,0,1,0,,slow\nc,0,4,2,,\n";
    let result = solved("allocate --pool fast=9 --pool slow=any", chains);
    assert_eq!(result["objective"], 6);
    assert_eq!(
        placed(&result, "pool"),
        json!(["slow", "slow", "slow", "slow", "slow", "slow", "fast"])
    );
    let result = solved("allocate --pool fast=9 --pool slow=5 --spill", chains);
    assert_eq!(
        (&result["objective"], placed(&result, "id")),
        (&json!(11), json!(["nil", "void", "c"]))
    );
}

#[test]
fn the_peak_of_a_pool_that_is_any_is_minimised() {
    let result = solved("allocate --pool fast=1K --pool slow=any", THREE);
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(500)));
    assert_eq!(placed(&result, "pool"), json!(["fast", "fast", "slow", "fast"]));
    assert_eq!(solved("allocate --pool fast=0x800 --pool slow=any", THREE)["objective"], 0);
    let fit = solved("allocate --pool fast=1K --pool slow=500", THREE);
    assert_eq!((&fit["status"], &fit["objective"]), (&json!("feasible"), &json!(null)));
    for result in [&result, &fit] {
        verify(THREE, result, "--pool fast=2K --pool slow=4K").exits(0);
        verify(THREE, result, "--pool fast=1000 --pool slow=500").exits(0);
        verify(THREE, result, "--pool fast=999 --pool slow=500").exits(1).prints(&["its pool"]);
        verify(THREE, result, "--pool fast=1K --pool slow=499").exits(1);
    }
    run("allocate - --pool fast=1K --pool slow=499", THREE).exits(1);
    run("allocate - --pool fast=1K --pool slow=any --cutoff 1K", THREE)
        .prints(&["peak 1000 of 1024 in \"fast\", peak 500 in \"slow\"", "optimal: peak 500"]);

    let named = "id,lower,upper,size,pool\na,0,4,6,slow\nb,0,4,5,\nbrief,1,1,7,\n";
    run("allocate - --pool fast=5 --pool slow=any -o -", named)
        .prints(&["size,pool,offset\na,0,4,6,slow,", "b,0,4,5,fast,0\nbrief,1,1,7,slow,0\n"]);
    run("allocate -", named).prints(&["capacity 11"]).says(&["warning", "--pool"]);
    run("allocate - --pool fast=9 --pool slow=5", named).exits(1).says(&[
        "line 2",
        "buffer \"a\"",
        "no pool that it may use holds 6",
    ]);
    run("allocate - --pool fast=9", named).refuses(&["line 2", "unknown pool \"slow\""]);
}

#[test]
fn the_cheapest_buffers_are_spilled() {
    let mut result = solved("allocate --capacity 1K --spill", THREE);
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(500)));
    assert_eq!(result["solutions"][0]["left_out"], json!([{"id": "b", "count": 1}]));
    run("allocate - --capacity 1K --spill -o -", THREE)
        .prints(&["offset,left_out\nnil,0,4,0,0,no\n", "\nb,0,4,500,,yes\nc,"]);
    assert_eq!(solved("allocate --pool a=500 --pool b=450 --spill", THREE)["objective"], 600);

    // Another program's result has no settings and no indices.
    result.as_object_mut().unwrap().remove("settings");
    for at in result["solutions"][0]["placements"].as_array_mut().unwrap() {
        at.as_object_mut().unwrap().remove("index");
    }
    verify(THREE, &result, "--capacity 1K --spill").exits(0);
    verify(THREE, &result, "--capacity 1K").exits(1);
    result["solutions"][0]["placements"].as_array_mut().unwrap().remove(0);
    verify(THREE, &result, "--capacity 1K --spill").exits(1).prints(&["\"nil\""]);

    let priced =
        "id,lower,upper,size,skip_cost\na,0,4,6,2.5\nb,0,4,5,1K\nc,0,4,1,never\nd,0,4,1,\n";
    assert_eq!(solved("allocate --capacity 6 --spill", priced)["objective"], 3.5);
    run("allocate -", priced).prints(&["capacity 13"]).says(&["warning", "--spill"]);
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    for (options, part) in [
        ("--spill", "--capacity"),
        ("--capacity 9 --pool a=9", "cannot be used with"),
        ("--pool a=any --pool b=any", "only one --pool may be any"),
        ("--pool a=9 --pool b=any --spill", "--spill cannot go with"),
        ("--pool a=1.5", "not a whole number"),
        ("--pool a=1 --pool a=2", "twice"),
    ] {
        run(&format!("allocate - {options}"), THREE).refuses(&[part]);
    }
    for pool in ["any", "400m"] {
        run(&format!("schedule - --pool quay={pool}"), "duration,demand\n1,1\n")
            .refuses(&["only `allocate` takes"]);
    }
}

#[test]
fn a_block_lies_in_the_pools_that_it_names() {
    let table =
        "id,lower,upper,size,offset,pool,blocked\na,0,4,1K,,,\nrom,0,4,0x200,0x0,fast,yes\n";
    assert_eq!(solved("allocate --pool fast=1K --pool slow=any", table)["objective"], 1024);
    assert_eq!(solved("allocate --pool fast=2K --pool slow=any", table)["objective"], 0);
}

#[test]
fn a_result_serves_as_a_hint_but_the_search_is_not_split() {
    let (table, folder) = (example("layers.csv"), tempfile::tempdir().unwrap());
    for options in ["--pool fast=96K --pool slow=any", "--capacity 96K --spill"] {
        let first = solved(&format!("allocate {options}"), &table);
        let hinted = format!("allocate {options} --hint last.json");
        let again = solved_beside(&[("last.json", &first.to_string())], &hinted, &table);
        assert_eq!(again["solutions"], first["solutions"]);
        run_in(folder.path(), &format!("split - search {options}"), THREE).refuses(&["work units"]);
    }
}

#[test]
fn the_picture_shows_gaps_shared_offsets_pools_and_spills() {
    let table = example("layers.csv");
    let svg = run("allocate - --pool fast=96K --pool slow=any --svg -", &table).exits(0).prints(&[
        "weights: a gap from 3 to 7<",
        "cache: a gap from 2 to 8, but for the bytes 0:16384<",
        "at the offset of conv<",
        ">fast<",
        ">slow<",
    ]);
    // A whole gap leaves two parts, and a partial one three.
    let parts = |id: &str| svg.out.matches(&format!("<title>{id}: 10 ×")).count();
    assert_eq!([parts("weights"), parts("cache")], [2, 3]);
    run("allocate - --capacity 1K --spill --svg -", THREE).prints(&["1 spilled", "left out: b"]);
}

#[test]
fn a_stopped_search_goes_on_and_a_conflict_is_named() {
    let (table, folder) = (example("layers.csv"), tempfile::tempdir().unwrap());
    let options = "allocate - --pool fast=96K --pool slow=any --checkpoint saved --json";
    run_in(folder.path(), &format!("{options} --node-limit 0"), &table);
    assert!(folder.path().join("saved").exists());
    assert_eq!(run_in(folder.path(), options, &table).exits(0).json()["objective"], 73728);
    run_in(folder.path(), options, table.replace("3-7", "3-6")).refuses(&["saved"]);
    run("allocate - --capacity 64 --explain", format!("{GAPS}x,0,1,1,\na,1,9,64,3-5\nb,4,6,8,\n"))
        .exits(1)
        .prints(&["conflict (minimal): \"a\", \"b\""]);
}
