//! Names that are a definition in all but spelling, such as `Powers of 3`.

mod continued_fraction;
mod families;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use malachite::Integer;
use regex_lite::{Captures, Regex};

use super::spelling::pattern;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::input::text::plain;
use families::*;

/// The numbers of a name: one list for each group of its pattern.
type Numbers = [Vec<i64>];

/// What the words may mean, as strict clauses for a sequence that starts at the given index.
type Family = fn(&Numbers, i64) -> Option<Vec<String>>;

/// In a pattern `#` is an integer, and `@` a list of them. Case is ignored.
const FAMILIES: [(&str, Family); 20] = [
    ("powers of #", powers),
    ("multiples of #", multiples),
    ("sum of n-th powers of divisors of #", divisor_powers),
    ("fibonacci sequence beginning #,? ?#", fibonacci_like),
    (
        r"(?:period \d+|(?:simple )?periodic sequence): repeat:? [\[({]? ?@ ?[\])}]?",
        periodic,
    ),
    (
        r"numbers (?:n )?(?:that are )?congruent to \{?@\}? \(?mod(?:ulo)? #\)?",
        congruent,
    ),
    ("numbers (?:that are )?not divisible by #", not_divisible),
    (r"nimsum n \+ #", nim_sum),
    (
        "(?:expansion of )?inverse of #(?:st|nd|rd|th) cyclotomic polynomial",
        inverse_cyclotomic,
    ),
    ("decimal expansion of #/#", decimals),
    (
        r"(?:numbers (?:written in|whose) )?base[ -]#(?: whose)? digits are, in order, the first n terms of the periodic sequence with initial period @",
        repeating_digits,
    ),
    (
        r"decimal expansion of a\(n\) is given by the first n terms of the periodic sequence with initial period @",
        repeating_decimals,
    ),
    (
        r"gaussian binomial coefficients? \[ ?n, ?# ?\] for q ?= ?#",
        gaussian,
    ),
    (
        r"pisot sequences? E\(#, ?#\)(?:, [ELPT]\([\d, ]+\))*",
        |numbers, offset| pisot(numbers, offset, "floor(R + 1/2)"),
    ),
    (
        r"pisot sequences? P\(#, ?#\)(?:, [ELPT]\([\d, ]+\))*",
        |numbers, offset| pisot(numbers, offset, "-floor(1/2 - R)"),
    ),
    (
        r"pisot sequences? T\(#, ?#\)(?:, [ELPT]\([\d, ]+\))*",
        |numbers, offset| pisot(numbers, offset, "floor(R)"),
    ),
    (
        r"pisot sequences? L\(#, ?#\)(?:, [ELPT]\([\d, ]+\))*",
        |numbers, offset| pisot(numbers, offset, "-floor(-R)"),
    ),
    (
        r"continued fraction for sqrt\(#\)",
        continued_fraction::quotients,
    ),
    (
        r"numerators of continued fraction convergents to sqrt\(#\)",
        continued_fraction::numerators,
    ),
    (
        r"denominators of continued fraction convergents to sqrt\(#\)",
        continued_fraction::denominators,
    ),
];

/// No period or list is longer than this.
const LONGEST_PERIOD: usize = 200;

/// The words must be the whole of the name's first phrase.
static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let whole = |(words, _): &(&str, Family)| {
        let words = words.replace('#', r"(-?\d{1,9})");
        let words = words.replace('@', r"(-?\d{1,9}(?:(?:, ?|,? or )-?\d{1,9})*)");
        pattern(&format!(r"^{words}(?:\.?$|[.;:] )"))
    };
    FAMILIES.iter().map(whole).collect()
});

/// The definitions that the name may mean. The listed terms choose among them.
pub fn definitions(name: &str, offset: i64) -> Vec<Vec<Equation>> {
    let name = plain(name);
    let meanings = |(pattern, (_, family)): (&Regex, &(&str, Family))| {
        family(&numbers(&pattern.captures(&name)?)?, offset)
    };
    let texts = PATTERNS.iter().zip(&FAMILIES).find_map(meanings);
    let texts = texts.into_iter().flatten();

    texts.filter_map(|text| parse::given(&text).ok()).collect()
}

fn numbers(captures: &Captures) -> Option<Vec<Vec<i64>>> {
    let list = |text: &str| {
        let items = text.split(|c: char| !c.is_ascii_digit() && c != '-');
        let items = items.filter(|item| !item.is_empty());
        let list: Vec<i64> = items.map(|item| item.parse().ok()).collect::<Option<_>>()?;
        (list.len() <= LONGEST_PERIOD).then_some(list)
    };
    let groups = captures.iter().skip(1);
    groups.map(|group| list(group?.as_str())).collect()
}

/// The first values of a sequence, and its rule for all later n.
fn recurrent<T: Into<Integer>>(
    name: &str,
    offset: i64,
    values: impl IntoIterator<Item = T>,
    rule: &str,
) -> String {
    let value = |(index, value): (i64, T)| format!("{name}({index}) = {}", value.into());
    let values = Vec::from_iter((offset..).zip(values).map(value));
    let from = offset + values.len() as i64;
    format!("{name}(n) = {rule} for n >= {from}; {}", values.join("; "))
}
