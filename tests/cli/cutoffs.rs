//! `--cutoff`.

use crate::harness::{run, solved, verify};

const PARTS: &str = "width,height\n3,3\n2,2\n1,1\n";

#[test]
fn each_command_meets_its_cutoff_or_says_that_it_cannot() {
    let jobs = "duration,demand\n3,1\n2,1\n";
    for (args, table, best, missed) in [
        ("pack", PARTS, "15", "14.9"),
        ("pack --width 3", PARTS, "5", "9/2"),
        ("pack --sheet 3x3", PARTS, "2", "1"),
        ("pack --width 3 --height 3 --select", PARTS, "9", "9.5"),
        ("schedule --capacity 1", jobs, "5", "00:00:04"),
        ("schedule --capacity 1 --minimize wait", jobs, "2", "0"),
        ("allocate", "id,lower,upper,size\na,0,2,4\nb,1,3,3\n", "7", "6"),
    ] {
        let result = solved(&format!("{args} --cutoff {best}"), table);
        assert_eq!(result["status"], "optimal", "{args}");
        assert_eq!(
            [&result["objective"], &result["settings"]["cutoff"]].map(|it| it.to_string()),
            [best; 2]
        );
        verify(table, &result, &format!("--cutoff {missed}"))
            .exits(1)
            .prints(&["misses the cutoff"]);
        let refuted = run(&format!("{args} - --json --cutoff {missed}"), table).exits(1);
        assert!(refuted.json()["detail"].as_str().unwrap().contains("cutoff"), "{refuted:?}");
        verify(table, &refuted.out, "").exits(0);
    }
    run("pack - --width 5 --height 3 --cutoff 15", PARTS).refuses(&["cutoff", "fit"]);
    run("pack - --cutoff -1", PARTS).refuses(&["cutoff", "negative"]);
}
