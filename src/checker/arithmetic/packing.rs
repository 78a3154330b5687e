//! Multiplies two polynomials in the variable t and one symbol s, as one product in t alone.
//!
//! That is Kronecker's substitution s = t^stride. If the stride is above the degree in t of the
//! product, no two of its terms meet, and it can be read back.

use malachite::Integer;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::polynomial::{self, Size};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::Result;
use crate::checker::limits;

/// With fewer pairs of terms than this, the costs are not worth comparing.
const FEWEST_PAIRS: usize = 32;
/// A larger product is made term by term, which takes less memory.
const MOST_BITS: u64 = 1 << 27;

/// The same as `multivariate::product`, by the way that costs less.
pub fn product(left: &Poly, right: &Poly) -> Result<Poly> {
    let Some(packing) = Packing::if_cheaper(left, right)? else {
        return multivariate::product(left, right);
    };
    polynomial::charge_sizes(packing.size(left), packing.size(right))?;
    Ok(packing.unpacked(packing.packed(left) * packing.packed(right)))
}

struct Packing {
    symbol: Symbol,
    stride: u64,
}

impl Packing {
    fn if_cheaper(left: &Poly, right: &Poly) -> Result<Option<Packing>> {
        let pairs = left.len().saturating_mul(right.len());
        if pairs < FEWEST_PAIRS {
            return Ok(None);
        }
        let mut symbols = multivariate::symbols(left).chain(multivariate::symbols(right));
        let only = symbols.next().filter(|first| symbols.all(|s| s == *first));
        let Some(symbol) = only else {
            return Ok(None);
        };
        let longest = |poly: &Poly| poly.values().map(Polynomial::len).max().unwrap_or(0);
        let stride = (longest(left) + longest(right)).max(2) - 1;
        let packing = Packing { symbol, stride };

        let (first, second) = (packing.size(left), packing.size(right));
        let length = first.length.saturating_add(second.length);
        let bits = length.saturating_mul(first.height + second.height);
        if length > limits::DEGREE || bits > MOST_BITS {
            return Ok(None);
        }
        limits::charge(20 * pairs as u64)?;
        let right_sizes = Vec::from_iter(right.values().map(Size::of));
        let mut term_by_term = 0;
        for own in left.values().map(Size::of) {
            let costs = right_sizes.iter().map(|other| own.product_cost(*other));
            term_by_term = costs.fold(term_by_term, u64::saturating_add);
        }
        Ok((first.product_cost(second) < term_by_term).then_some(packing))
    }

    /// An upper bound on the size of the packed polynomial.
    fn size(&self, poly: &Poly) -> Size {
        let degree = poly.keys().map(|monomial| monomial.exponent(self.symbol));
        let rows = degree.max().unwrap_or(0).saturating_add(1);
        Size {
            length: rows.saturating_mul(self.stride),
            height: poly.values().map(polynomial::height).max().unwrap_or(0),
        }
    }

    fn packed(&self, poly: &Poly) -> IntegerPolynomial {
        let mut coefficients = vec![Integer::from(0); self.size(poly).length as usize];
        for (monomial, p) in poly {
            let start = monomial.exponent(self.symbol) * self.stride;
            let row = &mut coefficients[start as usize..][..p.len() as usize];
            row.clone_from_slice(p.coefficients_asc());
        }
        IntegerPolynomial::from_coefficients_asc(coefficients)
    }

    fn unpacked(&self, packed: IntegerPolynomial) -> Poly {
        let mut poly = Poly::new();
        let mut coefficients = packed.into_coefficients_asc();
        for (exponent, row) in (0..).zip(coefficients.chunks_mut(self.stride as usize)) {
            let power = Monomial::symbol(self.symbol).with_exponents(|_, _| exponent);
            let row = row.iter_mut().map(std::mem::take).collect();
            let row = IntegerPolynomial::from_coefficients_asc(row);
            multivariate::add_term(&mut poly, power, row);
        }
        poly
    }
}
