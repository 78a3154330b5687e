//! Lines like `Partial sums of A000045`, as formulas.

use crate::input::formula::a_number;

/// The words of each transform, and what it may mean. In a formula J counts the entry's terms from
/// 0, and U and V are the cited sequences, counted from 0 too.
const TRANSFORMS: [(&str, &[&str]); 6] = [
    ("partial sums of", &["Sum(k=0..J, U(k))"]),
    ("first differences of", &["U(J+1) - U(J)", "U(J) - U(J-1)"]),
    (
        "binomial transform of",
        &["Sum(k=0..J, binomial(J, k)*U(k))"],
    ),
    (
        "inverse binomial transform of",
        &["Sum(k=0..J, (-1)^(J-k)*binomial(J, k)*U(k))"],
    ),
    (
        "invert transform of",
        &[
            "U(J) + Sum(k=0..J-1, U(k)*a(n-1-k))",
            "Sum(k=0..J-1, U(k)*a(n-1-k)) for n > O",
        ],
    ),
    ("convolution of", &["Sum(k=0..J, U(k)*V(J-k))"]),
];

pub struct Transform<'t> {
    meanings: &'static [&'static str],
    /// U and V.
    cited: [u32; 2],
    /// What the line goes on to say.
    rest: &'t str,
}

fn strip_words<'t>(text: &'t str, words: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(words.len())?;
    start.eq_ignore_ascii_case(words).then(|| rest.trim_start())
}

fn strip_number(text: &str) -> Option<(u32, &str)> {
    let (number, rest) = text.split_at_checked("A000000".len())?;
    Some((a_number(number)?, rest))
}

impl<'t> Transform<'t> {
    /// The transform that the line starts with.
    pub fn read(line: &'t str) -> Option<Transform<'t>> {
        let line = strip_words(line, "equals ").unwrap_or(line);
        let line = strip_words(line, "the ").unwrap_or(line);
        let mut transforms = TRANSFORMS.iter();
        let (rest, meanings) = transforms
            .find_map(|(words, meanings)| Some((strip_words(line, words)?, *meanings)))?;
        let (first, mut rest) = strip_number(rest)?;
        let mut second = first;
        if meanings[0].contains('V') {
            let other = rest.strip_prefix(" with ").or(rest.strip_prefix(" and "))?;
            (second, rest) = match other.strip_prefix("itself") {
                Some(rest) => (first, rest),
                None => strip_number(other)?,
            };
        }
        let ends = [".", ",", ";", ":", " (", " [", " - _"];
        let has_ended = rest.is_empty() || ends.iter().any(|end| rest.starts_with(end));
        has_ended.then_some(Transform {
            meanings,
            cited: [first, second],
            rest,
        })
    }

    /// The line with each formula that its words may mean, the usual one first. Writers often pass
    /// over a cited sequence's first term.
    pub fn spellings(&self, offset: i64, offset_of: &dyn Fn(u32) -> i64) -> Vec<String> {
        let mut spellings = vec![];
        for skipped in [0, 1] {
            for meaning in self.meanings {
                let mut formula = meaning.replace('J', &plus("n", -offset));
                formula = formula.replace('O', &offset.to_string());
                for (name, number) in ["U(", "V("].into_iter().zip(self.cited) {
                    let start = match offset_of(number) + skipped {
                        0 => String::new(),
                        start => format!("{start}+"),
                    };
                    formula = formula.replace(name, &format!("A{number:06}({start}"));
                }
                spellings.push(format!("a(n) = {formula}{}", self.rest));
            }
        }
        spellings
    }
}

fn plus(name: &str, amount: i64) -> String {
    match amount {
        0 => name.into(),
        _ => format!("{name}{amount:+}"),
    }
}
