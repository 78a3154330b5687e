//! The Coq files in `coq/`, and which of them a text needs.

use std::collections::BTreeSet;

macro_rules! files {
    ($($folder:ident: $($name:ident)+;)+) => {
        &[$($(File {
            name: stringify!($name),
            text: include_str!(
                concat!("../../coq/", stringify!($folder), "/", stringify!($name), ".v")
            ),
        }),+),+]
    };
}

/// Each comes after those that it requires.
static FILES: &[File] = files! {
    definitions: Number Sum Binomial DoubleFactorial Floor;
    definitions: Series Calculus Division Composition Radical Exponential Inverse Hypergeometric;
    lemmas: Numbers Algebra Sums Binomials DoubleFactorials Products Residues;
    lemmas: Recursion Limits Integers;
    lemmas: SeriesRing SeriesCalculus Expansion Functions IntegerRoots;
};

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

    /// The names that it declares, but for those inside a module.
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
        let outside = self.text.lines().scan(false, |is_in_module, line| {
            let is_outside = !*is_in_module;
            *is_in_module =
                line.starts_with("Module ") || (*is_in_module && !line.starts_with("End "));
            Some(is_outside.then(|| line.trim_start()))
        });
        outside.flatten().filter_map(name)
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
