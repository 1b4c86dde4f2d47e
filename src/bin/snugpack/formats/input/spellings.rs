//! The table of headings, units and other words, which the Python package reads too.

use std::sync::LazyLock;

const TABLE: &str = include_str!("../../../../../python/snugpack/headings.txt");

/// How far a spelling is trusted, with the most trusted first. The table explains each.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Main,
    Other,
    Weak,
    /// A spelling from a guarded scope. `guarded.rs` decides whether it takes its role.
    Guarded,
}

pub struct Spelling {
    pub word: &'static str,
    pub meaning: &'static str,
    pub tier: Tier,
}

pub static GRAINS: LazyLock<Vec<Spelling>> = LazyLock::new(|| of("grain"));
pub static LINKS: LazyLock<Vec<Spelling>> = LazyLock::new(|| of("links"));
pub static NONE: LazyLock<Vec<Spelling>> = LazyLock::new(|| of("none"));
pub static UNITS: LazyLock<Vec<Spelling>> = LazyLock::new(|| of("unit"));

/// The spellings that serve in `scope`, in the table's order.
pub fn of(scope: &str) -> Vec<Spelling> {
    let mut spellings = Vec::new();
    for line in TABLE.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let fields: Vec<_> = line.split('|').map(str::trim).collect();
        let (scopes, meaning, tier, words) = match fields[..] {
            [scopes, meaning, "main", words] => (scopes, meaning, Tier::Main, words),
            [scopes, meaning, "other", words] => (scopes, meaning, Tier::Other, words),
            [scopes, meaning, "weak", words] => (scopes, meaning, Tier::Weak, words),
            _ => unreachable!("headings.txt has the bad line {line}"),
        };
        if scopes.split(' ').any(|name| name == scope) {
            spellings.extend(words.split(' ').map(|word| Spelling { word, meaning, tier }));
        }
    }
    spellings
}

pub fn find(spellings: &'static [Spelling], word: &str) -> Option<&'static Spelling> {
    spellings.iter().find(|spelling| spelling.word == word)
}
