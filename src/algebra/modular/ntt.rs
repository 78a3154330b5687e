//! Number-theoretic transforms of power-of-two length.

use std::sync::{Arc, Mutex, PoisonError};

use super::field::Field;
use super::poly::{self, Poly};
use super::simd::layers::{Backward, Forward, Prepare, Residues, Roots};
use super::simd::{self, Instructions, Kernel, MAX_WIDTH};

/// The last layers work on two vectors at once, in each half of the data.
pub(super) const MIN_SIZE: usize = 4 * MAX_WIDTH;
const CACHED_PLANS: usize = 12;

/// What the transforms modulo one prime need, up to some size.
pub(super) struct Plan {
    pub(super) field: Field,
    /// The form of the roots, and the form and order of the values, depend on these.
    instructions: Instructions,
    size: usize,
    forward: Roots,
    backward: Roots,
}

static PLANS: Mutex<Vec<Arc<Plan>>> = Mutex::new(Vec::new());

/// The roots w[k], where `root` has order `size`.
fn roots(field: Field, root: u64, size: usize) -> Vec<u64> {
    let mut values = vec![1];
    while values.len() < size / 2 {
        let known = values.len();
        values.extend_from_within(..);
        field.scale(
            &mut values[known..],
            field.pow(root, (size / 4 / known) as u64),
        );
    }
    values
}

impl Plan {
    /// `size` is a power of two, at least 2, that divides p - 1.
    pub(super) fn get(field: Field, size: usize) -> Arc<Plan> {
        let instructions = match size {
            ..MIN_SIZE => Instructions::Portable,
            _ => simd::allowed(),
        };
        let mut plans = PLANS.lock().unwrap_or_else(PoisonError::into_inner);
        let known = plans
            .iter()
            .position(|plan| (plan.field, plan.instructions) == (field, instructions))
            .map(|position| plans.remove(position));
        let plan = known
            .filter(|plan| plan.size >= size)
            .unwrap_or_else(|| Arc::new(Plan::new(field, instructions, size)));
        plans.insert(0, plan.clone());
        plans.truncate(CACHED_PLANS);
        plan
    }

    fn new(field: Field, instructions: Instructions, size: usize) -> Plan {
        let order = field.modulus() - 1;
        let non_square = (2..order)
            .find(|&base| field.pow(base, order / 2) != 1)
            .expect("p is an odd prime");
        let root = field.pow(non_square, order / size as u64);
        let [forward, backward] = [root, field.inv(root)]
            .map(|root| simd::run_up_to(instructions, field, Prepare(roots(field, root, size))));
        Plan {
            field,
            instructions,
            size,
            forward,
            backward,
        }
    }

    /// Runs a kernel on the lanes that the values are made for.
    pub(super) fn run<K: Kernel>(&self, kernel: K) -> K::Output {
        simd::run_up_to(self.instructions, self.field, kernel)
    }

    /// From `length` coefficients below 2p to values that are operands of sums.
    pub(super) fn forward(&self, data: &mut [u64], length: usize) {
        let roots = &self.forward;
        self.run(Forward {
            data,
            length,
            roots,
        });
    }

    /// From values below 2p to the coefficients times their number, which `Field::scale` reduces.
    pub(super) fn backward(&self, data: &mut [u64]) {
        let roots = &self.backward;
        self.run(Backward { data, roots });
    }
}

/// The values of `a` at all the `size`-th roots of unity, in the order that `coefficients` expects.
///
/// `size` is a power of two that divides p - 1, and `field` is one of `primes::stream`.
pub(crate) fn values(field: Field, a: &[u64], size: usize) -> Vec<u64> {
    let mut data = vec![0; size];
    a.chunks(size)
        .for_each(|wrapped| field.add_multiple(&mut data, 1, wrapped));
    if size > 1 {
        let plan = Plan::get(field, size);
        plan.forward(&mut data, a.len().min(size));
        plan.run(Residues(&mut data));
    }
    data
}

/// The polynomial of least degree that has these `values`.
pub(crate) fn coefficients(field: Field, mut values: Vec<u64>) -> Poly {
    let size = values.len();
    if size > 1 {
        Plan::get(field, size).backward(&mut values);
    }
    field.scale(&mut values, field.neg((field.modulus() - 1) / size as u64));
    poly::trimmed(values)
}
