//! Imports point one way, as `docs/architecture.md` says.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each module imports only from those after it.
const LAYERS: [&str; 15] = [
    "ffi",
    "solver",
    "checkpoint",
    "goals",
    "race",
    "engines",
    "heuristic",
    "presolve",
    "search",
    "rules",
    "instance",
    "verify",
    "svg",
    "model",
    "base",
];

/// The path below `src` and the code of each file of the library, without tests and comments.
pub(super) fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut found, mut waiting) = (Vec::new(), vec![root.clone()]);
    while let Some(path) = waiting.pop() {
        if ["tests", "bin", "lib"].contains(&path.file_stem().unwrap().to_str().unwrap()) {
            continue;
        }
        if let Ok(entries) = path.read_dir() {
            waiting.extend(entries.map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        found.push((name.to_str().unwrap().replace('\\', "/"), code.join("\n")));
    }
    found
}

/// The first name of each path that follows `prefix`, also within braces.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let word =
        |text: &'a str| text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next();
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(group) => {
                names.extend(group.split(';').next().unwrap().split(',').filter_map(word))
            }
            None => names.extend(word(rest)),
        }
    }
    names
}

#[test]
fn each_layer_imports_only_from_those_below_it() {
    for (path, code) in sources() {
        let layer = |name: &str| LAYERS.iter().position(|layer| *layer == name);
        let own = layer(path.split('/').next().unwrap()).expect(&path);
        for name in names_after(&code, "crate::") {
            // What `lib.rs` exports is for the C layer alone.
            assert!(layer(name).map_or(own == 0, |other| other >= own), "{path} imports {name}");
        }
    }
}

#[test]
fn the_modules_of_a_folder_form_no_circle() {
    let mut imports = BTreeMap::<String, BTreeSet<String>>::new();
    for (path, code) in sources() {
        let path = path.trim_end_matches("/mod");
        let Some((folder, _)) = path.rsplit_once('/') else { continue };
        let siblings =
            names_after(&code, "super::").into_iter().map(|name| format!("{folder}/{name}"));
        imports.entry(path.into()).or_default().extend(siblings);
    }
    assert!(imports["engines/sweep/walks"].contains("engines/sweep/walk"));
    loop {
        let is_leaf =
            |others: &BTreeSet<_>| others.iter().all(|other| !imports.contains_key(other));
        let Some(leaf) = imports.iter().find(|entry| is_leaf(entry.1)) else { break };
        imports.remove(&leaf.0.clone());
    }
    assert!(imports.is_empty(), "a circle lies among {:?}", imports.keys());
}
