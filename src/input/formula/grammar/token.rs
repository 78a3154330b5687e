//! Cuts a text into numbers, words and symbols, with one spelling for each symbol.

use std::ops::Range;

use super::Style;
use super::latex::{self, Latex};
use crate::checker::limits;
use crate::input::formula::{Error, functions};
use crate::input::greek;
use crate::input::text::plain_char;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Word,
    Symbol,
    /// An author's name and date in an OEIS line.
    Signature,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub span: Range<usize>,
    /// White space comes before it.
    pub spaced: bool,
}

impl Token {
    /// A token that stands for what is written at `span`.
    pub fn spelled(text: &str, span: Range<usize>, spaced: bool) -> Token {
        let kind = if text.starts_with(|c: char| c.is_ascii_digit()) {
            Kind::Number
        } else if text.starts_with(char::is_alphabetic)
            || [latex::FRACTION, latex::ROOT].contains(&text)
        {
            Kind::Word
        } else {
            Kind::Symbol
        };
        Token {
            kind,
            text: text.into(),
            span,
            // `{n\choose k}` is no call of `choose`.
            spaced: spaced || text == "choose",
        }
    }
}

/// Words with dots or hyphens inside, and what they stand for. Case is ignored.
const COMPOUNDS: &[(&str, &str)] = &[
    ("exponential generating function", "e.g.f."),
    ("ordinary generating function", "g.f."),
    ("generating function", "g.f."),
    ("exponential g.f", "e.g.f."),
    ("e.g.f", "e.g.f."),
    ("e. g. f", "e.g.f."),
    ("e,g.f", "e.g.f."),
    ("egf", "e.g.f."),
    ("o.g.f", "g.f."),
    ("ogf", "g.f."),
    ("g.f", "g.f."),
    ("g. f", "g.f."),
    ("gf", "g.f."),
    ("d-finite", "holonomic"),
    ("p-finite", "holonomic"),
    ("p-recursive", "holonomic"),
    ("series reversion", "reversion"),
    ("series_reversion", "reversion"),
    ("binomial coefficients", ""),
    ("binomial coefficient", ""),
];

const SYMBOLS: &[(&str, &str)] = &[
    ("...", "..."),
    ("..", ".."),
    ("**", "^"),
    ("==", "="),
    (":=", "="),
    (">=", ">="),
    ("<=", "<="),
    ("&&", ";"),
    ("//", "\\"),
    ("\\[Pi]", "Pi"),
    ("\\[Infinity]", "infinity"),
    ("\u{D7}", "*"),
    ("\u{B7}", "*"),
    ("\u{22C5}", "*"),
    ("\u{2217}", "*"),
    ("\u{F7}", "/"),
    ("\u{2265}", ">="),
    ("\u{2264}", "<="),
    ("\u{2026}", "..."),
    ("\u{221A}", "sqrt"),
    ("\u{2211}", "Sum"),
    ("\u{3A3}", "Sum"),
    ("\u{220F}", "Product"),
    ("\u{221E}", "infinity"),
    ("\u{3C0}", "Pi"),
];

const SUPERSCRIPTS: &str =
    "\u{2070}\u{B9}\u{B2}\u{B3}\u{2074}\u{2075}\u{2076}\u{2077}\u{2078}\u{2079}";
const LONGEST_SIGNATURE: usize = 300;
const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

/// The tokens of a text. The last is always `End`.
pub fn scan(text: &str, style: Style) -> Result<Vec<Token>, Error> {
    let (mut tokens, mut at, mut spaced) = (Vec::<Token>::new(), 0, true);
    let mut latex = latex::is_latex(text).then(Latex::default);
    while let Some(first) = text[at..].chars().next().map(plain_char) {
        let rest = &text[at..];
        let after_operand = tokens.last().is_some_and(ends_operand);
        let here = at..at + rest.ceil_char_boundary(1);
        let mistake = |message: String| Error::new(text, here.clone(), message);
        limits::within(
            "the length of a statement",
            tokens.len() as u64,
            limits::TOKENS,
        )
        .map_err(|fault| mistake(fault.message))?;
        if let Some(latex) = &mut latex
            && let Some(piece) = latex.read(rest, after_operand).map_err(mistake)?
        {
            for spelling in &piece.spellings {
                let is_spaced = std::mem::take(&mut spaced);
                tokens.push(Token::spelled(spelling, at..at + piece.length, is_spaced));
            }
            at += piece.length;
            spaced = piece.spellings.is_empty();
            continue;
        }
        if let Some(length) = aside(rest).filter(|_| style.is_typed()) {
            (at, spaced) = (at + length, true);
            continue;
        }
        let (length, kind, spelling) =
            if first == '\n' && after_operand && starts_clause(&rest[1..]) {
                (1, Kind::Symbol, ";".to_string())
            } else if let Some(length) = (style.is_entry() && spaced)
                .then(|| signature(rest))
                .flatten()
            {
                (length, Kind::Signature, rest[..length].to_string())
            } else {
                next(rest, style)
            };
        let span = at..at + length;
        at += length;
        if spelling.trim().is_empty() {
            spaced = true;
            continue;
        }
        if rest.starts_with(|c| SUPERSCRIPTS.contains(c)) {
            tokens.push(Token {
                kind: Kind::Symbol,
                text: "^".into(),
                span: span.clone(),
                spaced,
            });
        }
        let ends_sentence = spelling == ".";
        tokens.push(Token {
            kind,
            text: spelling,
            span,
            spaced,
        });
        spaced = ends_sentence;
    }
    let end = text.trim_end().len();
    tokens.push(Token {
        kind: Kind::End,
        text: String::new(),
        span: end..end,
        spaced: true,
    });
    Ok(tokens)
}

/// The length of a label like `In[1]:=` or `Out[2]=`, or of the marks round a comment that holds a
/// range, as `--syntax` prints it. Any other comment may change the meaning, and is not passed over.
fn aside(rest: &str) -> Option<usize> {
    if let Some(number) = ["In[", "Out["]
        .iter()
        .find_map(|label| rest.strip_prefix(label))
    {
        let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
        let after = ["]:=", "]=", "]:"]
            .iter()
            .find_map(|end| after.strip_prefix(end))?;
        return Some(rest.len() - after.len());
    }
    let opens = |mark: &&str| {
        rest.strip_prefix(*mark)
            .is_some_and(|after| after.starts_with(" for "))
    };
    let closes = |mark: &&str| {
        let after = rest.strip_prefix(*mark).map(str::trim_start);
        after.is_some_and(|after| after.is_empty() || after.starts_with(';'))
    };
    let opening = ["(*", "/*", "#"].into_iter().find(opens);
    opening
        .or(["*)", "*/"].into_iter().find(closes))
        .map(str::len)
}

fn ends_operand(token: &Token) -> bool {
    token.kind == Kind::Number || [")", "]", "}", "!", "n", "x"].contains(&token.text.as_str())
}

/// Whether a new line holds a new equation, and not the rest of the one before.
fn starts_clause(rest: &str) -> bool {
    let line = rest.lines().next().unwrap_or_default().trim_start();
    let continues = ["for", "mod", "is"]
        .iter()
        .any(|word| line.starts_with(word));
    line.contains('=') && line.starts_with(|c: char| c.is_alphanumeric() || c == '(') && !continues
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The length, kind and spelling of the token that `rest` starts with.
fn next(rest: &str, style: Style) -> (usize, Kind, String) {
    let digits = run(rest, |c| c.is_ascii_digit());
    if digits > 0 {
        if rest.get(..3).is_some_and(|name| {
            name.contains('F') && functions::hypergeometric_shape(name).is_some()
        }) {
            return (3, Kind::Word, rest[..3].to_string());
        }
        let decimals = rest[digits..]
            .strip_prefix('.')
            .map_or(0, |rest| run(rest, |c| c.is_ascii_digit()));
        let length = if decimals > 0 {
            digits + 1 + decimals
        } else {
            digits
        };
        return (length, Kind::Number, rest[..length].to_string());
    }
    let after_arrow = rest.strip_prefix("=>").filter(|_| style.is_entry());
    if after_arrow.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit())) {
        return (2, Kind::Symbol, ">=".into());
    }
    if let Some((symbol, spelling)) = SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol)) {
        let kind = if spelling.starts_with(char::is_alphabetic) {
            Kind::Word
        } else {
            Kind::Symbol
        };
        return (symbol.len(), kind, spelling.to_string());
    }
    let raised = run(rest, |c| SUPERSCRIPTS.contains(c));
    if raised > 0 {
        let digits = rest[..raised]
            .chars()
            .filter_map(|c| SUPERSCRIPTS.chars().position(|digit| digit == c));
        return (
            raised,
            Kind::Number,
            digits.map(|digit| digit.to_string()).collect(),
        );
    }
    if let Some((length, name)) = greek_letter(rest).filter(|_| style.is_typed()) {
        return (length, Kind::Word, name.to_string());
    }
    if rest.starts_with(char::is_alphabetic) {
        let (length, spelling) = word(rest, style);
        return (length, Kind::Word, spelling);
    }
    let first = rest.chars().next().unwrap_or(' ');
    (
        first.len_utf8(),
        Kind::Symbol,
        plain_char(first).to_string(),
    )
}

/// The length and name of the Greek letter that `rest` starts with, unless a digit belongs to it.
fn greek_letter(rest: &str) -> Option<(usize, &'static str)> {
    let letter = rest.chars().next()?;
    let length = letter.len_utf8();
    let has_digit = rest[length..].starts_with(|c: char| c.is_ascii_digit());
    Some((length, greek::name_of(letter).filter(|_| !has_digit)?))
}

fn word(rest: &str, style: Style) -> (usize, String) {
    let is_letter = |c: char| c.is_alphabetic() || c.is_ascii_digit();
    let compound = COMPOUNDS
        .iter()
        .filter(|_| style != Style::Expression)
        .find(|(compound, _)| {
            let starts = rest
                .get(..compound.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(compound));
            starts && !rest[compound.len()..].starts_with(is_letter)
        });
    if let Some((compound, spelling)) = compound {
        let dot = spelling.ends_with('.')
            && compound.contains('.')
            && rest[compound.len()..].starts_with('.');
        return (compound.len() + usize::from(dot), spelling.to_string());
    }
    // An underscore starts a subscript, but for functions like `rising_factorial` and the tools'
    // variables like `x_1`.
    let ends_at_greek = style.is_typed() && rest.starts_with(|c: char| c.is_ascii());
    let is_cut = |c: char| ends_at_greek && greek::name_of(c).is_some();
    let plain = run(rest, |c| is_letter(c) && !is_cut(c));
    let joined = if rest[plain..].starts_with('_') {
        run(rest, |c| is_letter(c) || c == '_')
    } else {
        plain
    };
    let is_one_name =
        joined > plain && (style == Style::Expression || functions::is_function(&rest[..joined]));
    let length = if is_one_name { joined } else { plain };
    (length, rest[..length].to_string())
}

/// The length of `- _Name_, Jan 01 2000`. The dash or the date may be missing, or the underscores,
/// but not two.
fn signature(rest: &str) -> Option<usize> {
    let name = rest
        .strip_prefix(|c| plain_char(c) == '-')
        .map_or(rest, |name| name.trim_start_matches(['-', ' ']));
    let (lead, linked) = (rest.len() - name.len(), name.starts_with('_'));
    if !name.trim_start_matches('_').starts_with(char::is_uppercase) || lead == 0 && !linked {
        return None;
    }
    let name = &name[..name.floor_char_boundary(LONGEST_SIGNATURE)];
    let prose = &name[..run(name, |c| !"=^*/+(){}[]".contains(c))];
    let is_digits =
        |word: &str, lengths: Range<usize>| lengths.contains(&run(word, |c| c.is_ascii_digit()));
    let date_end = |start: usize| {
        let mut words = prose[start..].splitn(3, ' ');
        let (month, day, year) = (words.next()?, words.next()?, words.next()?);
        let is_date = MONTHS.iter().any(|known| month.starts_with(known))
            && is_digits(day, 1..3)
            && is_digits(year, 4..5);
        is_date.then(|| start + month.len() + day.len() + 6)
    };
    let dated = prose
        .match_indices(' ')
        .take(20)
        .find_map(|(space, _)| date_end(space + 1));
    let undated = || Some(name.strip_prefix('_')?.find('_')? + 2).filter(|end| *end <= prose.len());
    Some(lead + dated.or_else(undated)?)
}
