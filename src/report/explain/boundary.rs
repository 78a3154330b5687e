//! Adds up the terms that a telescoping sum leaves over.
//!
//! Terms whose quotient is a rational function become one. The checker's rewriter finds those
//! quotients, and confirms the result as it would a closure step.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;

use super::product::{Product, is_rational, readable, written_quotient};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::{multivariate, number};
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::region::Region;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::cited::Recurrences;
use crate::checker::rewrite::in_n::InN;
use crate::symbolic;

/// The work allowed for one step's terms, which are right as they stand.
const WORK: u64 = 500_000_000;
/// A sum with more terms than this is not written out.
const MOST_TERMS: u8 = 32;
/// More residue classes than this are not taken one by one.
const LONGEST_PERIOD: i64 = 6;

/// An expression that equals the given one wherever n >= `from` in the region.
pub struct Simplified {
    pub expr: Expr,
    pub from: i64,
}

/// The expression must be defined throughout the region from the index `from` on.
pub fn simplified(
    sequences: &Sequences,
    rules: &Recurrences,
    expr: &Expr,
    region: &Region,
    from: i64,
) -> Result<Simplified> {
    let variables = region.outer_variables().into_iter();
    let mut adder = Adder {
        rewriter: InN::new(sequences, rules, region.clone()),
        domain: Domain::new(sequences).over(region.clone()),
        point: variables
            .map(|name| (name, Linear::variable(name)))
            .collect(),
        from,
    };
    limits::with_allowance(WORK, || adder.total(expr))
}

/// The least modulus that makes each floor linear in each class of n, or 1 if that is too large.
pub fn period(expr: &Expr) -> i64 {
    let forms = expr.nodes().into_iter().filter_map(under_floor);
    let slopes = Vec::from_iter(forms.map(|form| form.slope("n")));
    let clears = |period: &i64| {
        slopes
            .iter()
            .all(|slope| number::is_integer(&(slope * Rational::from(*period))))
    };
    (1..=LONGEST_PERIOD).find(clears).unwrap_or(1)
}

fn under_floor(expr: &Expr) -> Option<Linear> {
    match expr {
        Expr::Call(function, arguments) if function == "floor" => linear_form(&arguments[0]),
        _ => None,
    }
}

/// The expression without those floors that only round a constant term.
fn without_floors(expr: &Expr) -> Expr {
    match under_floor(expr).filter(|form| form.has_integer_slopes() && form.parameters.is_empty()) {
        Some(form) => Linear {
            constant: (&form.constant).floor().into(),
            ..form
        }
        .written(),
        None => expr.map(&mut without_floors),
    }
}

/// The values of the variable of a sum, if they are few and their number is fixed.
pub fn indices(low: &Expr, high: &Expr, most: u8) -> Option<Vec<Expr>> {
    let count = linear_form(&high.clone().minus(low.clone()))?.plus(1);
    let count = u8::try_from(&count.constant)
        .ok()
        .filter(|_| count.is_constant())?;
    let index = |offset| readable(&low.clone().shifted(i64::from(offset)));
    (count <= most).then(|| (0..count).map(index).collect())
}

/// A product of factors that are not rational functions, and its value.
struct Shape {
    product: Product,
    value: Fraction,
}

/// Terms whose quotients are rational. They add up to `coefficient` times the first shape.
struct Kind {
    coefficient: Fraction,
    shapes: Vec<Shape>,
}

struct Adder<'a> {
    rewriter: InN<'a>,
    domain: Domain<'a>,
    point: Vec<(&'a str, Linear)>,
    from: i64,
}

impl Adder<'_> {
    fn value(&mut self, expr: &Expr) -> Result<Fraction> {
        self.rewriter.expand(expr, &self.point)
    }

    fn total(&mut self, expr: &Expr) -> Result<Simplified> {
        let value = self.value(expr)?;
        let mut written = vec![];
        if !self.rewriter.basis.vanishes(&value)? {
            for kind in self.kinds(&terms(&readable(&without_floors(expr)))?)? {
                written.push(self.shortest(&kind)?);
            }
        }
        let expr = Expr::total(written);
        let difference = value.sub(&self.value(&expr)?)?;
        let is_equal = self.rewriter.basis.vanishes(&difference)?;
        require!(is_equal, "the terms do not add up to what was expected");
        let from = self.start(&expr)?.max(self.rewriter.basis.valid_from);
        Ok(Simplified { expr, from })
    }

    fn start(&self, expr: &Expr) -> Result<i64> {
        Ok(self.domain.defined_from(expr)?.max(self.from))
    }

    /// Those that do not cancel.
    fn kinds(&mut self, terms: &[Expr]) -> Result<Vec<Kind>> {
        let mut kinds: Vec<Kind> = vec![];
        'terms: for term in terms {
            let (coefficient, shape) = self.split(term)?;
            if coefficient.is_zero() {
                continue;
            }
            for kind in &mut kinds {
                let quotient = shape.value.copied()?.div(&kind.shapes[0].value)?;
                if has_no_atom(&quotient) {
                    kind.coefficient = kind.coefficient.add(&quotient.mul(&coefficient)?)?;
                    kind.shapes.push(shape);
                    continue 'terms;
                }
            }
            kinds.push(Kind {
                coefficient,
                shapes: vec![shape],
            });
        }
        kinds.retain(|kind| !kind.coefficient.is_zero());
        Ok(kinds)
    }

    /// A term as a rational function times a shape.
    fn split(&mut self, term: &Expr) -> Result<(Fraction, Shape)> {
        let plain = || Shape {
            product: Product::one(),
            value: Fraction::constant(1),
        };
        let Product { number, powers } = Product::of(term);
        let (mut coefficient, mut shape) = (Fraction::constant(number), plain());
        for (base, exponent) in powers {
            let value = self.value(&base)?.pow(exponent)?;
            if has_no_atom(&value) {
                coefficient = coefficient.mul(&value)?;
            } else {
                shape.value = shape.value.mul(&value)?;
                shape.product.multiply(&base, exponent);
            }
        }
        if has_no_atom(&shape.value) {
            return Ok((coefficient.mul(&shape.value)?, plain()));
        }
        Ok((coefficient, shape))
    }

    /// The total of a kind, as the shortest multiple of one of its shapes that is defined earliest.
    fn shortest(&self, kind: &Kind) -> Result<Expr> {
        let total = kind.coefficient.times(&kind.shapes[0].value)?;
        let mut candidates = vec![];
        for Shape { product, value } in &kind.shapes {
            let mut product = product.clone();
            product.multiply(&written_quotient(total.copied()?.div(value)?)?, 1);
            let written = product.written();
            if let Ok(start) = self.start(&written) {
                candidates.push((start, written.to_string().len(), written));
            }
        }
        match candidates.into_iter().min() {
            Some((.., written)) => Ok(written),
            None => fail!("no form of the terms is defined throughout the range"),
        }
    }
}

fn has_no_atom(value: &Fraction) -> bool {
    let mut factors = value.factors.keys();
    factors.all(|factor| !multivariate::symbols(factor).any(symbolic::is_atom))
}

/// The terms of an expression, with products multiplied out and short sums written out. A rational
/// function stays whole.
fn terms(expr: &Expr) -> Result<Vec<Expr>> {
    let of_each = |parts: &[Expr]| parts.iter().map(terms).collect::<Result<Vec<_>>>();
    Ok(match expr {
        _ if is_rational(expr) => vec![expr.clone()],
        Expr::Neg(inner) => terms(inner)?.into_iter().map(Expr::negated).collect(),
        Expr::Add(parts) => of_each(parts)?.concat(),
        Expr::Mul(factors) => {
            let mut products = vec![Expr::constant(1)];
            for choices in of_each(factors)? {
                expr.afford_copies(products.len() * choices.len())?;
                let extended = |left: &Expr| {
                    Vec::from_iter(
                        choices
                            .iter()
                            .map(|right| left.clone().times(right.clone())),
                    )
                };
                products = products.iter().flat_map(extended).collect();
            }
            products
        }
        Expr::Sum(range) if let Some(indices) = indices(&range.low, &range.high, MOST_TERMS) => {
            let Range { variable, body, .. } = &**range;
            let summand = |index| Ok(readable(&body.substitute(variable, index)?));
            of_each(&indices.iter().map(summand).collect::<Result<Vec<_>>>()?)?.concat()
        }
        _ => vec![expr.clone()],
    })
}
