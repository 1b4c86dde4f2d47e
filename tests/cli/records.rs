//! Each packing in `records` is valid, and is the one that docs/records.md names.

use crate::harness::{ROOT, boxes, run, verify};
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
        verify(table.out, &result, "").exits(0);
        let sides = boxes(&serde_json::from_str(&result).unwrap()).join(", ");
        assert!(
            row.contains(&format!("| {} |", sides.replace('"', "").replace('x', " × "))),
            "{row}"
        );
    }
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
