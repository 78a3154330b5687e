//! A product over a product, as in `n*(n + 1)*2^n/(3*n!)`.

use malachite::base::num::arithmetic::traits::{DivisibleBy, Factorial};
use malachite::base::polynomial::Polynomial;
use malachite::{Natural, Rational};

use crate::checker::arithmetic::basis::is_irrational_number;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{Monomial, Poly};
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::value::constant;
use crate::closed::function::{at, lowest, n_plus, part, poly_degree};
use crate::symbolic;
use crate::write::polynomial::expanded;

/// So many consecutive factors make a binomial if they stand over their factorial, and otherwise.
const SHORTEST_RUN: i64 = 4;
const LONG_RUN: i64 = 6;

pub struct Product {
    number: Rational,
    /// A sign such as (-1)^n, which goes right after the number.
    pub front: Vec<Expr>,
    above: Vec<Expr>,
    below: Vec<Expr>,
}

impl Default for Product {
    fn default() -> Product {
        Product {
            number: 1.into(),
            front: vec![],
            above: vec![],
            below: vec![],
        }
    }
}

/// With `sqrt(6)` for `sqrt(2)*sqrt(3)`.
fn with_joined_roots(expr: &Expr) -> Expr {
    let Expr::Mul(factors) = expr else {
        return expr.map(&mut with_joined_roots);
    };
    let radicand = |factor: &Expr| match factor {
        Expr::Call(name, arguments) if name == "sqrt" => constant(&arguments[0]).ok(),
        _ => None,
    };
    let mut joined = Vec::<Expr>::new();
    for factor in factors {
        match (joined.last().and_then(radicand), radicand(factor)) {
            (Some(left), Some(right)) if left > 0u32 || right > 0u32 => {
                joined.pop();
                joined.push(Expr::call("sqrt", Expr::constant(left * right)));
            }
            _ => joined.push(with_joined_roots(factor)),
        }
    }
    Expr::product_of(joined)
}

/// A sum that starts with a term that is added, if it has one.
pub fn positive_first(mut terms: Vec<Expr>) -> Expr {
    if let Some(first) = terms.iter().position(|term| !matches!(term, Expr::Neg(_))) {
        terms[..=first].rotate_right(1);
    }
    Expr::total(terms)
}

/// The same for every sum in an expression.
pub fn with_positive_first(expr: &Expr) -> Expr {
    match expr.map(&mut with_positive_first) {
        Expr::Add(terms) => positive_first(terms),
        other => other,
    }
}

pub fn polynomial(poly: &Poly) -> Expr {
    with_positive_first(&with_joined_roots(&expanded(poly, "n")))
}

pub fn irrational_number(value: &Scalar) -> Result<Expr> {
    Ok(with_positive_first(&with_joined_roots(&scalar::written(
        value,
    )?)))
}

fn starts_negative(sum: &Expr) -> bool {
    matches!(sum, Expr::Add(terms) if matches!(terms[0], Expr::Neg(_)))
}

/// The negative of a polynomial, if it has a term that is subtracted and so can be turned round.
pub fn opposite(poly: &Poly) -> Option<Poly> {
    let negated = symbolic::negated(poly);
    let written = polynomial(&negated);
    (matches!(written, Expr::Add(_)) && !starts_negative(&written)).then_some(negated)
}

/// The scale and the factors, shortest first. Each starts with its highest power of n,
/// unless turning round a difference of letters saves a minus sign.
fn oriented_factors(function: &Fraction) -> (Rational, Vec<(Poly, i64)>) {
    let (mut scale, mut factors) = (function.scale.clone(), vec![]);
    for (factor, &exponent) in &function.factors {
        let is_backwards = starts_negative(&expanded(&**factor, "n"));
        if is_backwards && exponent % 2 != 0 {
            scale = -scale;
        }
        let poly = if is_backwards {
            symbolic::negated(factor)
        } else {
            (**factor).clone()
        };
        factors.push((poly, exponent));
    }
    for (poly, exponent) in &mut factors {
        let saves_a_sign = scale < 0u32 && *exponent % 2 != 0 && poly_degree(poly) > 0;
        if saves_a_sign
            && symbolic::has_letters(poly)
            && let Some(turned) = opposite(poly)
        {
            (scale, *poly) = (-scale, turned);
        }
    }
    factors.sort_by_cached_key(|(poly, _)| {
        let text = polynomial(poly).to_string();
        (poly_degree(poly), text.len(), text)
    });
    (scale, factors)
}

impl Product {
    pub fn push(&mut self, factor: Expr, exponent: i64) {
        let side = if exponent < 0 {
            &mut self.below
        } else {
            &mut self.above
        };
        side.extend((exponent != 0).then(|| factor.raised(exponent.unsigned_abs())));
    }

    /// Multiplies by an expression, or with the exponent -1 divides, after taking it apart.
    pub fn include(&mut self, expr: Expr, exponent: i64) {
        match expr {
            Expr::Neg(inner) => {
                self.number = -&self.number;
                self.include(*inner, exponent);
            }
            Expr::Mul(factors) => factors
                .into_iter()
                .for_each(|factor| self.include(factor, exponent)),
            Expr::Inverse(inner) => self.include(*inner, -exponent),
            Expr::Number(value) if exponent > 0 => self.number *= Rational::from(value),
            Expr::Number(value) if value != 0u32 => self.number /= Rational::from(value),
            other => self.push(other, exponent),
        }
    }

    pub fn expr(self) -> Expr {
        let whole = |value: Natural| Vec::from_iter((value != 1u32).then_some(Expr::Number(value)));
        let mut factors = [whole(self.number.to_numerator()), self.front, self.above].concat();
        let below = [whole(self.number.to_denominator()), self.below].concat();
        if !below.is_empty() {
            factors.push(Expr::product_of(below).inverted());
        }
        let size = Expr::product_of(factors);
        if self.number < 0u32 {
            size.negated()
        } else {
            size
        }
    }

    /// Takes a run of consecutive factors over their factorial out of the function, as a binomial.
    pub fn take_binomial(&mut self, function: Fraction) -> Result<Fraction> {
        let has = |shift| -> Result<bool> {
            let factor = n_plus(shift)?.factors.into_keys().next();
            let exponent = factor.and_then(|factor| function.factors.get(&factor));
            Ok(exponent.is_some_and(|exponent| *exponent > 0))
        };
        let mut tops = vec![];
        for factor in function
            .factors
            .keys()
            .filter(|factor| poly_degree(factor) == 1)
        {
            let value = at(&Fraction::power_of(factor.clone(), 1), 0)?;
            tops.extend(
                value
                    .as_constant()
                    .and_then(|value| i64::try_from(value).ok()),
            );
        }
        tops.sort_unstable();
        for &top in tops.iter().rev() {
            let mut length = 0;
            while has(top - length)? {
                length += 1;
            }
            let factorial = Natural::factorial(length as u64);
            let is_over_it = function.scale.denominator_ref().divisible_by(&factorial);
            if length >= LONG_RUN || length >= SHORTEST_RUN && is_over_it {
                let arguments = vec![Expr::name("n").shifted(top), Expr::constant(length)];
                self.above.push(Expr::Call("binomial".into(), arguments));
                return function.div(&scalar::binomial(&n_plus(top)?, &length.into())?);
            }
        }
        Ok(function)
    }

    /// The product times a rational function, which goes before its other factors.
    pub fn written(self, function: &Fraction) -> Result<Expr> {
        let function = lowest(function.clone())?;
        let mut irrational = part(&function, |factor, _| is_irrational_number(factor));
        // (3 - sqrt(3)) stands beside (3 + sqrt(3)).
        let rational_part = irrational.numerator()?.remove(&Monomial::default());
        if rational_part.is_some_and(|part| *part.coefficient(0) < 0) {
            irrational = irrational.negated();
        }
        let (number, factors) = oriented_factors(&function.div(&irrational)?);
        let mut product = Product {
            number: number * self.number,
            front: self.front,
            ..Product::default()
        };

        // People write 1/sqrt(5), and not sqrt(5)/5.
        let square = irrational.pow(2)?;
        let cancels = |square: &&Rational| {
            let size = square.numerator_ref();
            *size != 1u32 && product.number.denominator_ref().divisible_by(size)
        };
        match square.as_constant().filter(cancels) {
            Some(square) => {
                product.number *= square;
                product.include(irrational_number(&irrational)?, -1);
            }
            None => product.include(irrational_number(&irrational)?, 1),
        }
        for (poly, exponent) in factors {
            product.push(polynomial(&poly), exponent);
        }
        product.above.extend(self.above);
        product.below.extend(self.below);
        Ok(product.expr())
    }
}
