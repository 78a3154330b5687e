//! Decomposition f = g(h), where the characteristic does not divide the degree of g.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;

use super::scalar_root::prime_factors;
use super::{Arithmetic, Sparse, degree, one, valuation};
use crate::algebra::domain::ensure;
use crate::algebra::{Domain, Error};

impl Domain {
    /// `(g, h)` with `f = g(h)`, h monic and h(0) = 0. The characteristic must not divide the
    /// degree of g.
    ///
    /// With no `outer_degree`, g has the least degree above 1 for which h is not linear.
    pub fn decompose(
        self,
        f: &Sparse,
        outer_degree: Option<u64>,
    ) -> Result<(Sparse, Sparse), Error> {
        let arithmetic = Arithmetic::new(self);
        let f = arithmetic.read(f)?;
        let total = degree(&f);
        ensure!(total > 0, "a constant has no decomposition");
        let is_tame = |r: &u64| self.prime().is_none_or(|p| !r.is_multiple_of(p));
        let candidates = match outer_degree {
            Some(r) => {
                ensure!(r > 0, "the degree of g must be at least 1");
                if total.is_multiple_of(r) && !is_tame(&r) {
                    let reason = format!(
                        "the characteristic divides {r}, the degree of g, which the method \
                         cannot handle"
                    );
                    return Err(Error::Limit(reason));
                }
                Vec::from_iter(total.is_multiple_of(r).then_some(r))
            }
            // If g(h) is a decomposition, g need not have one of prime degree, so every divisor is
            // tried.
            None => divisors(total)
                .into_iter()
                .filter(|r| (2..total).contains(r))
                .filter(is_tame)
                .collect(),
        };
        for r in candidates {
            if let Some(found) = arithmetic.decompose(&f, r)? {
                return Ok(found);
            }
        }
        Err(Error::NoSuchObject(match outer_degree {
            Some(r) => format!("this is not g(h) for any g of degree {r}"),
            None if is_tame(&total) => "this is not g(h) for any g and h of degrees above 1".into(),
            None => {
                "this is not g(h) with degrees above 1 for any g whose degree the characteristic \
                 does not divide"
                    .into()
            }
        }))
    }
}

fn divisors(number: u64) -> std::collections::BTreeSet<u64> {
    prime_factors(number).fold([1].into(), |known, prime| {
        known.iter().flat_map(|&d| [d, d * prime]).collect()
    })
}

impl Arithmetic {
    fn decompose(&self, f: &Sparse, r: u64) -> Result<Option<(Sparse, Sparse)>, Error> {
        // The top s terms of f come from h^r alone, so h reversed is the start of a root of f
        // reversed.
        let (total, s) = (degree(f), degree(f) / r);
        let reversed = f
            .range(total - s + 1..)
            .map(|(exponent, value)| (total - exponent, value.clone()))
            .collect();
        let (root, _) = self.series_root(
            &self.scaled(&reversed, &(&f[&total]).reciprocal(), 0)?,
            r,
            s - 1,
        )?;
        let h: Sparse = root
            .into_iter()
            .map(|(exponent, value)| (s - exponent, value))
            .collect();
        // Since h(0) = 0, the powers of h start at different exponents, and f is expanded in them
        // from below.
        let (mut g, mut rest, mut power, mut reached) = (Sparse::new(), f.clone(), one(), 0);
        while let Some((&exponent, lowest)) = rest.first_key_value() {
            let k = exponent / valuation(&h);
            if k > r || !exponent.is_multiple_of(valuation(&h)) {
                return Ok(None);
            }
            (power, reached) = (
                self.product(&self.power(&h, k - reached, total)?, &power, total)?,
                k,
            );
            let c: Rational = self.domain.element(&(lowest / &power[&exponent]))?;
            self.add_multiple(&mut rest, &-&c, 0, &power, total)?;
            g.insert(k, c);
        }
        Ok(Some((g, h)))
    }
}
