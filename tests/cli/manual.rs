//! Runs the `console` samples of the README and the docs. In their output, `...` stands for any text.

use crate::harness::{ROOT, shell};
use std::path::Path;

fn matches(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once("...") else { return pattern == text };
    let Some(rest) = text.strip_prefix(head) else { return false };
    (0..=rest.len()).any(|skip| rest.get(skip..).is_some_and(|rest| matches(tail, rest)))
}

#[test]
fn the_samples_print_what_the_manual_shows() {
    let docs = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let mut pages = Vec::from_iter(docs.map(|entry| entry.unwrap().path()));
    pages.retain(|page| page.extension().is_some_and(|it| it == "md"));
    pages.sort();
    pages.push(Path::new(ROOT).join("README.md"));
    let manual: String = pages.iter().map(|page| std::fs::read_to_string(page).unwrap()).collect();
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.path().join("examples"))
        .unwrap();
    let blocks = manual.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    let samples: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!samples.is_empty());
    for sample in samples {
        let (script, shown) = sample.split_once('\n').unwrap_or((sample, ""));
        let run = shell(folder.path(), &format!("exec 2>&1; {script}"));
        // A slow machine adds notes on the progress.
        let is_progress = |line: &&str| {
            ["note: after ", "note: the proof may"].iter().any(|it| line.starts_with(it))
        };
        let printed = Vec::from_iter(run.out.lines().filter(|line| !is_progress(line))).join("\n");
        assert!(matches(shown, printed.trim_end()), "$ {script}\n{}", run.out);
    }
}
