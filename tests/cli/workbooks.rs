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

/// A workbook with two sheets, `one` and `two`, from the XML of their rows.
fn xlsx(sheets: [&str; 2]) -> Vec<u8> {
    edited_xlsx(sheets, "", "")
}

/// Style 1 is a date, and styles 2 to 4 show mm, cm and inches.
const STYLES: &str = r##"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0&quot; mm&quot;"/>
    <numFmt numFmtId="165" formatCode="[Blue]General\ \c\m;0"/>
    <numFmt numFmtId="166" formatCode="# ?/?\&quot;"/></numFmts><cellXfs><xf/><xf numFmtId="14"/>
    <xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>"##;

/// The same, with `new` in place of `old` in every part.
fn edited_xlsx([one, two]: [&str; 2], old: &str, new: &str) -> Vec<u8> {
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link =
        |id, role, to| format!(r#"<Relationship Id="{id}" Type="{kind}/{role}" Target="{to}"/>"#);
    let links = |links: String| format!("<Relationships>{links}</Relationships>");
    let sheet = |rows| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    let sheets = r#"<sheet name="one" r:id="a"/><sheet name="two" r:id="b"/>"#;
    let sheet_links =
        link("a", "worksheet", "worksheets/a.xml") + &link("b", "worksheet", "worksheets/b.xml");
    let parts = [
        ("_rels/.rels", links(link("a", "officeDocument", "xl/workbook.xml"))),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{kind}"><sheets>{sheets}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", links(sheet_links)),
        ("xl/styles.xml", STYLES.into()),
        ("xl/worksheets/a.xml", sheet(one)),
        ("xl/worksheets/b.xml", sheet(two)),
    ];
    let parts = parts.map(|(name, text)| (name, text.replace(old, new)));
    zipped(&parts.each_ref().map(|(name, text)| (*name, text.as_str())))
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
fn a_formula_that_was_not_calculated_is_refused_where_it_is_read() {
    let with = |cell: &str, calculation: &str| {
        let rows = xlsx_rows(&format!("w|h|lot\n1|2|{cell}\n3|4|1"));
        edited_xlsx([&rows, ""], "</sheets>", &format!("</sheets><calcPr {calculation}/>"))
    };
    let (zero, stale) = ("<c><f>1+1</f><v>0</v></c>", r#"fullCalcOnLoad="1""#);
    for workbook in [
        with(zero, stale),
        with(r#"<c t="str"><f>A9</f><v/></c>"#, stale),
        with("<c><f>A9</f></c>", ""),
    ] {
        for option in ["--columns count=lot", "--columns id=lot", "--group-by lot"] {
            run(&format!("pack - {option}"), &workbook).refuses(&["line 2", "recalculate"]);
        }
        assert!(!run("pack -", &workbook).exits(0).err.contains("warning"));
    }
    let counted = |workbook| run("pack - --columns count=lot --json", workbook).exits(0);
    assert_eq!(sizes(&counted(with(zero, "")).json()), "2 3x4");
    for calculation in [stale, r#"calcMode="manual" calcOnSave="0""#] {
        counted(with("<c><f>1+1</f><v>2</v></c>", calculation)).says(&["warning", "out of date"]);
    }
}

#[test]
fn a_merged_cell_serves_each_of_its_rows() {
    // Row 4 has nothing of its own, and row 5 lies below the merged cells.
    let table = |ash: &str, thin: &str, gap: &str| {
        format!("w|lot|h|thickness\n1|{ash}|2|{thin}\n3|{gap}|4\n{gap}\n5|{gap}|6")
    };
    let merges =
        r#"</sheetData><mergeCells><mergeCell ref="B2:B4"/><mergeCell ref="D2:D3"/></mergeCells>"#;
    let spanned = |text: &str, rows: u32| {
        format!(
            r#"<table:table-cell table:number-rows-spanned="{rows}" office:string-value="{text}"/>"#
        )
    };
    let covered = table(&spanned("ash", 3), &spanned("thin", 2), "<table:covered-table-cell/>");
    for workbook in [
        edited_xlsx([&xlsx_rows(&table("ash", "thin", "<c/>")), ""], "</sheetData>", merges),
        ods([&ods_rows(&covered), ""]),
    ] {
        let result = run("pack - --group-by lot,thickness --json", workbook).exits(0);
        let groups = &result.says(&["note: a merged cell"]).json()["groups"];
        assert_eq!(groups[0]["group"], "ash, thin");
        assert_eq!([sizes(&groups[0]), sizes(&groups[1])], ["1 1x2, 2 3x4", "3 5x6"]);
    }
}

#[test]
fn a_header_may_take_two_rows() {
    let rows = xlsx_rows("Part|Size|<c/>|Qty\n<c/>|Length|Width\nlid|9|4|2");
    let merges = ["A1:A2", "B1:C1", "D1:D2"].map(|at| format!(r#"<mergeCell ref="{at}"/>"#));
    let merges = format!("</sheetData><mergeCells>{}</mergeCells>", merges.concat());
    let workbook = edited_xlsx([&rows, ""], "</sheetData>", &merges);
    assert_eq!(sizes(&run("pack - --json", workbook).json()), "lid 9x4, lid 9x4");
}

#[test]
fn the_residue_of_a_difference_is_rounded_off() {
    for workbook in both(["w|h\n19.7000000000003|0.0999999999999091\n1|0.333333333333333", ""]) {
        let result = run("pack - --json", workbook).says(&["note: floating-point residue"]);
        assert_eq!(sizes(&result.json()), "1 19.7x0.1, 2 1x0.333333333333333");
    }
    for workbook in both(["w|h|price\n1.0000001|2|19.7000000000003", ""]) {
        let result = run("pack - --json", workbook);
        assert_eq!(sizes(&result.json()), "1 1.0000001x2");
        assert!(!result.err.contains("residue"));
    }
}

#[test]
fn the_units_in_number_formats_must_agree() {
    let formatted = |header: &str, [one, other]: [usize; 2]| {
        let styled = |unit| format!(r#"<c s="{}"><v>5</v></c>"#, unit + 2);
        let shown = |unit: usize| {
            let unit = [" mm", " cm", "&quot;"][unit];
            format!(
                r#"<table:table-cell office:value="5"><text:p>5{unit}</text:p></table:table-cell>"#
            )
        };
        [
            xlsx([&xlsx_rows(&format!("{header}\n{}|{}|1", styled(one), styled(other))), ""]),
            ods([&ods_rows(&format!("{header}\n{}|{}|1", shown(one), shown(other))), ""]),
        ]
    };
    for (header, units) in [("w|h|id", [0, 1]), ("w|h|id", [2, 0]), ("w (cm)|h|id", [0, 0])] {
        for workbook in formatted(header, units) {
            run("pack -", workbook).refuses(&["the format of line 2", "mixed units"]);
        }
    }
    for (header, units) in [("w|h|id", [1, 1]), ("w|thickness|h", [1, 0])] {
        for workbook in formatted(header, units) {
            assert_eq!(run("pack -", workbook).exits(0).err, "");
        }
    }
}

#[test]
fn ids_are_what_the_spreadsheet_shows() {
    for workbook in both(["id|w|h\n# 7|1|2\n2.375|3|4\n# old|5|6", ""]) {
        let result = run("pack - --json", workbook).says(&["line 4 is taken as a comment"]);
        assert_eq!(sizes(&result.json()), "# 7 1x2, 2.375 3x4");
    }
    let dated =
        ["45293", "45293.25", "45293.75"].map(|day| format!(r#"<c s="1"><v>{day}</v></c>|1|1"#));
    let workbook = xlsx([&xlsx_rows(&format!("id|w|h\n{}", dated.join("\n"))), ""]);
    let ids = "2024-01-02 1x1, 2024-01-02T06:00:00 1x1, 2024-01-02T18:00:00 1x1";
    assert_eq!(sizes(&run("pack - --json", workbook).json()), ids);
}

#[test]
fn a_schedule_reads_dates_and_times() {
    let [hours, day] = ["0.0625", "45293"].map(|value| format!(r#"<c s="1"><v>{value}</v></c>"#));
    let workbook = xlsx([&xlsx_rows(&format!("id|duration|release\na|{hours}|{day}")), ""]);
    let row = "a,2024-01-02T00:00:00,2024-01-02T01:30:00,5400\n";
    assert!(!run("schedule - -o -", workbook).prints(&[row]).err.contains("warning"));
}

#[test]
fn a_filtered_row_is_read_with_a_note() {
    let (shown, hidden) = ("w|h\n1|2", "3|4");
    let filtered = r#"<table:table-row table:visibility="filter">"#;
    for workbook in [
        xlsx([
            &(xlsx_rows(shown) + &xlsx_rows(hidden).replace("<row>", r#"<row hidden="1">"#)),
            "",
        ]),
        ods([&(ods_rows(shown) + &ods_rows(hidden).replace("<table:table-row>", filtered)), ""]),
    ] {
        let result = run("pack - --json", workbook).says(&["note", "filtered out, such as line 3"]);
        assert_eq!(sizes(&result.json()), "1 1x2, 2 3x4");
    }
}

#[test]
fn a_password_is_named_as_the_cause() {
    let manifest = "<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>";
    for part in ["content.xml", "encrypted-package"] {
        let workbook = zipped(&[("META-INF/manifest.xml", manifest), (part, "<\u{1}&")]);
        run("pack -", workbook).refuses(&["has a password"]);
    }
}

#[test]
fn no_part_is_read_for_more_than_one_sheet() {
    let sheets = [&*xlsx_rows("w|h\n1|2"), ""];
    for (old, new, cause) in [
        (r#"r:id="b""#, r#"r:id="a""#, "\"two\" has no part of its own"),
        (r#"name="two""#, r#"name="one""#, "two sheets have the name \"one\""),
    ] {
        run("pack -", edited_xlsx(sheets, old, new)).refuses(&["damaged workbook", cause]);
    }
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
        (xlsx([&"<row/>".repeat(2_000_000), ""]), "more rows than the limit"),
        (xlsx([&far, ""]), "limit of 256 MiB"),
        (zipped(&[("xl/styles.xml", &"<xf/>".repeat(600_000))]), "more tags"),
        (zipped(&[("content.xml", &"<a>".repeat(70_000_000))]), "more tags"),
        (repeated(6000, 16_000, "1"), "limit of 256 MiB"),
        (repeated(1000, 100, r#"<text:s text:c="30000"/>"#), "limit of 256 MiB"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("book"), workbook).unwrap();
        crate::harness::shell(folder.path(), "ulimit -v 200000; snugpack pack book")
            .refuses(&[cause]);
    }
}
