//! `allocate`, and MiniMalloc's CSV.

use crate::harness::{example, placed, run, solved, verify};
use serde_json::json;

const RELAY: &str = "a,0,2,4\nb,2,4,4\n";

#[test]
fn finds_the_least_capacity_or_fits_a_given_one() {
    let table = example("buffers.csv");
    let least = solved("allocate", &table);
    assert_eq!((&least["status"], &least["objective"]), (&json!("optimal"), &json!(10240)));
    assert_eq!(solved("allocate --capacity 10240", &table)["status"], "feasible");
    run("allocate - --capacity 10239", &table).exits(1);
}

#[test]
fn upper_is_excluded_and_end_is_included() {
    for (header, capacity) in [
        ("id,lower,upper,size", 4),
        ("buffer,begin,upper,size", 4),
        ("buffer_id,start,end,size", 8),
        ("id,lower,end,size", 8),
        ("tensor,First use,Last use,bytes", 8),
    ] {
        assert_eq!(solved("allocate", &format!("{header}\n{RELAY}"))["objective"], capacity);
    }
    let written = run("allocate - --output -", "id,start,end,size\na,3,3,4\n").exits(0);
    assert_eq!(written.out, "id,lower,upper,size,offset\na,3,4,4,0\n");
}

#[test]
fn a_last_use_that_is_given_as_upper_gets_a_warning() {
    run("allocate - --columns upper=last_used", format!("id,lower,last_used,size\n{RELAY}"))
        .prints(&["optimal: capacity 4"])
        .says(&["warning", "give it the role end"]);
}

#[test]
fn an_offset_of_minus_1_is_none() {
    let result = solved("allocate", "lower,upper,size,offset\n0,2,4,-1\n1,3,2,0\n");
    assert_eq!(placed(&result, "y"), json!([2, 0]));
    run("allocate -", "lower,upper,size,offset\n0,2,4,-2\n").refuses(&["must not be negative"]);
}

#[test]
fn an_empty_buffer_that_minimalloc_may_refuse_gets_a_note() {
    run("allocate -", "lower,upper,size,offset\n0,2,8,\n0,2,0,4\n")
        .prints(&["optimal: capacity 8"])
        .says(&["note", "line 3", "MiniMalloc's validator"]);
}

#[test]
fn writes_what_it_reads() {
    let table = "offset,hint,alignment,size,upper,lower,id\n0,7,1,3,2,0,a\n,-1,4,2,2,1,b\n";
    let written = run("allocate - --output -", table).exits(0).out;
    assert_eq!(
        written,
        "id,lower,upper,size,alignment,hint,offset\na,0,2,3,1,7,0\nb,1,2,2,4,-1,4\n"
    );
    assert_eq!(run("allocate - --output -", &written).exits(0).out, written);
}

#[test]
fn empty_buffers_keep_their_rows() {
    let result = solved("allocate", "id,lower,upper,size\nnil,0,9,0\na,0,2,4\nbrief,1,1,3\n");
    assert_eq!(result["objective"], 4);
    assert_eq!(placed(&result, "id"), json!(["nil", "a", "brief"]));
    assert_eq!(placed(&result, "width"), json!([9, 2, 0]));
    assert_eq!(placed(&result, "y"), json!([0, 0, 0]));
    assert_eq!(solved("allocate", "id,lower,upper,size\nnil,0,9,0\n")["objective"], 0);
}

#[test]
fn refuses_what_would_change_the_answer() {
    for (table, parts) in [
        ("id,lower,upper,size,count\na,0,9,4,2", &["(count)", "not supported"][..]),
        ("id,lower,upper,end,size\na,0,9,8,4", &["\"upper\"", "\"end\""]),
        ("id,lower,upper,size\na,5,2,4", &["buffer \"a\"", "(upper)", "before the start"]),
        ("id,lower,upper,size\na,0,2,-4", &["buffer \"a\"", "(size)", "\"-4\""]),
        ("id,lower,upper,size\na,0,2,1.5", &["(size)", "whole number"]),
        ("a,0,2,4,8", &["no header", "ambiguous"]),
    ] {
        run("allocate -", table).refuses(parts);
    }
}

#[test]
fn a_buffer_that_is_never_live_still_lies_within_the_capacity() {
    for (row, least) in [("brief,1,1,9,", 9), ("brief,1,1,3,4", 7), ("brief,0,2,0,6", 6)] {
        let table = format!("id,lower,upper,size,offset\na,0,2,4,\n{row}\n");
        let mut result = solved("allocate", &table);
        assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(least)));
        solved(&format!("allocate --capacity {least}"), &table);
        run(&format!("allocate - --capacity {}", least - 1), &table).exits(1).prints(&["brief"]);

        result["solutions"][0]["height"] = 4.into();
        (result["objective"], result["lower_bound"]) = (4.into(), 4.into());
        verify(&table, result, "").exits(1).prints(&["\"brief\" ends past the capacity"]);
    }
    run("allocate -", "id,lower,upper,size,offset,alignment\nbrief,1,1,3,2,4\n")
        .refuses(&["(offset)", "multiple of the alignment"]);
}

#[test]
fn bytes_may_be_hexadecimal_or_have_a_multiple() {
    let table = "id,lower,upper,size,alignment,offset\n\
        a,0,2,0x4000,0x100,0X0\nb,1,3,512K,4 KiB,\nc,1,4,1M,1,\n";
    assert_eq!(solved("allocate", table)["objective"], 1024 * (512 + 1024 + 16));
    assert_eq!(solved("allocate --capacity 2M", table)["status"], "feasible");
    run("allocate - --capacity 0x180000", table).exits(1);
    // `1M` is no length in metres, beside which a bare number would get a warning.
    assert_eq!(run("allocate -", "lower,upper,size\n0,2,1M\n0,2,512\n").exits(0).err, "");
    for cell in ["0xG", "1.5K", "3Q", "9000000000G"] {
        let refused = run("allocate -", format!("id,lower,upper,size\na,0,1,{cell}\n")).exits(2);
        assert!(refused.err.contains(cell), "{}", refused.err);
    }
}

#[test]
fn aligned_buffers_are_proved_in_few_nodes() {
    let sizes = (1..=14).map(|i| 1000 + 137 * i);
    let rows: String = sizes.clone().map(|size| format!("b{size},0,1,{size},64\n")).collect();
    let padding = sizes.clone().map(|size: i64| (-size).rem_euclid(64));
    let least = sizes.sum::<i64>() + padding.clone().sum::<i64>() - padding.max().unwrap();
    let table = format!("id,lower,upper,size,alignment\n{rows}");
    let result = solved("allocate --node-limit 1000", &table);
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(least)));
}
