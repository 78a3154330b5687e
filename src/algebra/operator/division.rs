//! Right division, greatest common right divisors and least common left multiples modulo a prime.

use super::{Ring, leading_image, trimmed};
use crate::algebra::lifting::multimodular::Image;
use crate::algebra::linear::kernel::{self, primitive};
use crate::algebra::modular::poly::{self, Poly};

impl Ring {
    /// The coefficients of the remainder, as many as the order of b, then those of the quotient,
    /// then the multiplier.
    pub(super) fn divide(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        self.cancel(&[a, &[vec![1]]].concat(), a.len(), b, true)
    }

    /// Cancels the top of the first `length` parts by left multiples of b, scaling all the parts as
    /// it must. With `record`, each coefficient that is cancelled gives its place to one of the
    /// quotient.
    fn cancel(self, parts: &[Poly], length: usize, b: &[Poly], record: bool) -> Vec<Poly> {
        let (field, mut parts) = (self.field, parts.to_vec());
        for multiple in self
            .multiples(b, (length + 1).saturating_sub(b.len()))
            .iter()
            .rev()
        {
            let top = multiple.len() - 1;
            let factors = primitive(
                field,
                &[std::mem::take(&mut parts[top]), multiple[top].clone()],
            );
            parts
                .iter_mut()
                .for_each(|part| *part = poly::mul(field, part, &factors[1]));
            self.add_multiple(
                &mut parts[..top],
                &poly::scaled(field, &factors[0], field.neg(1)),
                multiple,
            );
            if record {
                parts[top].clone_from(&factors[0]);
            }
        }
        primitive(field, &parts)
    }

    /// Euclid's algorithm, with the content removed from each remainder.
    pub(super) fn gcrd(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let (mut a, mut b) = (a.to_vec(), primitive(self.field, b));
        while !b.is_empty() {
            let rest = trimmed(self.cancel(&a, a.len(), &b, false));
            (a, b) = (b, rest);
        }
        a
    }

    /// The coefficients of u, as many as b has, those of v, as many as a has, and q, with
    /// `q*gcrd = u*a + v*b`.
    pub(super) fn gcrd_cofactors(self, a: &[Poly], b: &[Poly]) -> Image {
        let divisor = self.gcrd(a, b);
        let (count_a, count_b) = match (b.len() - divisor.len(), a.len() - divisor.len()) {
            (0, _) => (0, 1),
            (_, 0) => (1, 0),
            counts => counts,
        };
        let luck = vec![
            -(divisor.len() as i64),
            divisor.last().map_or(0, Vec::len) as i64,
        ];
        let negated = divisor
            .iter()
            .map(|c| poly::scaled(self.field, c, self.field.neg(1)))
            .collect();
        let columns = [
            self.multiples(a, count_a),
            self.multiples(b, count_b),
            vec![negated],
        ]
        .concat();
        let found = kernel::first_dependency_modulo(self.field, &columns).parts;
        let ((u, rest), zeros) = (found.split_at(count_a), |count| vec![vec![]; count]);
        let (v, multiplier) = rest.split_at(count_b);
        leading_image(
            luck,
            [
                u,
                &zeros(b.len() - count_a),
                v,
                &zeros(a.len() - count_b),
                multiplier,
            ]
            .concat(),
        )
    }

    /// The first dependency among the left multiples of a and of b, in the order of their orders.
    pub(super) fn lclm(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let marked = |multiples: Vec<Vec<Poly>>, of_a: bool| {
            multiples.into_iter().map(move |multiple| (multiple, of_a))
        };
        let mut all: Vec<_> = marked(self.multiples(b, a.len()), false)
            .chain(marked(self.multiples(a, b.len()), true))
            .collect();
        all.sort_by_key(|(multiple, _)| multiple.len());
        let (columns, of_a): (Vec<_>, Vec<_>) = all.into_iter().unzip();
        let factors = kernel::first_dependency_modulo(self.field, &columns).parts;
        let mut multiple = vec![vec![]; a.len() + b.len()];
        for (j, factor) in factors.iter().enumerate().filter(|&(j, _)| of_a[j]) {
            self.add_multiple(&mut multiple, factor, &columns[j]);
        }
        primitive(self.field, &trimmed(multiple))
    }
}
