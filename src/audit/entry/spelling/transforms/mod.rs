//! Lines like `Partial sums of A000045`, `Binomial transform is A110166` and `Row sums of triangle
//! A007318`, as formulas.

mod formulas;
mod meanings;

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::{LONGEST_LINE, pattern};
use crate::input::formula::a_number;
use meanings::{Of, TRANSFORMS};

const ORDINALS: [&str; 10] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
];
const MODIFIERS: [&str; 9] = [
    "of", "times", "twice", "minus", "inverse", "reversed", "signed", "squared", "unsigned",
];

/// Sequences that are named in words.
const NAMED: [(&str, u32); 6] = [
    ("Catalan", 108),
    ("Fibonacci", 45),
    ("Lucas", 32),
    ("Motzkin", 1006),
    ("factorial", 142),
    ("triangular", 217),
];

/// For each transform, a line that starts with it, up to its operand or its result.
static OPENINGS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let count = format!(r"(\d{{1,2}}|{})(?:-?(?:st|nd|rd|th))?", ORDINALS.join("|"));
    let lead = r"(?<lead>(?:starting|without|with offset)\b.{0,80}?[,=:] ?)?";
    let link = r"(?:also,? )?(?:a\(n\) ?= ?|equals |= ?)?(?:the )?";
    let verb =
        r"(?:(?<of> of| in)|(?: (?:is|are|gives?|yields?|equals?)(?: essentially)?:?| ?[:=]))";
    let opening = |(words, _): &(&str, Of)| {
        pattern(&format!(
            "^{lead}{link}{}{verb} ?",
            words.replace('#', &count)
        ))
    };
    TRANSFORMS.iter().map(opening).collect()
});

/// Words that describe a sequence may stand before its A-number.
static CITED: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^(?:[\w' ,!^/*+-]|\([\w, +-]*\)){0,60}?\(?(A\d{6})(?:\(n\))?\)?"));
static LIST: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^[\[({]?((?:-?\d{1,9}, ?){3,40})\.\.\.\.?[\])}]?"));
static WORDS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:the )?(\w+) numbers"));
static JOINT: LazyLock<Regex> = LazyLock::new(|| pattern("^,? (?:with|and) (itself|themselves)?"));

#[derive(Clone)]
enum Operand {
    Own,
    Cited(u32),
    /// Clauses for `u`, from a list whose end repeats.
    Listed(String),
}

pub struct Transform<'t> {
    of: Of,
    /// The number in its words.
    count: Count,
    may_omit: bool,
    result: Operand,
    operands: [Operand; 2],
    /// What the line goes on to say.
    rest: &'t str,
}

#[derive(Clone, Copy)]
enum Count {
    Stated(i64),
    /// As in `second subdiagonal`, where nobody counts from another start.
    Exact(i64),
    /// As in `a column`.
    Any,
    Unstated,
}

fn operand(text: &str) -> Option<(Operand, &str)> {
    if let Some(found) = LIST.captures(text) {
        return Some((listed(&found[1])?, &text[found[0].len()..]));
    }
    let cited = |found: Captures| Some((a_number(&found[1])?, found[0].len()));
    let named = |found: Captures| {
        let (_, number) = NAMED
            .iter()
            .find(|(name, _)| found[1].eq_ignore_ascii_case(name))?;
        Some((*number, found[0].len()))
    };
    let has_two = |found: &Captures| found[0].contains(" with ") || found[0].contains(" and ");
    let cited = CITED
        .captures(text)
        .filter(|found| !has_two(found) && !changes_it(&found[0]))
        .and_then(cited);
    let (number, length) = cited.or_else(|| WORDS.captures(text).and_then(named))?;
    Some((Operand::Cited(number), &text[length..]))
}

/// Whether words like `the inverse of` before an A-number speak of another sequence than that. One
/// in brackets or after a comma is what the words describe.
fn changes_it(phrase: &str) -> bool {
    let words = phrase.trim_end_matches(|c: char| !c.is_lowercase() && c != ',' && c != '(');
    let is_modifier = |word: &str| MODIFIERS.contains(&word.to_lowercase().as_str());
    !words.ends_with([',', '(']) && words.split(' ').any(is_modifier)
}

/// The dots stand for the shortest period that the list shows twice at its end.
fn listed(items: &str) -> Option<Operand> {
    let items = Vec::from_iter(
        items
            .split(',')
            .map(str::trim)
            .filter(|item| !item.is_empty()),
    );
    let length = items.len();
    let is_period =
        |period: &usize| items[length - period..] == items[length - 2 * period..length - period];
    let period = (1..=length / 2).find(is_period)?;
    let values = items
        .iter()
        .enumerate()
        .map(|(at, item)| format!("u({at}) = {item}, "));
    let values = String::from_iter(values);
    Some(Operand::Listed(format!(
        ", where {values}u(n) = u(n-{period}) for n >= {length}"
    )))
}

fn count(found: &Captures) -> Count {
    let number = |text: &str| {
        let ordinal = ORDINALS
            .iter()
            .position(|word| text.eq_ignore_ascii_case(word));
        ordinal.map(|at| at as i64 + 1).or(text.parse().ok())
    };
    let mut groups = found.iter().skip(1).flatten();
    let words = found[0].to_lowercase();
    match groups.find_map(|group| number(group.as_str())) {
        None if words.starts_with("a ") => Count::Any,
        count if words.contains("subdiagonal") => Count::Exact(count.unwrap_or(1)),
        Some(count) => Count::Stated(count),
        None => Count::Unstated,
    }
}

impl<'t> Transform<'t> {
    /// The transform that the line starts with.
    pub fn read(line: &'t str) -> Option<Transform<'t>> {
        let has_words = line
            .split(' ')
            .take(30)
            .any(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
        (line.len() <= LONGEST_LINE && has_words).then_some(())?;
        let mut transforms = OPENINGS.iter().zip(TRANSFORMS);
        transforms
            .find_map(|(opening, (_, of))| Transform::after(&opening.captures(line)?, of, line))
    }

    fn after(opening: &Captures, of: Of, line: &'t str) -> Option<Transform<'t>> {
        let (first, mut rest) = operand(&line[opening[0].len()..])?;
        let mut second = first.clone();
        if let Of::TwoSequences(_) = of {
            let joint = JOINT.captures(rest)?;
            rest = &rest[joint[0].len()..];
            if joint.get(1).is_none() {
                (second, rest) =
                    operand(rest).filter(|(second, _)| matches!(second, Operand::Cited(_)))?;
            }
        }
        let ends = [".", ",", ";", ":", " (", " [", " - _", " starting"];
        (rest.is_empty() || ends.iter().any(|end| rest.starts_with(end))).then_some(())?;
        let (result, operands) = match opening.name("of") {
            Some(_) => (Operand::Own, [first, second]),
            None => (first, [Operand::Own, Operand::Own]),
        };
        Some(Transform {
            of,
            count: count(opening),
            may_omit: opening.name("lead").is_some(),
            result,
            operands,
            rest,
        })
    }

    /// Whether it takes the entry as a table, as `Row sums are A000079` does.
    pub fn is_of_own_table(&self) -> bool {
        matches!(
            (self.of, &self.operands[0]),
            (Of::Table { .. }, Operand::Own)
        )
    }
}
