//! Phrases that stand for a piece of a formula: `e.g.f. of a(n+1)`, `with offset 1`, `the
//! coefficient of x^n in`, `nearest integer to`.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::{Guess, calls, pattern, plus};

const LABEL: &str = r"\b(?<kind>e\.|o\.|)g\.f\.?";

static SERIES: LazyLock<Regex> = LazyLock::new(|| pattern(&format!(r"{LABEL}[ :]*(?:is |=)?")));
static SHIFTED_SERIES: LazyLock<Regex> = LazyLock::new(|| {
    let shifted = r"\{?a\(n ?(?<shift>[+-] ?\d{1,2})\)\}?";
    let range = r"(?:,? \(?(?:for )?n ?>= ?(?<first>\d)\)?)?";
    pattern(&format!(
        r"{LABEL}:? \(?(?:of|for) {shifted}\)?{range}[ ,:=]*(?:is:? )?"
    ))
});
static OFFSET: LazyLock<Regex> = LazyLock::new(|| {
    let lead = r"(?:(?:starting )?with|for|if|using|assuming)? ?(?:the |an? )?";
    let offset = r"(?:different offset|offset ?(?:is |of |= ?)?(?<offset>-?\d{1,2})\b)";
    pattern(&format!(r"(?:, ?)?[(\[]?{lead}{offset}[)\]]? ?[:,]?"))
});
static COEFFICIENT: LazyLock<Regex> = LazyLock::new(|| {
    let power = r"coefficient of (?<power>[xzt]\^(?:\w+|\([^()]*\)|\{[^{}]*\})) in";
    let words = format!(r"(?:{power}|central coefficient (?:of|in))(?: the)?(?: expansion of)?");
    pattern(&format!(
        r"^(?:a\(n\) ?(?:=|is|equals) ?)?(?:the )?{words} "
    ))
});
static ROUNDED: LazyLock<Regex> = LazyLock::new(|| {
    let words = "(?:(?<round>nearest integer to)|(?<floor>integer part of|floor of)|ceiling of)";
    pattern(&format!(
        r"^(?:a\(n\) ?(?:=|is) ?)?(?:the )?{words} (?<value>[^,;.]+)"
    ))
});

static CONDITIONAL: LazyLock<Regex> = LazyLock::new(|| {
    let side = r"(?:a\(n\) ?= ?)?";
    pattern(&format!(
        r"^{side}if (n[^,;]+?),? then {side}(.+?)[,;]? (?:else|otherwise),? {side}"
    ))
});

/// How far `a different offset` may be from the entry's.
const SHIFTS: [i64; 6] = [1, -1, 2, -2, 3, -3];

pub fn guesses(line: &str, offset: i64) -> Vec<Guess> {
    let lower = line.to_lowercase();
    let mut guesses = vec![];
    if lower.contains("g.f") && lower.contains("a(n") {
        guesses.extend(shifted_series(line));
    }
    if lower.contains("offset") {
        guesses.extend(other_offsets(line, offset));
    }
    guesses.extend(coefficient(line));
    guesses.extend(rounded(line));
    guesses.extend(conditional(line));
    guesses
}

/// The series of a(n + shift) from this n on, up to its `=`. `kind` is what stands before `g.f.`.
fn sum_of_terms(kind: &str, first: i64, shift: i64) -> String {
    let weight = if kind.eq_ignore_ascii_case("e.") {
        "/n!"
    } else {
        ""
    };
    format!("Sum_{{n>={first}}} a({})*x^n{weight} = ", plus("n", shift))
}

fn shifted_series(line: &str) -> Option<Guess> {
    let found = SHIFTED_SERIES.captures(line)?;
    let shift: i64 = found["shift"].replace(' ', "").parse().ok()?;
    let first = found
        .name("first")
        .and_then(|first| first.as_str().parse().ok());
    let sum = sum_of_terms(&found["kind"], first.unwrap_or(0), shift);
    Some(Guess {
        text: SHIFTED_SERIES.replace(line, sum.as_str()).into_owned(),
        note: format!("the series was taken for that of a({})", plus("n", shift)),
    })
}

/// The one meaning of a line whose first sentence names another offset than the entry's.
pub fn with_stated_offset(line: &str, offset: i64) -> Option<Guess> {
    let found = OFFSET.captures(line)?;
    let stated: i64 = found.name("offset")?.as_str().parse().ok()?;
    let before = &line[..found.get(0)?.start()];
    let is_first = !before.contains(". ") && !before.contains(';');
    other_offsets(line, offset)
        .pop()
        .filter(|_| is_first && stated != offset)
}

fn other_offsets(line: &str, offset: i64) -> Vec<Guess> {
    let Some(found) = OFFSET.captures(line) else {
        return vec![];
    };
    let stated = found
        .name("offset")
        .and_then(|own| own.as_str().parse::<i64>().ok());
    let shifts = stated.map_or(SHIFTS.into(), |stated| vec![offset - stated]);
    let rest = OFFSET.replace(line, " ");
    let guess = |shift: i64| {
        let mut text = rest.trim_start().to_string();
        let own = Vec::from_iter(calls(&text).filter(|call| call.name == "a" && call.arity == 1));
        let ends = Vec::from_iter(
            own.iter()
                .map(|call| call.start + "a(".len() + call.inside.len()),
        );
        for end in ends.into_iter().rev() {
            text.insert_str(end, &plus("", shift));
        }
        if let Some(label) = SERIES.captures(&text) {
            let sum = sum_of_terms(&label["kind"], offset - shift, shift);
            text = SERIES.replace(&text, sum.as_str()).into_owned();
        }
        let note = format!("it was read with the offset {}", offset - shift);
        Guess { text, note }
    };
    shifts.into_iter().map(guess).collect()
}

fn coefficient(line: &str) -> Option<Guess> {
    let found = COEFFICIENT.captures(line)?;
    let power = found.name("power").map_or("x^n", |power| power.as_str());
    Some(Guess {
        text: format!("a(n) = [{power}] {}", &line[found[0].len()..]),
        note: format!("the words were taken for [{power}]"),
    })
}

fn rounded(line: &str) -> Option<Guess> {
    let found = ROUNDED.captures(line)?;
    let mut functions = ["round", "floor"].into_iter();
    let function = functions
        .find(|name| found.name(name).is_some())
        .unwrap_or("ceiling");
    Some(Guess {
        text: format!(
            "a(n) = {function}({}){}",
            &found["value"],
            &line[found[0].len()..]
        ),
        note: format!("the words were taken for {function}"),
    })
}

fn conditional(line: &str) -> Option<Guess> {
    let found = CONDITIONAL.captures(line)?;
    let (condition, then, rest) = (&found[1], &found[2], &line[found[0].len()..]);
    let plain = condition.replace(' ', "");
    let joint = match (plain.strip_prefix("n<="), plain.strip_prefix("n<")) {
        (Some(last), _) => format!("; for n > {last},"),
        (_, Some(end)) => format!("; for n >= {end},"),
        _ => ", otherwise".into(),
    };
    Some(Guess {
        text: format!("a(n) = {then} if {condition}{joint} a(n) = {rest}"),
        note: "its two cases were read as two equations".into(),
    })
}
