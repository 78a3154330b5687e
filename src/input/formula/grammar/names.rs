//! What the words of a text are, judged from all of it before it is parsed.

use std::collections::HashSet;

use super::token::{Kind, Token};
use super::{Style, is_among};
use crate::input::formula::functions;

/// Short words that are never a product of one-letter variables.
const WHOLE_WORDS: &str = "all an and any are as at be but by cf dt dx dz end eq etc for gcd has \
    if in inf is it its lcm let max min mod mu no not nth odd of on one oo or phi pi psi see set \
    so tau the to two use via was we";

/// The functions that are read with a variable run into their name, as in `xexp(x)`. Before any
/// other, a letter may well make the name of a function that is unknown here.
const ELEMENTARY: &str = "sqrt exp log sin cos tan sinh cosh tanh";

pub fn is_whole_word(word: &str) -> bool {
    functions::is_function(word) || is_among(word, WHOLE_WORDS)
}

pub fn is_infinity(word: &str) -> bool {
    ["infinity", "infty", "inf", "oo"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// A letter, perhaps with digits: how variables, sequences and A-numbers are spelled.
pub fn is_symbol(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word[1..].bytes().all(|byte| byte.is_ascii_digit())
}

/// For each bracket, the position of the one that matches it.
pub fn partners(tokens: &[Token]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; tokens.len()], vec![]);
    for (position, token) in tokens.iter().enumerate() {
        match token.text.as_str() {
            "(" | "[" | "{" => open.push(position),
            ")" | "]" | "}" => {
                if let Some(start) = open.pop() {
                    partners[start] = Some(position);
                }
            }
            _ => {}
        }
    }
    partners
}

/// The variables of sums written like `sum(k=...`.
fn bound_words(tokens: &[Token]) -> impl Iterator<Item = &str> {
    tokens
        .windows(3)
        .filter(|three| three[0].text == "(" && three[2].text == "=")
        .map(|three| three[1].text.as_str())
}

/// Splits words that are products: `zg`, `nx`, `xC(x)`, `xsqrt(...)`, `xDx`.
pub fn split_products(source: &str, tokens: Vec<Token>, style: Style) -> Vec<Token> {
    let mut letters: HashSet<char> = if style == Style::Expression {
        "nxytz"
    } else {
        "anxzk"
    }
    .chars()
    .collect();
    if style != Style::Expression {
        letters.extend(
            tokens
                .iter()
                .filter(|token| token.text.len() == 1)
                .flat_map(|token| token.text.chars()),
        );
    }
    let text = |position: usize| tokens.get(position).map_or("", |token| token.text.as_str());
    let bound: HashSet<&str> = bound_words(&tokens).collect();
    // `n2^(n-1)` is a product, unless `n2` also stands where it can only be a name.
    let is_base = |position: usize| {
        text(position + 1) == "^" && !text(position + 2).starts_with(|c: char| c.is_ascii_digit())
    };
    let names: HashSet<&str> = (0..tokens.len())
        .filter(|position| !is_base(*position))
        .map(text)
        .collect();
    let is_letter_and_base = |word: &str| {
        style.is_typed()
            && is_symbol(word)
            && !names.contains(word)
            && (word.starts_with('n')
                || names.contains(&word[..1]) && is_among(&word[..1], "i j k m"))
            && word[1..].parse::<u32>().is_ok_and(|base| base > 1)
    };
    let mut split = Vec::with_capacity(tokens.len());
    for (position, token) in tokens.iter().enumerate() {
        let word = token.text.as_str();

        let may_split = token.kind == Kind::Word
            && word.len() > 1
            && source.get(token.span.clone()) == Some(word)
            && !bound.contains(word);
        // As in `kH_k` and `F_nL_n`.
        let is_before_term = style.is_typed()
            && text(position + 1) == "_"
            && matches!(word.as_bytes(), [b'a'..=b'z', b'A'..=b'Z']);
        let cut = may_split
            .then(|| leading_variables(word, &letters, text(position + 1) == "("))
            .flatten()
            .unwrap_or(usize::from(
                may_split && (is_letter_and_base(word) || is_before_term),
            ));
        let pieces = (0..cut)
            .map(|index| index..index + 1)
            .chain(std::iter::once(cut..word.len()));
        split.extend(pieces.map(|piece| Token {
            kind: if piece.start > 0 && is_symbol(word) {
                Kind::Number
            } else {
                token.kind
            },
            spaced: token.spaced && piece.start == 0,
            span: token.span.start + piece.start..if piece.start == cut {
                token.span.end
            } else {
                token.span.start + piece.end
            },
            text: word[piece].to_string(),
        }));
    }
    split
}

/// How many one-letter variables come before the last factor of a word.
fn leading_variables(word: &str, letters: &HashSet<char>, is_called: bool) -> Option<usize> {
    let is_whole = is_whole_word(word);
    let variables = word
        .chars()
        .take(2)
        .take_while(|c| c.is_ascii_alphabetic() && letters.contains(c))
        .count();
    (1..=variables).filter(|_| !is_whole).find(|cut| {
        let last = &word[*cut..];
        let is_letter = last.len() == 1
            && last
                .chars()
                .all(|c| c.is_ascii_alphabetic() && letters.contains(&c));
        let is_function =
            is_called && is_among(&word[..*cut], "x z t") && is_among(last, ELEMENTARY);
        is_letter || is_function || ["Dx", "Sn"].contains(&last)
    })
}

/// The letters of lists like `all d, e`.
fn free_words(tokens: &[Token]) -> impl Iterator<Item = &str> {
    let is_listed = |token: &&Token| is_symbol(&token.text) || token.text == ",";
    let lists = tokens.split(|token| token.text == "all").skip(1);
    lists
        .flat_map(move |list| list.iter().take_while(is_listed))
        .map(|token| token.text.as_str())
}

/// The words on the left sides of these clauses.
fn left_words(tokens: &[Token]) -> Vec<&str> {
    let (mut found, mut side, mut is_left, mut depth) = (vec![], vec![], true, 0usize);
    for token in tokens {
        match token.text.as_str() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            "=" if depth == 0 => {
                found.extend(side.drain(..).filter(|_| is_left));
                is_left = false;
            }
            word if depth == 0 && is_among(word, "; , : . and with where let") => {
                side.clear();
                is_left = true;
            }
            word if token.kind == Kind::Word => side.push(word),
            _ => {}
        }
    }
    found
}

#[derive(Default)]
pub struct Names {
    /// Words on the left side of a definition.
    defined: HashSet<String>,
    /// Words that somewhere have a subscript.
    subscripted: HashSet<String>,
    /// Words that somewhere stand with no bracket after them.
    bare: HashSet<String>,
    /// Words that somewhere open a clause as `f(...) =`.
    declared: HashSet<String>,
    bound: HashSet<String>,
    /// Words that follow `all`.
    free: HashSet<String>,
}

impl Names {
    pub fn learn(&mut self, tokens: &[Token], style: Style) {
        self.bound.extend(bound_words(tokens).map(String::from));
        self.free.extend(free_words(tokens).map(String::from));
        let partners = partners(tokens);
        let text = |position: usize| tokens.get(position).map_or("", |token| token.text.as_str());
        let opens_definitions = |token: &Token| is_among(&token.text, "where let");
        let claim_end = match style {
            Style::Claim => tokens
                .iter()
                .position(opens_definitions)
                .unwrap_or(tokens.len()),
            _ => 0,
        };
        let defined = left_words(&tokens[claim_end..]).into_iter();
        self.defined.extend(defined.map(String::from));
        let subscripted = tokens.windows(2).filter(|pair| pair[1].text == "_");
        self.subscripted
            .extend(subscripted.map(|pair| pair[0].text.clone()));
        for (position, token) in tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| token.kind == Kind::Word)
        {
            if !["(", "[", "'", "_"].contains(&text(position + 1)) {
                self.bare.insert(token.text.clone());
            } else if let Some(close) = partners[position + 1] {
                let before = position.checked_sub(1).map(|before| &tokens[before]);
                let opens_clause = before.is_none_or(|token| {
                    [";", ",", ":", ".", "{"].contains(&token.text.as_str())
                        || token.kind == Kind::Word && token.text.len() > 1
                });
                if !opens_clause || !["=", "is", "the"].contains(&text(close + 1)) {
                    continue;
                }
                // A claim that starts with `C(n, k) =` or `r(r + 1) =` defines nothing.
                let is_no_term = |at: usize| {
                    text(at) == "," && token.text == "C"
                        || text(at) == token.text && text(at + 1) != "("
                };
                if position >= claim_end || !(position + 2..close).any(is_no_term) {
                    self.declared.insert(token.text.clone());
                }
            }
        }
    }

    pub fn is_defined(&self, word: &str) -> bool {
        self.defined.contains(word)
    }

    /// Whether it is a sequence or its series, which have one letter in the two cases.
    pub fn is_defined_in_any_case(&self, word: &str) -> bool {
        self.is_defined(&word.to_ascii_lowercase()) || self.is_defined(&word.to_ascii_uppercase())
    }

    pub fn is_subscripted(&self, word: &str) -> bool {
        self.subscripted.contains(word)
    }

    pub fn is_bare(&self, word: &str) -> bool {
        self.bare.contains(word)
    }

    pub fn is_bound(&self, word: &str) -> bool {
        self.bound.contains(word)
    }

    pub fn is_free(&self, word: &str) -> bool {
        self.free.contains(word)
    }

    pub fn is_declared(&self, word: &str) -> bool {
        self.declared.contains(word)
    }

    /// Whether a bracket after the word opens a factor, as in `k(k+1)`, and not an argument.
    pub fn is_variable(&self, word: &str, style: Style) -> bool {
        if style == Style::Expression {
            return self.bare.contains(word)
                || ["x", "y", "z", "t", "n", "Dx", "Sn"].contains(&word);
        }
        let is_lowercase = is_symbol(word) && word.starts_with(char::is_lowercase) && word != "a";
        ["n", "x"].contains(&word)
            || word == "Pi" && style.is_typed()
            || is_lowercase && self.bare.contains(word) && !self.is_declared(word)
    }
}
