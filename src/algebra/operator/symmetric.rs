//! The symmetric product modulo a prime.
//!
//! With f and g solutions of operators of orders r and s, every image of f*g under the symbol D
//! lies in the span of the r*s products of D^i f and D^j g. The first dependency among those images
//! is the operator.

use super::{Action, Ring, shifted};
use crate::algebra::linear::kernel;
use crate::algebra::modular::poly::{self, Poly};

impl Ring {
    pub(super) fn symmetric_product(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let (field, r, s) = (self.field, a.len() - 1, b.len() - 1);
        let leading = poly::mul(field, &a[r], &b[s]);
        // D^k(f*g) is `columns[k]` over `denominators[k]`. The pair (i, j) is at i*s + j.
        let mut columns: Vec<Vec<Poly>> = vec![
            (0..r * s)
                .map(|i| if i == 0 { vec![1] } else { vec![] })
                .collect(),
        ];
        let mut denominators = vec![vec![1]];
        for k in 0..r * s {
            let (column, denominator) = match self.action {
                Action::Shift => {
                    let moved: Vec<Poly> = columns[k].iter().map(|c| shifted(field, c)).collect();
                    (
                        self.companion(b, 1, &self.companion(a, s, &moved)),
                        shifted(field, &denominators[k]),
                    )
                }
                Action::Derivation => {
                    let mut sum = vec![vec![]; r * s];
                    let slope = poly::scaled(
                        field,
                        &poly::derivative(field, &leading),
                        field.signed(-(k as i64)),
                    );
                    self.add_multiple(
                        &mut sum,
                        &leading,
                        &columns[k]
                            .iter()
                            .map(|c| poly::derivative(field, c))
                            .collect::<Vec<_>>(),
                    );
                    self.add_multiple(&mut sum, &slope, &columns[k]);
                    self.add_multiple(&mut sum, &b[s], &self.companion(a, s, &columns[k]));
                    self.add_multiple(&mut sum, &a[r], &self.companion(b, 1, &columns[k]));
                    (sum, denominators[k].clone())
                }
            };
            columns.push(column);
            denominators.push(poly::mul(field, &denominator, &leading));
        }
        let factors = kernel::first_dependency_modulo(field, &columns).parts;
        let scaled: Vec<Poly> = factors
            .iter()
            .zip(&denominators)
            .map(|(c, d)| poly::mul(field, c, d))
            .collect();
        kernel::primitive(field, &scaled)
    }

    /// The leading coefficient of `a` times the action of D on one of the two indices, whose step
    /// is `stride`.
    fn companion(self, a: &[Poly], stride: usize, vector: &[Poly]) -> Vec<Poly> {
        let (field, order) = (self.field, a.len() - 1);
        let entry = |position: usize| {
            let i = position / stride % order;
            let raised = if i > 0 {
                poly::mul(field, &a[order], &vector[position - stride])
            } else {
                vec![]
            };
            poly::sub(
                field,
                &raised,
                &poly::mul(field, &a[i], &vector[position + (order - 1 - i) * stride]),
            )
        };
        (0..vector.len()).map(entry).collect()
    }
}
