//! Proof scripts.

use std::fmt::{self, Display, Formatter};

/// Tactics, one after the other.
#[derive(Clone, Debug, Default)]
pub struct Script(Vec<String>);

/// A script that starts with a tactic, which is written as for `format!` and with no full stop.
macro_rules! tactic {
    ($($text:tt)+) => { $crate::export::syntax::script::Script::of(format!($($text)+)) };
}
pub(crate) use tactic;

impl Script {
    pub fn of(tactic: String) -> Script {
        Script(vec![tactic + "."])
    }

    pub fn lia() -> Script {
        tactic!("lia")
    }

    pub fn then(mut self, next: Script) -> Script {
        self.push(next);
        self
    }

    pub fn push(&mut self, next: Script) {
        self.0.extend(next.0);
    }

    /// Closes the next goal by another script.
    pub fn by(mut self, proof: Script) -> Script {
        let last = proof.0.len().saturating_sub(1);
        for (position, line) in proof.0.into_iter().enumerate() {
            let opening = if position == 0 { "{ " } else { "  " };
            let closing = if position == last { " }" } else { "" };
            self.0.push(format!("{opening}{line}{closing}"));
        }
        self
    }

    pub fn by_each(self, proofs: impl IntoIterator<Item = Script>) -> Script {
        proofs.into_iter().fold(self, Script::by)
    }

    /// For a conjunction of what these prove, which is `True` if there are none.
    pub fn conjunction(mut proofs: Vec<Script>) -> Script {
        let Some(last) = proofs.pop() else {
            return tactic!("exact I");
        };
        let split = |script: Script, proof| script.then(tactic!("split")).by(proof);
        proofs.into_iter().fold(Script::default(), split).then(last)
    }

    pub fn lemma(&self, name: &str, statement: &str) -> String {
        format!("Lemma {name} : {statement}.\nProof.\n{self}Qed.\n")
    }
}

impl Display for Script {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|line| writeln!(f, "  {line}"))
    }
}
