//! Symbols that a line explains in words or not at all, as in `S(n, 6), Chebyshev's polynomials`
//! and `where b is A000129`.

use super::{Call, Guess, calls, renamed};
use crate::input::formula::a_number;

/// A symbol, its number of arguments, and what writers mean by it, the commonest first.
const CUSTOMS: [(&str, usize, &[&str]); 17] = [
    ("S", 2, &["ChebyshevS", "Stirling2", "Stirling1"]),
    ("U", 2, &["ChebyshevU"]),
    ("T", 2, &["ChebyshevT"]),
    ("F", 2, &["Fibonacci"]),
    ("P", 2, &["LegendreP"]),
    ("L", 2, &["LaguerreL"]),
    ("H", 2, &["HermiteH"]),
    ("s", 2, &["Stirling1", "stirling_number1"]),
    ("s1", 2, &["Stirling1", "stirling_number1"]),
    ("S1", 2, &["Stirling1", "stirling_number1"]),
    ("S2", 2, &["Stirling2"]),
    ("B", 1, &["Bell", "Bernoulli"]),
    ("H", 1, &["Harmonic"]),
    ("P", 1, &["Pell"]),
    ("T", 1, &["A000217"]),
    ("t", 1, &["A000217"]),
    ("J", 1, &["A001045"]),
];

/// How many symbols and A-numbers of one line are tried with each other.
const MOST_TRIED: usize = 3;

type Symbol<'t> = (&'t str, usize);

pub fn guesses(line: &str) -> Vec<Guess> {
    let mut symbols: Vec<Symbol> = vec![];
    for call in calls(line).filter(|call| is_open(*call)) {
        if !symbols.contains(&(call.name, call.arity)) {
            symbols.push((call.name, call.arity));
        }
    }
    let mut choices: Vec<Vec<(Symbol, &str)>> = vec![];
    for number in mentioned(line).take(MOST_TRIED) {
        choices.extend(
            symbols
                .iter()
                .take(MOST_TRIED)
                .map(|symbol| vec![(*symbol, number)]),
        );
    }
    for rank in 0..3 {
        let customary = |symbol: &Symbol<'_>| {
            let (.., meanings) = CUSTOMS
                .iter()
                .find(|(name, arity, _)| (*name, *arity) == *symbol)?;
            meanings.get(rank).or(meanings.first()).copied()
        };
        let all = symbols
            .iter()
            .filter_map(|symbol| Some((*symbol, customary(symbol)?)));
        let all = Vec::from_iter(all);
        if !all.is_empty() && !choices.contains(&all) {
            choices.push(all);
        }
    }
    choices.iter().map(|choice| guess(line, choice)).collect()
}

/// Whether it may be a symbol of the writer's. `k(k+1)` is a product, and `C(n, k)` a binomial.
fn is_open(call: Call) -> bool {
    let is_known =
        ["a", "A", "n", "k", "x"].contains(&call.name) || (call.name, call.arity) == ("C", 2);
    call.name.len() <= 2 && call.arity <= 2 && !is_known
}

/// The A-numbers that stand with no argument.
fn mentioned(line: &str) -> impl Iterator<Item = &str> {
    line.match_indices('A').filter_map(|(start, _)| {
        let (number, after) = line[start..].split_at_checked("A000000".len())?;
        let is_called = after.starts_with('(') && !after.starts_with("()");
        // In `the inverse of A007318` the symbol is something else.
        let is_operand = line[..start].ends_with(" of ");
        a_number(number)
            .filter(|_| !is_called && !is_operand)
            .map(|_| number)
    })
}

fn guess(line: &str, choice: &[(Symbol, &str)]) -> Guess {
    let meaning = |call: Call| {
        let found = choice
            .iter()
            .find(|(symbol, _)| *symbol == (call.name, call.arity));
        found.map(|(_, meaning)| *meaning)
    };
    let note = |((name, _), meaning): &(Symbol, &str)| format!("`{name}` was taken for {meaning}");
    Guess {
        text: renamed(line, meaning),
        note: Vec::from_iter(choice.iter().map(note)).join(", "),
    }
}
