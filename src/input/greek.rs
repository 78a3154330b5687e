//! The Greek letters, which statements spell by their names.

/// Pi is left out, since it is the number. Each name is also a LaTeX command.
const LETTERS: [(&str, &str); 22] = [
    ("alpha", "\u{3B1}"),
    ("beta", "\u{3B2}"),
    ("gamma", "\u{3B3}"),
    ("delta", "\u{3B4}"),
    ("epsilon", "\u{3B5}\u{3F5}"),
    ("zeta", "\u{3B6}"),
    ("eta", "\u{3B7}"),
    ("theta", "\u{3B8}"),
    ("iota", "\u{3B9}"),
    ("kappa", "\u{3BA}"),
    ("lambda", "\u{3BB}"),
    ("mu", "\u{3BC}\u{B5}"),
    ("nu", "\u{3BD}"),
    ("xi", "\u{3BE}"),
    ("rho", "\u{3C1}"),
    ("sigma", "\u{3C3}"),
    ("tau", "\u{3C4}"),
    ("upsilon", "\u{3C5}"),
    ("phi", "\u{3C6}\u{3D5}"),
    ("chi", "\u{3C7}"),
    ("psi", "\u{3C8}"),
    ("omega", "\u{3C9}"),
];

/// These often name the golden ratio or a root of unity. Read as free, they would make a true line
/// false.
const CONSTANTS: [&str; 6] = ["zeta", "iota", "tau", "phi", "psi", "omega"];

/// The name of a small letter, or of the Gamma function.
pub fn name_of(letter: char) -> Option<&'static str> {
    if letter == '\u{393}' {
        return Some("Gamma");
    }
    let found = LETTERS.iter().find(|(_, forms)| forms.contains(letter));
    found.map(|(name, _)| *name)
}

pub fn is_name(word: &str) -> bool {
    LETTERS.iter().any(|(name, _)| *name == word)
}

pub fn may_be_constant(word: &str) -> bool {
    CONSTANTS.contains(&word)
}
