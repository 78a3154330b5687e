//! Changes the letters of a statement that uses x in a way that the strict language does not: as an
//! integer, or as a parameter of a series in another letter.

use super::expand::flattened;
use super::letters::is_usual_letter;
use super::places;
use super::variables::SERIES_VARIABLES;
use crate::checker::language::expr::{Expr, Range};
use crate::input::formula::grammar::{Clause, INFINITY, SERIES, VARIABLE};
use crate::input::formula::{functions, tree};

/// Exchanges x for another letter if the claim needs it, and says so in words.
pub fn make_room<'a>(given: &mut [Clause<'a>], claim: &mut Clause<'a>) -> Option<String> {
    if is_series_in_x(claim) {
        return None;
    }
    let (letter, note) = if let Some(letter) = series_letter(claim) {
        let has_x = given.iter().chain([&*claim]).any(|c| c.mentions("x"));
        let first_usual = SERIES_VARIABLES.into_iter().find(|v| claim.mentions(v));
        if !has_x && first_usual == Some(&letter) {
            // It becomes x as any z, t or q does.
            return None;
        }
        let change = if has_x {
            format!("x and {letter} exchanged")
        } else {
            format!("{letter} renamed x")
        };
        (letter, format!("{change}, so that the series is in x"))
    } else if is_x_integer(claim) {
        let letter = unused_letter(given, claim)?;
        let note = format!("x renamed {letter}");
        (letter, note)
    } else {
        return None;
    };
    if !given.iter().all(|clause| can_follow(clause, &letter)) {
        return None;
    }
    let exchange = |clause| exchanged(clause, &letter);
    let new_given: Vec<Clause> = given.iter().map(exchange).collect::<Option<_>>()?;
    *claim = exchanged(claim, &letter)?;
    given.clone_from_slice(&new_given);
    Some(note)
}

fn nodes<'c>(clause: &'c Clause) -> impl Iterator<Item = &'c Expr> {
    clause.members.iter().flat_map(Expr::nodes)
}

/// Whether the clause has `A(x)`, or an operation that takes x for the variable without naming it.
fn is_series_in_x(clause: &Clause) -> bool {
    let implies_x = [SERIES, VARIABLE, "coefficient", "reversion"];
    let is_own_series = |node: &Expr| match node {
        Expr::Call(name, _) => !functions::is_function(name) && node.mentions("x"),
        _ => false,
    };
    implies_x.iter().any(|name| clause.uses(name)) || nodes(clause).any(is_own_series)
}

fn is_x_integer(claim: &Clause) -> bool {
    let declaration = claim.declaration();
    let is_declared_free = declaration.free.iter().any(|name| name == "x");
    // In `exp(x) = ... for 0 <= x < 1` nobody means an integer.
    let is_ranged = declaration.integers().contains("x") && !places::needs_series(claim);
    let is_placed = places::integers(claim, "x").contains("x");
    claim.mentions("x") && !is_declared_free && (is_ranged || is_placed)
}

fn unused_letter(given: &[Clause], claim: &Clause) -> Option<String> {
    let has = |clause: &Clause, name: &str| clause.uses(name) || declares(clause, name);
    let is_unused = |name: &String| !has(claim, name) && !given.iter().any(|c| has(c, name));
    (1..100).map(|index| format!("x{index}")).find(is_unused)
}

fn declares(clause: &Clause, name: &str) -> bool {
    clause.bound.as_ref().is_some_and(|bound| bound.names(name))
}

/// The letter other than x in which every infinite sum of the claim is a power series.
fn series_letter(claim: &Clause) -> Option<String> {
    let mut sums = vec![];
    for node in nodes(claim) {
        match node {
            Expr::Sum(range) if range.high.is_name(INFINITY) => sums.push(raised_bases(range)),
            _ => {}
        }
    }
    let is_in_x = |bases: &Vec<Expr>| bases.iter().any(|base| base.mentions("x"));
    if sums.iter().any(is_in_x) {
        return None;
    }
    let is_candidate = |name: &&str| {
        let is_in_each = sums
            .iter()
            .all(|b| b.iter().any(|base| base.mentions(name)));
        let may_be_imaginary = name.eq_ignore_ascii_case("i");
        let is_open = claim.mentions(name) && !declares(claim, name);
        is_usual_letter(name) && !may_be_imaginary && is_open && is_in_each
    };
    let bare = sums.first()?.iter().filter_map(bare_letter);
    let mut candidates = SERIES_VARIABLES.into_iter().chain(bare);
    let letter = candidates.find(is_candidate)?;
    let integers = places::integers(claim, letter);
    let has_integers = claim.mentions("n")
        || integers.iter().any(|name| name != INFINITY)
        || !claim.declaration().inequalities.is_empty();
    (!has_integers).then(|| letter.to_string())
}

fn bare_letter(base: &Expr) -> Option<&str> {
    match base {
        Expr::Name(name) => Some(name),
        _ => None,
    }
}

/// What the summand raises to a power that has the variable of the sum.
pub fn raised_bases(range: &Range) -> Vec<Expr> {
    let base = |factor| match factor {
        Expr::Pow(base, exponent) if exponent.mentions(&range.variable) => Some(*base),
        _ => None,
    };
    let factors = flattened(&range.body).into_iter();
    factors.filter_map(base).collect()
}

/// Whether a definition means the same once x and the letter change places, as one of a series
/// would not.
fn can_follow(clause: &Clause, letter: &str) -> bool {
    let is_untouched = !clause.uses("x") && !clause.uses(letter);
    let defines_terms = clause.mentions("n") || places::is_value(clause);
    let is_abbreviation = match clause.members.as_slice() {
        [Expr::Name(name), body] => {
            let is_new = name != letter && name != "x" && !tree::uses(body, name);
            clause.subordinate && is_new && body.mentions(letter)
        }
        _ => false,
    };
    let is_about_terms = defines_terms && !is_called(clause, letter) && !defines(clause, letter);
    is_untouched || !is_series_in_x(clause) && (is_about_terms || is_abbreviation)
}

fn defines(clause: &Clause, letter: &str) -> bool {
    clause.members[0].is_name(letter)
}

fn is_called(clause: &Clause, letter: &str) -> bool {
    nodes(clause).any(|node| matches!(node, Expr::Call(name, _) if name == letter))
}

/// `None` for too deep a formula, which the next pass refuses.
fn exchanged<'a>(clause: &Clause<'a>, letter: &str) -> Option<Clause<'a>> {
    let (x, other) = (Expr::name("x"), Expr::name(letter));
    let mut clause = clause.clone();
    for member in &mut clause.members {
        tree::substitute(member, &[("x", &other), (letter, &x)]).ok()?;
    }
    if let Some(bound) = &mut clause.bound {
        bound.rename("x", VARIABLE);
        bound.rename(letter, "x");
        bound.rename(VARIABLE, letter);
    }
    Some(clause)
}
