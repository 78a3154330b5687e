//! What a statement says of several letters: `for 0 <= m <= n and all r, s`.

use std::collections::BTreeSet;

use super::token::Kind;
use super::{Parser, Style, is_among};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Comparison, Inequality};
use crate::checker::meaning::forms::linear_form;
use crate::input::formula::tree;
use crate::write::linear::{Order, linear};

const LEADS: &str = "for if when whenever";
const UNIVERSALS: &str = "all every any each";
const SIGNS: &str = "< <= > >=";
/// How many tokens are searched for the sign of an inequality, and how many letters may share one.
const REACH: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declaration {
    pub inequalities: Vec<Inequality>,
    /// The letters after `all`.
    pub free: Vec<String>,
}

impl Declaration {
    /// Whether it leaves out all large n, as `n < 100` does. `n < 0` only lies outside a table.
    pub fn bounds_n_above(&self) -> bool {
        self.inequalities.iter().any(|inequality| {
            let is_in_n = inequality.left.free_names().into_iter().eq(["n"]);
            let limit = tree::constant(&inequality.right).filter(|_| is_in_n);
            inequality.comparison != Comparison::AtLeast && limit.is_some_and(|limit| limit >= 0)
        })
    }

    /// The letters of the inequalities.
    pub fn integers(&self) -> BTreeSet<String> {
        let sides = self.inequalities.iter();
        sides
            .flat_map(|inequality| [&inequality.left, &inequality.right])
            .flat_map(Expr::free_names)
            .collect()
    }
}

/// What the words so far say about the next part of a declaration.
#[derive(Clone, Copy)]
struct Opening {
    /// It started with a word like `for`, so it is no formula.
    is_announced: bool,
    /// The signs that may join two sides.
    signs: &'static str,
    is_after_all: bool,
}

impl Parser<'_, '_> {
    /// Whether a declaration starts here with a word or a bracket. Inside a formula nothing else
    /// can start one.
    pub(super) fn at_marked_declaration(&self) -> bool {
        is_among(self.peek(), LEADS) || self.peek() == "(" && self.has_sign(self.position + 1)
    }

    pub(super) fn declaration(&mut self) -> Option<Declaration> {
        self.declaration_led(is_among(self.peek(), LEADS))
    }

    /// The declaration after an `or`, which needs no word of its own.
    pub(super) fn alternative(&mut self) -> Option<Declaration> {
        self.declaration_led(true)
    }

    fn declaration_led(&mut self, is_led: bool) -> Option<Declaration> {
        if self.style == Style::Expression || self.is_declaring {
            return None;
        }
        let (depth, places) = (self.depth, self.places.len());
        self.is_declaring = true;
        let found = self
            .attempt(|parser| {
                parser.take("(").then_some(())?;
                parser.parts(is_led).filter(|_| parser.take(")"))
            })
            .or_else(|| self.attempt(|parser| parser.parts(is_led)));
        (self.is_declaring, self.depth) = (false, depth);
        self.places.truncate(places);
        found
    }

    fn parts(&mut self, is_led: bool) -> Option<Declaration> {
        self.take_word("valid holds true");
        let is_announced = is_led || is_among(self.peek(), LEADS);
        // Anywhere else, `m = 2*n` is the claim or a definition.
        let is_of_claim = self.style == Style::Claim && self.is_after_claim;
        let may_equate = is_announced && (is_of_claim || !self.indices.is_empty());
        let mut opening = Opening {
            is_announced,
            signs: if may_equate { "< <= > >= =" } else { SIGNS },
            is_after_all: false,
        };
        let mut found = Declaration::default();
        self.part(&mut opening, &mut found)?;
        let mut next = |parser: &mut Self| {
            let is_joined = parser.take(",") | parser.take("and");
            (is_joined || is_among(parser.peek(), LEADS)).then_some(())?;
            parser.part(&mut opening, &mut found)
        };
        while self.attempt(&mut next).is_some() {}
        Some(found)
    }

    /// Inequalities, or one free letter.
    fn part(&mut self, opening: &mut Opening, found: &mut Declaration) -> Option<()> {
        self.take_word(LEADS);
        opening.is_after_all |= self.take_word(UNIVERSALS);
        let is_integer = self.take_word("integer integers");
        let shared = self.attempt(|parser| parser.shared_inequality(*opening));
        if let Some(mut inequalities) = shared.or_else(|| self.attempt(|p| p.chain(*opening))) {
            found.inequalities.append(&mut inequalities);
            opening.is_after_all = false;
            return Some(());
        }
        self.take_word("real complex");
        let letter = self
            .letter()
            .filter(|_| opening.is_after_all && !is_integer)?;
        self.at_end_of_part().then(|| found.free.push(letter))
    }

    fn letter(&mut self) -> Option<String> {
        let is_letter = self.token().kind == Kind::Word && self.peek().is_ascii();
        is_letter.then(|| self.advance())
    }

    fn at_end_of_part(&self) -> bool {
        matches!(self.token().kind, Kind::End | Kind::Signature)
            || self.at_remark()
            || is_among(
                self.peek(),
                ", ; . : ) and or else otherwise with where then",
            )
            || is_among(self.peek(), LEADS)
    }

    /// `n, m >= 0`. In `all r and n >= 0` the inequality is of n alone.
    fn shared_inequality(&mut self, opening: Opening) -> Option<Vec<Inequality>> {
        let mut letters = vec![self.letter()?];
        while letters.len() < REACH && (self.take(",") || !opening.is_after_all && self.take("and"))
        {
            letters.push(self.letter()?);
        }
        let sign = self.advance();
        (letters.len() > 1 && is_among(&sign, SIGNS)).then_some(())?;
        let limit = self.side(opening)?;
        let each = |letter: &String| inequality(Expr::name(letter), &sign, limit.clone());
        self.at_end_of_part()
            .then(|| letters.iter().map(each).collect())
    }

    /// `0 <= m <= n`, or `0 <= j, m <= n`, which is about both letters.
    fn chain(&mut self, opening: Opening) -> Option<Vec<Inequality>> {
        (opening.is_announced || self.has_sign(self.position)).then_some(())?;
        let mut lefts = vec![self.side(opening)?];
        let mut inequalities = vec![];
        while is_among(self.peek(), opening.signs) {
            let sign = self.advance();
            let is_of_table = lefts[0].free_names().is_subset(&self.indices);
            (sign != "=" || self.indices.is_empty() || is_of_table).then_some(())?;
            let mut rights = vec![self.side(opening)?];
            if inequalities.is_empty() && sign.starts_with('<') && is_number(&lefts[0]) {
                rights.extend(self.attempt(Self::letters_in_between).unwrap_or_default());
            }
            for (left, right) in lefts
                .iter()
                .flat_map(|l| rights.iter().map(move |r| (l, r)))
            {
                inequalities.push(inequality(left.clone(), &sign, right.clone()));
            }
            lefts = rights;
        }
        (!inequalities.is_empty() && self.at_end_of_part()).then_some(inequalities)
    }

    /// The `, m` of `0 <= j, m <= n`.
    fn letters_in_between(&mut self) -> Option<Vec<Expr>> {
        let mut letters = vec![];
        while letters.len() < REACH && self.take(",") {
            letters.push(Expr::Name(self.letter()?));
        }
        // In `0 <= m, m <= n` the second m starts an inequality of its own.
        let is_repeat = self.token_at(self.position.checked_sub(3)?).text
            == self.token_at(self.position - 1).text;
        (is_among(self.peek(), "< <=") && !is_repeat).then_some(letters)
    }

    fn side(&mut self, opening: Opening) -> Option<Expr> {
        let side = self.sum().ok()?;
        let has_call = side.nodes().iter().any(|n| matches!(n, Expr::Call(..)));
        let may_be_side = opening.is_announced || linear_form(&side).is_some();
        (may_be_side && !has_call).then_some(side)
    }

    /// Whether the sign of an inequality follows, before any equation or the end of the bracket.
    fn has_sign(&self, start: usize) -> bool {
        self.outer_positions(start)
            .take(REACH)
            .map(|position| self.tokens[position].text.as_str())
            .take_while(|text| !is_among(text, "= ; )"))
            .any(|text| is_among(text, SIGNS))
    }
}

fn is_number(expr: &Expr) -> bool {
    tree::constant(expr).is_some()
}

/// The inequality with a number on its right, and with no strict sign.
fn inequality(left: Expr, sign: &str, right: Expr) -> Inequality {
    let is_reversed = is_number(&left) && !is_number(&right);
    let (left, right) = if is_reversed {
        (right, left)
    } else {
        (left, right)
    };
    let (comparison, step) = match sign {
        "=" => (Comparison::Equal, 0),
        _ if sign.starts_with('<') == is_reversed => (Comparison::AtLeast, 1),
        _ => (Comparison::AtMost, -1),
    };
    let (left, right) = match (linear_form(&left), linear_form(&right)) {
        (Some(left), Some(right)) if !sign.ends_with('=') => {
            // Only between integers is `<` the same as `<=` with a step of 1.
            let scale = left.denominator() * right.denominator();
            let (left, right) = (left.times(scale.clone()), right.times(scale).plus(step));
            (
                linear(&left, Order::PositiveFirst),
                linear(&right, Order::PositiveFirst),
            )
        }
        _ => (left, right),
    };
    Inequality {
        left,
        comparison,
        right,
    }
}
