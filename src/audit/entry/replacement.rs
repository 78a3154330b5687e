//! A proved recurrence to offer in place of a refuted line, written as the OEIS writes one.

use malachite::Integer;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::audit::Budget;
use crate::checker::Verdict;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::linear_form;
use crate::guess::Kind;
use crate::input::formula::tree;
use crate::prove::{self, Decision};
use crate::write::polynomial::expanded;

fn proved(decision: Decision) -> Option<String> {
    let theorem = decision.theorem()?;
    (theorem.verdict() == Verdict::Proved).then(|| theorem.claim())
}

/// A proved equation for the sequence, as the prover writes it.
pub fn found(given: &[Equation], kind: Kind, budget: Budget) -> Option<Equation> {
    prove::is_within_reach(given, &Expr::term_of("a"), budget.start()).then_some(())?;
    let claim = proved(prove::find(given, kind, budget.start()).ok()?)?;
    match parse::claim(&claim).ok()? {
        Claim::Equation(equation) => Some(equation),
        _ => None,
    }
}

pub fn recurrence(given: &[Equation], offset: i64, budget: Budget) -> Option<String> {
    let found = found(given, Kind::Recurrence, budget)?;
    let text = budget.start().run(|| looking_back(found, offset))?;
    // What is offered is what was proved, so the new spelling is decided again.
    let claim = parse::claim(&text).ok()?;
    proved(prove::decide(given, &claim, budget.start()).ok()?)?;
    Some(text)
}

/// A multiple of a(n + shift).
struct Term<'e> {
    shift: i64,
    is_negative: bool,
    product: &'e Expr,
}

fn add_terms<'e>(sum: &'e Expr, is_negative: bool, terms: &mut Vec<Term<'e>>) -> Option<()> {
    match sum {
        Expr::Neg(inner) => add_terms(inner, !is_negative, terms),
        Expr::Add(parts) => parts
            .iter()
            .try_for_each(|part| add_terms(part, is_negative, terms)),
        _ if *sum == Expr::constant(0) => Some(()),
        product => {
            let (_, index) = product.nodes().into_iter().find_map(Expr::as_term)?;
            terms.push(Term {
                shift: i64::try_from(&linear_form(index)?.constant).ok()?,
                is_negative,
                product,
            });
            Some(())
        }
    }
}

/// The recurrence in a(n), a(n-1), ..., on a range that names no term before the offset.
fn looking_back(found: Equation, offset: i64) -> Option<String> {
    let mut terms = vec![];
    add_terms(&found.left, false, &mut terms)?;
    add_terms(&found.right, true, &mut terms)?;
    terms.sort_by_key(|term| -term.shift);
    let ((lead, others), lowest) = (terms.split_first()?, terms.last()?.shift);
    let moved = |term: &Term, is_negative: bool| {
        let mut product = term.product.clone();
        move_back(&mut product, lead.shift);
        if is_negative {
            product.negated()
        } else {
            product
        }
    };
    let right = others
        .iter()
        .map(|term| moved(term, term.is_negative == lead.is_negative));
    let from = found.from.unwrap_or(0).max(offset - lowest) + lead.shift;
    let recurrence =
        Equation::new(moved(lead, false), Expr::total(right.collect())).starting_at(from);
    let mut depth = 0;
    let is_kept = |c: &char| {
        depth += i32::from(*c == '(') - i32::from(*c == ')');
        *c != ' ' || depth == 0
    };
    Some(recurrence.to_string().chars().filter(is_kept).collect())
}

/// Puts n - distance for n, and multiplies out each factor.
fn move_back(expr: &mut Expr, distance: i64) {
    let is_factor = matches!(expr, Expr::Add(_) | Expr::Name(_));
    match coefficients(expr, distance).filter(|_| is_factor) {
        Some(moved) => *expr = expanded(&IntegerPolynomial::from_coefficients_asc(moved), "n"),
        None => tree::children_mut(expr)
            .into_iter()
            .for_each(|child| move_back(child, distance)),
    }
}

/// Those of a polynomial in n, at n - distance, from the constant up.
fn coefficients(expr: &Expr, distance: i64) -> Option<Vec<Integer>> {
    let of = |part: &Expr| coefficients(part, distance);
    let one = vec![Integer::from(1)];
    match expr {
        Expr::Number(number) => Some(vec![number.into()]),
        Expr::Name(_) => Some(vec![(-distance).into(), 1.into()]),
        Expr::Neg(inner) => Some(times(&of(inner)?, &[Integer::from(-1)])),
        Expr::Add(terms) => terms.iter().try_fold(vec![], |mut sum, term| {
            let term = of(term)?;
            sum.resize(sum.len().max(term.len()), Integer::from(0));
            sum.iter_mut()
                .zip(term)
                .for_each(|(own, more)| *own += more);
            Some(sum)
        }),
        Expr::Mul(factors) => factors
            .iter()
            .try_fold(one, |product, factor| Some(times(&product, &of(factor)?))),
        Expr::Pow(base, exponent) => {
            let (base, exponent) = (of(base)?, tree::small_integer(exponent)?);
            Some((0..exponent).fold(one, |power, _| times(&power, &base)))
        }
        _ => None,
    }
}

fn times(left: &[Integer], right: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::from(0); left.len() + right.len() - 1];
    for (i, first) in left.iter().enumerate() {
        for (j, second) in right.iter().enumerate() {
            product[i + j] += first * second;
        }
    }
    product
}
