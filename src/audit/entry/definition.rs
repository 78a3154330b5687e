//! Turns a line that fits the listed terms into a definition of the sequence.

use malachite::Rational;

use super::candidate::{Candidate, together};
use super::listing::{Listing, value};
use super::screen::{Fit, mentions, starting_at};
use crate::checker::fault::{Cause, Result, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::occurrences;
use crate::checker::meaning::occurrences::Split;
use crate::checker::meaning::value::Terms;
use crate::formats::explicit::sequences_of;
use crate::input::formula::{self, cleared, tree};

/// The given that the candidate makes with as few listed terms as it needs, if that reproduces all
/// of them. `stated` is how many initial values its own line gives.
pub fn build(candidate: &Candidate, stated: usize, listing: &Listing) -> Option<Vec<Equation>> {
    let Fit::Holds {
        from,
        after_failure,
        ..
    } = candidate.fit
    else {
        return None;
    };
    let Claim::Equation(mut clause) = starting_at(&candidate.claim, from) else {
        return None;
    };
    let whole = clause.difference();
    let own_terms = whole
        .nodes()
        .into_iter()
        .filter(|node| tree::head(node) == Some("a"))
        .count();
    // A recurrence may start late, but a formula that gets a term wrong is not the definition.
    let is_wrong_early = after_failure && own_terms == 1 && from > listing.offset + stated as i64;
    if is_wrong_early || !mentions(&candidate.claim, "n") && !clause.is_series() {
        return None;
    }
    for series in ["A", "E"].map(|name| Expr::call(name, Expr::name("x"))) {
        clause = solved_for_composition(&clause, &series)
            .or_else(|| without_root(&clause, &series))
            .unwrap_or(clause);
        clause = cleared(&clause, &series).unwrap_or(clause);
    }
    let zeros = if clause.is_series() && !is_explicit(&clause) {
        0..listing.offset
    } else {
        0..0
    };
    let values: Vec<Equation> = zeros
        .map(|index| value("a", index, 0.into()))
        .chain(listing.values())
        .collect();
    if clause.from == Some(0)
        && own_terms == 1
        && listing.offset == 0
        && clause.left == Expr::call("a", Expr::name("n"))
    {
        clause.from = None;
    }
    for count in 0..values.len() {
        let given = together(
            &[std::slice::from_ref(&clause), &values[..count]].concat(),
            &candidate.helpers,
        );
        match reproduces(&given, listing) {
            Ok(()) => return Some(given),
            Err(fault) if fault.cause == Cause::ValueMissing => {}
            Err(_) => return None,
        }
    }
    None
}

/// The most initial values that a definition by residue classes takes from the listed terms.
const MOST_VALUES: usize = 12;

/// Whether its left side is like `a(2*n + 1)`.
pub fn is_of_class(rule: &Candidate) -> bool {
    let Claim::Equation(equation) = &rule.claim else {
        return false;
    };
    let index = equation.left.as_term().filter(|(name, _)| *name == "a");
    let step = index
        .and_then(|(_, index)| linear_form(index))
        .map(|form| form.slope("n"));
    step.is_some_and(|step| step > 1) && matches!(rule.fit, Fit::Holds { .. })
}

/// The given that one rule for each residue class makes, if that reproduces the listed terms.
pub fn by_classes(rules: &[&Candidate], listing: &Listing) -> Option<Vec<Equation>> {
    let from_where_it_holds = |rule: &&Candidate| match rule.fit {
        Fit::Holds {
            from,
            after_failure: true,
            ..
        } => starting_at(&rule.claim, from),
        _ => rule.claim.clone(),
    };
    let clauses = joined(&Vec::from_iter(rules.iter().map(from_where_it_holds)), "; ");
    let helpers = rules
        .iter()
        .fold(vec![], |all, rule| together(&all, &rule.helpers));
    let values = listing.values();
    (1..values.len().min(MOST_VALUES)).find_map(|count| {
        let others = joined(&together(&values[..count], &helpers), "; ");
        let given = formula::definitions(&format!("{clauses}; {others}")).ok()?;
        reproduces(&given, listing).is_ok().then_some(given)
    })
}

/// `A(g) = f` as `A(x) = f(reversion(g))`.
fn solved_for_composition(clause: &Equation, series: &Expr) -> Option<Equation> {
    let Expr::Call(name, inner) = &clause.left else {
        return None;
    };
    if tree::head(series) != Some(name) || clause.left == *series || tree::uses(&clause.right, name)
    {
        return None;
    }
    let right = tree::instance(
        &clause.right,
        &[("x", &Expr::call("reversion", inner[0].clone()))],
    )
    .ok()?;
    Some(Equation {
        left: series.clone(),
        right,
        from: None,
        on: vec![],
    })
}

/// `u + v*r^(p/q) = 0` as `u^q = (-v)^q*r^p`, where r holds the series. The listed terms then pick
/// the branch.
fn without_root(clause: &Equation, series: &Expr) -> Option<Equation> {
    let whole = cleared(clause, series)
        .as_ref()
        .unwrap_or(clause)
        .difference();
    let (root, radicand, power) = whole.nodes().into_iter().find_map(|node| {
        let (radicand, power) = match node {
            Expr::Call(name, arguments) if name == "sqrt" => {
                (&arguments[0], Rational::from_signeds(1, 2))
            }
            Expr::Pow(base, exponent) => (
                &**base,
                tree::constant(exponent).filter(|power| *power.denominator_ref() != 1u32)?,
            ),
            _ => return None,
        };
        radicand
            .nodes()
            .contains(&series)
            .then_some((node, radicand, power))
    })?;

    let Split { slope: v, rest: u } =
        occurrences::split(&whole, std::slice::from_ref(root)).ok()?;
    let q = Expr::Number(power.to_denominator());
    let right = v
        .negated()
        .power(q.clone())
        .times(radicand.clone().power(Expr::constant(
            &power * Rational::from(power.denominator_ref()),
        )));
    parse::given(
        &Equation {
            left: u.power(q),
            right,
            from: None,
            on: vec![],
        }
        .to_string(),
    )
    .ok()?
    .pop()
}

/// Whether the claim is the definition's own equation, but for the order of terms and factors.
pub fn is_restated(given: &[Equation], claim: &Claim) -> bool {
    let (Claim::Equation(claim), Some(rule)) = (claim, given.first()) else {
        return false;
    };
    let defining = signed_terms(rule, false);
    signed_terms(claim, false) == defining || signed_terms(claim, true) == defining
}

fn signed_terms(equation: &Equation, is_negative: bool) -> Vec<(bool, Vec<&Expr>)> {
    let mut terms = vec![];
    add_terms(&equation.left, is_negative, &mut terms);
    add_terms(&equation.right, !is_negative, &mut terms);
    terms.sort();
    terms
}

/// Adds each term of a sum, as its sign and its sorted factors.
fn add_terms<'e>(sum: &'e Expr, is_negative: bool, terms: &mut Vec<(bool, Vec<&'e Expr>)>) {
    match sum {
        Expr::Neg(inner) => add_terms(inner, !is_negative, terms),
        Expr::Add(parts) => parts
            .iter()
            .for_each(|part| add_terms(part, is_negative, terms)),
        _ if *sum == Expr::constant(0) => {}
        _ => {
            let mut factors = Vec::from_iter(tree::factors(sum));
            factors.retain(|factor| **factor != Expr::constant(1));
            factors.sort();
            terms.push((is_negative, factors));
        }
    }
}

fn is_explicit(clause: &Equation) -> bool {
    tree::head(&clause.left)
        .is_some_and(|name| ["A", "E"].contains(&name) && !tree::uses(&clause.right, name))
}

pub fn reproduces(given: &[Equation], listing: &Listing) -> Result<()> {
    let sequences = sequences_of(given)?;
    // Asked for the last term first, a series is expanded once.
    sequences.term("a", listing.end() - 1)?;
    for index in sequences.start("a")?..listing.offset {
        require!(
            sequences.term("a", index)?.is_zero(),
            "a({index}) is before the offset"
        );
    }
    for (index, term) in listing.indexed() {
        require!(
            sequences.term("a", index)?.as_constant() == Some(term),
            "a({index}) is not the listed term"
        );
    }
    Ok(())
}
