//! Each packing in `records` is valid, and is the one that docs/records.md names.

use crate::harness::{ROOT, boxes, run, verify};
use std::fs::read_to_string;
use std::path::Path;

#[test]
fn the_records_are_valid() {
    let page = read_to_string(Path::new(ROOT).join("docs/records.md")).unwrap();
    let rows: Vec<_> = page.lines().filter(|line| line.starts_with("| [")).collect();
    assert_eq!(rows.len(), Path::new(ROOT).join("records").read_dir().unwrap().count());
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
