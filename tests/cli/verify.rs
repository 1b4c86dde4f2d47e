//! `verify` accepts true results, with or without their settings, and rejects false ones.

use crate::harness::{run, solved, verify};
use serde_json::{Value, json};

const PARTS: &str = "id,width,height\na,4,4\nb,1,3\n";

/// A packing of `PARTS`, with only the keys that every result has.
fn plain() -> Value {
    json!({
        "status": "optimal", "stop": "complete", "objective": 20, "lower_bound": 20,
        "solutions": [{"width": 5, "height": 4, "placements": [
            {"id": "a", "x": 0, "y": 0, "width": 4, "height": 4, "rotated": false},
            {"id": "b", "x": 4, "y": "1/3", "width": 1, "height": 3, "rotated": false}]}],
        "stats": {"seconds": 0.01, "nodes": 12, "boxes_tested": 1}
    })
}

fn with(mut result: Value, pointer: &str, value: Value) -> Value {
    *result.pointer_mut(pointer).unwrap() = value;
    result
}

fn without_settings(mut result: Value) -> Value {
    result.as_object_mut().unwrap().remove("settings").unwrap();
    result
}

#[test]
fn rejects_each_kind_of_tampering() {
    verify(PARTS, plain(), "").exits(0).prints(&["valid: 1 packing of 2 rectangles"]);
    let b = |key: &str| format!("/solutions/0/placements/1/{key}");
    for (pointer, value, cause) in [
        (b("x"), json!(3.999), "overlaps"),
        (b("y"), json!(2), "outside"),
        (b("y"), json!(-1), "outside"),
        (b("y"), json!(null), "no y"),
        (b("height"), json!(2), "placed as 1x2"),
        (b("rotated"), json!(true), "may not rotate"),
        (b("id"), json!("c"), "\"c\" stands where"),
        (b("x"), json!(1e30), "63 bits"),
        ("/solutions/0/width".into(), json!(4), "outside"),
        ("/solutions/0/placements".into(), json!([]), "0 placements"),
        ("/solutions".into(), json!([]), "0 packings"),
        ("/status".into(), json!("infeasible"), "1 packing"),
        ("/objective".into(), json!(19), "the objective is 19"),
        ("/objective".into(), json!(null), "no objective"),
        ("/lower_bound".into(), json!(21), "above the objective"),
        ("/lower_bound".into(), json!(19), "is below"),
    ] {
        verify(PARTS, with(plain(), &pointer, value), "").exits(1).prints(&["invalid", cause]);
    }
}

#[test]
fn checks_every_packing_in_the_list() {
    let mut result = plain();
    let second = with(plain(), "/solutions/0/placements/1/x", json!(0))["solutions"][0].take();
    result["solutions"].as_array_mut().unwrap().push(second);
    verify(PARTS, result, "").exits(1).prints(&["packing 2"]);
}

#[test]
fn options_state_and_tighten_the_settings() {
    let turned = solved("pack --rotate --width 4 --gap 1", PARTS);
    for options in ["--no-rotate", "--gap 2", "--width 5", "--max-height 5", "--max-aspect 1.4"] {
        verify(PARTS, &turned, options).exits(1);
    }
    let crowded = with(turned.clone(), "/solutions/0/placements/0/y", json!(1));
    verify(PARTS, crowded, "--gap 0").exits(1);
    verify(PARTS, without_settings(turned.clone()), "").exits(1).prints(&["may not rotate"]);
    verify(PARTS, without_settings(turned), "--rotate --width 4 --gap 1").exits(0);
}

#[test]
fn the_header_tells_the_command() {
    let jobs = "id,duration,demand,after\na,2,2,\nb,3,2,\nc,1,1,b\n";
    let schedule = without_settings(solved("schedule --capacity 3", jobs));
    verify(jobs, &schedule, "--capacity 3 --horizon 5").exits(0).prints(&["3 jobs, cumulative"]);
    for options in ["--capacity 2", "--horizon 4", "--contiguous"] {
        verify(jobs, &schedule, options).exits(1);
    }
    let early = with(schedule, "/solutions/0/placements/2/x", json!(0));
    verify(jobs, early, "").exits(1).prints(&["starts before"]);

    let buffers = "id,lower,upper,size\na,0,2,4\nb,1,3,4\nnil,1,2,0\n";
    let allocation = without_settings(solved("allocate", buffers));
    verify(buffers, &allocation, "").exits(0).prints(&["3 buffers"]);
    for pointer in ["/solutions/0/placements/1/x", "/solutions/0/placements/2/x"] {
        verify(buffers, with(allocation.clone(), pointer, json!(0)), "").exits(1);
    }
}

#[test]
fn notes_the_options_that_do_not_apply() {
    let (jobs, buffers) = ("duration,demand\n2,2\n", "id,lower,upper,size\na,0,2,4\n");
    let saw = "--first-cut=vertical --exact --min-offcut=1x1 --patterns";
    let all = format!("--rotate --no-rotate --select --contiguous --hint=result.json {saw}");
    for (command, table, used) in [
        ("allocate", buffers, String::new()),
        ("schedule --capacity 3 --minimize wait", jobs, "--select --contiguous --hint".into()),
        ("pack", PARTS, "--rotate --no-rotate --select".into()),
        (
            "pack --sheet 9x9 --stages 2 --patterns",
            PARTS,
            format!("--rotate --no-rotate --select {saw}"),
        ),
    ] {
        let result = solved(command, table);
        for option in all.split(' ') {
            let (name, run) = (option.split('=').next().unwrap(), verify(table, &result, option));
            let is_noted = run.err.contains(&format!("note: {name} does not apply to this result"));
            assert_eq!(is_noted, !used.contains(name), "{command}, {option}: {run:#?}");
            if command == "allocate" {
                run.exits(0).prints(&["valid: 1 packing of 1 buffer. "]);
            }
        }
    }
}

#[test]
fn a_result_remembers_how_its_input_was_read() {
    let table = b"id;w;h\n\xe4\xed\xee;1,250;2";
    let result = run("pack - --json --decimal comma --encoding cp1251", table).exits(0).out;
    verify(table, &result, "").exits(0);
    verify(table, &result, "--decimal point").exits(1);
}

#[test]
fn says_when_there_is_nothing_to_check() {
    let infeasible = run("pack - --width 3 --json", PARTS).exits(1).out;
    verify(PARTS, infeasible, "").exits(0).prints(&["no packing to check"]);
}

#[test]
fn a_file_that_is_no_result_is_bad_input() {
    for text in ["", "{}", "[1]", "{\"solutions\": [{\"width\": \"wide\"}]}"] {
        verify(PARTS, text, "").refuses(&["result.json: not a JSON result"]);
    }
}
