//! LaTeX as the tokens that the grammar knows. Layout is dropped, and an argument with no braces is
//! one character, as it is to TeX.

use super::names::is_whole_word;
use crate::checker::fault::brief;
use crate::input::formula::functions;
use crate::input::greek;

pub const FRACTION: &str = "\\frac";
/// Takes the index of the root, and then the radicand.
pub const ROOT: &str = "\\root";

const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr \
    limits nolimits displaystyle textstyle scriptstyle nonumber notag";
const FONTS: &str = "text textrm textit textup textnormal mbox hbox mathrm mathit operatorname";
/// These are dropped with their argument.
const NOTES: &str = "label tag hspace phantom";
const DISPLAYS: &str = "equation align aligned split gather gathered multline eqnarray displaymath";
/// These are words of the grammar as they stand.
const WORDS: &str = "sum prod int exp log ln sin cos tan cot sec csc sinh cosh tanh coth arcsin \
    arctan Gamma pi equiv in ne neq";

const SPELLINGS: &[(&str, &[&str])] = &[
    ("cdot times ast", &["*"]),
    ("div", &["/"]),
    ("ge geq geqslant", &[">="]),
    ("le leq leqslant", &["<="]),
    ("gt", &[">"]),
    ("lt", &["<"]),
    ("coloneqq", &["="]),
    ("dots cdots ldots dotsb dotsc", &["..."]),
    ("lfloor", &["\u{230A}"]),
    ("rfloor", &["\u{230B}"]),
    ("lceil", &["ceiling", "("]),
    ("rceil", &[")"]),
    ("bmod mod", &["mod"]),
    ("forall", &["for", "all"]),
    ("infty", &["infinity"]),
    ("ell", &["l"]),
    ("varphi", &["phi"]),
    ("varepsilon", &["epsilon"]),
    ("choose", &["choose"]),
    ("over", &["\\over"]),
    ("brace", &["\\brace"]),
];

/// The commands with arguments: what each is called in the grammar, and how many it takes.
const MACROS: &[(&str, &str, u8)] = &[
    ("frac dfrac tfrac cfrac nicefrac", FRACTION, 2),
    ("binom dbinom tbinom", "binomial", 2),
    ("sqrt", "sqrt", 1),
];

/// Some bytes of the text, and the tokens that they stand for. With none they are a space.
pub struct Piece {
    pub length: usize,
    pub spellings: Vec<String>,
}

fn piece(length: usize, spellings: &[&str]) -> Piece {
    Piece {
        length,
        spellings: spellings.iter().map(ToString::to_string).collect(),
    }
}

/// What the next character is an argument of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Awaited {
    #[default]
    Nothing,
    /// `^` or `_`.
    Script,
    /// A command that has this many arguments to come.
    Arguments(u8),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Formula,
    /// The argument of `\text`, whose braces group nothing.
    Words,
}

#[derive(Default)]
pub struct Latex {
    awaited: Awaited,
    /// The open braces, each with what is awaited after it.
    groups: Vec<(Group, Awaited)>,
}

fn is_listed(name: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == name)
}

/// The name of the command that the text starts with, and the text after it.
fn command(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix('\\')?;
    let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    (length > 0).then(|| rest.split_at(length))
}

/// The text in the braces that come next, and the text after them.
fn braced(text: &str) -> Option<(&str, &str)> {
    text.trim_start().strip_prefix('{')?.split_once('}')
}

/// The tokens of a command that takes no argument.
fn spelled(name: &str) -> Option<Vec<&str>> {
    if is_listed(name, WORDS) || greek::is_name(name) {
        return Some(vec![name]);
    }
    let found = SPELLINGS.iter().find(|(names, _)| is_listed(name, names));
    found.map(|(_, spellings)| spellings.to_vec())
}

/// The characters that stand in no bracket.
fn outer_chars(text: &str) -> impl Iterator<Item = char> {
    let mut depth = 0i64;
    text.chars().filter(move |c| {
        depth += i64::from("([{".contains(*c)) - i64::from(")]}".contains(*c));
        depth == 0
    })
}

/// Whether the text is LaTeX. Elsewhere `\` is PARI's quotient, and `$` is Maple's in `diff`.
pub fn is_latex(text: &str) -> bool {
    let is_known = |(name, after): (&str, &str)| {
        after.starts_with('{')
            || spelled(name).is_some()
            || MACROS.iter().any(|(names, ..)| is_listed(name, names))
            || is_listed(name, LAYOUT)
            || is_listed(name, "quad qquad")
    };
    let mut commands = text.match_indices('\\');
    commands.any(|(at, _)| command(&text[at..]).is_some_and(is_known))
        || ["{}_", "\\]", "\\)", "\\,", "\\;", "\\!", "&="]
            .iter()
            .any(|mark| text.contains(mark))
        || outer_chars(text).any(|c| c == '$')
}

/// Whether the row of a display that starts here has an equation of its own.
fn starts_equation(row: &str) -> bool {
    let row = row.trim_start_matches(|c: char| c.is_whitespace() || c == '&');
    let row = row.split("\\\\").next().unwrap_or_default();
    let goes_on = row.starts_with(['=', '+', '-'])
        || command(row).is_some_and(|(name, _)| is_listed(name, "times cdot quad qquad"));
    !goes_on && outer_chars(row).any(|c| c == '=')
}

/// The end of a formula, which parts it from one that follows at once.
fn delimiter(length: usize, rest: &str) -> Piece {
    let next = rest[length..].trim_start();
    let is_followed = ["$", "\\[", "\\(", "\\begin"]
        .iter()
        .any(|opening| next.starts_with(opening));
    piece(length, if is_followed { &[";"] } else { &[] })
}

/// Whether the first letter is a factor of its own, as in `n2^n` and `kH_k`.
fn starts_with_factor(rest: &str) -> bool {
    let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (word, after) = rest.split_at(length);
    match length {
        1 => after.starts_with(|c: char| c.is_ascii_digit()),
        2 | 3 => after.starts_with(['_', '^']) && !is_whole_word(word) && !greek::is_name(word),
        _ => false,
    }
}

impl Latex {
    /// Reads the start of `rest`, unless that is the same as in any other text.
    pub fn read(&mut self, rest: &str, is_after_operand: bool) -> Result<Option<Piece>, String> {
        let Some(first) = rest.chars().next() else {
            return Ok(None);
        };
        if first.is_whitespace() || "&~".contains(first) {
            let is_new_line = first == '\n' && self.awaited == Awaited::Nothing;
            return Ok((!is_new_line).then(|| piece(first.len_utf8(), &[])));
        }
        let awaited = std::mem::take(&mut self.awaited);
        let afterwards = match awaited {
            Awaited::Arguments(count @ 2..) => Awaited::Arguments(count - 1),
            _ => Awaited::Nothing,
        };
        if awaited != Awaited::Nothing
            && let Some(argument) = bare_argument(rest, awaited)?
        {
            self.awaited = afterwards;
            return Ok(Some(argument));
        }
        if let Some(name) = hypergeometric(rest) {
            return Ok(Some(name));
        }
        let is_in_words = matches!(self.groups.last(), Some((Group::Words, _)));
        Ok(Some(match first {
            '{' => {
                self.groups.push((Group::Formula, afterwards));
                piece(1, &["{"])
            }
            '}' => {
                self.awaited = self.groups.pop().map_or(Awaited::Nothing, |group| group.1);
                piece(1, if is_in_words { &[] } else { &["}"] })
            }
            '^' | '_' => {
                self.awaited = Awaited::Script;
                piece(1, &[&rest[..1]])
            }
            '$' => delimiter(rest.bytes().take_while(|byte| *byte == b'$').count(), rest),
            '%' => {
                return Err("`%` starts a comment in LaTeX; leave it out, or write \\bmod".into());
            }
            '\\' => self.backslash(rest, is_after_operand)?,
            _ if !is_in_words && starts_with_factor(rest) => piece(1, &[&rest[..1]]),
            _ => return Ok(None),
        }))
    }

    fn backslash(&mut self, rest: &str, is_after_operand: bool) -> Result<Piece, String> {
        if let Some((name, after)) = command(rest) {
            let (after, spellings) = self.command(name, after, is_after_operand)?;
            return Ok(match name {
                "end" => delimiter(rest.len() - after.len(), rest),
                _ => piece(rest.len() - after.len(), &spellings),
            });
        }
        Ok(match rest.as_bytes().get(1) {
            Some(b'\\') if is_after_operand && starts_equation(&rest[2..]) => piece(2, &[";"]),
            Some(b'\\' | b',' | b';' | b':' | b'!' | b' ' | b'\n' | b'[' | b'(') => piece(2, &[]),
            Some(b']' | b')') => delimiter(2, rest),
            Some(b'{') => piece(2, &["("]),
            Some(b'}') => piece(2, &[")"]),
            _ => return Err("expected a LaTeX command after `\\`".into()),
        })
    }

    /// The text that is left after a command, and the tokens that the command stands for.
    fn command<'t>(
        &mut self,
        name: &'t str,
        after: &'t str,
        is_after_operand: bool,
    ) -> Result<(&'t str, Vec<&'t str>), String> {
        let next = after.trim_start();
        if let Some(index) = next.strip_prefix('[').filter(|_| name == "sqrt") {
            let (index, after) = index
                .split_once(']')
                .filter(|(index, _)| index.trim().parse::<u32>().is_ok())
                .ok_or("the index of a root must be a number; write a power")?;
            self.awaited = Awaited::Arguments(1);
            return Ok((after, vec![ROOT, "{", index.trim(), "}"]));
        }
        if let Some((_, word, count)) = MACROS.iter().find(|(names, ..)| is_listed(name, names)) {
            if let Some(("d", below)) = braced(after).filter(|_| *word == FRACTION)
                && let Some((differential @ ("dx" | "dz" | "dt"), after)) = braced(below)
            {
                return Ok((after, vec!["d", "/", differential]));
            }
            self.awaited = Awaited::Arguments(*count);
            return Ok((after, vec![word]));
        }
        if let Some(inside) = next.strip_prefix('{').filter(|_| is_listed(name, FONTS)) {
            self.groups.push((Group::Words, Awaited::Nothing));
            return Ok((inside, vec![]));
        }
        match (name, braced(after)) {
            ("begin" | "end", Some((display, after))) => {
                if !is_listed(display.trim_end_matches('*'), DISPLAYS) {
                    let display = brief(display);
                    return Err(format!("`{display}` is not read; write plain equations"));
                }
                Ok((after, vec![]))
            }
            ("pmod", Some((modulus, after))) if modulus.parse::<u64>().is_ok() => {
                Ok((after, vec!["(", "mod", modulus, ")"]))
            }
            (_, Some((_, after))) if is_listed(name, NOTES) => Ok((after, vec![])),
            // A wide space parts two equations, or an equation and its range.
            ("quad" | "qquad", _) => {
                let parts = is_after_operand && next.starts_with(char::is_alphanumeric);
                Ok((after, if parts { vec![","] } else { vec![] }))
            }
            ("left" | "right", _) => Ok((next.strip_prefix('.').unwrap_or(after), vec![])),
            _ if is_listed(name, LAYOUT) => Ok((after, vec![])),
            _ => match spelled(name) {
                Some(spellings) => Ok((after, spellings)),
                None if functions::is_function(name) && next.starts_with('{') => {
                    Ok((after, vec![name]))
                }
                None => Err(format!("unknown LaTeX command `\\{}`", brief(name))),
            },
        }
    }
}

/// The name in `{}_2F_1` or `{}_{3}F_{2}`.
fn hypergeometric(rest: &str) -> Option<Piece> {
    fn count(text: &str) -> Option<(&str, &str)> {
        let script = text.trim_start().strip_prefix('_')?;
        let (digit, after) = braced(script).or_else(|| script.split_at_checked(1))?;
        matches!(digit.as_bytes(), [b'0'..=b'9']).then_some((digit, after))
    }
    let (upper, after) = count(rest.strip_prefix("{}")?)?;
    let (lower, after) = count(after.trim_start().strip_prefix('F')?)?;
    let name = format!("hyp{upper}F{lower}");
    Some(piece(rest.len() - after.len(), &[&name]))
}

/// An argument of one character or one named letter, in the braces that it may do without.
fn bare_argument(rest: &str, awaited: Awaited) -> Result<Option<Piece>, String> {
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    if digits > 1 && awaited == Awaited::Script {
        let number = brief(&rest[..digits]);
        return Err(format!(
            "LaTeX takes only the first digit of `{number}` here; add braces"
        ));
    }
    if rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return Ok(Some(piece(1, &["{", &rest[..1], "}"])));
    }
    let is_letter = |name: &str| greek::is_name(name) || is_listed(name, "pi infinity l");
    Ok(
        command(rest).and_then(|(name, _)| match spelled(name)?[..] {
            [letter] if is_letter(letter) => Some(piece(name.len() + 1, &["{", letter, "}"])),
            _ => None,
        }),
    )
}
