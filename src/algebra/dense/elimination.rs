//! Common factors and common zeros: gcds, resultants, composed sums and implicit equations.

use malachite::Rational;

use super::resultant;
use crate::algebra::Error;
use crate::algebra::domain::{DENSE_TERMS, Dense, Domain, ensure, keeps_degree, plain, slices};
use crate::algebra::lifting::multimodular::Image;
use crate::algebra::linear::kernel;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::{euclid, series};
use crate::algebra::share::Threads;

/// Points times the work at each, in a resultant.
const RESULTANT_WORK: u64 = 1 << 32;
/// The product of the degrees of the two coordinates of a curve.
const CURVE_SIZE: u64 = 1024;

impl Domain {
    /// `[g, u, v]`, where `g = u*a + v*b` is the monic gcd, and u and v have least degree.
    ///
    /// ```
    /// use holocert::algebra::{Domain, dense};
    ///
    /// let [g, u, v] = Domain::modulo(7)?.extended_gcd(&dense([-1, 0, 1]), &dense([1, 2, 1]))?;
    /// assert_eq!([g, u, v], [dense([1, 1]), dense([3]), dense([4])]);
    /// # Ok::<(), holocert::algebra::Error>(())
    /// ```
    pub fn extended_gcd(self, a: &[Rational], b: &[Rational]) -> Result<[Dense; 3], Error> {
        let image = |field, pair: Vec<Poly>| {
            let [g, u, v] = pair
                .iter()
                .all(|p| keeps_degree(p))
                .then(|| euclid::extended_gcd(field, &pair[0], &pair[1]))?;
            Some(Image {
                luck: vec![-(g.len() as i64)],
                parts: vec![u, v, g],
            })
        };
        let [u, v, g] = self.run_for(&[&self.polynomial(a)?, &self.polynomial(b)?], &image)?;
        Ok([g, u, v])
    }

    /// The fraction in lowest terms, with a monic denominator.
    pub(crate) fn lowest_terms(
        self,
        numerator: &[Rational],
        denominator: &[Rational],
    ) -> Result<[Dense; 2], Error> {
        let pair = [self.polynomial(numerator)?, self.polynomial(denominator)?];
        ensure!(!pair[1].is_empty(), "a denominator is zero");
        let image = |field, pair: Vec<Poly>| {
            let parts = pair
                .iter()
                .all(|p| keeps_degree(p))
                .then(|| kernel::primitive(field, &pair))?;
            Some(Image {
                luck: vec![parts[1].len() as i64],
                parts,
            })
        };
        self.run_for(&slices(&[&pair]), &image)
    }

    /// The resultant in y of two polynomials in x and y, each the list of its coefficients in y,
    /// lowest first.
    pub fn resultant(self, a: &[Dense], b: &[Dense]) -> Result<Dense, Error> {
        Ok(self
            .eliminate(&self.polynomials(a)?, &self.polynomials(b)?, false)?
            .pop()
            .unwrap_or_default())
    }

    /// `(r, u, v)` with `r = u*a + v*b` the resultant, u of lower degree in y than b, and v than a.
    ///
    /// One of a and b must hold y. If r is zero and neither a nor b is, then u and v are not zero
    /// either.
    pub fn resultant_with_cofactors(
        self,
        a: &[Dense],
        b: &[Dense],
    ) -> Result<(Dense, Vec<Dense>, Vec<Dense>), Error> {
        let (a, b) = (self.polynomials(a)?, self.polynomials(b)?);
        ensure!(
            a.len() > 1 || b.len() > 1,
            "neither polynomial holds the variable to be eliminated"
        );
        let mut u = self.eliminate(&a, &b, true)?;
        let (resultant, length) = (u.pop().unwrap_or_default(), u.len());
        if resultant.is_empty() && !a.is_empty() && !b.is_empty() {
            let image = |field, coefficients: Vec<Poly>| {
                let (a, b) = coefficients.split_at(a.len());
                let multiples = |p: &[Poly], count| {
                    (0..count)
                        .map(|i| [&vec![vec![]; i], p].concat())
                        .collect::<Vec<_>>()
                };
                Some(kernel::first_dependency_modulo(
                    field,
                    &[multiples(a, b.len() - 1), multiples(b, a.len() - 1)].concat(),
                ))
            };
            u = self.run(&slices(&[&a, &b]), &image)?;
            u.resize(length, vec![]);
        }
        let v = u.split_off(b.len().saturating_sub(1));
        Ok((resultant, self.polynomials(&u)?, self.polynomials(&v)?))
    }

    fn eliminate(self, a: &[Dense], b: &[Dense], cofactors: bool) -> Result<Vec<Dense>, Error> {
        let [m, n] = [a, b].map(|p| p.len() as u64);
        let [width_a, width_b] =
            [a, b].map(|p| p.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1) as u64);
        let work = [n * width_a + m * width_b + 1, m + n, 256];
        self.budget
            .within("the work for this resultant", &work, RESULTANT_WORK)?;
        let image = |field, coefficients: Vec<Poly>| {
            let coefficients: Vec<Poly> = coefficients.into_iter().map(poly::trimmed).collect();
            let (a, b) = coefficients.split_at(a.len());
            resultant::image(field, a, b, cofactors)
        };
        self.run(&slices(&[a, b]), &image)
    }

    /// The monic polynomial whose roots are the sums of a root of `a` and a root of `b`, with
    /// multiplicity.
    pub fn composed_sum(self, a: &[Rational], b: &[Rational]) -> Result<Dense, Error> {
        let (a, b) = (self.polynomial(a)?, self.polynomial(b)?);
        ensure!(
            !a.is_empty() && !b.is_empty(),
            "every number is a root of the zero polynomial"
        );
        self.budget.within(
            "the degree of the composed sum",
            &[a.len() as u64 - 1, b.len() as u64 - 1],
            DENSE_TERMS,
        )?;
        let length = (a.len() - 1) * (b.len() - 1) + 1;
        let image = |field: Field, pair: Vec<Poly>| {
            let usable = field.modulus() > length as u64 && pair.iter().all(|p| keeps_degree(p));
            usable.then(|| plain(vec![composed_sum(field, &pair[0], &pair[1], length)]))
        };
        let [sum] = self.run_for(&[&a, &b], &image)?;
        Ok(sum)
    }

    /// The irreducible equation of the curve x = X(t), y = Y(t), each given as a numerator and a
    /// denominator.
    ///
    /// It is the list of its coefficients in y, lowest first, and the last of them is monic in x.
    pub fn implicitize(
        self,
        x: [&[Rational]; 2],
        y: [&[Rational]; 2],
    ) -> Result<Vec<Dense>, Error> {
        let (x, y) = (
            self.lowest_terms(x[0], x[1])?,
            self.lowest_terms(y[0], y[1])?,
        );
        let [m, n] = [&x, &y].map(|[p, q]| p.len().max(q.len()) as u64 - 1);
        if m + n == 0 {
            return Err(Error::NoSuchObject(
                "both coordinates are constant, so this is a point and no curve".into(),
            ));
        }
        if m == 0 {
            return Ok(vec![self.polynomial(&[
                -x[0].first().cloned().unwrap_or_default(),
                1.into(),
            ])?]);
        }
        self.budget.within(
            "the product of the degrees of the coordinates",
            &[m, n.max(m / 4)],
            CURVE_SIZE,
        )?;
        let image = |field, parts: Vec<Poly>| {
            let usable = |pair: &[Poly]| {
                keeps_degree(&pair[0]) && euclid::gcd(field, &pair[0], &pair[1]).len() == 1
            };
            let (x, y) = parts.chunks(2).all(usable).then(|| parts.split_at(2))?;
            let parts =
                curve_by_resultant(field, x, y).unwrap_or_else(|| curve_by_kernel(field, x, y));
            Some(Image {
                luck: vec![parts.len() as i64, parts.last()?.len() as i64],
                parts,
            })
        };
        self.run(&slices(&[&x, &y]), &image)
    }
}

/// The exponential series of the power sums of the roots is the product of those of `a` and `b`.
fn composed_sum(field: Field, a: &[u64], b: &[u64], length: usize) -> Poly {
    let factorials = series::Factorials::new(field, length);
    let power_sums = |p: &[u64]| {
        let reversed: Poly = p.iter().rev().copied().collect();
        let derivative: Poly = (0..p.len())
            .rev()
            .map(|i| field.mul(p[i], i as u64))
            .collect();
        let sums = poly::mul_low(
            field,
            &derivative,
            &poly::inverse(field, &reversed, length),
            length,
        );
        series::pointwise(field, &sums, &factorials.inverses)
    };
    let (a, b) = Threads::available().both(|| power_sums(a), || power_sums(b));
    let sums = series::pointwise(
        field,
        &poly::mul_low(field, &a, &b, length),
        &factorials.values,
    );
    let logarithm = factorials.integral(&poly::scaled(field, poly::high(&sums, 1), field.neg(1)));
    let mut reversed = factorials.exp(&logarithm, length);
    reversed.resize(length, 0);
    reversed.into_iter().rev().collect()
}

/// `x^exponent*denominator - numerator`, as its coefficients in t.
fn relation(field: Field, fraction: &[Poly], exponent: usize) -> Vec<Poly> {
    let at = |part: usize, i: usize| fraction[part].get(i).copied().unwrap_or(0);
    let coefficient = |i| {
        poly::trimmed(
            [
                vec![field.neg(at(0, i))],
                vec![0; exponent - 1],
                vec![at(1, i)],
            ]
            .concat(),
        )
    };
    (0..=degree(fraction)).map(coefficient).collect()
}

fn degree(fraction: &[Poly]) -> usize {
    fraction[0].len().max(fraction[1].len()) - 1
}

/// The resultant in t of the two relations is a power of the equation, and is found with a power of
/// x in place of y. `None` if that power may be above 1, as it is when t covers the curve twice, or
/// if the field is too small.
pub(super) fn curve_by_resultant(field: Field, x: &[Poly], y: &[Poly]) -> Option<Vec<Poly>> {
    let stride = degree(y) + 1;
    let packed = resultant::image(
        field,
        &relation(field, x, 1),
        &relation(field, y, stride),
        false,
    )?
    .parts
    .pop()?;
    let core = &packed[packed.iter().position(|&c| c != 0)?..];
    let is_squarefree =
        core.len() > 1 && euclid::gcd(field, core, &poly::derivative(field, core)).len() == 1;
    is_squarefree.then(|| {
        poly::monic(field, &packed)
            .chunks(stride)
            .map(|row| poly::significant(row).to_vec())
            .collect()
    })
}

/// The minimal polynomial of Y over the rational functions in x, where t is a root of the relation
/// of X.
pub(super) fn curve_by_kernel(field: Field, x: &[Poly], y: &[Poly]) -> Vec<Poly> {
    let (m, n, relation) = (degree(x), degree(y), relation(field, x, 1));
    // A product with a polynomial in t of degree at most n, reduced, and scaled by the leading
    // coefficient n times.
    let times = |element: &[Poly], factor: &[u64]| {
        let mut product = vec![vec![]; m + n];
        for (i, j) in (0..m).flat_map(|i| (0..factor.len()).map(move |j| (i, j))) {
            product[i + j] = poly::add(
                field,
                &product[i + j],
                &poly::scaled(field, &element[i], factor[j]),
            );
        }
        for offset in (0..n).rev() {
            let top = product.pop().unwrap_or_default();
            product
                .iter_mut()
                .for_each(|entry| *entry = poly::mul(field, entry, &relation[m]));
            for (entry, c) in product[offset..].iter_mut().zip(&relation) {
                *entry = poly::sub(field, entry, &poly::mul(field, &top, c));
            }
        }
        product
    };
    // Column j is Y^j, times the m-th power of its denominator and a factor common to all the
    // columns.
    let mut columns = vec![[vec![vec![1]], vec![vec![]; m - 1]].concat()];
    for _ in 0..m {
        let next = times(&columns[columns.len() - 1], &y[0]);
        columns = columns
            .iter()
            .map(|column| times(column, &y[1]))
            .chain([next])
            .collect();
    }
    kernel::first_dependency_modulo(field, &columns).parts
}
