//! The checker can be read in order: no file imports a later layer, or anything outside the
//! checker, and no imports run in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: [&str; 9] = [
    "fault",
    "cost",
    "limits",
    "language",
    "arithmetic",
    "meaning",
    "rewrite",
    "rules",
    "theorem",
];

/// The code of each module, without its comments, by its path below `checker`.
fn modules() -> BTreeMap<String, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/checker");
    let mut modules = BTreeMap::new();
    let mut unread = vec![root.clone()];
    while let Some(path) = unread.pop() {
        if path.is_dir() {
            unread.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
            continue;
        }
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = name
            .iter()
            .map(|part| part.to_str().unwrap())
            .filter(|part| *part != "mod");
        let text = fs::read_to_string(&path).unwrap();
        let code = text
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        modules.insert(Vec::from_iter(parts).join("::"), code.collect());
    }
    modules
}

/// The modules that paths from the root of the crate lead to.
fn imports(code: &str, modules: &BTreeMap<String, String>) -> BTreeSet<String> {
    let mut imports = BTreeSet::new();
    for rest in code.split("crate::").skip(1) {
        let path = rest
            .strip_prefix("checker::")
            .unwrap_or_else(|| panic!("crate::{rest:.40}"));
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let statement = path.split(';').next().unwrap();
        let mut words = statement
            .split(|c| !is_word(c))
            .filter(|word| !word.is_empty());
        let layer = words.next().unwrap();
        let files = words.map(|word| format!("{layer}::{word}"));
        imports.extend(files.filter(|file| modules.contains_key(file)));
        imports.insert(layer.to_string());
    }
    imports
}

fn layer(module: &str) -> usize {
    let name = module.split("::").next().unwrap();
    LAYERS
        .iter()
        .position(|layer| *layer == name)
        .unwrap_or_else(|| panic!("{name} is no layer"))
}

#[test]
fn each_file_uses_only_what_is_read_before_it() {
    let modules = modules();
    let mut unread: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    for (name, code) in &modules {
        let mut imports = imports(code, &modules);
        imports.remove(name);
        for import in &imports {
            assert!(layer(import) <= layer(name), "{name} imports {import}");
        }
        unread.insert(name, imports);
    }
    assert!(unread["rules::closure"].contains("rewrite::in_n"));
    loop {
        let is_ready = |imports: &BTreeSet<String>| {
            imports.iter().all(|import| !unread.contains_key(&**import))
        };
        let Some((&ready, _)) = unread.iter().find(|(_, imports)| is_ready(imports)) else {
            break;
        };
        unread.remove(ready);
    }
    assert!(unread.is_empty(), "a circle of imports: {unread:#?}");
}

#[test]
fn no_layer_above_the_arithmetic_charges_for_work() {
    for (name, code) in modules() {
        let charges = ["charge(", "spend(", "cost::"]
            .iter()
            .any(|call| code.contains(call));
        assert!(
            !charges || layer(&name) <= layer("arithmetic"),
            "{name} charges for work"
        );
    }
}
