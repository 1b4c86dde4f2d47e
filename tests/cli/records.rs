//! Each packing in `records` is valid, and is the one that docs/records.md names.

use crate::certificates::check;
use crate::harness::{ROOT, boxes, run, run_in, verify};
use std::fs::read_to_string;
use std::path::Path;

#[test]
fn the_records_are_valid() {
    let page = read_to_string(Path::new(ROOT).join("docs/records.md")).unwrap();
    let rows: Vec<_> =
        page.lines().filter(|line| line.starts_with("| [") && !line.contains("/sets/")).collect();
    let files = Path::new(ROOT).join("records").read_dir().unwrap();
    assert_eq!(rows.len(), files.filter(|file| file.as_ref().unwrap().path().is_file()).count());
    for row in rows {
        let instance = row.split(['[', ']']).nth(1).unwrap();
        let path = Path::new(ROOT).join(format!("records/{}.json", instance.replace(' ', "-")));
        let (table, result) =
            (run(&format!("generate {instance}"), ""), read_to_string(path).unwrap());
        verify(&table.out, &result, "").exits(0);
        // The packings and the cover are checked first. Only the searches run out of time.
        let proof = format!("records/certificates/{}.txt", instance.replace(' ', "-"));
        let verdict = check(
            &table.out,
            &read_to_string(Path::new(ROOT).join(proof)).unwrap(),
            "--time-limit 0.5",
        );
        assert!(matches!(verdict.code, Some(0 | 3)), "{verdict:?}");
        let sides = boxes(&serde_json::from_str(&result).unwrap()).join(", ");
        assert!(
            row.contains(&format!("| {} |", sides.replace('"', "").replace('x', " × "))),
            "{row}"
        );
    }
}

#[test]
fn the_open_record_is_valid_and_resumes_with_its_bound() {
    let (open, folder) = (Path::new(ROOT).join("records/open"), tempfile::tempdir().unwrap());
    let table = run("generate squares 33", "").out;
    let result = read_to_string(open.join("squares-33.json")).unwrap();
    verify(&table, &result, "").exits(0);
    std::fs::copy(open.join("squares-33.checkpoint"), folder.path().join("saved")).unwrap();
    let resumed =
        run_in(folder.path(), "pack - --checkpoint saved --node-limit 1 --json", table).json();
    let result: serde_json::Value = serde_json::from_str(&result).unwrap();
    assert!(
        ["objective", "lower_bound"].iter().all(|key| resumed[key] == result[key]),
        "{resumed}"
    );
}

#[test]
#[cfg_attr(not(has_data), ignore = "SNUGPACK_DATA is unset")]
fn the_records_on_published_sets_are_valid() {
    let page = read_to_string(Path::new(ROOT).join("docs/records.md")).unwrap();
    let rows: Vec<_> = page.lines().filter(|line| line.contains("/sets/")).collect();
    assert_eq!(rows.len(), Path::new(ROOT).join("records/sets").read_dir().unwrap().count());
    for row in rows {
        let cells: Vec<_> = row.split(['[', ']', '(', ')', '|', '`']).map(str::trim).collect();
        let cells = Vec::from_iter(cells.into_iter().filter(|cell| !cell.is_empty()));
        let [instance, path, set, .., objective] = cells[..] else { panic!("{row}") };
        let items =
            Path::new(&std::env::var_os("SNUGPACK_DATA").unwrap()).join(set).join("items.csv");
        let items = read_to_string(items).unwrap();
        let lines = items.lines().filter_map(|line| line.split_once(','));
        let own = lines.filter(|line| ["instance", instance].contains(&line.0));
        let table = Vec::from_iter(own.map(|line| line.1)).join("\n");
        let result = read_to_string(Path::new(ROOT).join("docs").join(path)).unwrap();
        verify(table, &result, "").exits(0);
        assert!(result.contains(&format!("\"objective\": {objective},")), "{row}");
    }
}
