//! Linear differential and recurrence operators with polynomial coefficients.
//!
//! Each algorithm works modulo a prime. Over Q its images are lifted.

mod division;
mod product;
mod symmetric;

use super::Error;
use super::domain::{DENSE_TERMS, Dense, Domain, ensure, plain, slices};
use super::lifting::multimodular::Image;
use super::modular::field::Field;
use super::modular::poly::{self, Poly};

/// The order cubed times the degree of the linear system behind a division, an LCLM or a symmetric
/// product.
const SYSTEM_WORK: u64 = 1 << 27;
/// The size of a product times the lesser of its order and its degree.
const PRODUCT_WORK: u64 = 1 << 31;

/// What an operator's symbol does to a function or a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// `Dx`, with `Dx*x = x*Dx + 1`.
    Derivation,
    /// `Sn`, with `Sn*n = (n + 1)*Sn`.
    Shift,
}

/// The coefficient of each power of `Dx` or `Sn`, lowest first. Coefficients stand on the left.
pub type Operator = Vec<Dense>;

impl Domain {
    /// The product `a*b`, which applies b first.
    ///
    /// ```
    /// use holocert::algebra::{Action, Domain, dense};
    ///
    /// let (dx, x) = ([dense([]), dense([1])], [dense([0, 1])]);
    /// let product = Domain::rationals().operator_product(Action::Derivation, &dx, &x)?;
    /// assert_eq!(product, [dense([1]), dense([0, 1])]);
    /// # Ok::<(), holocert::algebra::Error>(())
    /// ```
    pub fn operator_product(
        self,
        action: Action,
        a: &[Dense],
        b: &[Dense],
    ) -> Result<Operator, Error> {
        let (a, b) = (self.polynomials(a)?, self.polynomials(b)?);
        let (order, degree) = ((a.len() + b.len()) as u64, width(&a) + width(&b));
        self.budget.within(
            "the number of terms of the product",
            &[order, degree],
            DENSE_TERMS,
        )?;
        let depth = if action == Action::Shift {
            a.len() as u64
        } else {
            width(&b).min(a.len() as u64)
        };
        self.budget.within(
            "the work for this product",
            &[order, degree, depth],
            PRODUCT_WORK,
        )?;
        let image = |field, coefficients: Vec<Poly>| {
            let (a, b) = coefficients.split_at(a.len());
            let mut product =
                Ring { field, action }.product(&trimmed(a.to_vec()), &trimmed(b.to_vec()));
            product.resize(a.len() + b.len(), vec![]);
            Some(plain(product))
        };
        // A product costs far less for each bit of its answer than the other tools do.
        let domain = self.scale_limits(self.budget.scale.saturating_mul(4));
        Ok(without_zeros(domain.run(&slices(&[&a, &b]), &image)?))
    }

    /// `(q, quotient, remainder)` with `q*a = quotient*b + remainder`, and the remainder of lower
    /// order than b.
    ///
    /// q is the monic polynomial of least degree that leaves no denominators.
    pub fn right_division(
        self,
        action: Action,
        a: &[Dense],
        b: &[Dense],
    ) -> Result<(Dense, Operator, Operator), Error> {
        let (a, b) = (self.polynomials(a)?, self.polynomials(b)?);
        if a.len() < b.len() {
            return Ok((super::domain::one(), vec![], a));
        }
        let mut parts = self.on_pair(action, &a, &b, a.len(), |ring, a, b| {
            leading_image(vec![], ring.divide(a, b))
        })?;
        let (multiplier, quotient) = (
            parts.pop().unwrap_or_default(),
            parts.split_off(b.len() - 1),
        );
        Ok((multiplier, quotient, without_zeros(parts)))
    }

    /// The greatest common right divisor. Its coefficients are coprime, and the last is monic.
    pub fn gcrd(self, action: Action, a: &[Dense], b: &[Dense]) -> Result<Operator, Error> {
        self.on_pair(action, a, b, a.len() + b.len(), |ring, a, b| {
            let divisor = ring.gcrd(a, b);
            leading_image(vec![-(divisor.len() as i64)], divisor)
        })
    }

    /// `(q, u, v)` with `q*gcrd = u*a + v*b`, for a monic polynomial q.
    pub(crate) fn gcrd_cofactors(
        self,
        action: Action,
        a: &[Dense],
        b: &[Dense],
    ) -> Result<(Dense, Operator, Operator), Error> {
        let (a, b) = (self.polynomials(a)?, self.polynomials(b)?);
        let mut u = self.on_pair(action, &a, &b, a.len() + b.len(), Ring::gcrd_cofactors)?;
        let (multiplier, v) = (u.pop().unwrap_or_default(), u.split_off(b.len()));
        Ok((multiplier, without_zeros(u), without_zeros(v)))
    }

    /// The least common left multiple, which annihilates sums. Its coefficients are coprime, and
    /// the last is monic.
    pub fn lclm(self, action: Action, a: &[Dense], b: &[Dense]) -> Result<Operator, Error> {
        self.on_pair(action, a, b, a.len() + b.len(), |ring, a, b| {
            let multiple = ring.lclm(a, b);
            leading_image(vec![multiple.len() as i64], multiple)
        })
    }

    /// The least operator that annihilates every product of a solution of `a` and one of `b`,
    /// normalised likewise.
    pub fn symmetric_product(
        self,
        action: Action,
        a: &[Dense],
        b: &[Dense],
    ) -> Result<Operator, Error> {
        let order = a
            .len()
            .saturating_sub(1)
            .saturating_mul(b.len().saturating_sub(1));
        self.on_pair(action, a, b, order.saturating_mul(2), |ring, a, b| {
            let product = ring.symmetric_product(a, b);
            leading_image(vec![product.len() as i64], product)
        })
    }

    /// Runs a method on two operators that are not zero, modulo primes that keep their orders.
    fn on_pair(
        self,
        action: Action,
        a: &[Dense],
        b: &[Dense],
        order: usize,
        method: fn(Ring, &[Poly], &[Poly]) -> Image,
    ) -> Result<Vec<Dense>, Error> {
        let (a, b) = (self.polynomials(a)?, self.polynomials(b)?);
        ensure!(!a.is_empty() && !b.is_empty(), "an operator is zero");
        let work = [
            order as u64,
            order as u64,
            order.max(8) as u64,
            width(&a).max(width(&b)),
        ];
        self.budget
            .within("the order cubed times the degree", &work, SYSTEM_WORK)?;
        let image = |field, coefficients: Vec<Poly>| {
            let coefficients: Vec<Poly> = coefficients.into_iter().map(poly::trimmed).collect();
            let (a, b) = coefficients.split_at(a.len());
            (!a.last()?.is_empty() && !b.last()?.is_empty())
                .then(|| method(Ring { field, action }, a, b))
        };
        self.run(&slices(&[&a, &b]), &image)
    }
}

/// Parts that are normalised by the last one, whose degree drops at an unlucky prime.
fn leading_image(mut luck: Vec<i64>, parts: Vec<Poly>) -> Image {
    luck.push(parts.last().map_or(0, Vec::len) as i64);
    Image { luck, parts }
}

/// The length of the longest coefficient.
fn width<T>(a: &[Vec<T>]) -> u64 {
    a.iter().map(Vec::len).max().unwrap_or(0) as u64
}

fn without_zeros<T>(mut a: Vec<Vec<T>>) -> Vec<Vec<T>> {
    a.truncate(
        a.iter()
            .rposition(|c| !c.is_empty())
            .map_or(0, |last| last + 1),
    );
    a
}

fn trimmed(a: Vec<Poly>) -> Vec<Poly> {
    without_zeros(a.into_iter().map(poly::trimmed).collect())
}

/// The operators over one prime field.
#[derive(Clone, Copy, Debug)]
struct Ring {
    field: Field,
    action: Action,
}

impl Ring {
    /// The symbol times `a`.
    fn raised(self, a: &[Poly]) -> Vec<Poly> {
        let field = self.field;
        match self.action {
            Action::Shift => [vec![]]
                .into_iter()
                .chain(a.iter().map(|c| shifted(field, c)))
                .collect(),
            Action::Derivation => {
                let mut raised = [&[vec![]], a].concat();
                raised
                    .iter_mut()
                    .zip(a)
                    .for_each(|(sum, c)| *sum = poly::add(field, sum, &poly::derivative(field, c)));
                raised
            }
        }
    }

    /// `a` and its products with the next powers of the symbol, `count` in all.
    fn multiples(self, a: &[Poly], count: usize) -> Vec<Vec<Poly>> {
        let mut multiples: Vec<Vec<Poly>> = Vec::with_capacity(count);
        (0..count).for_each(|_| {
            multiples.push(
                multiples
                    .last()
                    .map_or_else(|| a.to_vec(), |last| self.raised(last)),
            )
        });
        multiples
    }

    /// Adds a polynomial times an operator to one that is at least as long.
    fn add_multiple(self, sum: &mut [Poly], factor: &[u64], a: &[Poly]) {
        let field = self.field;
        sum.iter_mut()
            .zip(a)
            .for_each(|(sum, c)| *sum = poly::add(field, sum, &poly::mul(field, factor, c)));
    }
}

/// a(x + 1), in every characteristic: by additions if it is short, and otherwise in halves.
fn shifted(field: Field, a: &[u64]) -> Poly {
    if a.len() <= 64 {
        let mut a = a.to_vec();
        for low in (1..a.len()).rev() {
            (low..a.len()).for_each(|i| a[i - 1] = field.add(a[i - 1], a[i]));
        }
        return poly::trimmed(a);
    }
    let level = (a.len() - 1).ilog2();
    let binomials = (0..level).fold(vec![1, 1], |power, _| poly::mul(field, &power, &power));
    let (low, high) = a.split_at(1 << level);
    poly::add(
        field,
        &shifted(field, low),
        &poly::mul(field, &binomials, &shifted(field, high)),
    )
}

#[cfg(test)]
mod tests;
