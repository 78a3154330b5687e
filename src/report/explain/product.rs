//! Products with each factor once, written as a person would.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::checker::meaning::collect;
use crate::checker::meaning::forms::linear_form;
use crate::symbolic;
use crate::write::polynomial::factored_polynomial;
use crate::write::tidy::tidy;

/// A power with a larger exponent stays one factor.
const LARGEST_EXPONENT: i64 = 64;
/// The work allowed for factoring one polynomial, which is right as it stands.
const FACTORING_WORK: u64 = 20_000_000;

/// A number times powers of distinct bases. It equals the expression that it was read from
/// wherever that is defined.
#[derive(Clone)]
pub struct Product {
    pub number: Rational,
    pub powers: Vec<(Expr, i64)>,
}

impl Product {
    pub fn one() -> Product {
        Product {
            number: Rational::from(1),
            powers: vec![],
        }
    }

    pub fn of(expr: &Expr) -> Product {
        let mut product = Product::one();
        product.multiply(&readable(expr), 1);
        product
    }

    pub fn multiply(&mut self, factor: &Expr, exponent: i64) {
        match factor {
            Expr::Number(value) if *value != 0u32 => {
                self.number *= Rational::from(value).pow(exponent);
            }
            Expr::Neg(inner) => {
                self.number *= Rational::from(-1).pow(exponent);
                self.multiply(inner, exponent);
            }
            Expr::Inverse(inner) => self.multiply(inner, -exponent),
            Expr::Mul(factors) => factors.iter().for_each(|own| self.multiply(own, exponent)),
            Expr::Pow(base, power)
                if let Expr::Number(power) = &**power
                    && let Ok(power) = i32::try_from(power)
                    && (exponent * i64::from(power)).abs() <= LARGEST_EXPONENT =>
            {
                self.multiply(base, exponent * i64::from(power));
            }
            _ => {
                match self.powers.iter_mut().find(|(base, _)| base == factor) {
                    Some((_, known)) => *known += exponent,
                    None => self.powers.push((factor.clone(), exponent)),
                }
                self.powers.retain(|(_, exponent)| *exponent != 0);
            }
        }
    }

    /// The cofactor, if each power in `part` is written in this product.
    pub fn without(&self, part: &Product) -> Option<Product> {
        let mut rest = self.clone();
        rest.number /= &part.number;
        for (base, exponent) in &part.powers {
            let (_, own) = self.powers.iter().find(|(own, _)| own == base)?;
            if own / exponent < 1 {
                return None;
            }
            rest.multiply(base, -exponent);
        }
        Some(rest)
    }

    /// With each polynomial in factors, where that is shorter.
    pub fn factored(self) -> Product {
        let mut product = Product {
            number: self.number,
            powers: vec![],
        };
        for (base, exponent) in self.powers {
            let is_shorter = |factors: &Expr| factors.to_string().len() < base.to_string().len();
            let factors = limits::with_allowance(FACTORING_WORK, || in_factors(&base));
            product.multiply(
                factors
                    .as_ref()
                    .ok()
                    .filter(|own| is_shorter(own))
                    .unwrap_or(&base),
                exponent,
            );
        }
        product
    }

    /// The rational function comes first, as a fraction of its own.
    pub fn written(&self) -> Expr {
        let (rational, others): (Vec<_>, Vec<_>) =
            self.powers.iter().partition(|(base, _)| is_rational(base));
        let (numerator, denominator) = self.number.to_numerator_and_denominator();
        let numbers = [
            (Expr::Number(numerator), 1),
            (Expr::Number(denominator), -1),
        ];
        let numbers = numbers
            .iter()
            .filter(|(number, _)| *number != Expr::constant(1));
        let mut factors = factors_of(numbers.chain(rational).collect());
        let is_quotient = |factors: &[Expr]| matches!(factors.last(), Some(Expr::Inverse(_)));
        let others = factors_of(others);
        if is_quotient(&factors) && !others.is_empty() {
            factors = vec![Expr::product_of(factors)];
            if is_quotient(&others) {
                factors.push(Expr::product_of(others));
            } else {
                factors.extend(others);
            }
        } else {
            factors.extend(others);
        }
        let size = Expr::product_of(factors);
        if self.number < 0 {
            size.negated()
        } else {
            size
        }
    }
}

/// An error if it is no rational function.
fn in_factors(polynomial: &Expr) -> Result<Expr> {
    let letter = |name: &str| match name {
        "n" => Ok(Fraction::variable()),
        _ => Ok(Fraction::symbol(Symbol::Integer(Letter::new(name)?))),
    };
    written_quotient(collect::rational_function(polynomial, &letter)?)
}

/// A rational function in n and other letters, in lowest terms and in factors.
pub fn written_quotient(value: Fraction) -> Result<Expr> {
    let (above, below) = symbolic::quotient(symbolic::simplified(value)?)?;
    let [above, below] = [above, below].map(|part| factored_polynomial(&part, "n"));
    Ok(readable(&above).over(readable(&below)))
}

/// The factors, and then the divisors.
fn factors_of(mut powers: Vec<&(Expr, i64)>) -> Vec<Expr> {
    powers.sort_by_key(|(base, exponent)| (*exponent < 0, matches!(base, Expr::Add(_))));
    let factor = |(base, exponent): &(Expr, i64)| {
        let power = base.clone().raised(exponent.unsigned_abs());
        if *exponent < 0 {
            power.inverted()
        } else {
            power
        }
    };
    powers.into_iter().map(factor).collect()
}

/// Whether it is written as a rational function of its letters.
pub fn is_rational(expr: &Expr) -> bool {
    expr.nodes().into_iter().all(|node| match node {
        Expr::Pow(_, exponent) => matches!(**exponent, Expr::Number(_)),
        Expr::Call(..) | Expr::Sum(_) | Expr::Product(_) | Expr::List(_) => false,
        _ => true,
    })
}

/// A generated formula, tidied, in which a linear form starts with something that is added.
pub fn readable(expr: &Expr) -> Expr {
    positive_first(&tidy(expr))
}

fn positive_first(expr: &Expr) -> Expr {
    match expr.map(&mut positive_first) {
        Expr::Add(mut terms) if linear_form(expr).is_some() => {
            let added = terms.iter().position(|term| !matches!(term, Expr::Neg(_)));
            terms[..=added.unwrap_or(0)].rotate_right(1);
            Expr::Add(terms)
        }
        Expr::Add(terms) => with_one_number(terms),
        other => other,
    }
}

/// floor(n/2) - 3 for floor(n/2) - 4 + 1.
fn with_one_number(terms: Vec<Expr>) -> Expr {
    let number = |term: &Expr| linear_form(term).filter(Linear::is_constant);
    let numbers = Vec::from_iter(terms.iter().filter_map(number));
    if numbers.len() < 2 {
        return Expr::Add(terms);
    }
    let total: Rational = numbers.iter().map(|form| &form.constant).sum();
    let mut others = Vec::from_iter(terms.into_iter().filter(|term| number(term).is_none()));
    others.extend((total != 0u32).then(|| Expr::constant(total)));
    Expr::total(others)
}
