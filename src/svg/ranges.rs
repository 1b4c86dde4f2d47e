//! Lists of numbers in short. The command's messages share this file.

/// Rising numbers in a form such as `0-3,7`, with `separator` for the comma.
pub fn ranges(numbers: impl Iterator<Item = u64>, separator: &str) -> String {
    let range = |run: &[u64]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let numbers = Vec::from_iter(numbers);
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(separator)
}
