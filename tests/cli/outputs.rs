//! The CSV and the SVG, and ids that stay text in every output.

use crate::harness::{placed, run, run_in, solved};
use std::fs;

const PINNED: &str = "id,width,height,x,y\ndoor,4,2.5,0,0\nshelf,1/3,2,4,0\n";

/// The value of each `name` attribute in `svg` among the lines that hold `marker`.
fn attributes<'a>(svg: &'a str, marker: &str, name: &str) -> Vec<&'a str> {
    let lines = svg.lines().filter(|line| line.starts_with("<rect") && line.contains(marker));
    let value = |line: &'a str| line.split(&format!(" {name}=\"")).nth(1)?.split('"').next();
    lines.filter_map(value).collect()
}

fn total(values: Vec<&str>) -> f64 {
    values.iter().map(|value| value.parse::<f64>().unwrap()).sum()
}

#[test]
fn writes_both_files_beside_the_report() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    run_in(folder.path(), "pack - -o out.csv --svg out.svg", PINNED).exits(0).prints(&["optimal"]);
    assert_eq!(
        read("out.csv"),
        "id,x,y,width,height,rotated,box_width,box_height\n\
         door,0,0,4,2.5,no,13/3,2.5\nshelf,4,0,1/3,2,no,13/3,2.5\n"
    );
    let svg = read("out.svg");
    for part in ["box 13/3 × 2.5, fill 98.46%", "optimal: area 65/6", ">door</text>"] {
        assert!(svg.contains(part), "{part} in {svg}");
    }
    let colours = attributes(&svg, "<title>", "fill");
    assert!(colours.len() == 2 && colours[0] != colours[1]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_label_is_left_out_where_it_cannot_fit() {
    let svg = run("pack - --svg -", "id,w,h\nbig,1000,1000\nspeck,1,1\n").exits(0).out;
    assert!(svg.contains(">big</text>") && svg.contains("<title>speck:"));
    assert!(!svg.contains(">speck</text>"));
}

#[test]
fn a_long_box_is_folded_and_loses_no_area() {
    for (side, parts) in [("--height", "rows"), ("--width", "columns")] {
        let run = run(&format!("pack - {side} 1 --svg -"), "w,h,count\n1,1,50\n");
        let svg = run.exits(0).prints(&[&format!("folded into 7 {parts}")]).out;
        let area = |marker| {
            let sides = attributes(&svg, marker, "width")
                .into_iter()
                .zip(attributes(&svg, marker, "height"));
            sides.map(|(width, height)| total(vec![width]) * total(vec![height])).sum::<f64>()
        };
        // Each of the six creases cuts one square in two.
        assert_eq!(attributes(&svg, "<title>", "fill").len(), 56);
        assert!((area("<title>") / area("#eceff1") - 1.0).abs() < 0.001);
    }
}

#[test]
fn a_gantt_chart_has_a_time_axis_and_slices_a_job_only_where_it_must() {
    // `mid` outlasts its neighbours, so `wide` gets the two ranges on either side of it.
    let jobs = "id,duration,demand,start\nlow,20,1,0\nmid,30,1,10\nwide,20,2,20\n";
    let svg = run("schedule - --capacity 3 --svg -", jobs).exits(0).out;
    for part in ["makespan 40", ">time</text>", ">0</text>", ">25</text>", ">40</text>"] {
        assert!(svg.contains(part), "{part} in {svg}");
    }
    let heights = |id: &str| attributes(&svg, &format!("<title>{id}:"), "height");
    assert_eq!((heights("low").len(), heights("wide").len()), (1, 2));
    assert_eq!(total(heights("wide")), 2.0 * total(heights("low")));
}

#[test]
fn an_id_stays_text() {
    let id = "=A1<b>&\"\\\u{1b}[2J\u{9b}\u{202e}";
    let table = format!("id,w,h\n\"{}\",9,2\n", id.replace('"', "\"\""));
    assert_eq!(placed(&solved("pack", &table), "id")[0], id);
    let is_clean = |text: &str| !text.contains(['\u{1b}', '\u{9b}', '\u{202e}']);
    for (options, form) in [
        ("", r#"=A1<b>&"\\u{1b}[2J"#),
        ("--json", r#"=A1<b>&\"\\\u001b[2J\u009b\u202e"#),
        ("--svg -", "=A1&lt;b&gt;&amp;"),
        ("--output -", "\"'=A1<b>"),
        ("--width 1", "=A1"),
    ] {
        let run = run(&format!("pack - {options}"), &table).prints(&[form]);
        assert!(is_clean(&run.out) && is_clean(&run.err), "{run:?}");
    }
    assert!(is_clean(&run("pack -", table.replace(",9,", ",\u{1b},")).exits(2).err));
}

#[test]
fn an_earlier_file_survives_a_run_with_no_packing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.csv");
    fs::write(&path, PINNED).unwrap();
    let run = |args| run_in(folder.path(), args, PINNED);
    run("pack - --width 1 -o kept.csv").exits(1).says(&["no CSV or SVG"]);
    run("pack kept.csv --svg ./kept.csv").refuses(&["it is the input file"]);
    run("pack - --svg kept.csv -o ./kept.csv").refuses(&["the same file"]);
    run("pack - --svg missing/out.svg").refuses(&["cannot write missing/out.svg"]);
    assert_eq!(fs::read_to_string(path).unwrap(), PINNED);
}

#[test]
fn raw_ids_are_written_as_they_were_read() {
    let table = "id,w,h\n=A1,1,1\n-x,1,1\n\"a\tb\",1,1\n";
    run("pack - -o - --raw-ids", table).exits(0).prints(&["\n=A1,", "\n-x,", "\na\tb,"]);
    run("pack - -o -", table).exits(0).prints(&["\n'=A1,", "\n'-x,", "\na\\tb,"]);
    run("pack - --raw-ids", table).refuses(&["--output"]);
}

#[test]
fn no_part_of_an_id_can_start_a_formula() {
    let table = "id,w,h,lot\nx;=1+1; @y,1,1,a;+2\n＝2+2,1,1,b\nx;y,1,1,b\n-3,1,1,b\n";
    let cells = ["\na;'+2,x;'=1+1;' @y,", "\nb,'＝2+2,", "\nb,x;y,", "\nb,-3,"];
    run("pack - --group-by lot -o -", table).exits(0).prints(&cells);
}
