//! Terms like `a(-5 - n)`, which writers get by running the sequence's recurrence backwards.

use malachite::Rational;

use super::listing::value;
use super::replacement::found;

use super::screen::rewritten;
use crate::audit::Budget;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::occurrences;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::Terms;
use crate::formats::explicit::sequences_of;
use crate::guess::Kind;
use crate::input::formula::tree;

/// Whether the index is in n alone, and is negative for all large n.
pub fn falls(index: &Expr) -> bool {
    linear_form(index).is_some_and(|form| form.slopes.keys().eq(["n"]) && form.slope("n") < 0)
}

/// Puts `helper(-i)` for each `a(i)` whose index falls.
fn mirror(side: &mut Expr, helper: &str) {
    tree::each_mut(side, &mut |node| {
        if let Some(("a", index)) = node.as_term().filter(|(_, index)| falls(index)) {
            *node = Expr::call(helper, index.clone().negated());
            tree::tidy(node);
        }
    });
}

/// The polynomials of a rational series have fewer coefficients than this.
const LONGEST: i64 = 300;

/// The recurrence with constant coefficients. One of lower order may have a zero in the way.
fn of_quotient(quotient: &Expr, sequences: &Sequences) -> Option<Equation> {
    let bottom = quotient.nodes().into_iter().find_map(|node| match node {
        Expr::Inverse(bottom) if bottom.mentions("x") => Some((**bottom).clone()),
        _ => None,
    })?;
    let terms = |polynomial: &Expr| {
        let series = sequences.series(polynomial, LONGEST).ok()?;
        let term = |power| {
            Some((
                power,
                series.coefficient(power).ok()?.as_constant()?.clone(),
            ))
        };
        let all = (0..LONGEST).map(term).collect::<Option<Vec<_>>>()?;
        Some(Vec::from_iter(
            all.into_iter().filter(|(_, coefficient)| *coefficient != 0),
        ))
    };
    let (top, bottom) = (
        terms(&quotient.clone().times(bottom.clone()))?,
        terms(&bottom)?,
    );
    let order = bottom.last()?.0;
    let from = (top.last()?.0 + 1 - order).max(sequences.start("a").ok()?);
    let term = |(power, coefficient): (i64, Rational)| {
        tree::multiple(
            &coefficient,
            Expr::call("a", Expr::name("n").shifted(order - power)),
        )
    };
    let sum = Expr::total(bottom.into_iter().map(term).collect());
    Some(Equation::new(sum, Expr::constant(0)).starting_at(from))
}

/// The claim in terms of `helper(n) = a(-n)`, and the clauses for that.
pub fn extended(
    claim: &Claim,
    given: &[Equation],
    helper: &str,
    budget: Budget,
) -> Option<(Claim, Vec<Equation>)> {
    let mirrored = rewritten(claim, &mut |side| mirror(side, helper));
    (mirrored != *claim).then_some(())?;
    let sequences = sequences_of(given).ok().filter(|all| !all.has_list())?;
    let rational = found(given, Kind::Rational, budget);
    let recurrence = match rational {
        Some(rational) => of_quotient(&rational.right, &sequences)?,
        None => found(given, Kind::Recurrence, budget)?,
    };
    let from = recurrence.from.unwrap_or(0);
    let shifts = occurrences::shifts(&recurrence.difference(), "a").ok()?;
    let known = from + shifts.keys().next()?..from + shifts.keys().next_back()?;
    let sides = [recurrence.left, recurrence.right].map(|side| {
        let mut side = tree::instance(&side, &[("n", &Expr::name("n").negated())]).ok()?;
        mirror(&mut side, helper);
        tree::tidy(&mut side);
        Some(side)
    });
    let [Some(left), Some(right)] = sides else {
        return None;
    };
    let mut clauses =
        parse::given(&Equation::new(left, right).starting_at(1 - from).to_string()).ok()?;
    for index in known {
        let term = sequences.term("a", index).ok()?;
        clauses.push(value(helper, -index, term.as_constant()?.clone()));
    }
    Some((mirrored, clauses))
}
