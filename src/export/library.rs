//! The Coq files in `coq/`, and which of them a text needs.

use std::collections::BTreeSet;

macro_rules! files {
    ($($folder:literal $name:literal),+ $(,)?) => {
        [$(File { name: $name, text: include_str!(concat!("../../coq/", $folder, "/", $name, ".v")) }),+]
    };
}

/// Each comes after those that it requires.
static FILES: [File; 25] = files![
    "definitions" "Number", "definitions" "Sum", "definitions" "Binomial", "definitions" "DoubleFactorial",
    "definitions" "Series", "definitions" "Calculus", "definitions" "Division", "definitions" "Composition",
    "definitions" "Radical", "definitions" "Exponential", "definitions" "Inverse", "definitions" "Hypergeometric",
    "lemmas" "Numbers", "lemmas" "Algebra", "lemmas" "Sums", "lemmas" "Binomials", "lemmas" "DoubleFactorials",
    "lemmas" "Recursion", "lemmas" "Limits", "lemmas" "Integers",
    "lemmas" "SeriesRing", "lemmas" "SeriesCalculus", "lemmas" "Expansion", "lemmas" "Functions", "lemmas" "IntegerRoots",
];

const OF_OURS: &str = "From Holocert Require Export ";
const OF_COQ: &str = "From Coq Require ";

pub struct File {
    name: &'static str,
    text: &'static str,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '\'')
        .filter(|word| !word.is_empty())
}

impl File {
    fn requirements(&self) -> impl Iterator<Item = &str> {
        self.text
            .lines()
            .filter_map(|line| line.strip_prefix(OF_OURS))
            .flat_map(words)
    }

    /// The names that it declares at the start of a line.
    fn declared(&self) -> impl Iterator<Item = &str> {
        const KINDS: [&str; 7] = [
            "Definition ",
            "Fixpoint ",
            "Lemma ",
            "Theorem ",
            "Ltac ",
            "Module ",
            "Tactic Notation ",
        ];
        let name = |line: &'static str| {
            KINDS
                .iter()
                .find_map(|kind| words(line.strip_prefix(kind)?).next())
        };
        self.text.lines().filter_map(name)
    }

    /// Its lines that load the standard library.
    pub fn imports(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter(|line| line.starts_with(OF_COQ))
    }

    /// All else, for a file that has what this one requires.
    pub fn body(&self) -> String {
        let lines = self
            .text
            .lines()
            .filter(|line| !line.starts_with(OF_COQ) && !line.starts_with(OF_OURS));
        Vec::from_iter(lines).join("\n").trim().to_string() + "\n"
    }

    pub fn is(&self, other: &File) -> bool {
        self.name == other.name
    }
}

/// The files that declare a word of the text, and those that they require.
pub fn needed_by(text: &str) -> Vec<&'static File> {
    let mut used: BTreeSet<&str> = words(text).collect();
    used.insert("rational");
    if text.contains("==") {
        used.insert("series");
    }
    let (mut required, mut needed) = (BTreeSet::new(), vec![]);
    for file in FILES.iter().rev() {
        if required.contains(file.name) || file.declared().any(|name| used.contains(name)) {
            required.extend(file.requirements());
            needed.insert(0, file);
        }
    }
    needed
}
