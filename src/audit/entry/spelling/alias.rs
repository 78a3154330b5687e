//! An entry's own letter, as in `Lucas numbers: L(n) = L(n-1) + L(n-2)` and `T(n, k)`.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::{Call, calls, pattern, renamed};
use crate::input::formula::a_number;

/// Whether it has this many indices, unlike `C(x)`.
fn has_indices(call: Call, count: usize) -> bool {
    call.arity == count && !call.inside.contains(['x', 'z'])
}

/// Whether the line has a term of `a` with this many indices.
pub fn has_own(line: &str, count: usize) -> bool {
    calls(line).any(|call| call.name == "a" && has_indices(call, count))
}

/// The letter that the name brings in as `L(n)`, if it has no use for `a`.
pub fn declared(name: &str) -> Option<&str> {
    let call = calls(name).find(|call| call.inside == "n" && call.name.len() == 1)?;
    let (lead, after) = (&name[..call.start], &name[call.start + "L(n)".len()..]);
    let is_subject = lead.is_empty() || [": ", "numbers "].iter().any(|end| lead.ends_with(end));
    let is_whole = after.trim_start().starts_with(['=', ',', '.', ':', ';']);
    (is_subject && is_whole && !has_own(name, 1)).then_some(call.name)
}

/// Whether the line gives the letter a meaning of its own.
fn defines(line: &str, letter: &str, count: usize) -> bool {
    let is_defined_at = |call: Call| {
        let word = line[..call.start].split_whitespace().next_back();
        ["where", "let", "define"].contains(&word.unwrap_or_default().to_lowercase().as_str())
    };
    calls(line).any(|call| call.name == letter && has_indices(call, count) && is_defined_at(call))
}

/// The line with `a` for the letter, if it has such terms and does not define the letter itself.
pub fn respelled(line: &str, letter: &str, count: usize) -> Option<String> {
    let is_term = |call: Call| call.name == letter && has_indices(call, count);
    let is_own = calls(line).any(is_term) && !defines(line, letter, count);
    is_own.then(|| renamed(line, |call| is_term(call).then_some("a")))
}

/// The first symbol with two plain letters, as the `S2` of `Stirling numbers S2(n,k)`. `C(n,k)`
/// is a binomial.
fn first_table(text: &str) -> Option<Call<'_>> {
    let is_letter = |index: &str| index.trim().len() == 1;
    calls(text).find(|call| {
        let is_other = call.name == "C" || a_number(call.name).is_some();
        has_indices(*call, 2) && call.inside.split(',').all(is_letter) && !is_other
    })
}

/// A line of a table's entry, with `a` for the table.
pub enum OfTable {
    /// It has one letter for the table, which the name has too, or else is `T` or `a`.
    Sure(String),
    Guessed(String),
}

/// `lines` are all those of the entry, its name first.
pub fn of_table(line: &str, lines: &[&str], number: Option<u32>) -> OfTable {
    let own_number = number.map(|number| format!("A{number:06}"));
    let named = first_table(lines[0]).map(|call| call.name);
    let (mut text, mut letters) = (
        line.to_string(),
        Vec::from_iter(has_own(line, 2).then_some("a")),
    );
    for letter in [named, Some("T"), own_number.as_deref()]
        .into_iter()
        .flatten()
    {
        if let Some(new) = respelled(&text, letter, 2).filter(|_| letter != "a") {
            text = new;
            letters.push(letter);
        }
    }
    let is_sure = |letter: &str| {
        let is_named = letter != "T" || named.is_none_or(|named| named == "T");
        is_named && !lines[1..].iter().any(|other| defines(other, letter, 2))
    };
    let is_polynomial = |call: Call| {
        let mut words = call.inside.split(|c: char| !c.is_alphabetic());
        call.name == "a" && words.any(|word| VARIABLES.contains(&word))
    };
    match letters[..] {
        [] => match first_table(line)
            .filter(|call| call.start == 0)
            .and_then(|call| respelled(line, call.name, 2))
        {
            Some(text) => OfTable::Guessed(text),
            None => OfTable::Sure(text),
        },
        [letter] if is_sure(letter) && !calls(&text).any(is_polynomial) => OfTable::Sure(text),
        _ => OfTable::Guessed(text),
    }
}

/// In `T(n, t)` these may be the variable of a row's polynomial.
const VARIABLES: [&str; 6] = ["q", "t", "u", "v", "w", "y"];

static READ_BY: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r",? \(?read by (?:\w+ )?(?:rows|antidiagonals)(?: upwards?| downwards?)?\)?")
});
static ENTRY_IS: LazyLock<Regex> =
    LazyLock::new(|| pattern(r" (?:whose|in which) (?:entry )?\((\w), ?(\w)\)(?:-th entry)? is "));

static EXPANSION: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^triangle of coefficients in expansion of \((\d+) ?\+ ?(\d*)\*?x\)\^n\.?$")
});

/// The name of a table, with its formula set apart from the words before it.
pub fn table_name(name: &str) -> String {
    let name = READ_BY.replace_all(name, "");
    if let Some(found) = EXPANSION.captures(&name) {
        let slope = Some(&found[2])
            .filter(|slope| !slope.is_empty())
            .unwrap_or("1");
        return format!("a(n, k) = binomial(n, k)*{}^(n-k)*{slope}^k", &found[1]);
    }
    let name = ENTRY_IS.replace(&name, ": a($1, $2) = ");
    let is_defined = |call: &Call| {
        let after = &name[call.start + call.name.len() + call.inside.len() + 2..];
        call.name == "a" && after.trim_start().starts_with('=')
    };
    let Some(call) = calls(&name).find(is_defined) else {
        return name.to_string();
    };
    let (words, formula) = name.split_at(call.start);
    let ends_in_word = words.trim_end().ends_with(char::is_alphabetic);
    let colon = if ends_in_word { ": " } else { " " };
    format!("{}{colon}{formula}", words.trim_end())
}
