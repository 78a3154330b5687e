//! Sorts what is left open by its subject. A class is a guide for the reader, and decides nothing.

use crate::input::formula::a_number;
use crate::input::text::plain;
use crate::report::class::Class;
use crate::report::finding::Finding;
use crate::report::record::Outcome;

const ASYMPTOTIC: &str = "asymptotic asymptotically asymptotics lim limit limsup liminf approx \
    approximately approximation tends converges approaches";
const NUMBER_THEORY: &str = "prime primes primepi divisor divisors divides multiplicative \
    dirichlet moebius mobius mu sigma tau totient eulerphi gcd lcm omega bigomega eta theta zeta \
    squarefree valuation digits digit congruent coprime kronecker ramanujan modular";
/// These name a constant or a series too, so they count only before a bracket.
const NUMBER_FUNCTIONS: [&str; 5] = ["phi(", "psi(", "chi(", "(mod ", "Euler transform"];
const TABLE: &str = "triangle row rows column columns diagonal antidiagonal antidiagonals riordan";

/// Gives an open finding its class, unless it has one.
pub fn complete(finding: &mut Finding) {
    let class = match finding.record.verdict {
        Outcome::Proved | Outcome::Refuted => return,
        Outcome::Consistent => Class::NoDefinition,
        Outcome::Conditional | Outcome::Undecided => Class::NoProof,
        Outcome::Unreadable | Outcome::Rejected if finding.text.is_empty() => Class::Damaged,
        Outcome::Unreadable | Outcome::Rejected => {
            let reason = finding.record.reason.as_deref().unwrap_or_default();
            of_unreadable(&plain(&finding.text), reason)
        }
    };
    finding.class.get_or_insert(class);
}

/// The same in an entry that is a table, where a line that is not understood is about the table.
pub fn complete_in_table(finding: &mut Finding) {
    complete(finding);
    if matches!(finding.class, Some(Class::Syntax | Class::Unsure)) {
        finding.class = Some(Class::Table);
    }
}

fn of_unreadable(line: &str, reason: &str) -> Class {
    let text = line.split(" - _").next().unwrap_or(line);
    let words = Vec::from_iter(text.split(|c: char| !c.is_ascii_alphanumeric()));
    let has_word = |list: &str| {
        let is_used = |known: &str| words.iter().any(|word| word.eq_ignore_ascii_case(known));
        list.split_whitespace().any(is_used)
    };
    let has_any = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
    let lower = text.to_lowercase();
    let is_recursive_fraction = ["G", "Q", "U", "W", "E", "T"].iter().any(|name| {
        text.contains(&format!("{name}(0)")) && text.contains(&format!("/{name}(k+1)"))
    });
    let has_equation = text.replace("<=", "").replace(">=", "").contains('=');
    let has_series = lower.contains("g.f") || lower.contains("expansion of");
    let has_term = text.contains("a(") && !has_equation;

    if lower.contains("continued fraction") || is_recursive_fraction {
        Class::ContinuedFraction
    } else if has_word(ASYMPTOTIC) || has_any(&["~", " O(", "=O(", "+O(", " o(", "\u{2248}"]) {
        Class::Asymptotic
    } else if reason.contains("states an inequality") || has_term && has_any(&["<", ">"]) {
        Class::Inequality
    } else if has_word(NUMBER_THEORY)
        || has_any(&NUMBER_FUNCTIONS)
        || reason.contains("over divisors")
    {
        Class::NumberTheory
    } else if reason.contains("has 2 arguments") || has_any(&["T(n,", "T(n ,"]) {
        Class::Table
    } else if reason
        .split('`')
        .skip(1)
        .any(|name| a_number(name).is_some())
    {
        Class::Cites
    } else if reason.contains("infinite sum") {
        Class::Infinite
    } else if has_word(TABLE) {
        Class::Table
    } else if is_prose(&words) || !has_equation && !has_series && !has_any(&["(n", "^", "*"]) {
        Class::Prose
    } else {
        Class::Syntax
    }
}

/// Whether most of it is words, and not letters and numbers.
fn is_prose(words: &[&str]) -> bool {
    let is_word = |word: &&&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    let count = words.iter().filter(is_word).count();
    count >= 4 && 2 * count > words.iter().filter(|word| !word.is_empty()).count()
}
