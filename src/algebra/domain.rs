//! The field that a tool works over, and the one route from a method modulo primes to an answer in
//! that field.

use malachite::base::num::basic::traits::One;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Rational};

use super::error::{Budget, Error};
use super::lifting::multimodular::{self, Image};
use super::modular::field::Field;
use super::modular::poly::{self, Poly};
use crate::algebra::share::Threads;

/// Coefficients in one dense polynomial, or in all those of an operator or a polynomial in two
/// variables.
pub(crate) const DENSE_TERMS: u64 = 1 << 22;

/// A polynomial as its coefficients, lowest first. Results end in no zeros, so the zero polynomial
/// is empty.
pub type Dense = Vec<Rational>;

/// The rationals or a prime field. Every tool is a method of this.
///
/// Modulo a prime, arguments are reduced first, and results are integers from 0 up to the prime.
#[derive(Clone, Copy, Debug)]
pub struct Domain {
    pub(crate) field: Option<Field>,
    pub(crate) budget: Budget,
}

impl Domain {
    /// The rational numbers.
    pub fn rationals() -> Domain {
        Domain {
            field: None,
            budget: Budget {
                scale: 1,
                deadline: None,
            },
        }
    }

    /// The integers modulo `prime`, which must be a prime below 2^62.
    pub fn modulo(prime: u64) -> Result<Domain, Error> {
        let field = Field::new(prime)
            .ok_or_else(|| Error::Invalid(format!("{prime} is not a prime below 2^62")))?;
        Ok(Domain {
            field: Some(field),
            ..Domain::rationals()
        })
    }

    /// The same domain, with every limit on size and work `factor` times its default.
    #[must_use]
    pub fn scale_limits(self, factor: u32) -> Domain {
        Domain {
            budget: Budget {
                scale: factor.max(1),
                ..self.budget
            },
            ..self
        }
    }

    pub(crate) fn prime(self) -> Option<u64> {
        self.field.map(Field::modulus)
    }

    pub(crate) fn over_rationals(self) -> Domain {
        Domain {
            field: None,
            ..self
        }
    }

    pub(crate) fn element(self, value: &Rational) -> Result<Rational, Error> {
        let Some(field) = self.field else {
            return Ok(value.clone());
        };
        let undefined = || Error::Invalid(format!("{} divides a denominator", field.modulus()));
        field
            .rational(value)
            .map(Rational::from)
            .ok_or_else(undefined)
    }

    pub(crate) fn elements(self, values: &[Rational]) -> Result<Vec<Rational>, Error> {
        values.iter().map(|value| self.element(value)).collect()
    }

    /// The coefficients in this domain, without the zeros at their end.
    pub(crate) fn polynomial(self, a: &[Rational]) -> Result<Dense, Error> {
        let mut a = self.elements(a)?;
        a.truncate(a.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1));
        Ok(a)
    }

    /// A list of polynomials in this domain, without the zero ones at its end.
    pub(crate) fn polynomials(self, list: &[Dense]) -> Result<Vec<Dense>, Error> {
        let mut list = list
            .iter()
            .map(|a| self.polynomial(a))
            .collect::<Result<Vec<_>, _>>()?;
        list.truncate(
            list.iter()
                .rposition(|a| !a.is_empty())
                .map_or(0, |last| last + 1),
        );
        Ok(list)
    }

    pub(crate) fn multiply(self, a: &[Rational], b: &[Rational]) -> Result<Dense, Error> {
        if self.field.is_some() {
            let image = |field, factors: Vec<Poly>| {
                Some(plain(vec![poly::mul(field, &factors[0], &factors[1])]))
            };
            let [product] = self.run_for(&[a, b], &image)?;
            return Ok(product);
        }
        let [a, b] =
            [a, b].map(|factor| RationalPolynomial::from_coefficients_asc(factor.to_vec()));
        Ok((a * b).to_coefficients_asc())
    }

    /// The quotient and the remainder, for a `b` that is not zero.
    pub(crate) fn divide(self, a: &[Rational], b: &[Rational]) -> Result<[Dense; 2], Error> {
        let divide = |field, pair: Vec<Poly>| {
            keeps_degree(&pair[1])
                .then(|| plain(<[Poly; 2]>::from(poly::div_rem(field, &pair[0], &pair[1])).into()))
        };
        self.run_for(&[a, &self.polynomial(b)?], &divide)
    }

    /// Applies `method` to the residues of `inputs`: once in a prime field, and over Q modulo many
    /// primes.
    ///
    /// If it declines the domain's own prime, the problem is solved over Q and the answer is
    /// reduced.
    pub(super) fn run(self, inputs: &[&[Rational]], method: Method) -> Result<Vec<Dense>, Error> {
        let image = |field: Field| {
            method(
                field,
                inputs
                    .iter()
                    .map(|input| field.rationals(input))
                    .collect::<Option<_>>()?,
            )
        };
        if let Some(Image { parts, .. }) = self.field.and_then(image) {
            return Ok(parts.iter().map(|part| from_residues(part)).collect());
        }
        if self.field.is_some() {
            inputs
                .iter()
                .copied()
                .flatten()
                .try_for_each(|value| self.element(value).map(drop))?;
        }
        let answer = multimodular::lift(
            self.budget,
            Some(multimodular::fingerprint(&inputs)),
            &image,
        )?;
        let denominator = Integer::from(answer.denominator);
        let fraction = |c: &Integer| {
            if denominator == 1 {
                c.into()
            } else {
                Rational::from_integers_ref(c, &denominator)
            }
        };
        let part = |part: &IntegerPolynomial| -> Dense {
            let coefficients = part.coefficients_asc();
            Threads::all_if(coefficients.len() >= 128).map(coefficients, fraction)
        };
        let parts = answer.numerators.iter().map(part);
        if self.field.is_some() {
            parts.map(|part| self.polynomial(&part)).collect()
        } else {
            Ok(parts.collect())
        }
    }

    /// The same, for a method that gives `N` parts.
    pub(super) fn run_for<const N: usize>(
        self,
        inputs: &[&[Rational]],
        method: Method,
    ) -> Result<[Dense; N], Error> {
        let mut parts = self.run(inputs, method)?.into_iter();
        Ok(std::array::from_fn(|_| parts.next().unwrap_or_default()))
    }
}

/// Computes an image from the residues of the inputs, or declines the prime.
pub(super) type Method<'a> = &'a (dyn Fn(Field, Vec<Poly>) -> Option<Image> + Sync);

/// An image that is right for every prime that the method accepts.
pub(super) fn plain(parts: Vec<Poly>) -> Image {
    Image {
        luck: vec![],
        parts,
    }
}

/// Whether the residues of a polynomial that ends in no zero do not either.
pub(super) fn keeps_degree(residues: &[u64]) -> bool {
    residues.last() != Some(&0)
}

pub(crate) fn from_residues(a: &[u64]) -> Dense {
    poly::significant(a).iter().map(|&c| c.into()).collect()
}

pub(super) fn padded(mut a: Dense, length: usize) -> Vec<Rational> {
    a.resize(length, Rational::default());
    a
}

pub(super) fn one() -> Dense {
    vec![Rational::ONE]
}

/// The polynomials of some lists, one after another, as `Domain::run` takes them.
pub(super) fn slices<'a>(lists: &[&'a [Dense]]) -> Vec<&'a [Rational]> {
    lists.iter().copied().flatten().map(Vec::as_slice).collect()
}

/// Returns `Error::Invalid` with a message unless a condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::algebra::Error::Invalid(format!($($message)+)));
        }
    };
}
pub(super) use ensure;
