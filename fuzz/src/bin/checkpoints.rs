//! Any checkpoint is refused, or else is written back alike and can be resumed.

#![no_main]

use snugpack::{Checkpoint, Options, Problem};
use snugpack_fuzz::solve_briefly;
use std::sync::LazyLock;

/// The start of a `search` line that this build reads.
static OWN_SEARCH: LazyLock<String> = LazyLock::new(|| {
    let mut problem = Problem::new();
    problem.add(snugpack::Rect::new(1, 1)).unwrap();
    let outcome = snugpack::solve(&problem, &Options::new()).unwrap();
    let text = String::from_utf8(outcome.checkpoint().to_bytes()).unwrap();
    text[text.find("search ").unwrap()..][..23].to_owned()
});

fn fnv(text: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

/// `body` with its fingerprint and checksum, which no fuzzer could guess.
fn sealed(body: &str) -> Vec<u8> {
    let is_name = |word: &str| word.starts_with("name=") || word.starts_with("mode_name=");
    let unnamed = |line: &str| Vec::from_iter(line.split(' ').filter(|it| !is_name(it))).join(" ");
    let lines = body.lines().take_while(|line| !line.starts_with("work "));
    let problem: String = lines.map(|line| unnamed(line) + "\n").collect();
    let text = format!("snugpack checkpoint 3\nfingerprint {:016x}\n{body}", fnv(&problem));
    format!("{text}checksum {:016x}\n", fnv(&text)).into_bytes()
}

fn read(bytes: &[u8]) -> Option<Checkpoint> {
    let checkpoint = Checkpoint::from_bytes(bytes).ok()?;
    let written = checkpoint.to_bytes();
    assert_eq!(Checkpoint::from_bytes(&written).unwrap().to_bytes(), written);
    Some(checkpoint)
}

libfuzzer_sys::fuzz_target!(|body: &str| {
    read(body.as_bytes());
    // A search's own position is only read here: a solve trusts one that has the right checksum.
    read(&sealed(&body.replace("search own", &OWN_SEARCH)));
    if let Some(mut checkpoint) = read(&sealed(body)) {
        checkpoint.merge(&checkpoint.clone()).unwrap();
        solve_briefly(&checkpoint.problem().clone(), Options::new().with_checkpoint(checkpoint));
    }
});
