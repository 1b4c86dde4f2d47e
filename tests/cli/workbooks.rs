//! `.xlsx` and `.ods`.

use crate::harness::{run, run_in, sizes, verify};
use std::io::{Cursor, Write};
use zip::write::{SimpleFileOptions, ZipWriter};

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with two sheets, `one` and `two`, from the XML of their rows. Style 1 is a date.
fn xlsx([one, two]: [&str; 2]) -> Vec<u8> {
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link =
        |id, role, to| format!(r#"<Relationship Id="{id}" Type="{kind}/{role}" Target="{to}"/>"#);
    let links = |links: String| format!("<Relationships>{links}</Relationships>");
    let sheet = |rows| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    let sheets = r#"<sheet name="one" r:id="a"/><sheet name="two" r:id="b"/>"#;
    let sheet_links =
        link("a", "worksheet", "worksheets/a.xml") + &link("b", "worksheet", "worksheets/b.xml");
    zipped(&[
        ("_rels/.rels", &links(link("a", "officeDocument", "xl/workbook.xml"))),
        (
            "xl/workbook.xml",
            &format!(r#"<workbook xmlns:r="{kind}"><sheets>{sheets}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", &links(sheet_links)),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>"#,
        ),
        ("xl/worksheets/a.xml", &sheet(one)),
        ("xl/worksheets/b.xml", &sheet(two)),
    ])
}

fn ods([one, two]: [&str; 2]) -> Vec<u8> {
    let sheet = |name, rows| format!(r#"<table:table table:name="{name}">{rows}</table:table>"#);
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        (
            "content.xml",
            &format!("<document>{}{}</document>", sheet("one", one), sheet("two", two)),
        ),
    ])
}

/// The XML of a table whose cells are separated by `|`. A cell that starts with `<` is XML already.
fn rows(table: &str, row: &str, number: fn(&str) -> String, text: fn(&str) -> String) -> String {
    let cell = |cell: &str| match cell.parse::<f64>() {
        _ if cell.starts_with('<') => cell.into(),
        Ok(_) => number(cell),
        Err(_) => text(cell),
    };
    let line =
        |line: &str| format!("<{row}>{}</{row}>", line.split('|').map(cell).collect::<String>());
    table.lines().map(line).collect()
}

fn xlsx_rows(table: &str) -> String {
    let text = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    rows(table, "row", |number| format!("<c><v>{number}</v></c>"), text)
}

fn ods_rows(table: &str) -> String {
    let number = |number: &str| format!(r#"<table:table-cell office:value="{number}"/>"#);
    let text = |text: &str| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    rows(table, "table:table-row", number, text)
}

fn both(sheets: [&str; 2]) -> [Vec<u8>; 2] {
    let [[a, b], [c, d]] = [sheets.map(xlsx_rows), sheets.map(ods_rows)];
    [xlsx([&a, &b]), ods([&c, &d])]
}

#[test]
fn the_first_sheet_with_a_table_is_read() {
    let table = "Order 7\n\n#|Name|Length|Width|Qty\n1|a, b|17 3/4\"|2\"|2\n2|#2|1.5|0.5|1\n";
    for workbook in both(["Kitchen\nSee the next sheet", table]) {
        let result = run("pack - --json", &workbook).exits(0);
        assert_eq!(sizes(&result.json()), "a, b 17.75x2, a, b 17.75x2, #2 1.5x0.5");
        verify(&workbook, &result.out, "").exits(0);

        let folder = tempfile::tempdir().unwrap();
        run_in(folder.path(), "split - search", &workbook).exits(0);
        run_in(folder.path(), "work search", "").exits(0);
        let merged = run_in(folder.path(), "merge search --json", "").json();
        assert_eq!(sizes(&merged), sizes(&result.json()));
    }
    for workbook in both(["w|h\n1|2", "w|h\n3|4"]) {
        run("pack -", workbook)
            .prints(&["area 2"])
            .says(&["warning", "\"one\" is read, and not \"two\""]);
    }
}

#[test]
fn a_number_is_what_the_spreadsheet_shows_in_any_locale() {
    for workbook in both(["w|h\n1.125|0.30000000000000004\n2,5|1,250", ""]) {
        for options in ["", "--decimal comma"] {
            let result = run(&format!("pack - --json {options}"), &workbook).exits(0);
            assert_eq!(sizes(&result.json()), "1 1.125x0.3, 2 2.5x1.25");
        }
    }
}

#[test]
fn a_date_an_error_or_a_bare_formula_is_no_number() {
    for (row, shown) in [
        (r#"<c s="1"><v>45293</v></c>|2"#, "\"2024-01-02\""),
        (r#"<c t="e"><v>#SPILL!</v></c>|2"#, "\"#SPILL!\""),
        ("1|2|<c><f>1+1</f><v/></c>", "no saved value"),
    ] {
        let workbook = xlsx([&xlsx_rows(&format!("w|h|count\n1|1\n{row}")), ""]);
        run("pack -", workbook).refuses(&["sheet \"one\": line 3", shown]);
    }
    let bare = ods_rows("w|h|count\n1|2|<table:table-cell table:formula=\"of:=1+1\"/>");
    run("pack -", ods([&bare, ""])).refuses(&["no saved value"]);
    let untyped =
        ods_rows("w|h|count\n1|2|<table:table-cell><text:p>2</text:p></table:table-cell>");
    run("pack -", ods([&untyped, ""])).refuses(&["no value type"]);
}

#[test]
fn a_damaged_workbook_is_refused() {
    for workbook in both(["w|h\n1|2", ""]) {
        run("pack -", &workbook[..workbook.len() / 2]).refuses(&["damaged workbook"]);
        let mut flipped = workbook.clone();
        flipped[60] ^= 0x55;
        run("pack -", flipped).refuses(&["damaged workbook"]);
    }
    run("pack -", zipped(&[("notes.txt", "1x2")])).refuses(&["neither .xlsx nor .ods"]);
    let shuffled = xlsx([r#"<row><c r="B2"><v>1</v></c><c r="A1"><v>1</v></c></row>"#, ""]);
    run("pack -", shuffled).refuses(&["out of order"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_workbook_that_would_fill_the_memory_is_refused() {
    let large = zipped(&[("content.xml", &" ".repeat((256 << 20) + 1))]);
    // The same archive, whose directory says that the part has 100 bytes.
    let mut lying = large.clone();
    let entry = lying.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    lying[entry + 24..entry + 28].copy_from_slice(&100u32.to_le_bytes());
    let far: String =
        (1..2000).map(|row| format!(r#"<row><c r="XFD{row}"><v>1</v></c></row>"#)).collect();
    let repeated = |rows: u32, columns: u32, text: &str| {
        let row = format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell
            table:number-columns-repeated="{columns}" office:value-type="string">{text}</table:table-cell></table:table-row>"#
        );
        ods([&row, ""])
    };
    for (workbook, cause) in [
        (large, "unzips to more than the limit of 256 MiB"),
        (lying, "damaged"),
        (repeated(1, 1, &"a".repeat(5 << 20)), "a text of over 4 MiB"),
        (xlsx([&far, ""]), "limit of 256 MiB"),
        (zipped(&[("xl/styles.xml", &"<xf/>".repeat(600_000))]), "more tags"),
        (repeated(6000, 16_000, "1"), "limit of 256 MiB"),
        (repeated(1000, 100, r#"<text:s text:c="30000"/>"#), "limit of 256 MiB"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("book"), workbook).unwrap();
        crate::harness::shell(folder.path(), "ulimit -v 200000; snugpack pack book")
            .refuses(&[cause]);
    }
}
