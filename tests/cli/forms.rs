//! The same list gives the same result, however it was saved.

use crate::harness::{placed, run};
use serde_json::{Value, json};

/// A command, its table, and the header in other common spellings.
const SAMPLES: [(&str, &str, &str); 3] = [
    ("pack", "id,width,height,count\ntür,12.5,4,2\ncôté,3,7,1\n", "Name,W,H,Qty"),
    (
        "schedule --capacity 3",
        "id,duration,demand,release,deadline,after\ntür,2.5,2,1,9,\ncôté,3,1,0,9,tür\n",
        "Task,Duration (h),Resources,Release time,Due,Depends on",
    ),
    ("allocate", "id,lower,upper,size\ntür,0,3,4\ncôté,2,5,16\n", "Buffer_ID,Begin,Upper,Bytes"),
];

#[track_caller]
fn answer(command: &str, table: impl AsRef<[u8]>) -> Value {
    let mut result = run(&format!("{command} - --json --threads 1"), table).exits(0).json();
    result["stats"].take();
    result
}

fn forms(table: &str, other_header: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (header, rows) = table.split_once('\n').unwrap();
    let each_line = |change: &dyn Fn(&str) -> String| {
        table.lines().map(|line| change(line) + "\n").collect::<String>()
    };
    let piped = |rows: &str| {
        rows.lines().map(|row| format!("| {} |\n", row.replace(',', " | "))).collect::<String>()
    };
    let marked = format!("\u{feff}{table}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let texts = [
        ("BOM", marked.clone()),
        ("semicolons", table.replace(',', ";")),
        ("tabs", table.replace(',', "\t")),
        ("spaces after commas", table.replace(',', ", ")),
        ("decimal commas", table.replace(',', ";").replace('.', ",")),
        ("sep line", format!("sep=;\n{}", table.replace(',', ";"))),
        (
            "quotes",
            each_line(&|line| format!("\"{}\"", line.replace(',', "\",\"").replace('.', ","))),
        ),
        ("CRLF", table.replace('\n', "\r\n")),
        ("CR", table.replace('\n', "\r")),
        ("no last line end", table.trim_end().into()),
        ("Markdown fence", format!("```csv\n{table}```\n")),
        ("Markdown table", format!("|{}|\n|:--|--:|\n{}", header.replace(',', "|"), piped(rows))),
        ("rule under the header", format!("{header}\n-----+-----\n{rows}")),
        ("title", format!("Order 12, 3 May,,\n\n{table}")),
        ("empty rows", format!("\n{}", table.replace('\n', "\n\n,,,\n"))),
        ("comments", format!("# sizes\n{header}\n# old,1,2,3\n#note,\"open\n{rows}// end\n")),
        ("header in a comment", format!("# {table}")),
        (
            "extra columns",
            format!(
                "sku,{header},\n{}",
                rows.lines().map(|row| format!("9,{row},\n")).collect::<String>()
            ),
        ),
        ("repeated header", format!("{table}{header}\n")),
        ("no header", rows.into()),
        ("title and no header", format!("Order\n{rows}")),
        ("upper case", format!("{}\n{rows}", header.to_uppercase())),
        ("other order", each_line(&|line| line.rsplit(',').collect::<Vec<_>>().join(","))),
        ("other spellings", format!("{other_header}\n{rows}")),
    ];
    let encoded = [
        ("UTF-16LE", utf16(&marked.replace(',', "\t").replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE with no BOM", utf16(table, u16::to_le_bytes)),
        ("UTF-16BE with no BOM", utf16(table, u16::to_be_bytes)),
        ("one stray byte", table.split('ü').map(str::as_bytes).collect::<Vec<_>>().join(&0xfc)),
        ("windows-1252", table.chars().map(|c| c as u8).collect()),
    ];
    texts.into_iter().map(|(name, text)| (name, text.into_bytes())).chain(encoded).collect()
}

#[test]
fn every_form_gives_the_same_result() {
    for (command, table, other_header) in SAMPLES {
        let expected = answer(command, table);
        assert_eq!(placed(&expected, "id")[0], "tür");
        for (name, bytes) in forms(table, other_header) {
            assert_eq!(answer(command, bytes), expected, "{command}: {name}");
        }
    }
}

#[test]
fn sizes_may_be_typed_as_a_list() {
    for command in ["pack", "schedule --capacity 9"] {
        let expected = answer(command, "width,height\n12.5,4\n3,7\n");
        for list in [
            "12.5 x 4\n3×7",
            "12,5X4\n3 * 7\n",
            "12 1/2 x 4\n\n3x7 # the door\n",
            "Shelves\n25/2x4\n3x7\n",
            "12.5 4\n3   7\n",
            "12,5;4\n3;7\n",
            "width height\n12.5 4\n3 7\n",
            "W x H\n12,5x4\n3x7\n",
            "w,x,h\n12.5,,4\n3,,7\n",
            "WxH (mm),colour\n12.5x4,red\n3x7,blue\n",
            "WxH,colour\n12.5x4,red\n3x7,blue\n",
        ] {
            assert_eq!(answer(command, list), expected, "{list:?}");
        }
    }
}

#[test]
fn the_file_or_the_option_settles_a_doubtful_mark() {
    for (options, table, width) in [
        ("--decimal comma", "1,250;3", json!(1.25)),
        ("--decimal point", "1,250;3", json!(1250)),
        ("--decimal comma", "1.250;3", json!(1250)),
        ("", "1,250;3,5", json!(1.25)),
        ("", "1,250;3.5", json!(1250)),
        ("", "1.250;3,5", json!(1250)),
        ("", "1.250,3", json!(1.25)),
        ("", "0,250;3", json!(0.25)),
        ("", "1.250,5;3", json!(1250.5)),
        ("", "1,250.5;3", json!(1250.5)),
        ("", "1,250,000;3", json!(1_250_000)),
        ("", "1\u{a0}250;3", json!(1250)),
        ("", "1'250;3", json!(1250)),
        ("", "1,25E+03;3", json!(1250)),
    ] {
        assert_eq!(
            placed(&answer(&format!("pack {options}"), table), "width")[0],
            width,
            "{table}"
        );
    }
}

#[test]
fn each_assumption_gets_a_note() {
    for (table, note) in [
        (&b"id,w,h\nt\xfcr,1,2"[..], "windows-1252"),
        (b"w,h,dedline\n1,2,3", "ignored columns: \"dedline\""),
        (b"a,1,2,3", "taken as id,width,height,count"),
        (b"Shelves\n1x2", "line 1 is taken as a title"),
        (b"id,w,h\n#1,1,2", "line 2 is read as a row"),
        (b"3x4,2", "decimal marks"),
        (b"w,h,id\n1,2,\"a\n3,4,b\"", "line 2 runs on"),
    ] {
        run("pack -", table).exits(0).says(&[note]);
    }
    assert_eq!(run("pack -", "id,width,height\na,1,2").exits(0).err, "");
}

#[test]
fn another_code_page_can_be_named() {
    let result = answer("pack --encoding windows-1251", b"id,w,h\n\xe4\xed\xee,1,2");
    assert_eq!(placed(&result, "id"), json!(["дно"]));
}
