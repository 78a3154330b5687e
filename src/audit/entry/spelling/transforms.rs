//! Lines like `Partial sums of A000045`, `Binomial transform is A110166` and `Row sums of triangle
//! A007318`, as formulas.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::{Guess, LONGEST_LINE, Starts, pattern, plus};
use crate::audit::entry::table::Layout;
use crate::input::formula::a_number;

/// What a transform is taken of, and so what its formulas are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Of {
    Sequence(&'static [&'static str]),
    TwoSequences(&'static [&'static str]),
    Table {
        triangle: &'static [&'static str],
        array: &'static [&'static str],
    },
}

const ANTIDIAGONAL_SUMS: &[&str] = &["Sum(k=0..J, U(J-k, k))"];

/// The words of each transform, and what it may mean. In a formula J counts the terms of the result
/// W from 0, the operands U and V are counted from 0 too, and # is the number in the words. G is
/// the growth of a triangle's rows.
const TRANSFORMS: [(&str, Of); 16] = [
    ("partial sums?", Of::Sequence(&["Sum(k=0..J, U(k))"])),
    (
        "(?:first )?differences",
        Of::Sequence(&["U(J+1) - U(J)", "U(J) - U(J-1)"]),
    ),
    (
        "second differences",
        Of::Sequence(&["U(J+2) - 2*U(J+1) + U(J)"]),
    ),
    ("(?:a )?bisection", Of::Sequence(&["U(2*J)"])),
    (
        "(?:# )?binomial transform",
        Of::Sequence(&["Sum(k=0..J, binomial(J, k)*#^(J-k)*U(k))"]),
    ),
    (
        "(?:# )?inverse binomial transform",
        Of::Sequence(&["Sum(k=0..J, binomial(J, k)*(-#)^(J-k)*U(k))"]),
    ),
    (
        "invert transform",
        Of::Sequence(&[
            "U(J) + Sum(k=0..J-1, U(k)*W(J-1-k))",
            "Sum(k=0..J-1, U(k)*W(J-1-k)) for n > O",
        ]),
    ),
    (
        "self[- ]convolution",
        Of::Sequence(&["Sum(k=0..J, U(k)*U(J-k))"]),
    ),
    (
        "convolution",
        Of::TwoSequences(&["Sum(k=0..J, U(k)*V(J-k))"]),
    ),
    (
        "(?:exponential|binomial) convolution",
        Of::TwoSequences(&["Sum(k=0..J, binomial(J, k)*U(k)*V(J-k))"]),
    ),
    (
        "row sums",
        Of::Table {
            triangle: &["Sum(k=0..G*J, U(J, k))"],
            array: ANTIDIAGONAL_SUMS,
        },
    ),
    (
        "(?:anti-?|shallow )?diagonal sums",
        Of::Table {
            triangle: ANTIDIAGONAL_SUMS,
            array: ANTIDIAGONAL_SUMS,
        },
    ),
    (
        "central (?:terms|column|coefficients|elements|numbers)",
        Of::Table {
            triangle: &["U(2*J, G*J)", "U(J, floor(G*J/2))"],
            array: &["U(J, J)"],
        },
    ),
    (
        "(?:a |# )?column(?: (?:\\w ?= ?)?#)?",
        Of::Table {
            triangle: &["U(J+#, #)", "U(J, #)"],
            array: &["U(J, #)"],
        },
    ),
    (
        "(?:a |main |# )?(?:sub)?diagonal(?: #)?",
        Of::Table {
            triangle: &["U(J+#, G*J)"],
            array: &["U(J+#, J)", "U(J, J+#)"],
        },
    ),
    (
        "(?:a |# )?row(?: (?:\\w ?= ?)?#)?",
        Of::Table {
            triangle: &[],
            array: &["U(#, J)"],
        },
    ),
];

const ORDINALS: [&str; 10] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
];
/// `A column of` is one of the first few.
const FIRST_FEW: i64 = 10;
/// A line that opens with `Starting` or `Without` may pass over this many of the entry's terms.
const MOST_OMITTED: i64 = 4;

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
        .filter(|found| !has_two(found))
        .and_then(cited);
    let (number, length) = cited.or_else(|| WORDS.captures(text).and_then(named))?;
    Some((Operand::Cited(number), &text[length..]))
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
    match groups.find_map(|group| number(group.as_str())) {
        Some(count) => Count::Stated(count),
        None if found[0].to_lowercase().starts_with("a ") => Count::Any,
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

    /// The line with each formula that its words may mean, the usual one first. Writers often pass
    /// over the first term of a sequence.
    pub fn guesses(&self, starts: &Starts) -> Vec<Guess> {
        let layout = match self.operands[0] {
            Operand::Cited(number) if matches!(self.of, Of::Table { .. }) => {
                (starts.layout_of)(number)
            }
            _ => starts.layout.unwrap_or(Layout::PASCAL),
        };
        let (meanings, counts) = match (self.of, self.count) {
            (Of::Sequence(meanings) | Of::TwoSequences(meanings), Count::Stated(count)) => {
                (meanings, count..count + 1)
            }
            (Of::Sequence(meanings) | Of::TwoSequences(meanings), _) => (meanings, 1..2),
            (Of::Table { triangle, array }, count) => {
                let counts = match count {
                    // Some count from 0, and some from 1.
                    Count::Stated(count) => (count - 1).max(0)..count + 1,
                    Count::Any => 0..FIRST_FEW,
                    Count::Unstated => 0..1,
                };
                (if layout.is_array() { array } else { triangle }, counts)
            }
        };
        let most_omitted = match (&self.result, &self.operands[0]) {
            _ if self.may_omit => MOST_OMITTED,
            (Operand::Own, Operand::Cited(_)) => 0,
            _ => 1,
        };
        let mut guesses = vec![];
        for (omitted, skipped) in
            (0..=most_omitted).flat_map(|omitted| [(omitted, 0), (omitted, 1)])
        {
            for (count, meaning) in counts
                .clone()
                .flat_map(|count| meanings.iter().map(move |own| (count, own)))
            {
                let meaning = meaning.replace('#', &count.to_string());
                let meaning = meaning
                    .replace("*1^(J-k)", "")
                    .replace("G*", &times(layout.growth()));
                let formula = self.formula(&meaning, [omitted, skipped], layout, starts);
                guesses.push(Guess {
                    text: formula + self.rest,
                    note: "the words do not say where each sequence starts".into(),
                });
            }
        }
        guesses
    }

    /// The equation, with the first terms of the result and of the operands passed over.
    fn formula(
        &self,
        meaning: &str,
        [omitted, skipped]: [i64; 2],
        layout: Layout,
        starts: &Starts,
    ) -> String {
        let start = |operand: &Operand| match operand {
            Operand::Own => starts.offset,
            Operand::Cited(number) => (starts.offset_of)(*number),
            Operand::Listed(_) => 0,
        };
        let first = start(&self.result) + omitted;
        let index = plus("n", -first);
        let factor = if first == 0 {
            index.clone()
        } else {
            format!("({index})")
        };
        let mut formula = meaning
            .replace("*J", &format!("*{factor}"))
            .replace("J/", &format!("{factor}/"));
        formula = formula
            .replace('J', &index)
            .replace('O', &first.to_string());
        let opening = |operand: &Operand, start: i64| match start {
            0 => format!("{}(", operand.name()),
            _ => format!("{}({start}+", operand.name()),
        };
        formula = formula.replace("W(", &opening(&self.result, first));
        for (letter, operand) in ["U(", "V("].into_iter().zip(&self.operands) {
            formula = match self.of {
                Of::Table { .. } => with_first_column(&formula, letter, layout.first[1])
                    .replace(letter, &opening(operand, layout.first[0] + skipped)),
                _ => formula.replace(letter, &opening(operand, start(operand) + skipped)),
            };
        }
        let range = match formula.contains(" for ") || omitted == 0 {
            true => String::new(),
            false => format!(" for n >= {first}"),
        };
        let clauses = [&self.result, &self.operands[0]].map(|operand| match operand {
            Operand::Listed(clauses) => clauses.as_str(),
            _ => "",
        });
        format!(
            "{}(n) = {formula}{range}{}",
            self.result.name(),
            clauses.concat()
        )
    }
}

impl Operand {
    fn name(&self) -> String {
        match self {
            Operand::Own => "a".into(),
            Operand::Cited(number) => format!("A{number:06}"),
            Operand::Listed(_) => "u".into(),
        }
    }
}

fn times(factor: i64) -> String {
    if factor == 1 {
        String::new()
    } else {
        format!("{factor}*")
    }
}

/// Counts the second index of a table from its first column.
fn with_first_column(formula: &str, table: &str, first: i64) -> String {
    match formula.split_once(table) {
        Some((before, indices)) if first != 0 => {
            format!(
                "{before}{table}{}",
                indices.replacen(", ", &format!(", {first}+"), 1)
            )
        }
        _ => formula.into(),
    }
}
